"""Fiscal policy, the pension scheme and reforms. Amounts in goods grow with productivity."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from olg.economy.general.schedules import Schedule, Year, schedule
from olg.errors import InputError
from olg.parameters import Parameters
from olg.types import Array, IntArray

if TYPE_CHECKING:
    Tax = Schedule
    Markup = Schedule
    Fraction = Schedule
    Curvature = Schedule
    Ratio = Schedule
    Amount = Schedule
    Payment = Schedule
    Age = Schedule
    Replacement = Schedule
else:
    Tax, Markup, Fraction, Curvature = schedule(-0.9, 0.95), schedule(-0.9, 3), schedule(0, 1), schedule(0, 0.5)
    Ratio, Amount, Payment = schedule(-20, 20), schedule(-1e12, 1e12), schedule(0, 1e12)
    Age, Replacement = schedule(0, 200), schedule(0, 2)

Instrument = Literal[
    "labour_tax", "capital_tax", "income_tax", "consumption_tax", "payroll_tax", "transfer_share", "spending_share"
]


class FiscalPolicy(Parameters):
    """Taxes, spending and debt. A path is a list of [year, value], linear in between and constant beyond its ends."""

    balanced_by: Instrument = Field("transfer_share", description="The instrument that balances the budget.")
    labour_tax: Tax = Field(0.0, description="Tax rate on wages; if progressive, the average rate at average earnings.")
    progressivity: Curvature = Field(0.0, description="One minus the elasticity of net to gross earnings.")
    capital_tax: Tax = Field(0.0, description="Tax rate on residents' interest income.")
    income_tax: Tax = Field(0.0, description="Tax rate on both wages and interest, on top of those two.")
    consumption_tax: Markup = Field(0.0, description="Tax rate on consumption.")
    payroll_tax: Markup = Field(0.0, description="Tax that employers pay on top of wages.")
    estate_tax: Fraction = Field(1.0, description="Share of bequests that is taxed; adults inherit the rest equally.")
    transfer_share: Ratio = Field(0.0, description="Transfers, paid equally to all adults, as a share of output.")
    transfer: Amount = Field(0.0, description="Further transfer per adult, in goods; negative for a lump-sum tax.")
    transfer_by_age: tuple[Annotated[float, Field(ge=-1e12, le=1e12)], ...] | None = Field(
        None, max_length=200, description="Further transfer at each age of adult life, in goods."
    )
    spending_share: Fraction = Field(0.0, description="Public consumption as a share of output.")
    spending: Payment = Field(0.0, description="Further public consumption per adult, in goods.")
    debt_ratio: Ratio = Field(0.0, description="Target for debt at the end of the year, over that year's output.")
    debt: Amount = Field(0.0, description="Further debt per adult in that target, in goods.")
    debt_adjustment: float = Field(
        1.0, ge=0.02, le=1, description="Share of the distance from the debt target that is closed each year."
    )
    balance_from: Year | None = Field(
        None, description="Before this year the instrument keeps the value given here, and debt takes up the deficit."
    )
    debt_at_face_value: bool = Field(
        False, description="The target includes next year's interest, which a surprise then does not change."
    )


class PensionScheme(Parameters):
    """Pay-as-you-go pensions: a standard pension, times each retiree's claim."""

    kind: Literal["flat", "by-type", "points", "notional"] = Field(
        "flat", description="Claims are equal, proportional to ability, or earned as points or in notional accounts."
    )
    balanced_by: Literal["contribution_rate", "benefits", "government"] = Field(
        "contribution_rate", description="What adjusts so that pensions are paid for."
    )
    replacement_rate: Replacement = Field(
        0.0, description="Standard pension over average earnings; unused if benefits adjust, or in notional accounts."
    )
    indexation: Literal["gross", "net", "lagged"] = Field(
        "gross", description="Those earnings are this year's before or after tax, or last year's before tax."
    )
    amount: Payment = Field(0.0, description="Further standard pension, in goods.")
    contribution_rate: Tax | None = Field(
        None,
        description="Paid by workers, unless it adjusts. A reform without one freezes the rate of the year before.",
    )
    retirement_age: Age = Field(65.0, description="First age without work; a path runs over years of birth.")
    full_career: float = Field(45.0, ge=1, le=100, description="Points that earn the standard pension.")
    taxed: bool = Field(False, description="Whether pensions bear the labour and income tax, at their flat rates.")

    @model_validator(mode="after")
    def _has_an_anchor(self) -> Self:
        if self.kind == "notional" and self.balanced_by == "contribution_rate":
            raise InputError('Notional accounts take a given contribution rate: set balanced_by = "benefits".')
        return self

    @property
    def is_earnings_related(self) -> bool:
        return self.kind in ("points", "notional")


@dataclass(frozen=True, eq=False, kw_only=True)
class Budget:
    """What a budget rule sees, [year]. Amounts are shares of each year's output.

    Attributes:
        instrument: The value of the policy's `balanced_by`.
        opening_debt, debt: At the start of the year, and at its end.
        interest_rate: Before tax.
    """

    years: IntArray
    instrument: Array
    opening_debt: Array
    debt: Array
    primary_surplus: Array
    interest_rate: Array


BudgetRule = Callable[[Budget], Array]
"""Returns a residual [year] that is zero where the rule holds. It takes the place of the debt target."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Reform:
    """New policy, announced by surprise at the start of `year`. What is None stays as it was.

    To announce a change ahead, give the new policy a path.
    """

    year: int
    government: FiscalPolicy | None = None
    pension: PensionScheme | None = None
    budget_rule: BudgetRule | None = None
