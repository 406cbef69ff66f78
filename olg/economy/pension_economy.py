"""Ageing, pensions and growth: steady states and transitions of the economy of Heer and Irmen (2008)."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from olg.demography import Demography, stable_population
from olg.economy.firms import Firms, InnovatingFirms
from olg.economy.government import Government
from olg.economy.household import Household
from olg.economy.pension_markets import Allocation, PensionMarkets, deceased_by_age
from olg.economy.pension_path import PensionPath, describe, goods_market_gap, with_levels
from olg.economy.pensions import PayAsYouGo, PensionReform, PensionRules
from olg.economy.welfare import cohort_welfare
from olg.equilibrium import solve_steady_state, solve_transition, steady_state_jacobian
from olg.equilibrium.checks import require_small
from olg.equilibrium.problem import first_defined
from olg.equilibrium.transition import TransitionMethod
from olg.errors import InputError, SolutionError
from olg.types import Array, Progress, silent

GOODS_MARKET_LIMIT = 1e-8
HORIZON_LIMIT = 1e-3
STARTING_INTEREST_RATES = (0.07, 0.15, 0.03, 0.3)


@dataclass(frozen=True, eq=False)
class _SteadyState:
    markets: PensionMarkets
    unknowns: dict[str, Any]
    allocation: Allocation

    def summary(self) -> dict[str, float]:
        return {name: float(path[0]) for name, path in describe(self.markets, self.unknowns, self.allocation).items()}


@dataclass(frozen=True, eq=False, kw_only=True)
class PensionEconomy:
    """A closed economy with pay-as-you-go pensions on a given demography.

    Attributes:
        demography: The adult ages only (see `Demography.select_ages`), stable by its last year.
        initial_population_growth: Households enter the first year with the wealth of the steady state that has this
            population growth and the first year's survival.
    """

    demography: Demography
    household: Household
    firms: Firms = field(default_factory=InnovatingFirms)
    government: Government = field(default_factory=Government)
    pension: PayAsYouGo = field(default_factory=PayAsYouGo)
    initial_population_growth: float = 0.011

    def __post_init__(self) -> None:
        demography = self.demography
        if demography.survival[:, -1].any():
            raise InputError("Life must end at the demography's last age: choose the ages with select_ages(20, 94).")
        if not demography.survival[:, :-1].all():
            age, year = np.argwhere(demography.survival.T == 0)[0]
            raise InputError(
                f"Nobody survives age {demography.ages[age]} in {demography.years[year]}; end life at that age."
            )
        if len(demography.years) < 2:
            raise InputError("A transition needs a demography of two years or more.")

    def initial_steady_state(self) -> dict[str, float]:
        """The balanced growth path before the first year."""
        return self._initial().summary()

    def solve(
        self,
        reform: PensionReform | None = None,
        *,
        baseline: PensionPath | None = None,
        method: TransitionMethod = "broyden",
        progress: Progress = silent,
    ) -> PensionPath:
        """The perfect-foresight transition, checked for goods-market clearing and a long enough horizon.

        Args:
            baseline: This economy's path without a reform, if it is at hand. A surprise follows it until the reform
                is announced. Otherwise it is only the starting guess, and may come from a similar economy.
        """
        demography, years = self.demography, self.demography.years
        reform = reform if reform and reform.has_measures else None
        if reform and not years[0] <= reform.year < years[-1]:
            raise InputError(f"reform.year = {reform.year} must lie between {years[0]} and {years[-1] - 1}.")
        if reform and baseline is None:
            baseline = self.solve(method=method, progress=progress)
        rules = PensionRules.of(self.pension, reform, demography)
        initial = self._initial()
        whole = self._markets(rules, demography, initial.allocation.plan.state_after(0))
        self._require_people(whole)

        known_rates = baseline.series["contribution_rate"] if baseline else None
        final = self._final(rules, known_rates)
        markets, past = whole, 0
        if reform and reform.surprise and baseline:
            past = reform.year + 1 - demography.first_year
            markets = replace(
                whole,
                rules=rules.select(slice(past, None), known_rates),
                demography=demography.select_years(reform.year + 1),
                deceased=whole.deceased[past:],
                start=baseline._plan.state_after(past - 1),
            )
        guesses = [baseline._unknowns] if baseline and np.array_equal(baseline.years, years) else []
        guesses += [
            _between(first, last, whole) for first, last in ((initial, final), (final, final), (initial, initial))
        ]
        solution = solve_transition(
            markets.residuals,
            first_defined(
                markets.residuals, [{name: path[past:] for name, path in guess.items()} for guess in guesses]
            ),
            jacobian=steady_state_jacobian(final.markets.residuals, final.unknowns),
            method=method,
            years=years[past:],
            progress=progress,
        )
        unknowns, allocation = solution.values, markets.allocate(solution.values)
        series, plan = describe(markets, unknowns, allocation), allocation.plan
        assets, consumption = plan.assets, plan.equivalent_consumption()
        if past and baseline:
            unknowns, series = _joined(baseline._unknowns, unknowns, past), _joined(baseline.series, series, past)
            assets = np.concatenate([baseline._plan.assets[:past], assets])
            consumption = np.concatenate([baseline._plan.equivalent_consumption()[:, :past], consumption], axis=1)
        if rules.frozen.any():  # The frozen rate is known only now.
            final = self._final(rules, series["contribution_rate"])

        gap = goods_market_gap(whole, series, assets, plan.savings[-1])
        distance = [unknowns[name][-1] - final.unknowns[name] for name in unknowns]
        checks = {
            "residual": solution.residual,
            "goods_market": require_small(
                "The goods market fails to clear, as a share of output,",
                gap,
                GOODS_MARKET_LIMIT,
                "Check that the household block keeps to its budget, and that the baseline is this economy's.",
                years,
            ),
            "horizon": require_small(
                f"The horizon is too short: in {years[-1]} the economy misses its final steady state",
                distance,
                HORIZON_LIMIT,
                "Try a later demography.last_year.",
            ),
        }
        return PensionPath(
            years=years,
            series=with_levels(series, whole.people),
            initial=initial.summary(),
            final=final.summary(),
            welfare=cohort_welfare(self.household, consumption, series["productivity_growth"], demography),
            checks=checks,
            evaluations=solution.evaluations,
            _unknowns=unknowns,
            _plan=plan,
        )

    def _markets(self, rules: PensionRules, demography: Demography, start: Any = None) -> PensionMarkets:
        deceased = deceased_by_age(demography)
        return PensionMarkets(self.household, self.firms, self.government, rules, demography, deceased, start)

    def _initial(self) -> _SteadyState:
        rules = PensionRules.of(self.pension, None, self.demography).select(slice(0, 1))
        return self._steady_state("initial", rules, 0, self.initial_population_growth)

    def _final(self, rules: PensionRules, contribution_rate: Array | None) -> _SteadyState:
        before, last = self.demography.total()[-2:]
        return self._steady_state("final", rules.select(slice(-1, None), contribution_rate), -1, last / before - 1)

    def _steady_state(self, label: str, rules: PensionRules, year_index: int, growth: float) -> _SteadyState:
        stable = stable_population(
            self.demography.survival[year_index],
            growth,
            first_age=self.demography.first_age,
            first_year=int(self.demography.years[year_index]),
        )
        markets = self._markets(rules, stable)
        hours = np.full(1, 0.3)
        rate, pension = rules.balance(
            hours * (1 - markets.retirees), hours, markets.retirees, self.government.labour_tax
        )
        failures = []
        for interest_rate in STARTING_INTEREST_RATES:
            capital = np.log(self.firms.capital_at(interest_rate))
            guess = {"log_capital": capital, "contribution_rate": rate[0], "pension": pension[0], "transfer": 0.0}
            try:
                unknowns = solve_steady_state(markets.residuals, guess, tolerance=1e-12).values
            except SolutionError as error:
                failures.append(error)
            else:
                return _SteadyState(markets, unknowns, markets.allocate(unknowns))
        raise SolutionError(f"The {label} steady state ({stable.first_year}) has no solution. {failures[0]}")

    def _require_people(self, markets: PensionMarkets) -> None:
        empty = (markets.people <= markets.retirees) | (markets.rules.frozen & (markets.retirees <= 0))
        if empty.any():
            raise InputError(
                f"{self.demography.name or 'The demography'} has no workers or no retirees in "
                f"{self.demography.years[np.argmax(empty)]}, so the pension budget cannot balance."
            )


def _between(initial: _SteadyState, final: _SteadyState, markets: PensionMarkets) -> dict[str, Array]:
    """A first guess that moves from one steady state to the other as the population ages."""
    first, last = initial.markets.retirees[0], final.markets.retirees[0]
    weight = np.ones(len(markets.people))
    if abs(last - first) > 1e-3:
        weight = np.clip((markets.retirees / markets.people - first) / (last - first), 0, 1)
    return {name: value + weight * (final.unknowns[name] - value) for name, value in initial.unknowns.items()}


def _joined(before: dict[str, Array], after: dict[str, Array], past: int) -> dict[str, Array]:
    return {name: np.concatenate([before[name][:past], path]) for name, path in after.items()}
