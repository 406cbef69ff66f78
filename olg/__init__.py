"""What every model shares: demography, solvers, firms, government and data."""

from olg.errors import InputError, OlgError, SolutionError

__version__ = "0.1.0"

__all__ = ["InputError", "OlgError", "SolutionError", "__version__"]
