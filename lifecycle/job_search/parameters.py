"""Workers, the government, the benefit rule and the grids. The defaults are Heiler (2026), table 1.C.1."""

import math
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from olg.errors import InputError
from olg.parameters import Parameters

MOST_TYPES = 20
MOST_KNOTS = 60
LOWEST_KNOT, HIGHEST_KNOT = -0.5, 1.5

_EachType = Field(min_length=1, max_length=MOST_TYPES)
_EachKnot = Field(min_length=1, max_length=MOST_KNOTS)
_Fraction = Annotated[float, Field(ge=0, le=1)]
_Level = Annotated[float, Field(ge=0.05, le=20)]
_Ability = Annotated[float, Field(ge=0, le=0.5)]
_Curvature = Annotated[float, Field(ge=0, le=0.9)]
_Depreciation = Annotated[float, Field(ge=0, le=0.2)]
_Slope = Annotated[float, Field(ge=0.05, le=10)]
_Intercept = Annotated[float, Field(ge=-0.5, le=1)]
_Assets = Annotated[float, Field(ge=-1000, le=1000)]
_Separations = Annotated[tuple[_Fraction, ...], _EachKnot]
_Knots = Annotated[tuple[Annotated[float, Field(ge=LOWEST_KNOT, le=HIGHEST_KNOT)], ...], _EachKnot]
_Budgets = Annotated[tuple[Annotated[float, Field(ge=-1e4, le=1e4)], ...], Field(min_length=3, max_length=3)]


class Workers(Parameters):
    """What all types share. A period is a quarter, and amounts are in quarterly wages of one unit of human capital."""

    first_age: int = Field(20, ge=14, le=60, description="Age at which workers enter, without a job.")
    working_quarters: int = Field(180, ge=2, le=280, description="Length of working life.")
    retired_quarters: int = Field(80, ge=1, le=200, description="Length of retirement.")
    discount_factor: float = Field(0.99, ge=0.8, le=1.01, description="Weight of next quarter's utility.")
    risk_aversion: float = Field(2.0, ge=0.2, le=10, description="Relative risk aversion; 1 is log utility.")
    leisure_curvature: float = Field(2.0, ge=0.2, le=10, description="The same for leisure; 1 is log utility.")
    leisure_weight: float = Field(1.0, ge=1e-6, le=100, description="Weight of the leisure lost by searching.")
    interest_rate: float = Field(0.01, ge=-0.01, le=0.05, description="Real interest per quarter, before tax.")
    borrowing_limit: float = Field(-1.12, ge=-1000, le=0, description="Lowest assets allowed; debt is negative.")


