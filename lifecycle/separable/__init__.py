"""A household without income risk whose utility is separable in consumption and hours."""

from lifecycle.separable.household import SeparableHousehold

__all__ = ["SeparableHousehold"]
