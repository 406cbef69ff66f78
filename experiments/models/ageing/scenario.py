"""The keys of a linked scenario: those of a projection, and those of a pension economy."""

from typing import Literal, Self

from pydantic import Field, model_validator

from experiments.model import Scenario
from experiments.models.pensions.scenario import PensionDemography
from experiments.models.potential_output.scenario import PotentialSections
from lifecycle.savings import SavingsHousehold
from olg.economy import Government, PayAsYouGo, PensionReform
from olg.errors import InputError
from olg.parameters import Parameters


class Link(Parameters):
    productivity: Literal["projection", "innovation"] = Field(
        "projection",
        description="Productivity follows the projected trend, or firms innovate, at a cost calibrated to its mean.",
    )
    participation: bool = Field(True, description="Only the projected share of each age can work; else everyone.")
    depreciation: float = Field(0.08, ge=0.01, le=0.3, description="Share of the economy's capital worn out each year.")
    innovation_elasticity: float = Field(1.14, ge=1.02, le=5, description="v in the cost v0 q^v, where firms innovate.")


class _Economy(Scenario):
    demography: PensionDemography = Field(PensionDemography(), description="The country and its population, for both.")
    household: SavingsHousehold = Field(SavingsHousehold(), description="Preferences and earning ability.")
    government: Government = Field(Government(), description="Taxes and spending; a transfer balances the budget.")
    pension: PayAsYouGo = Field(PayAsYouGo(), description="The pension scheme that the projection takes for granted.")
    reform: PensionReform = Field(PensionReform(), description="The change whose effect shifts the projection.")
    link: Link = Field(Link(), description="What the pension economy takes from the projection.")


class AgeingScenario(PotentialSections, _Economy):
    @model_validator(mode="after")
    def _economy_outlasts_projection(self) -> Self:
        if self.projection.last_year > self.demography.last_year:
            raise InputError(f"projection.last_year must not exceed demography.last_year, {self.demography.last_year}.")
        return self
