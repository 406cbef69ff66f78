"""Assemble the panel from a scenario's files."""

from dataclasses import replace

import numpy as np
import pandas as pd

from experiments.models.mismatch.scenario import MismatchScenario
from experiments.panels.files import DataFile, Loaded, pick_columns, read_file
from olg.errors import InputError
from olg.types import Array
from sectors.mismatch.panel import read_variable
from sectors.mismatch.periods import read_calendar
from sectors.rows import Rows, quoted

KEYS = {"sector": ["region"], "period": ["date", "year"]}
CHARACTERISTICS = ("productivity", "output", "employment", "loss_rate")


def read_panel(scenario: MismatchScenario) -> Loaded:
    panel = _read(scenario.data, "data", ["searchers", "vacancies"])
    for number, source in enumerate(scenario.more_data):
        panel = _join(panel, _read(source, f"more_data.{number}", []))
    parts = [name for name in ("output", "employment") if name in panel.frame]
    if len(parts) == 2 and "productivity" not in panel.frame:
        frame = panel.frame.assign(productivity=read_variable(panel, "output") / read_variable(panel, "employment"))
        return replace(panel, frame=frame, notes=(*panel.notes, "Productivity is output over employment."))
    if parts:
        note = f"{quoted(parts)}: not used, since productivity needs both output and employment, or is given."
        return replace(panel, notes=(*panel.notes, note))
    return panel


def _read(source: DataFile, section: str, required: list[str]) -> Loaded:
    return pick_columns(read_file(source, section), section, dict(source.columns), KEYS, [*KEYS, *required])


def _join(panel: Loaded, more: Loaded) -> Loaded:
    """Add another file's columns. A yearly value stands for every period of its year."""
    added = [name for name in CHARACTERISTICS if name in more.frame]
    if not added:
        raise InputError(f"{more.name} adds nothing. Under its `columns`, name one of {', '.join(CHARACTERISTICS)}.")
    if twice := [name for name in added if name in panel.frame]:
        raise InputError(f'{more.name} gives {twice[0]} a second time. For one of the files, set that column to "".')
    (sectors, times, unit), (their_sectors, their_times, their_unit) = _cells(panel), _cells(more)
    notes = more.notes
    if their_unit != unit:
        if their_unit != "year" or unit == "count":
            raise InputError(f"{more.name} must be yearly, or have the same kind of period as {panel.name}.")
        times, notes = (
            np.floor(times),
            (*notes, f"Yearly values of {quoted(added)} stand for each {unit} of the year."),
        )
    theirs = pd.MultiIndex.from_arrays([their_sectors, their_times])
    try:
        more.require_unique(pd.factorize(theirs)[0], ["sector", "period"])
    except InputError as error:
        raise InputError(f"{error} If they differ in another column, choose with `where`.") from None
    positions = theirs.get_indexer(pd.MultiIndex.from_arrays([sectors, times]))
    found = positions >= 0
    matched = Rows(more.frame.iloc[positions[found]], more.name)
    columns = {name: np.full(len(found), np.nan) for name in added}
    for name, values in columns.items():
        values[found] = read_variable(matched, name)
        if np.isnan(values).all():
            raise InputError(
                f"{more.name} has no {name} for any sector and period of {panel.name}. Its sectors are "
                f"{quoted(their_sectors.unique(), 3)}, and those of the panel {quoted(sectors.unique(), 3)}."
            )
    return Loaded(panel.frame.assign(**columns), panel.name, panel.notes + notes, panel.credits + more.credits)


def _cells(rows: Rows) -> tuple[pd.Index, Array, str]:
    """Each row's sector and time, and the kind of period."""
    (sector, names), (period, calendar) = rows.labels("sector"), read_calendar(rows)
    return pd.Index(names).take(sector), calendar.time[period], calendar.unit
