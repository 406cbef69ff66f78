"""What the Gibbs samplers share: state draws, the log-chi-square mixture, seeded chains and diagnostics.

The kernels in `banded`, `mixture` and `distributions` are for calling from other kernels, and do not check shapes.
"""

from olg.projections.sampling.chains import SamplerSettings, in_parallel, random_stream, run_chains
from olg.projections.sampling.diagnostics import Diagnostics, diagnose, effective_sample_size, geweke_score, r_hat

__all__ = [
    "Diagnostics",
    "SamplerSettings",
    "diagnose",
    "effective_sample_size",
    "geweke_score",
    "in_parallel",
    "r_hat",
    "random_stream",
    "run_chains",
]
