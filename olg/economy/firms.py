"""Competitive firms, with labour-saving innovation or with exogenous growth (Heer and Irmen 2008, section 2.3)."""

from dataclasses import dataclass

import numpy as np
from pydantic import Field

from olg.parameters import Parameters
from olg.types import Array


@dataclass(frozen=True, eq=False)
class Production:
    """Quantities per unit of effective labour, and prices.

    `research` was spent the year before to obtain this year's productivity `growth`.
    """

    capital: Array
    output: Array
    interest_rate: Array
    wage: Array
    growth: Array
    research: Array


class CobbDouglas(Parameters):
    """Final output K^a X^(1 - a) from capital and effective labour."""

    capital_share: float = Field(0.35, ge=0.05, le=0.7, description="Elasticity of output with respect to capital.")
    depreciation: float = Field(0.08, ge=0, le=1, description="Share of capital worn out each year.")

    def capital_at(self, interest_rate: float) -> float:
        """The capital intensity that yields an interest rate."""
        return ((interest_rate + self.depreciation) / self.capital_share) ** (1 / (self.capital_share - 1))

    def _factor_prices(self, capital: Array) -> tuple[Array, Array, Array]:
        """Output, the interest rate and the price of the intermediate good."""
        output = capital**self.capital_share
        return output, self.capital_share * output / capital - self.depreciation, (1 - self.capital_share) * output


class ExogenousGrowthFirms(CobbDouglas):
    """Productivity grows at a constant rate, free of cost."""

    growth_rate: float = Field(0.018, ge=-0.05, le=0.2, description="Annual growth of labour productivity.")

    def production(self, capital: Array) -> Production:
        output, interest_rate, wage = self._factor_prices(capital)
        growth = np.full_like(capital, self.growth_rate)
        return Production(capital, output, interest_rate, wage, growth, np.zeros_like(capital))


class InnovatingFirms(CobbDouglas):
    """Firms pay v0 q^v a year ahead to raise their labour productivity by the fraction q."""

    innovation_cost: float = Field(1.407, gt=0, description="v0, the scale of the cost of innovation.")
    innovation_elasticity: float = Field(1.14, gt=1, le=5, description="v, the elasticity of that cost.")

    def production(self, capital: Array) -> Production:
        output, interest_rate, price = self._factor_prices(capital)
        growth = self._growth(price / (1 + interest_rate))
        research = self.innovation_cost * growth**self.innovation_elasticity
        return Production(capital, output, interest_rate, price - (1 + interest_rate) * research, growth, research)

    def growing_at(self, growth: float, capital: float) -> "InnovatingFirms":
        """Firms whose innovation cost makes them choose `growth` at a capital intensity."""
        _, interest_rate, price = self._factor_prices(np.array(capital))
        v = self.innovation_elasticity
        cost = price / (1 + interest_rate) / (growth ** (v - 1) * (v + (1 + v) * growth))
        return self.replace(innovation_cost=float(cost))

    def _growth(self, discounted_price: Array) -> Array:
        """Solve (49), p / (1 + r) = v0 q^(v - 1) (v + (1 + v) q).

        In logs the right side is convex and increasing, so Newton's method converges from any start.
        """
        v = self.innovation_elasticity
        target = np.log(discounted_price / self.innovation_cost)
        log_growth = np.minimum((target - np.log(v)) / (v - 1), (target - np.log(1 + v)) / v)
        for _ in range(50):
            term = (1 + v) * np.exp(log_growth)
            step = ((v - 1) * log_growth + np.log(v + term) - target) / (v - 1 + term / (v + term))
            log_growth = log_growth - step
            if not (np.abs(step) > 1e-9).any():  # Convergence is quadratic: the next step is below rounding.
                break
        return np.exp(log_growth)


Firms = InnovatingFirms | ExogenousGrowthFirms
