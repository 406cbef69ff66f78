"""Sector choice, and the distributions of workers and human capital that follow from it."""

import math
from dataclasses import dataclass, field

import numpy as np

from olg.demography import Demography
from olg.errors import InputError
from olg.types import Array
from sectors.growth.by_sector import MOST_SECTORS, by_sector
from sectors.growth.choice_kernel import distribute, solve_values
from sectors.growth.workers import Workers


@dataclass(frozen=True, eq=False)
class Careers:
    """Arrays by [year, age, sector], from the entrants' age to the last working age, per living member of a cohort.

    Attributes:
        shares: Workers. Entrants have no sector yet and are spread evenly.
        human_capital: Their human capital, before the year's opportunity multiplies it.
    """

    shares: Array
    human_capital: Array
    _worth: Array = field(repr=False)
    _best: Array = field(repr=False)
    _problem: "SectorChoice" = field(repr=False)

    @property
    def values(self) -> Array:
        """Expected utility v of one unit of human capital, before the year's draws."""
        exponent = 1 - self._problem.workers.risk_aversion
        return np.exp(exponent * self._worth) / exponent

    def probabilities(self, year: int = 0) -> Array:
        """The choices [age, from, to] made in the year at this position; the last working age makes none."""
        year = range(len(self._best))[year]
        ahead = self._worth[min(year + 1, len(self._best) - 1), 1:, None, :]
        gap = self._problem.appeal + ahead - self._best[year, :, :, None]
        return np.exp(self._problem.workers.frechet_shape * gap)

    @property
    def welfare(self) -> Array:
        """The sure, constant consumption that is as good as the life of each year's entrants."""
        workers = self._problem.workers
        lifetime = self._problem.discounted_years(0)
        return workers.initial_human_capital * np.exp(
            self._worth[:, 0, 0] - np.log(lifetime) / (1 - workers.risk_aversion)
        )


class SectorChoice:
    """The workers' problem on a demography whose first age is the entrants', the year before they work.

    The last year's survival and prices last for ever, so a demography of one year gives a steady state.
    """

    def __init__(self, workers: Workers, sectors: int, demography: Demography, retirement_age: int) -> None:
        if not 1 <= sectors <= MOST_SECTORS:
            raise InputError(f"There must be 1 to {MOST_SECTORS} sectors, not {sectors}.")
        if not demography.first_age + 1 < retirement_age <= demography.last_age:
            raise InputError(
                f"retirement_age = {retirement_age} leaves no year of work or none of retirement. Allowed: "
                f"{demography.first_age + 2} to {demography.last_age}."
            )
        self.workers, self.sectors = workers, sectors
        self.working_years = retirement_age - 1 - demography.first_age
        self.mean_opportunity = by_sector("workers.mean_opportunity", workers.mean_opportunity, sectors)

        exponent, shape = 1 - workers.risk_aversion, workers.frechet_shape
        scale = self.mean_opportunity / math.gamma(1 - 1 / shape)
        transfer, cost = workers.matrices(sectors, demography.ages[: self.working_years])
        self.appeal = np.log(transfer * scale * (1 - cost))
        self._gain = transfer * self.mean_opportunity
        self._moment = math.gamma(1 - exponent / shape)
        self._utility_moment = self._moment * scale**exponent

        self._discount = workers.discount_factor * demography.survival
        self._discount[:, 0] = workers.discount_factor  # As in (2.7), entrants run no risk.
        self._retirement = self.discounted_years(self.working_years)[:, None]

    def discounted_years(self, position: int) -> Array:
        """Expected discounted years that follow the age at `position`, by year."""
        years, ages = self._discount.shape
        age = np.arange(position, ages - 1)
        year = np.minimum(np.arange(years)[:, None] + age - position, years - 1)
        return np.cumprod(self._discount[year, age], axis=1).sum(axis=1)

    def solve(
        self, wages: Array, contribution_rate: float, pension_factor: Array, start: Careers | None = None
    ) -> Careers:
        """Choices under perfect foresight.

        Args:
            wages: [year, sector], for a unit of effective labour.
            pension_factor: [year], the pension over last earnings of those who work for the last time in that year.
            start: Its last year gives the first year's distribution. Without it, the first year's choices have
                always been made.
        """
        years, shape = len(self._discount), (self.working_years + 1, self.sectors)
        wages, pension_factor = np.ascontiguousarray(wages, dtype=float), np.asarray(pension_factor, dtype=float)
        if wages.shape != (years, self.sectors) or pension_factor.shape != (years,):
            raise InputError(
                f"Wages have shape {wages.shape} and pension factors {pension_factor.shape}; expected "
                f"{(years, self.sectors)} and {(years,)}."
            )
        if start is not None and start.shares.shape[1:] != shape:
            raise InputError(f"The start has {start.shares.shape[1:]} ages and sectors; expected {shape}.")
        if (wages < 0).any() or (pension_factor < 0).any() or not 0 <= contribution_rate < 1:
            raise InputError("Wages and pension factors cannot be negative, and the contribution rate lies in [0, 1).")

        risk_aversion, frechet_shape = self.workers.risk_aversion, self.workers.frechet_shape
        utility = self._utility_moment * wages ** (1 - risk_aversion)
        flow = utility * (1 - contribution_rate) ** (1 - risk_aversion)
        pension = utility * pension_factor[:, None] ** (1 - risk_aversion) * self._retirement
        worth, best = solve_values(
            flow, pension, self._discount, self.appeal, risk_aversion, frechet_shape, self._moment
        )

        shares, capital = np.zeros((2, years, *shape))
        shares[:, 0], capital[:, 0] = 1 / self.sectors, self.workers.initial_human_capital / self.sectors
        if start is not None:
            shares[0], capital[0] = start.shares[-1], start.human_capital[-1]
        distribute(worth, best, self.appeal, self._gain, frechet_shape, int(start is not None), shares, capital)
        return Careers(shares, capital, worth, best, self)
