"""Technology monopolists, who sell licences and invest in patents (Heiler 2026, proposition 8 and corollary 9)."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from olg.errors import InputError
from olg.parameters import Parameters
from olg.types import Array

LicenceCost = Annotated[float, Field(ge=1e-8, le=10)]


class Monopolists(Parameters):
    """One in each sector. New patents d cost iota d^convexity / (1 + technology)^externality per head."""

    licence_cost: LicenceCost | tuple[LicenceCost, ...] = Field(
        0.05, description="Marginal cost xi of a licence, for all sectors or each."
    )
    patent_cost: float = Field(0.005, ge=1e-6, le=10, description="Scale iota of the cost of new patents.")
    patent_convexity: float = Field(1.2, ge=1.05, le=5, description="Exponent on new patents in that cost.")
    patent_externality: float = Field(
        0.125, ge=0, le=1, description="Exponent with which existing technology lowers that cost."
    )
    patent_depreciation: float = Field(0.05, ge=0.005, le=0.5, description="Share of patents that expire each year.")

    @model_validator(mode="after")
    def _convex(self) -> Self:
        if self.patent_convexity < 1 + self.patent_externality - 1e-12:
            raise InputError(
                f"patent_convexity = {self.patent_convexity:g} must be at least 1 + patent_externality = "
                f"{1 + self.patent_externality:g}, or the cost of research is not convex."
            )
        return self

    def research(self, technology: Array, patents: Array) -> Array:
        """Spending per head on `patents` new ones."""
        return self.patent_cost * patents**self.patent_convexity / (1 + technology) ** self.patent_externality

    def cost_and_return(self, technology: Array, patents: Array, marginal_profit: Array) -> tuple[Array, Array]:
        """The cost of one more patent, and what one more unit of technology earns, in profit and cheaper research."""
        research = self.research(technology, patents)
        saving = self.patent_externality * research / (1 + technology)
        return self.patent_convexity * research / patents, marginal_profit + saving

    def stationary_gap(self, technology: Array, marginal_profit: Array, interest_rate: Array) -> Array:
        """The log of return over user cost, which is zero where (2.40) holds."""
        cost, earned = self.cost_and_return(technology, self.patent_depreciation * technology, marginal_profit)
        return np.log(earned / ((interest_rate[..., None] + self.patent_depreciation) * cost))

    def euler_gap(self, technology: Array, patents: Array, marginal_profit: Array, interest_rate: Array) -> Array:
        """The log of next year's return on a patent over its cost with interest, in all years but the last."""
        cost, earned = self.cost_and_return(technology, patents, marginal_profit)
        payoff = earned + (1 - self.patent_depreciation) * cost
        return np.log(payoff[1:] / ((1 + interest_rate[1:, None]) * cost[:-1]))
