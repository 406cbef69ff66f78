"""What the Gibbs samplers share: state draws, the log-chi-square mixture, seeded chains and diagnostics.

The kernels in `banded`, `mixture` and `distributions` are for calling from other kernels, and do not check shapes.
"""

from olg.projections.sampling.chains import SamplerSettings
from olg.projections.sampling.diagnostics import Diagnostics

__all__ = ["Diagnostics", "SamplerSettings"]
