"""Nested CES production (Heiler 2026, section 2.4.3). Sectors are the last axis of every array."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from olg.errors import InputError
from olg.parameters import Parameters
from olg.types import Array
from sectors.growth.by_sector import MOST_SECTORS, Factor, by_sector

Elasticity = Annotated[float, Field(ge=0.05, le=5)]
Weight = Annotated[float, Field(ge=0.01, le=0.99)]
Name = Annotated[str, Field(min_length=1, max_length=60)]


class Production(Parameters):
    """Labour and machines make a bundle; with structures an input; with licences a sector's good."""

    sectors: tuple[Name, ...] = Field(
        ("Production", "Services"), min_length=1, max_length=MOST_SECTORS, description="Names of the sectors."
    )
    machine_elasticity: Elasticity | tuple[Elasticity, ...] = Field(
        (0.8, 0.2), description="Elasticity of substitution sigma between labour and machines, for all sectors or each."
    )
    labour_weight: Weight | tuple[Weight, ...] = Field(
        0.65, description="Weight eta of labour in the bundle of labour and machines, for all sectors or each."
    )
    bundle_share: Weight = Field(0.75, description="Share nu of that bundle in the input; the rest is structures.")
    input_share: float = Field(
        0.93, ge=0.5, le=0.999, description="Share alpha of the input in a sector's good; the rest is licences."
    )
    productivity: Factor | tuple[Factor, ...] | None = Field(
        None,
        description="Scale phi, for all sectors or each. By default half the number of sectors, so that splitting a "
        "sector costs no output.",
    )
    sector_weights: tuple[Annotated[float, Field(ge=1e-4, le=1)], ...] | None = Field(
        None, description="Weight of each sector in the final good, summing to one; equal if not given."
    )
    sector_elasticity: Elasticity = Field(0.2, description="Elasticity of substitution psi between sectors' goods.")
    machine_depreciation: float = Field(0.05, ge=0.001, le=0.5, description="Yearly depreciation of machines.")
    structure_depreciation: float = Field(0.02, ge=0.001, le=0.5, description="Yearly depreciation of structures.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(set(self.sectors)) < len(self.sectors) or not all(name.strip() for name in self.sectors):
            raise InputError("sectors must hold different names, none of them blank.")
        if self.sector_weights is not None and abs(sum(self.sector_weights) - 1) > 1e-6:
            raise InputError(f"sector_weights must sum to one, not to {sum(self.sector_weights):.7g}.")
        Producers(self)
        return self


@dataclass(frozen=True, eq=False)
class Demands:
    """The cheapest way to make one unit of the final good, and its cost."""

    cost: Array
    prices: Array
    goods: Array
    labour: Array
    machines: Array
    structures: Array
    licences: Array


class Producers:
    """The competitive firms of all sectors and of the final good."""

    def __init__(self, production: Production) -> None:
        count = len(production.sectors)
        self.parameters = production
        self.elasticity = by_sector("machine_elasticity", production.machine_elasticity, count)
        self.labour_weight = by_sector("labour_weight", production.labour_weight, count)
        productivity = count / 2 if production.productivity is None else production.productivity
        self.productivity = by_sector("productivity", productivity, count)
        weights = by_sector(
            "sector_weights", 1.0 if production.sector_weights is None else production.sector_weights, count
        )
        self.weights = weights / weights.sum()
        self._bundle_exponent = _nonzero(1 - self.elasticity)
        self._final_exponent = _nonzero(np.array(1 - production.sector_elasticity))

    def demands(self, wages: Array, interest_rate: Array, technology: Array, licence_price: Array) -> Demands:
        """Equations (2.30) to (2.38). The interest rate has no sector axis."""
        parameters, eta = self.parameters, self.labour_weight
        alpha, nu = parameters.input_share, parameters.bundle_share
        machine_rent = interest_rate[..., None] + parameters.machine_depreciation
        structure_rent = interest_rate[..., None] + parameters.structure_depreciation

        # Unit costs in logs. Each CES cost is a power mean of prices over weights.
        labour_cost, machine_cost = np.log(wages / eta), np.log(machine_rent / ((1 - eta) * technology))
        bundle = _log_mean_of_two(labour_cost, machine_cost, eta, self._bundle_exponent)
        inputs = nu * (bundle - np.log(nu)) + (1 - nu) * np.log(structure_rent / (1 - nu))
        good = alpha * (inputs - np.log(alpha)) + (1 - alpha) * np.log(licence_price / (1 - alpha))
        weighted = good - np.log(self.productivity * self.weights)
        final = _log_mean(weighted, self.weights, self._final_exponent)

        goods = np.exp(parameters.sector_elasticity * (final[..., None] - weighted))
        prices = self.weights * np.exp(weighted)
        sales = prices * goods
        bundle_bill = alpha * nu * sales
        return Demands(
            cost=np.exp(final),
            prices=prices,
            goods=goods,
            labour=bundle_bill * eta * np.exp(self._bundle_exponent * (labour_cost - bundle)) / wages,
            machines=bundle_bill * (1 - eta) * np.exp(self._bundle_exponent * (machine_cost - bundle)) / machine_rent,
            structures=alpha * (1 - nu) * sales / structure_rent,
            licences=(1 - alpha) * sales / licence_price,
        )

    def output(self, labour: Array, machines: Array, structures: Array, licences: Array, technology: Array) -> Array:
        """The final good that these inputs make: (2.13), (2.14) and (2.16) with the exponent (psi - 1) / psi."""
        alpha, nu = self.parameters.input_share, self.parameters.bundle_share
        exponent = -self._bundle_exponent / self.elasticity
        bundle = _log_mean_of_two(np.log(labour), np.log(technology * machines), self.labour_weight, exponent)
        goods = alpha * (nu * bundle + (1 - nu) * np.log(structures)) + (1 - alpha) * np.log(licences)
        final_exponent = -self._final_exponent / self.parameters.sector_elasticity
        return np.exp(_log_mean(goods + np.log(self.productivity), self.weights, final_exponent))


def _nonzero(exponent: Array) -> Array:
    """With expm1 and log1p, a tiny exponent gives the Cobb-Douglas limit to the last digit."""
    return np.where(exponent == 0, 1e-100, exponent)


def _log_mean(logs: Array, weights: Array, exponent: Array) -> Array:
    centre = logs @ weights
    return centre + np.log1p(np.expm1(exponent * (logs - centre[..., None])) @ weights) / exponent


def _log_mean_of_two(first: Array, second: Array, weight: Array, exponent: Array) -> Array:
    return second + np.log1p(weight * np.expm1(exponent * (first - second))) / exponent
