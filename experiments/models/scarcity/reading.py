"""The tables of a scarcity scenario."""

import pandas as pd

from experiments.models.scarcity.scenario import OutcomeFile, ScarcityScenario
from experiments.panels.files import DataFile, Loaded, pick_columns, read_file
from olg.data import Table
from olg.data.labels import fold
from olg.errors import InputError
from sectors.rows import quoted, row_column
from sectors.scarcity import synthetic_tables

KEYS = dict.fromkeys(("industry", "region", "occupation", "year", "domain"), ())
MOST_OUTCOMES = 20


def read_tables(scenario: ScarcityScenario) -> dict[str, Loaded]:
    """Those of cells, employment and outcomes that the scenario has."""
    if scenario.data.file is None:
        return {name: Loaded(frame, f"The synthetic table of {name}") for name, frame in synthetic_tables().items()}
    tables = {"cells": _read(scenario.data, "data", ["occupation", "year"])}
    if scenario.employment.file:
        required = ["industry", "occupation", "employment", *(["region"] if "region" in tables["cells"].frame else [])]
        tables["employment"] = _read(scenario.employment, "employment", required)
    if scenario.outcomes.file:
        table = read_file(scenario.outcomes, "outcomes")
        mapping = dict(scenario.outcomes.columns) | {name: name for name in _variables(table, scenario.outcomes)}
        tables["outcomes"] = pick_columns(table, "outcomes", mapping, KEYS, ["industry", "year"])
    return tables


def outcome_names(outcomes: Loaded, settings: OutcomeFile) -> list[str]:
    frame = outcomes.frame
    others = {*KEYS, *map(row_column, frame)}
    return list(dict.fromkeys(settings.variables)) or [name for name in frame if name not in others]


def _read(source: DataFile, section: str, required: list[str]) -> Loaded:
    return pick_columns(read_file(source, section), section, dict(source.columns), KEYS, required)


def _variables(table: Table, settings: OutcomeFile) -> list[str]:
    keys = {fold(name) for name in (*KEYS, *dict(settings.columns).values()) if name}
    if "variable" in table.frame and "value" in table.frame:
        numbers = choices = [str(name) for name in table.frame["variable"].dropna().unique()]
    else:
        choices = [name for name in table.frame if fold(name) not in keys]
        numbers = [name for name in choices if pd.to_numeric(table.frame[name], errors="coerce").notna().any()]
    for name in settings.variables:
        if fold(name) not in map(fold, choices):
            raise InputError(f"outcomes.variables: {table.name} has no outcome {name!r}. It has {quoted(choices, 25)}.")
    if not settings.variables and not 1 <= len(numbers) <= MOST_OUTCOMES:
        raise InputError(
            f"{table.name} has {len(numbers)} columns of numbers beside its keys. Name 1 to {MOST_OUTCOMES} outcomes "
            "in outcomes.variables."
        )
    return list(settings.variables or numbers)
