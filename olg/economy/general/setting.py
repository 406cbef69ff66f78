"""What no reform changes, and what a run of years inherits."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from olg.economy.firms import ExogenousGrowthFirms, TrendGrowthFirms
from olg.economy.general.household import GeneralHousehold
from olg.economy.general.policy import BudgetRule, FiscalPolicy, PensionScheme
from olg.economy.general.schedules import Schedule
from olg.types import Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Setting:
    """See `GeneralEconomy`."""

    household: GeneralHousehold
    firms: ExogenousGrowthFirms | TrendGrowthFirms = field(default_factory=ExogenousGrowthFirms)
    total_factor_productivity: float = 1.0
    world_interest_rate: Schedule | None = None
    bequests_paid: Literal["next year", "same year"] = "next year"
    gifts: Sequence[float] | None = None


@dataclass(frozen=True, eq=False)
class Regime:
    """The policy that people expect to hold for ever."""

    government: FiscalPolicy
    pension: PensionScheme
    rule: BudgetRule | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Opening:
    """The end of last year. Totals are for the whole population, over last year's productivity.

    Attributes:
        households: The household block's own state.
        savings: Mean by last year's age.
        final_bequests: Total savings of those who were at the last age.
        expected_interest: This year's net interest rate, as it was foreseen.
        earnings: Gross, per person of working age.
        records: Pension points and notional accounts, [2, type, last year's age].
        retirement_ages: By last year's age.
    """

    households: Any
    savings: Array
    final_bequests: float
    debt: float
    output: float
    expected_interest: float
    earnings: float
    contribution_rate: float
    records: Array
    retirement_ages: Array
