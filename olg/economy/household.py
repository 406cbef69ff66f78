"""What an economy asks of a household block.

Quantities are stationary: divided by the productivity level of their own year.
"""

from dataclasses import dataclass
from typing import Any, Protocol

from olg.demography import Demography
from olg.types import Array, BoolArray


@dataclass(frozen=True, eq=False, kw_only=True)
class HouseholdPrices:
    """Price and policy paths [year]. Those of the last year hold for ever after.

    Attributes:
        interest_rate: After tax, on wealth held at the start of the year.
        wage: Per efficiency unit of labour, after taxes and contributions.
        growth: Productivity growth since the year before.
        transfer: Paid to everyone.
        pension: Paid to a retiree of average ability, and to others in proportion to theirs.
        retired: Who draws a pension and cannot work, [year, age].
    """

    interest_rate: Array
    wage: Array
    growth: Array
    transfer: Array
    pension: Array
    retired: BoolArray


class HouseholdPlan(Protocol):
    """Households' choices as means per person, [year, age]."""

    @property
    def consumption(self) -> Array: ...

    @property
    def hours(self) -> Array: ...

    @property
    def labour(self) -> Array:
        """Hours times efficiency."""

    @property
    def assets(self) -> Array:
        """Wealth at the start of the year, before interest."""

    @property
    def savings(self) -> Array:
        """Wealth at the end of the year."""

    def state_after(self, year_index: int) -> Any:
        """What households carry out of a year; the `start` of a plan that begins the year after."""

    def equivalent_consumption(self) -> Array:
        """The consumption that gives a year's utility without any work, [type, year, age].

        The years run on until the last cohort has died.
        """


class Household(Protocol):
    """A block that turns prices and a demography into choices."""

    @property
    def discount_factor(self) -> float: ...

    @property
    def utility_exponent(self) -> float:
        """k in the utility x**k / k of equivalent consumption x; zero for its logarithm."""

    @property
    def type_shares(self) -> tuple[float, ...]: ...

    def solve(self, prices: HouseholdPrices, demography: Demography, start: Any = None) -> HouseholdPlan:
        """Everyone's plan under perfect foresight. Without `start`, prices cover one year and have always held.

        Raises SolutionError if someone has no feasible plan.
        """
