"""The equilibrium conditions of the general economy over a run of years; with one year, those of a steady state.

Unknowns by year: `log_capital` per effective worker (closed economy), `log_labour` per person of working age, the
balancing instrument, and as shares of output `inheritance`, `debt` (under a user's rule) and `authority_debt`.
By cohort, one for each type: `claim_N` on earnings-related pensions, and the authority's `payment_N`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from olg.demography import Demography
from olg.economy.general.cohorts import along_lives, by_cohort, by_year
from olg.economy.general.debt import Treasury, rule_residual
from olg.economy.general.household import CohortPlan, GeneralPrices
from olg.economy.general.pensions import Pensions
from olg.economy.general.policy import Budget
from olg.economy.general.schedules import values_in
from olg.economy.general.setting import Opening, Regime, Setting
from olg.economy.pension_markets import total
from olg.equilibrium.problem import Values
from olg.errors import InputError
from olg.types import Array

TAXES = ("labour_tax", "capital_tax", "income_tax", "consumption_tax", "payroll_tax", "estate_tax", "progressivity")
POLICY_PATHS = (*TAXES, "transfer_share", "transfer", "spending_share", "spending", "debt_ratio", "debt")


@dataclass(frozen=True, eq=False)
class Allocation:
    """Everything that follows from a guess. `rates` and `totals` are by year, over that year's productivity."""

    prices: GeneralPrices
    plan: CohortPlan
    rates: dict[str, Array]
    totals: dict[str, Array]
    residuals: dict[str, Array]