class WorkerTypes(Parameters):
    """Permanent differences. A single number applies to every type."""

    shares: Annotated[tuple[Annotated[float, Field(gt=0, le=1)], ...], _EachType] = Field(
        (0.11, 0.58, 0.31), description="Share of each type in the population; they sum to one."
    )
    names: Annotated[tuple[Annotated[str, Field(min_length=1, max_length=40)], ...], _EachType] | None = Field(
        None, description="Name of each type. If left out: low, medium and high for three types, else 1, 2, ..."
    )
    initial_human_capital: _Level | Annotated[tuple[_Level, ...], _EachType] = Field(
        (0.7, 0.9, 1.1), description="Human capital h at entry, which is also the quarterly wage."
    )
    learning_ability: _Ability | Annotated[tuple[_Ability, ...], _EachType] = Field(
        (0.03, 0.04, 0.06), description="A quarter in work adds learning_ability * h ^ learning_curvature to h."
    )
    learning_curvature: _Curvature | Annotated[tuple[_Curvature, ...], _EachType] = Field(
        0.1, description="Elasticity of learning with respect to human capital."
    )
    depreciation: _Depreciation | Annotated[tuple[_Depreciation, ...], _EachType] = Field(
        0.025, description="Share of human capital lost each quarter, in and out of work."
    )
    search_slope: _Slope | Annotated[tuple[_Slope, ...], _EachType] = Field(
        (1.0, 1.01, 1.09), description="Rise in the chance of finding a job per unit of time spent searching."
    )
    search_intercept: _Intercept | Annotated[tuple[_Intercept, ...], _EachType] = Field(
        (0.14, 0.12, 0.08), description="Chance of finding a job without searching; if negative, effort that is wasted."
    )
    initial_assets: _Assets | Annotated[tuple[_Assets, ...], _EachType] = Field(0.0, description="Assets at entry.")
    separation_ages: Annotated[tuple[Annotated[float, Field(ge=0, le=130)], ...], _EachKnot] = Field(
        (22.5, 27.5, 32.5, 37.5, 42.5, 47.5, 52.5, 57.5, 62.5), description="Ages at which separation_rate is given."
    )
    separation_rate: _Fraction | _Separations | Annotated[tuple[_Separations, ...], _EachType] = Field(
        (
            (0.079, 0.063, 0.058, 0.055, 0.050, 0.048, 0.043, 0.039, 0.034),
            (0.038, 0.033, 0.030, 0.028, 0.026, 0.025, 0.024, 0.024, 0.023),
            (0.021, 0.013, 0.012, 0.012, 0.013, 0.013, 0.014, 0.016, 0.017),
        ),
        description="Quarterly chance of losing a job: one number, a list by age, or such a list for each type.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        count = len(self.shares)
        if not math.isclose(sum(self.shares), 1, abs_tol=1e-6):
            raise InputError(f"The type shares must sum to one, but shares sums to {sum(self.shares):.7g}.")
        wrong = [
            f"{name} has {len(value)}"
            for name, value in self
            if isinstance(value, tuple) and not name.startswith("separation") and len(value) != count
        ]
        if _by_type(self.separation_rate) and len(rows := _rows(self.separation_rate)) != count:
            wrong.append(f"separation_rate has {len(rows)}")
        if wrong:
            raise InputError(f"shares lists {count} type(s), but {', '.join(wrong)}. Give one value for each type.")
        if len(set(map(str.casefold, self.labels))) < count:
            raise InputError("names must differ from each other.")
        if any(later <= earlier for earlier, later in pairwise(self.separation_ages)):
            raise InputError("separation_ages must rise.")
        if any(len(row) not in (1, len(self.separation_ages)) for row in _rows(self.separation_rate)):
            raise InputError(
                f"A list in separation_rate needs one value, or one for each of the {len(self.separation_ages)} "
                "separation_ages."
            )
        return self

    @property
    def labels(self) -> tuple[str, ...]:
        numbers = tuple(str(number) for number in range(1, len(self.shares) + 1))
        return self.names or (("low", "medium", "high") if len(numbers) == 3 else numbers)

    def value(self, name: str, kind: int) -> float:
        """One type's value of a key that takes a number or a list by type."""
        value = getattr(self, name)
        return value[kind] if isinstance(value, tuple) else value

    def separation_knots(self, kind: int) -> tuple[float, ...]:
        return _rows(self.separation_rate)[kind if _by_type(self.separation_rate) else 0]


class Policy(Parameters):
    """Benefits are max(floor, min(replacement rate * earlier wage, cap)) for `benefit_quarters`, then nothing."""

    replacement_rate: _Fraction | _Knots | Annotated[tuple[_Knots, ...], _EachType] = Field(
        0.5,
        description="Benefit over the earlier wage: one number, a list of values at evenly spaced ages from entry to "
        "retirement, or such a list for each type. The spline through a list is clipped to lie between 0 and 1.",
    )
    floor: float = Field(0.0, ge=0, le=1000, description="Lowest quarterly benefit, in the units of wages.")
    cap: Annotated[float, Field(ge=0, le=1e6)] | None = Field(
        None, description="Highest quarterly benefit, in the units of wages. If left out, there is none."
    )
    benefit_quarters: int = Field(4, ge=0, le=60, description="Quarters of a spell for which benefits are paid.")

    @model_validator(mode="after")
    def _floor_below_cap(self) -> Self:
        if self.cap is not None and self.floor > self.cap:
            raise InputError(f"The floor ({self.floor:g}) is above the cap ({self.cap:g}). Lower it or raise the cap.")
        return self

    def knots(self, kind: int) -> tuple[float, ...]:
        """One type's replacement rates at evenly spaced ages."""
        return _rows(self.replacement_rate)[kind if _by_type(self.replacement_rate) else 0]

    def require_types(self, count: int) -> None:
        if _by_type(self.replacement_rate) and (given := len(_rows(self.replacement_rate))) != count:
            raise InputError(f"policy.replacement_rate has {given} list(s), but there are {count} type(s).")


class Programmes(Parameters):
    """The UI tax, the pension and the transfer each balance one budget in present value."""

    pension_tax_rate: float = Field(0.05, ge=0, le=0.4, description="Tax on wages that pays for the flat pension.")
    income_tax_rate: float = Field(
        0.15, ge=0, le=0.5, description="Tax on wages and interest that pays for a transfer to everyone."
    )
    budgets: Literal["pooled", "by-type"] = Field(
        "pooled", description="Whether the types share one UI tax, pension and transfer, or each has its own."
    )
    net_contributions: Annotated[tuple[_Budgets, ...], _EachType] | None = Field(
        None,
        description="With budgets by type: what a worker of each type pays, net and in present value, into UI, "
        "pensions and transfers. If left out, zero.",
    )

    @model_validator(mode="after")
    def _contributions_need_own_budgets(self) -> Self:
        if self.net_contributions is not None and self.budgets == "pooled":
            raise InputError('net_contributions needs budgets = "by-type".')
        return self


class Grid(Parameters):
    """Sizes of the state space."""

    asset_points: int = Field(50, ge=15, le=4000, description="Points for assets, closest near the borrowing limit.")
    human_capital_points: int = Field(20, ge=4, le=400, description="Points for human capital at each age.")
    asset_ceiling: float = Field(
        60.0, ge=1, le=1e5, description="Top of the asset grid above initial assets, in a type's highest wages."
    )


def _by_type(value: Any) -> bool:
    return isinstance(value, tuple) and isinstance(value[0], tuple)


def _rows(value: Any) -> tuple[tuple[float, ...], ...]:
    """A number, a list or a list of lists, as the last."""
    return value if _by_type(value) else (value if isinstance(value, tuple) else (value,),)
