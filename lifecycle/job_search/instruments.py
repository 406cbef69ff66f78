"""The families of policies that an optimiser may choose from, as vectors."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecycle.job_search.budgets import Balance, Budgets
from lifecycle.job_search.parameters import HIGHEST_KNOT, LOWEST_KNOT, Policy
from olg.types import Array

Instruments = Literal["rate", "age", "age-and-type", "rate-floor-cap"]

CURVATURE = 150.0
"""Roughly, welfare in per cent bends by this much per squared replacement rate, if everybody were on benefits."""
START_RATES = (0.25, 0.5, 0.75)
START_QUANTILES = ((0.1, 0.9), (0.4, 0.6), (0.75, 0.97))


@dataclass(frozen=True, eq=False)
class Family:
    """Policies that differ from `given` in the instruments alone.

    The vector holds the rate; the knots; each type's knots; or the rate, the floor and the cap less the floor.
    """

    instruments: Instruments
    given: Policy
    types: int
    knots: int

    def policy(self, vector: Array) -> Policy:
        vector = np.clip(vector, *self.bounds(clipped=True))
        if self.instruments == "rate-floor-cap":
            rate, floor, gap = vector.tolist()
            return self.given.replace(replacement_rate=rate, floor=floor, cap=floor + gap)
        shape = {"rate": (), "age": (self.knots,), "age-and-type": (self.types, self.knots)}[self.instruments]
        return self.given.replace(replacement_rate=vector.reshape(shape).tolist())

    def bounds(self, *, clipped: bool) -> tuple[Array, Array]:
        """With `clipped`, knots may leave [0, 1], so that the rate can reach a bound between two of them."""
        if self.instruments == "rate-floor-cap":
            return np.zeros(3), np.array([1.0, 1000.0, 1e5])
        size = {"rate": 1, "age": self.knots, "age-and-type": self.types * self.knots}[self.instruments]
        low, high = (LOWEST_KNOT, HIGHEST_KNOT) if clipped and self.instruments != "rate" else (0.0, 1.0)
        return np.full(size, low), np.full(size, high)

    def units(self, budgets: Budgets, near: Balance) -> Array:
        """The size of each instrument: one for a rate, and the mean wage for an amount."""
        if self.instruments != "rate-floor-cap":
            return np.ones(self.bounds(clipped=False)[0].size)
        wages, mass = _unemployed(budgets, near)
        wage = (wages * mass).sum() / mass.sum()
        return np.array([1.0, wage, wage])

    def scales(self, budgets: Budgets, near: Balance) -> Array:
        """Multipliers that give welfare a similar curvature in every direction.

        A knot matters in proportion to the discounted unemployment around it, which varies several hundredfold.
        """
        exposure = _unemployed(budgets, near)[1].sum(axis=2)
        place = np.linspace(0, self.knots - 1, exposure.shape[1])
        by_knot = exposure @ np.maximum(1 - np.abs(place[:, None] - np.arange(self.knots)), 0)
        weights = {
            "rate": np.array([by_knot.sum()]),
            "age": by_knot.sum(axis=0),
            "age-and-type": by_knot.ravel(),
            "rate-floor-cap": by_knot.sum() * np.array([0.5, 1.0, 0.2]),
        }[self.instruments]
        return np.sqrt(CURVATURE * np.maximum(weights, 1e-7)) / self.units(budgets, near)


def floor_and_cap_starts(budgets: Budgets, near: Balance) -> list[Array]:
    """Rates, floors and caps at which both limits bind for some of the unemployed; elsewhere welfare is flat."""
    wages, mass = (part.ravel() for part in _unemployed(budgets, near))
    order = np.argsort(wages)
    limits = np.interp(START_QUANTILES, np.cumsum(mass[order]) / mass.sum(), wages[order])
    return [rate * np.array([1, low, high - low]) for rate in START_RATES for low, high in limits]


def _unemployed(budgets: Budgets, near: Balance) -> tuple[Array, Array]:
    """The wages of the unemployed and their discounted share of a working life, [type, quarter, human capital]."""
    patience = budgets.workers[0].patience[: len(budgets.workers[0].ages)]
    mass = np.array([career.by_status[:, 1:-1].sum(axis=1) for career in near.careers]) + 1e-15
    weights = np.outer(budgets.shares, patience / patience.sum())
    return np.array([worker.wages for worker in budgets.workers]), mass * weights[..., None]