@dataclass(frozen=True, eq=False, kw_only=True)
class Markets:
    """Attributes:
    survival: [cohort, age].
    deceased: See `PensionMarkets.deceased`.
    population_growth: After the last year.
    """

    setting: Setting
    regime: Regime
    demography: Demography
    survival: Array
    deceased: Array
    population_growth: float
    opening: Opening | None = None

    @cached_property
    def pensions(self) -> Pensions:
        return Pensions(self.regime.pension, self.demography, self.survival, self.opening)

    @cached_property
    def treasury(self) -> Treasury:
        return Treasury(self.regime.government, self.demography.years, self.opening, self.population_growth)

    @cached_property
    def people(self) -> Array:
        return self.demography.population.sum(axis=1)

    @cached_property
    def policy(self) -> dict[str, Array]:
        return {name: values_in(getattr(self.regime.government, name), self.treasury.years) for name in POLICY_PATHS}

    @cached_property
    def types(self) -> range:
        return range(1, len(self.setting.household.type_shares) + 1)

    def residuals(self, unknowns: Values) -> dict[str, Array]:
        return self.allocate(unknowns).residuals

    def allocate(self, unknowns: Values, payments: Array | None = None) -> Allocation:
        """`payments` [type, cohort] are the redistribution authority's, in goods for each year of life."""
        guess = {name: np.atleast_1d(value) for name, value in unknowns.items()}
        prices, rates, totals = self._prices(guess, payments)
        plan = self.setting.household.solve(prices, self.demography, self.opening and self.opening.households)
        residuals = self._clear(guess, prices, plan, rates, totals)
        return Allocation(prices, plan, rates, totals, residuals)

    def _prices(self, guess: dict[str, Array], payments: Array | None) -> tuple[GeneralPrices, dict, dict]:
        setting, pensions, instrument = self.setting, self.pensions, self.regime.government.balanced_by
        policy, ages = self.policy | {instrument: guess[instrument]}, self.survival.shape[1]
        intensity = np.exp(guess["log_capital"]) if "log_capital" in guess else self._world_intensity
        production = setting.firms.production(intensity, self.treasury.years)
        level = setting.total_factor_productivity ** (1 / (1 - setting.firms.capital_share))
        growth, average = 1 + production.growth, np.exp(guess["log_labour"])
        effective = level * average * pensions.workers
        output, wage = production.output * effective, level * production.wage / (1 + policy["payroll_tax"])
        labour_tax = policy["labour_tax"] + policy["income_tax"]
        net_interest = (1 - policy["capital_tax"] - policy["income_tax"]) * production.interest_rate

        related = self.regime.pension.is_earnings_related
        claims = np.array([guess[f"claim_{kind}"] for kind in self.types]) if related else self._fixed_claims
        claimed = pensions.claimed(claims, self._shares)
        rate, pension = pensions.terms(wage * average, growth, labour_tax, claimed)
        net_pension = pension * (1 - labour_tax) if self.regime.pension.taxed else pension
        transfers = policy["transfer_share"] * output + policy["transfer"] * self.people
        inherited = guess["inheritance"] * output if "inheritance" in guess else 0.0
        income = pensions.retired.T * along_lives(net_pension, ages).T * claims[:, None]
        income += along_lives((transfers + inherited) / self.people, ages).T
        income = income.swapaxes(1, 2)
        if self._by_age is not None:
            income += self._by_age
        if payments is not None:
            income += payments[:, :, None]
        accrual = pensions.accrual(net_pension, growth / (1 + net_interest), average, rate) if related else self._zeros
        prices = GeneralPrices(
            interest_rate=self._with_promised_interest(net_interest),
            wage=(1 - labour_tax - rate) * wage,
            growth=production.growth,
            transfer=transfers / self.people,
            pension=net_pension,
            retired=self._retired,
            consumption_price=1 + policy["consumption_tax"],
            progressivity=policy["progressivity"],
            average_labour=average,
            working=pensions.working,
            survival=self.survival,
            income=income,
            accrual=accrual,
        )
        rates = policy | {"interest_rate": production.interest_rate, "net_interest_rate": net_interest, "wage": wage}
        rates |= {"contribution_rate": rate, "pension": pension, "growth": growth}
        totals = {"output": output, "capital": intensity * effective, "transfers": transfers + self._age_transfers}
        return prices, rates, totals | {"pensions": pension * claimed, "net_pensions": net_pension * claimed}

    def _clear(
        self, guess: dict[str, Array], prices: GeneralPrices, plan: CohortPlan, rates: dict, totals: dict
    ) -> dict[str, Array]:
        """The residuals; adds what households did to `totals`."""
        government, treasury, population = self.regime.government, self.treasury, self._population
        output, interest, growth = totals["output"], rates["interest_rate"], rates["growth"]
        labour, consumption, wealth = (total(population, each) for each in (plan.labour, plan.consumption, plan.assets))
        if self.setting.bequests_paid == "same year":
            bequests = total(self._dying, plan.savings)
        else:
            last = population[:, -1] * plan.savings[:, -1]
            before = self.opening.final_bequests if self.opening else last[0] / (1 + self.population_growth)
            estates = total(self.deceased, plan.assets) + np.concatenate(((before,), last[:-1])) / growth
            wealth, bequests = wealth + estates, (1 + prices.interest_rate) * estates
        net_earnings = total(population, plan.earnings)
        spending = rates["spending_share"] * output + rates["spending"] * self.people
        revenue = (
            ((1 + rates["payroll_tax"]) * rates["wage"] * labour - net_earnings)
            + (interest - prices.interest_rate) * wealth
            + rates["consumption_tax"] * consumption
            + rates["estate_tax"] * bequests
        )
        surplus = revenue - spending - totals["transfers"] - totals["net_pensions"]

        if self.regime.rule:
            closing = guess["debt"] * output
        else:
            target = rates["debt_ratio"] * output + rates["debt"] * self.people
            if government.debt_at_face_value:
                target = target / (1 + following(rates["net_interest_rate"]))
            closing = treasury.closing_debt(target, output, -surplus, (1 + interest) / growth)
        debt = treasury.opening_debt(closing, growth)
        private = wealth - debt - (guess["authority_debt"] * output if "authority_debt" in guess else 0.0)
        instrument = government.balanced_by
        left = (closing + surplus - (1 + interest) * debt) / output
        residuals = {
            "log_labour": 1 - labour / (prices.average_labour * self.pensions.workers),
            instrument: treasury.residual(left, guess[instrument], self.policy[instrument]),
        }
        if "log_capital" in guess:  # Like a log where savings are ample, but defined where they are negative.
            residuals["log_capital"] = np.arcsinh(2.0) - np.arcsinh(2 * private / totals["capital"])
        if "inheritance" in guess:
            residuals["inheritance"] = guess["inheritance"] - (1 - rates["estate_tax"]) * bequests / output
        if self.regime.rule:
            shares = {"opening_debt": debt / output, "debt": guess["debt"], "primary_surplus": surplus / output}
            budget = Budget(years=treasury.years, instrument=guess[instrument], interest_rate=interest, **shares)
            residuals["debt"] = rule_residual(self.regime.rule, budget)
        if self.regime.pension.is_earnings_related:
            records = self.pensions.records(plan.labour_by_type, prices.average_labour, rates["contribution_rate"])
            for kind, claim in zip(self.types, self.pensions.claims(records), strict=True):
                residuals[f"claim_{kind}"] = guess[f"claim_{kind}"] - claim
        totals |= {"labour": labour, "consumption": consumption, "wealth": wealth, "bequests": bequests}
        totals |= {"spending": spending, "primary_surplus": surplus, "debt": closing}
        totals["foreign_assets"] = 0 * private if "log_capital" in guess else private - totals["capital"]
        return residuals

    def _with_promised_interest(self, net_interest: Array) -> Array:
        """Debt at face value pays what was promised. Everyone holds the same portfolio, so all share the difference."""
        opening = self.opening
        if opening is None or not self.regime.government.debt_at_face_value or not opening.debt:
            return net_interest
        wealth = self.demography.population[0, 1:] @ opening.savings[:-1]
        if self.setting.bequests_paid == "next year":
            wealth += self.deceased[0, 1:] @ opening.savings[:-1] + opening.final_bequests
        received = net_interest.copy()
        received[0] += (opening.expected_interest - net_interest[0]) * opening.debt / wealth
        return received

    @cached_property
    def _world_intensity(self) -> Array:
        rates: Any = values_in(self.setting.world_interest_rate or 0.0, self.treasury.years)
        return np.asarray(self.setting.firms.capital_at(rates))

    @cached_property
    def _shares(self) -> Array:
        return np.array(self.setting.household.type_shares)

    @cached_property
    def _fixed_claims(self) -> Array:
        abilities = np.asarray(self.setting.household.type_abilities)[:, None]
        return abilities / (self._shares @ abilities) if self.regime.pension.kind == "by-type" else abilities * 0 + 1.0

    @cached_property
    def _retired(self) -> Any:
        return by_year(self.pensions.working) == 0

    @cached_property
    def _dying(self) -> Array:
        return np.asfortranarray(self.demography.population * (1 - self.demography.survival))

    @cached_property
    def _population(self) -> Array:
        return np.asfortranarray(self.demography.population)

    @cached_property
    def _zeros(self) -> Array:
        return np.zeros_like(self.survival)

    @cached_property
    def _age_transfers(self) -> Array | float:
        by_age = self.regime.government.transfer_by_age
        return 0.0 if by_age is None else self.demography.population @ self._profile("transfer_by_age", by_age)

    @cached_property
    def _by_age(self) -> Array | None:
        """Transfers by age, and gifts with receipts scaled to equal what is given."""
        transfers, gifts, population = (
            self.regime.government.transfer_by_age,
            self.setting.gifts,
            self.demography.population,
        )
        income = None if transfers is None else self._profile("transfer_by_age", transfers)
        if gifts is None or not (amounts := self._profile("gifts", gifts)).any():
            return income
        given, received = np.minimum(amounts, 0), np.maximum(amounts, 0)
        if not (population @ received).all():
            raise InputError("gifts needs a positive amount at some age, to receive what is given.")
        scaled = by_cohort(given - np.outer((population @ given) / (population @ received), received))
        return scaled if income is None else scaled + income

    def _profile(self, name: str, amounts: Any) -> Array:
        if np.shape(amounts) != self.survival.shape[1:] or not np.isfinite(amounts).all():
            raise InputError(f"{name} needs a number for each of the {self.survival.shape[1]} ages of adult life.")
        return np.array(amounts, dtype=float)


def following(path: Array) -> Array:
    """Next year's values; the last holds."""
    return np.concatenate((path[1:], path[-1:]))
