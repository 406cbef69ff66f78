"""Consumption equivalents (Heiler 2026, appendix 1.B.2)."""

from dataclasses import dataclass

import numpy as np

from lifecycle.job_search.backward import LOGARITHMIC
from olg.errors import InputError, SolutionError
from olg.types import Array


@dataclass(frozen=True, eq=False)
class Gain:
    """The fraction by which consumption in the base must rise, in every state and with search unchanged, to be as good.

    Attributes:
        mean: Of `by_type`, weighted by population.
        expected: The equivalent of expected utility before the type is drawn, which optimal policy maximises.
    """

    by_type: Array
    mean: float
    expected: float


@dataclass(frozen=True, eq=False)
class Welfare:
    """Lifetime utility of an entrant of each type.

    Attributes:
        consumption_weight: The expected discounted sum of c u'(c): what a proportional rise in consumption is worth.
    """

    shares: Array
    risk_aversion: float
    value: Array
    consumption_weight: Array

    def gain_over(self, base: "Welfare") -> Gain:
        if self.risk_aversion != base.risk_aversion or not np.array_equal(self.shares, base.shares):
            raise InputError("Welfare can be compared only between economies with the same preferences and types.")
        change = self.value - base.value
        by_type = self._equivalent(change / base.consumption_weight)
        expected = self._equivalent(self.shares @ change / (self.shares @ base.consumption_weight))
        return Gain(by_type, float(self.shares @ by_type), float(expected))

    def _equivalent(self, linear: Array) -> Array:
        exponent = 1 - self.risk_aversion
        if abs(exponent) < LOGARITHMIC:
            return np.expm1(linear)
        if np.any(exponent * linear <= -1):
            raise SolutionError("Welfare differs by more than any change in consumption could make up for.")
        return np.expm1(np.log1p(exponent * linear) / exponent)
