"""A household that saves and chooses hours, with survival as its only risk."""

from lifecycle.savings.household import SavingsHousehold

__all__ = ["SavingsHousehold"]
