"""The general economy: steady states, transitions, surprise reforms and compensation."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from olg.demography import Demography, stable_population
from olg.economy.firms import ExogenousGrowthFirms, TrendGrowthFirms
from olg.economy.general.authority import Authority
from olg.economy.general.checks import check_steady_state, check_transition
from olg.economy.general.cohorts import by_cohort
from olg.economy.general.markets import Allocation, Markets
from olg.economy.general.path import PROFILES, BalancedGrowth, GeneralPath, History, describe
from olg.economy.general.policy import BudgetRule, FiscalPolicy, PensionScheme, Reform
from olg.economy.general.schedules import values_in
from olg.economy.general.segments import Segment, Start, opening_after, solve_segment, towards
from olg.economy.general.setting import Opening, Regime, Setting
from olg.economy.general.steady import SteadyState, find_steady_state, stationary_markets
from olg.economy.pension_markets import deceased_by_age
from olg.errors import InputError, SolutionError
from olg.types import Progress, labelled, silent

ROUGH_TOLERANCE = 3e-5


@dataclass(frozen=True, eq=False, kw_only=True)
class GeneralEconomy(Setting):
    """Households, competitive firms, a government and a pension scheme on a given demography.

    Attributes:
        demography: The adult ages only (see `Demography.select_ages`), stable by its last year.
        government, pension, budget_rule: The policy that has always been expected.
        initial_population_growth: Households enter the first year with the wealth of the steady state that has this
            population growth, and the first year's survival and policy.
        total_factor_productivity: A in output A K^a L^(1 - a).
        world_interest_rate: Makes it a small open economy: a number, or (year, value) pairs.
        bequests_paid: A year after they were saved, with interest; or at once.
        gifts: Goods received (positive) or given at each age. Receipts are scaled each year to equal the gifts.
    """

    demography: Demography
    government: FiscalPolicy = field(default_factory=FiscalPolicy)
    pension: PensionScheme = field(default_factory=PensionScheme)
    budget_rule: BudgetRule | None = None
    initial_population_growth: float = 0.0

    def __post_init__(self) -> None:
        demography = self.demography
        if demography.survival[:, -1].any() or not demography.survival[:, :-1].all():
            raise InputError("Life must end at the demography's last age and no sooner; see Demography.select_ages.")
        if not hasattr(self.household, "type_abilities"):
            raise InputError("The household must be a GeneralHousehold, such as IncomeRiskHousehold.")
        if not isinstance(self.firms, ExogenousGrowthFirms | TrendGrowthFirms):
            raise InputError("Growth is exogenous in the general economy: use ExogenousGrowthFirms.")
        if self.bequests_paid not in ("next year", "same year") or not 0 < self.total_factor_productivity < np.inf:
            raise InputError(
                'Allowed: bequests_paid "next year" or "same year", and total_factor_productivity above 0.'
            )
        if self.pension.balanced_by != "contribution_rate" and self.pension.contribution_rate is None:
            raise InputError(f'pension.contribution_rate is needed with balanced_by = "{self.pension.balanced_by}".')
        if self.world_interest_rate is not None:
            if isinstance(self.world_interest_rate, dict):
                object.__setattr__(self, "world_interest_rate", tuple(sorted(self.world_interest_rate.items())))
            if not (values_in(self.world_interest_rate, demography.years) > -self.firms.depreciation).all():
                raise InputError("world_interest_rate must exceed minus the rate of depreciation.")

    def steady_state(self) -> BalancedGrowth:
        """The balanced growth path before the first year, checked."""
        state = self._initial
        profiles = {name: getattr(state.allocation.plan, name)[0].copy() for name in PROFILES}
        checks = check_steady_state(state.markets, state.allocation)
        return BalancedGrowth(_summary(state.markets, state.allocation), profiles, checks, state)

    def solve(
        self,
        *reforms: Reform,
        baseline: GeneralPath | None = None,
        compensate: bool = False,
        tolerance: float = 1e-8,
        jacobian: Start = "sequence-space",
        progress: Progress = silent,
    ) -> GeneralPath:
        """The checked transition, with each reform a surprise.

        Args:
            baseline: A path of this economy, with or without earlier reforms, to follow until the first reform.
            compensate: Add the redistribution authority to the last reform, which gives its `efficiency_gain`.
            jacobian: Where Broyden's method starts.
        """
        years = [*(baseline.reform_years if baseline else ()), *(reform.year for reform in reforms)]
        self._require_valid(years, baseline, compensate and not reforms, tolerance, jacobian)
        steps: list[Reform | None] = list(reforms)
        if not baseline and (not reforms or years[0] > self.demography.first_year or (compensate and len(years) == 1)):
            steps.insert(0, None)
        if baseline and not steps:
            return baseline
        history = baseline._history if baseline else History(self.demography, self._initial)
        rough = baseline._rough if baseline else History(self.demography, self._rough._initial) if self._rough else None
        checks = dict(baseline.checks) if baseline else {}
        for position, reform in enumerate(steps, 1):
            stage = labelled(progress, f"Solving the reform of {reform.year}" if reform else "Solving the transition")
            settings = (compensate and position == len(steps), jacobian)
            hint = None
            if self._rough and rough:
                coarse = labelled(stage, "coarse grid")
                rough = self._rough._advance(rough, reform, *settings, max(tolerance, ROUGH_TOLERANCE), coarse, None)
                hint = rough.segments[-1]
            history = self._advance(history, reform, *settings, tolerance, stage, hint)
            checks = {
                name: max(size, checks.get(name, 0)) for name, size in check_transition(history, tolerance).items()
            }

        last, tables = history.segments[-1], [describe(each.markets, each.allocation) for each in history.segments]
        return GeneralPath(
            years=self.demography.years,
            series={name: history.joined([table[name] for table in tables]) for name in tables[0]},
            initial=_summary(history.initial.markets, history.initial.allocation),
            final=_summary(last.final.markets, last.final.allocation),
            checks=checks,
            reform_years=tuple(years),
            efficiency_gain=float(last.unknowns["efficiency_gain"]) if compensate else None,
            evaluations=last.evaluations,
            _history=history,
            _rough=rough,
            _economy=self,
        )

    @cached_property
    def _rough(self) -> "GeneralEconomy | None":
        household = self.household.rough() if hasattr(self.household, "rough") else self.household
        if household is self.household or getattr(self, "_is_rough", False):
            return None
        economy = replace(self, household=household)
        object.__setattr__(economy, "_is_rough", True)
        return economy

    @cached_property
    def _initial(self) -> SteadyState:
        oldest = np.array([self.demography.first_year - self.demography.last_age])
        pension = self.pension.replace(retirement_age=values_in(self.pension.retirement_age, oldest)[0])
        markets = self._stationary(
            Regime(self.government, pension, self.budget_rule), 0, self.initial_population_growth
        )
        when = f"in the initial steady state ({self.demography.first_year})"
        return find_steady_state(markets, when, self._rough._initial if self._rough else None)

    def _stationary(self, regime: Regime, index: int, growth: float) -> Markets:
        survival, year = self.demography.survival[index], int(self.demography.years[index])
        stable = stable_population(survival, growth, first_age=self.demography.first_age, first_year=year)
        return stationary_markets(self, regime, stable, growth)

    def _advance(
        self,
        history: History,
        reform: Reform | None,
        compensate: bool,
        jacobian: Start,
        tolerance: float,
        progress: Progress,
        hint: Segment | None,
    ) -> History:
        """Add the path from `reform` on. `hint` is that path on a coarse grid."""
        demography, before = self.demography, history.segments[-1] if history.segments else None
        year = reform.year if reform else demography.first_year
        opening = self._opening(history, year)
        regime = before.markets.regime if before else Regime(self.government, self.pension, self.budget_rule)
        if reform:
            pension = reform.pension or regime.pension
            if pension.balanced_by != "contribution_rate" and pension.contribution_rate is None:
                pension = pension.replace(contribution_rate=opening.contribution_rate)
            regime = Regime(reform.government or regime.government, pension, reform.budget_rule or regime.rule)
        if regime.rule and regime.government.balance_from is not None:
            raise InputError("A budget rule takes the place of the debt target, and so of balance_from.")
        past, (earlier, last) = year - demography.first_year, demography.population[-2:].sum(axis=1)
        markets = Markets(
            setting=self,
            regime=regime,
            demography=demography.select_years(year) if past else demography,
            survival=np.asfortranarray(by_cohort(demography.survival)[past:]),
            deceased=deceased_by_age(demography)[past:],
            population_growth=last / earlier - 1,
            opening=opening,
        )
        near = hint.final if hint else before.final if before else history.initial
        when = f"in the long run (the policy and population of {demography.last_year})"
        final = find_steady_state(self._stationary(regime, -1, markets.population_growth), when, near)

        problem: Markets | Authority = markets
        guesses: Sequence[Any] = towards(final, markets, (before or history.initial).unknowns)
        if compensate:
            if final.allocation.rates["interest_rate"] + 1 <= final.allocation.rates["growth"] * last / earlier:
                raise SolutionError(
                    "In the long run the interest rate is below the growth rate, so the redistribution authority has "
                    "no budget constraint and the efficiency gain is undefined."
                )
            problem = Authority(markets, final.allocation.totals["output"][0], history.utility(year))
            unpaid = {f"payment_{kind}": np.zeros(len(markets.survival)) for kind in markets.types}
            unpaid |= {"authority_debt": np.zeros(len(markets.people)), "efficiency_gain": np.zeros(())}
            guesses = [guess | unpaid for guess in guesses]
        start = jacobian if hint is None or hint.inverse is None else hint.inverse
        segment = solve_segment(
            problem, [hint.unknowns, *guesses] if hint else guesses, final, start, tolerance, progress
        )
        kept = [each for each in history.segments if each.markets.demography.first_year < year]
        return replace(history, segments=(*kept, segment))

    def _opening(self, history: History, year: int) -> Opening:
        if not history.segments:
            scale = self.demography.population[0].sum() / (1 + self.initial_population_growth)
            return opening_after(history.initial.markets, history.initial.allocation, 0, scale)
        last = history.segments[-1]
        if year == last.markets.demography.first_year and last.markets.opening:
            return last.markets.opening
        return opening_after(last.markets, last.allocation, year - 1 - last.markets.demography.first_year)

    def _require_valid(
        self, years: list[int], baseline: GeneralPath | None, idle: bool, tolerance: float, jacobian: str
    ) -> None:
        first, last = self.demography.first_year, self.demography.last_year
        if first == last:
            raise InputError("A transition needs a demography of two years or more.")
        if any(year not in range(first, last) for year in years) or years != sorted(set(years)):
            raise InputError(f"The years of reforms must increase and lie between {first} and {last - 1}, not {years}.")
        if baseline and (baseline._economy is not self or baseline.efficiency_gain is not None):
            raise InputError("The baseline must be a path of this economy, without compensation.")
        if idle:
            raise InputError("Compensation needs a reform.")
        if not 1e-13 <= tolerance <= 1e-4 or jacobian not in ("sequence-space", "steady-state"):
            raise InputError('Allowed: tolerance from 1e-13 to 1e-4, and jacobian "sequence-space" or "steady-state".')


def _summary(markets: Markets, allocation: Allocation) -> dict[str, float]:
    return {name: float(path[0]) for name, path in describe(markets, allocation).items()}
