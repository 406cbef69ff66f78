"""The assumptions of a mismatch analysis."""

from typing import Annotated, Literal

from pydantic import Field

from olg.parameters import Parameters

Period = Annotated[str, Field(max_length=40)]


class MismatchSettings(Parameters):
    """The matching function, the planner's discounting, and the sample."""

    vacancy_elasticity: Annotated[float, Field(ge=0.01, le=0.99)] | Literal["estimated"] = Field(
        0.5, description="Elasticity of hires with respect to vacancies (alpha). Estimating it needs hires."
    )
    discount_factor: float = Field(
        0.96, ge=0.5, le=1, description="The planner's discount factor per year. It matters only with loss rates."
    )
    periods_per_year: int | None = Field(
        None, ge=1, le=366, description="Periods in a year, for discounting. By default the period labels decide."
    )
    trend_degree: int = Field(4, ge=0, le=10, description="Degree of the time trend in aggregate matching efficiency.")
    breaks: tuple[Period, ...] = Field(
        (), max_length=20, description="Periods from which aggregate matching efficiency has a new level."
    )
    first_period: Period | None = Field(None, description="Earlier periods are left out.")
    last_period: Period | None = Field(None, description="Later periods are left out; a year means all of it.")
    exclude_sectors: tuple[Annotated[str, Field(max_length=200)], ...] = Field(
        (), max_length=1000, description="Sectors to leave out, such as totals."
    )
    gaps: Literal["drop-cells", "drop-periods", "refuse"] = Field(
        "drop-cells",
        description="Where a sector lacks data in a period: measure that period over the other sectors, leave the "
        "period out, or stop. Gaps are always reported and never filled.",
    )
