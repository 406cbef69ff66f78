"""Steady states of the general economy, and why one does not exist."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from olg.demography import Demography
from olg.economy.general.markets import Allocation, Markets
from olg.economy.general.setting import Regime, Setting
from olg.economy.pension_markets import deceased_by_age
from olg.equilibrium import Solution, solve_steady_state
from olg.equilibrium.problem import Residuals, Values
from olg.errors import SolutionError
from olg.types import Array

TOLERANCE = 1e-11
MOST_EVALUATIONS = 200
RATES = np.arange(0.0, 0.96, 0.05)
SCANS = {"consumption_tax": RATES / (1 - RATES), "payroll_tax": RATES / (1 - RATES), "transfer_share": -RATES}


@dataclass(frozen=True, eq=False)
class SteadyState:
    markets: Markets
    unknowns: dict[str, Any]
    allocation: Allocation
    jacobian: Array | None


class Exhausted(Exception):
    """Stops a solver that has had its evaluations."""


class Attempt:
    """Residuals that remember their best point and last obstacle.

    They can be evaluated only so often, and a third as often unless they have halved by then.
    """

    def __init__(self, residuals: Residuals, evaluations: int) -> None:
        self._residuals, self._most, self._count, self._first = residuals, evaluations, 0, np.inf
        self.best: Values | None = None
        self.size, self.obstacle = np.inf, ""

    def __call__(self, unknowns: dict[str, Any]) -> Values:
        self._count += 1
        if self._count > (self._most if self.size < self._first / 2 else self._most // 3):
            raise Exhausted(f"The search ended with a residual of {self.size:.1e}. {self.obstacle}".strip())
        try:
            residuals = self._residuals(unknowns)
        except SolutionError as error:
            self.obstacle = str(error)
            raise
        if (size := np.abs(np.concatenate(list(residuals.values()), axis=None)).max()) < self.size:
            self._first = size if self.best is None else self._first
            self.best, self.size = unknowns, size
        return residuals


def stationary_markets(setting: Setting, regime: Regime, demography: Demography, population_growth: float) -> Markets:
    """The markets of a one-year demography, as if that year had always repeated."""
    return Markets(
        setting=setting,
        regime=regime,
        demography=demography,
        survival=np.array(demography.survival),
        deceased=deceased_by_age(demography),
        population_growth=population_growth,
    )


def find_steady_state(markets: Markets, when: str, near: SteadyState | None = None) -> SteadyState:
    """Raises SolutionError with the economic cause where one can be established; `when` words the time."""
    try:
        solution = _search(markets, near)
    except SolutionError as error:
        solution = _solve_or_explain(markets, when, error)
    return SteadyState(markets, solution.values, markets.allocate(solution.values), solution.jacobian)


def solve_given(residuals: Residuals, guess: Values, given: Values, jacobian: Array | None = None) -> Solution:
    """Solve for the unknowns in `guess` that are not `given`, leaving out the residuals of those that are."""
    free = {name: value for name, value in guess.items() if name not in given}

    def reduced(unknowns: dict[str, Any]) -> Values:
        return {name: value for name, value in residuals(unknowns | dict(given)).items() if name in free}

    try:
        return solve_steady_state(Attempt(reduced, MOST_EVALUATIONS), free, tolerance=TOLERANCE, jacobian=jacobian)
    except Exhausted as error:
        raise SolutionError(str(error)) from None


def _search(markets: Markets, near: SteadyState | None, given: Values | None = None) -> Solution:
    errors = []
    for guess, jacobian in _guesses(markets, near, given or {}):
        try:
            return solve_given(markets.residuals, guess, given or {}, jacobian)
        except SolutionError as error:
            errors.append(error)
    raise errors[0]


def _guesses(markets: Markets, near: SteadyState | None, given: Values) -> Iterator[tuple[Values, Array | None]]:
    setting, regime, instrument = markets.setting, markets.regime, markets.regime.government.balanced_by
    guess = {"log_capital": 0.0} if setting.world_interest_rate is None else {}
    guess |= {"log_labour": 0.0, instrument: markets.policy[instrument][0]}
    if regime.government.estate_tax != 1:
        guess["inheritance"] = 0.0
    if regime.rule:
        guess["debt"] = markets.policy["debt_ratio"][0]
    if regime.pension.is_earnings_related:
        usual = 1.0 if regime.pension.kind == "points" else 0.4
        guess |= {f"claim_{kind}": usual for kind in markets.types}
    if near:
        same = list(near.unknowns) == list(guess) and near.markets.regime.pension.kind == regime.pension.kind
        yield {name: near.unknowns.get(name, value) for name, value in guess.items()}, near.jacobian if same else None

    household, growth = setting.household, setting.firms.production(np.ones(1), markets.treasury.years).growth[0]
    patient = max((1 + growth) ** (1 - household.utility_exponent) / household.discount_factor - 1, 0.0)
    generation = 1.04 ** (60 / markets.survival.shape[1]) - 1  # For periods longer than a year.
    for rate in (max(patient + 0.01, generation), 3 * generation)[: 2 if "log_capital" in guess else 1]:
        trial = guess | ({"log_capital": np.log(setting.firms.capital_at(rate))} if "log_capital" in guess else {})
        try:
            with np.errstate(all="ignore"):
                labour = markets.allocate({**trial, **given}).totals["labour"] / markets.pensions.workers
                trial["log_labour"] = np.log(labour[0])
        except SolutionError:
            trial["log_labour"] = -1.0
        yield trial, None


def _solve_or_explain(markets: Markets, when: str, error: SolutionError) -> Solution:
    """Trace the budget over the instrument's values, with all other markets clearing."""
    government = markets.regime.government
    instrument, near, obstacle = government.balanced_by, None, error
    gaps: dict[float, float] = {}
    for value in SCANS.get(instrument, RATES) if instrument != "spending_share" else ():
        try:
            unknowns = _search(markets, near, {instrument: value}).values | {instrument: value}
        except SolutionError as failure:
            obstacle = failure
            if gaps or abs(value) > 0.1:
                break
            continue
        near = SteadyState(markets, unknowns, markets.allocate(unknowns), None)
        gaps[value] = near.allocation.residuals[instrument][0]
        if gaps[value] > 0:
            try:
                return _search(markets, near)
            except SolutionError:
                raise SolutionError(f"No steady state was found {when}. {error}") from None

    _blame_debt(markets, when)
    if not gaps:
        raise SolutionError(f"No steady state was found {when}. {error}")
    best = max(gaps, key=lambda value: gaps[value])
    shortfall = f"at best, with {instrument} = {best:.2f}, a deficit of {-gaps[best]:.1%} of output remains"
    advice = "Lower spending, or choose another balanced_by."
    if best != list(gaps)[-1]:
        raise SolutionError(f"The revenue needed {when} lies beyond the Laffer peak: {shortfall}. {advice}")
    if "no feasible plan" in str(obstacle):
        raise SolutionError(f"Households have no feasible plan that pays for the budget {when}: {shortfall}. {advice}")
    raise SolutionError(
        f"The revenue needed {when} is more than {instrument} was found to raise: {shortfall}. {advice}"
    )


def _blame_debt(markets: Markets, when: str) -> None:
    """Debt is the cause if the economy has a steady state without it."""
    ratio, amount = markets.policy["debt_ratio"][0], markets.policy["debt"][0]
    if markets.regime.rule or (ratio <= 0 and amount <= 0):
        return
    government = markets.regime.government.replace(debt_ratio=0.0, debt=0.0)
    free = replace(markets, regime=replace(markets.regime, government=government))
    try:
        output = free.allocate(_search(free, None).values).totals["output"][0]
    except SolutionError:
        return
    raise SolutionError(
        f"Public debt of {ratio + amount * markets.people[0] / output:.0%} of output is unsustainable {when}: no value "
        f"of {government.balanced_by} was found that services it, though the budget balances without debt. Lower the "
        "debt target, or balance the budget sooner."
    )
