"""The planner's allocation (3.17) and the four measures (3.18)-(3.21) of Heiler (2026)."""

from dataclasses import dataclass

import numpy as np

from olg.equilibrium.checks import require_small
from olg.types import Array

MEASURES = ("employment_short", "employment_long", "output_short", "output_long")
TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Markets:
    """Arrays of shape (periods, sectors). A cell that is left out has no searchers and no vacancies.

    Attributes:
        loss_rate: Per period, like `discount_factor`.
    """

    searchers: Array
    vacancies: Array
    efficiency: Array
    productivity: Array
    loss_rate: Array
    vacancy_elasticity: float
    discount_factor: float

    def job_value(self) -> Array:
        """Expected discounted output of a new job, z / (1 - beta (1 - delta))."""
        return self.productivity / (1 - self.discount_factor + self.discount_factor * self.loss_rate)

    def matches(self, searchers: Array) -> Array:
        """(3.5) without aggregate efficiency, which cancels from every measure."""
        return self.efficiency * self.vacancies**self.vacancy_elasticity * searchers ** (1 - self.vacancy_elasticity)


def allocate(markets: Markets) -> Array:
    """Searchers in proportion to v chi^(1/alpha), where chi is efficiency times the value of a job."""
    chi = np.where(markets.vacancies > 0, markets.efficiency * markets.job_value(), 0)
    weights = markets.vacancies * (chi / chi.max(axis=1, keepdims=True)) ** (1 / markets.vacancy_elasticity)
    return weights / weights.sum(axis=1, keepdims=True) * markets.searchers.sum(axis=1, keepdims=True)


def measure(markets: Markets, planned: Array) -> Array:
    """The relative gains from the planned allocation, as (measures, periods) in the order of MEASURES."""
    actual, best = markets.matches(markets.searchers), markets.matches(planned)
    weights = (np.ones_like(actual), 1 / markets.loss_rate, markets.productivity, markets.job_value())
    return np.array([(weight * best).sum(axis=1) / (weight * actual).sum(axis=1) - 1 for weight in weights])


def verify(markets: Markets, planned: Array, measures: Array, periods: np.ndarray) -> dict[str, float]:
    """The largest errors in the planner's constraint, first-order condition (3.15) and gain."""
    placed = planned > 1e-200  # Less has lost digits to underflow.
    marginal = markets.job_value() * markets.matches(planned) / np.where(placed, planned, 1)
    spread = 1 - marginal.min(axis=1, where=placed, initial=np.inf) / marginal.max(axis=1, where=placed, initial=0)
    total = planned.sum(axis=1) / markets.searchers.sum(axis=1) - 1
    errors = {
        "searchers": ("The planned searchers miss the observed total", total),
        "first_order_condition": ("The value of a further searcher differs between sectors", spread),
        "planner_gain": ("The planner does worse than the observed allocation", np.minimum(measures[-1], 0)),
    }
    advice = "Look for extreme values in that period, or choose a vacancy elasticity closer to 0.5."
    return {name: require_small(what, error, TOLERANCE, advice, periods) for name, (what, error) in errors.items()}
