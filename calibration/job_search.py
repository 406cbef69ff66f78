"""Wage and unemployment profiles by age and type, as targets for the job search model."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from calibration.targets import FreeParameter
from lifecycle.job_search import Equilibrium, JobSearchEconomy, WorkerTypes
from olg.data import Table, age_bounds
from olg.errors import InputError, did_you_mean
from olg.types import Array

COLUMNS = {"wage": ("wage", "wages"), "unemployment_rate": ("unemployment_rate", "unemployment")}
LOWEST_WAGE, HIGHEST_WAGE = 0.05, 20.0
MOST_ROWS = 6000


@dataclass(frozen=True)
class Observation:
    """The mean of a profile over the working quarters from `first` up to, but not including, `end`."""

    quantity: str
    kind: int
    first: int
    end: int
    value: float


def observations(table: Table, economy: JobSearchEconomy, wage_unit: float = 1.0) -> list[Observation]:
    """From the columns type, age, and wage or unemployment_rate or both. Empty cells are left out."""
    quantities = [quantity for quantity, names in COLUMNS.items() if table.find(*names)]
    if not quantities:
        hints = "".join(did_you_mean(quantity, table.frame.columns, 0.7) for quantity in COLUMNS)
        raise InputError(f"{table.name} needs a column 'wage' or 'unemployment_rate', beside 'type' and 'age'.{hints}")
    if len(table.frame) > MOST_ROWS:
        raise InputError(f"{table.name} has {len(table.frame)} rows (limit {MOST_ROWS}). Give means by type and age.")
    values = pd.DataFrame({quantity: table.numbers(*COLUMNS[quantity]) for quantity in quantities}).dropna(how="all")
    if values.empty:
        raise InputError(f"{table.name} holds no wage and no unemployment rate.")
    labels = economy.types.labels
    kinds = None if len(labels) == 1 and not table.find("type") else table.column("type")
    ages = table.column("age", "age_group")
    exact = pd.api.types.is_numeric_dtype(ages) and bool((ages.dropna() % 1 != 0).any())

    found: dict[tuple[str, int, int, int], tuple[Observation, str]] = {}
    for index, row in values.iterrows():
        where = table.where(index)
        kind = 0 if kinds is None else _kind(kinds[index], labels, where)
        first, end = _quarters(ages[index], exact, economy, where)
        for quantity, value in row.dropna().items():
            if earlier := found.get(key := (quantity, kind, first, end)):
                raise InputError(f"{where} repeats the type and age of {earlier[1]}.")
            found[key] = Observation(*key, _checked(quantity, value, wage_unit, where)), where
    return [found[key][0] for key in sorted(found)]


def model_moments(equilibrium: Equilibrium, observed: list[Observation]) -> Array:
    """Unemployment is a mean over quarters, and the wage a mean over those in work."""
    profiles, moments = equilibrium.profiles, []
    for each in observed:
        unemployed = profiles["unemployment_rate"][each.kind, each.first : each.end]
        if each.quantity == "wage":
            employed = np.maximum(1 - unemployed, 1e-300)
            moments.append(np.nansum(profiles["wage"][each.kind, each.first : each.end] * employed) / employed.sum())
        else:
            moments.append(unemployed.mean())
    return np.array(moments)


def scales(observed: list[Observation]) -> Array:
    """The mean of each observation's own profile, so that types and quantities count alike."""
    frame = pd.DataFrame(observed)
    return frame.groupby(["quantity", "kind"])["value"].transform("mean").clip(lower=1e-3).to_numpy()


def free_parameters(types: WorkerTypes, observed: list[Observation]) -> Iterator[FreeParameter]:
    """Human capital where wages are observed, and search where unemployment is.

    A key that holds a list is fitted for each type with data, and a single number stays common to all.
    """
    wages = [each.value for each in observed if each.quantity == "wage"] or [1.0]
    for name, quantity, low, high in (
        ("initial_human_capital", "wage", max(min(wages) / 3, LOWEST_WAGE), min(1.5 * max(wages), HIGHEST_WAGE)),
        ("learning_ability", "wage", 0.0, min(0.1 * max(wages), 0.5)),
        ("learning_curvature", "wage", 0.0, 0.8),
        ("depreciation", "wage", 0.0, 0.1),
        ("search_slope", "unemployment_rate", 0.1, 2.0),
        ("search_intercept", "unemployment_rate", 0.0, 0.8),
    ):
        kinds = sorted({each.kind for each in observed if each.quantity == quantity})
        by_type = isinstance(getattr(types, name), tuple)
        for suffix in [f".{kind}" for kind in kinds] if by_type else [""] * bool(kinds):
            yield FreeParameter(key=f"types.{name}{suffix}", low=low, high=high)


def _kind(cell: Any, labels: tuple[str, ...], where: str) -> int:
    text = _text(cell)
    for choices in ([label.casefold() for label in labels], [str(number + 1) for number in range(len(labels))]):
        if text.casefold() in choices:
            return choices.index(text.casefold())
    raise InputError(
        f"{where}: unknown type {text[:40]!r}.{did_you_mean(text, labels)} Allowed: {', '.join(labels)} (set by "
        f"types.names), or a number from 1 to {len(labels)}."
    )


def _quarters(cell: Any, exact: bool, economy: JobSearchEconomy, where: str) -> tuple[int, int]:
    """The working quarters of an age or a group of ages. An exact age stands for one quarter."""
    entry, working = economy.workers.first_age, economy.workers.working_quarters
    if exact and math.isfinite(cell):
        first = math.floor(4 * (cell - entry))
        end = first + 1
    elif bounds := age_bounds(_text(cell)):
        first, end = 4 * (bounds[0] - entry), working if bounds[1] is None else 4 * (bounds[1] + 1 - entry)
    else:
        raise InputError(f"{where}: {_text(cell)[:40]!r} is no age. Write it as 30, 32.5, 30-34 or 60+.")
    first, end = max(first, 0), min(end, working)
    if first >= end:
        raise InputError(
            f"{where}: age {_text(cell)} is outside working life, from {entry} until {entry + working / 4:g}. Remove "
            "the row, or change workers.first_age or workers.working_quarters."
        )
    return first, end


def _checked(quantity: str, value: float, wage_unit: float, where: str) -> float:
    if quantity == "unemployment_rate":
        if not 0 <= value < 1:
            raise InputError(f"{where}: the unemployment rate {value:g} is not a fraction. Write 5 % as 0.05 or 5%.")
        return value
    if not LOWEST_WAGE <= value / wage_unit <= HIGHEST_WAGE:
        raise InputError(
            f"{where}: the wage {value:g} is not between {LOWEST_WAGE:g} and {HIGHEST_WAGE:g} times data.wage_unit = "
            f"{wage_unit:g}. Set data.wage_unit to the mean wage of entrants, in the file's units."
        )
    return value / wage_unit


def _text(cell: Any) -> str:
    return "" if pd.isna(cell) else f"{cell:g}" if isinstance(cell, float) else str(cell).strip()
