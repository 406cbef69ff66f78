"""Lay a panel out for the compiled sampler, and hold one Markov chain."""

from collections.abc import Mapping

import numpy as np
from numpy.random import Generator

from olg.projections.volatility.panel import GrowthPanel
from olg.projections.volatility.priors import VolatilityPriors
from olg.projections.volatility.sweeps import Problem, State, advance, record
from olg.types import Array

PER_CENT = 100.0
OFFSET = 0.001
"""Added to squared shocks, as in the paper. It stops volatility from collapsing where the trend can absorb a shock."""


class Chain:
    """A chain from a random start. Its coefficients are the intercept, own slopes, the walk's size, shared ones."""

    def __init__(
        self,
        rng: Generator,
        panel: GrowthPanel,
        priors: VolatilityPriors,
        dummies: Mapping[str, Array],
        *,
        pooled: bool,
        shocks_only: bool,
    ) -> None:
        countries, slopes, count = len(panel.countries), len(panel.covariate_names), len(panel.growth)
        walk = 1 if pooled else 1 + slopes
        self.slope_positions = np.arange(slopes) + (2 if pooled else 1)
        regressors = np.column_stack([np.ones(count), panel.covariates, *dummies.values()])
        regressors = np.insert(regressors, walk, 0.0, axis=1)
        size = regressors.shape[1]

        mean, precision = np.zeros(size), np.full(size, priors.slope_sd**-2)
        mean[self.slope_positions] = priors.slope_mean
        precision[[0, walk]] = priors.intercept_sd**-2, priors.integrated_sd**-2
        precision[walk + 1 :] /= countries
        self.problem = Problem(
            growth=PER_CENT * np.asarray(panel.growth, dtype=float),
            starts=np.array(panel.starts, dtype=np.int64),
            walk=walk,
            prior_mean=mean,
            prior_precision=precision,
            shocks_only=bool(shocks_only),
            offset=1e-20 if shocks_only else OFFSET,
            first_lag_mean=priors.first_lag_mean,
            second_lag_mean=priors.second_lag_mean,
            lag_sd=priors.lag_sd,
            step_belief=(PER_CENT * priors.trend_step) ** 2,
            step_strength=priors.trend_step_strength,
            first_trend_variance=(PER_CENT * priors.first_trend_sd) ** 2,
        )

        self.rng = rng
        self.columns = np.zeros((countries, size, np.diff(panel.starts).max()))
        self.state = State(
            coefficients=np.zeros((countries, size)),
            included=np.ones(countries, dtype=bool),
            lags=np.zeros((countries, 2)),
            step_variance=np.full(countries, self.problem.step_belief),
            trend=np.zeros(count),
            log_volatility=np.zeros(count),
        )
        for i, rows in enumerate(panel.rows().values()):
            growth = self.problem.growth[rows]
            self.columns[i, :, : len(growth)] = regressors[rows].T
            self.columns[i, walk] = rng.standard_normal(self.columns.shape[2]).cumsum()
            self.state.trend[rows] = 0.0 if shocks_only else growth.mean()
            self.state.log_volatility[rows] = np.log(growth.std()) + 0.5 * rng.standard_normal()

    def advance(self, sweeps: int, inclusion_probability: float) -> None:
        advance(self.rng, self.problem, self.columns, self.state, _log_odds(inclusion_probability), sweeps)

    def record(self, draws: State, thinning: int, inclusion_probability: float) -> None:
        """Fill arrays shaped like the state's, with the draw as a further first axis."""
        record(self.rng, self.problem, self.columns, self.state, _log_odds(inclusion_probability), thinning, draws)


def _log_odds(probability: float) -> float:
    with np.errstate(divide="ignore"):
        return float(np.log(probability) - np.log1p(-probability))
