"""GENESIS, the database of Destatis and the Länder: tables and flat files, in German and English."""

import re
from dataclasses import replace

import numpy as np

from olg.data.grid import Grid
from olg.data.layouts.crosstab import take_apart
from olg.data.layouts.dimensions import name_dimensions, with_season
from olg.data.numbers import Texts
from olg.data.table import Table
from olg.data.tidy import Headed, long_table, relabel, text_series, unused

_NUMBER = re.compile(r"(?im)^(GENESIS-)?(Tabelle|Table):? ?\d{5}")
_END = re.compile(r"(?i)_{5,}|.{0,3} ?(Statistisches Bundesamt|Federal Statistical Office|Statistische .mter)")
_ENGLISH = re.compile(r"(?i)\b(germany|years?|reference date|created|as at)\b")
_DASH = 'GENESIS writes "-" for nothing, be it zero or not applicable. Such values are missing, with the flag "-".'


def _with_dashes(grid: Grid, values: Texts, flags: Texts) -> Texts:
    if (values == "-").any():
        grid.notes.append(_DASH)
    return np.where(values == "-", "-", flags)


def table(grid: Grid) -> Table | None:
    firsts = grid.cells[:, 0]
    ends = np.flatnonzero(relabel(firsts[-300:], _END.match).astype(bool)) + max(0, len(firsts) - 300)
    unnumbered = len(ends) > 1 and firsts[ends[0]].startswith("_") and not grid.filled[:15, 0].all()
    if not (_NUMBER.search("\n".join(firsts[:5])) or unnumbered):
        return None
    stop = int(ends[0]) if len(ends) else len(firsts)
    parts = take_apart(grid, stop)
    title = grid.text(0, parts.title_rows)
    if footnotes := " ".join(grid.text(stop, len(firsts)).strip("_\n").split()):
        grid.notes.append(f"Footnotes: {footnotes[:600]}")

    by_row: dict[str, Texts | str] = dict(parts.by_row)
    known = {**parts.by_row, **parts.by_column}
    for line in title.splitlines()[1:]:
        if line in ("Deutschland", "Germany") and "region" not in known:
            by_row["region"] = line
    measures = re.findall(r"(?m)^([^:\n]+) \(([^()\n]+)\)$", "\n".join(title.splitlines()[2:]))
    if measures and "unit" not in known:
        by_row[unused("variable", known)], by_row["unit"] = measures[-1]
    values = grid.cells[np.ix_(parts.rows, parts.columns)]
    result = long_table(
        grid,
        "genesis-table",
        parts.rows,
        parts.columns,
        by_row,
        parts.by_column,
        header=parts.header,
        title=title,
        decimal="." if _ENGLISH.search(title) else ",",
        flags=_with_dashes(grid, values, parts.flags),
    )
    return _join_seasons(result)


def _join_seasons(table: Table) -> Table:
    """GENESIS lists years and months, or years and quarters, as two dimensions."""
    frame = table.frame
    if "season" not in frame or "year" not in frame or "period" in frame:
        return table
    years, seasons = (frame[name].fillna("").astype(str).to_numpy(dtype=object) for name in ("year", "season"))
    frame = frame.drop(columns="season")
    frame.insert(frame.columns.get_loc("year") + 1, "period", text_series(with_season(years, seasons)))
    return replace(table, frame=frame)


def flat_file(grid: Grid) -> Table | None:
    header = grid.row_with("statistikcode|statisticscode", "zeit|time")
    if header is None:
        return None
    sheet = Headed(grid, header)
    labels: dict[str, Texts] = sheet.pick(time="zeit|time")
    taken: dict[str, object] = dict.fromkeys(("time", "variable", "unit"))
    last = sheet.position("zeit", "time") or 0
    for column, name in enumerate(sheet.names):
        if re.fullmatch(r"\d+(auspraegung|variableattribute)label", name):
            last = column
            coded = sheet.names[column - 1].endswith("code")
            levels = [sheet.texts(column - 1), sheet.texts(column)] if coded else [sheet.texts(column)]
            for dimension, texts in name_dimensions(levels, taken).items():
                if dimension in ("sex", "age"):  # In some exports a total has no label.
                    labels[dimension] = np.where(texts == "", "total", texts)
                elif dimension not in ("sex_code", "age_code", "season_code"):
                    labels[dimension] = texts

    across: dict[str, list[str]] = {}
    if "value" in sheet.names:  # Since 2024: one column of values.
        columns, qualities = [sheet.names.index("value")], [sheet.position("valueq")]
        labels |= sheet.pick(variable="valuevariablelabel", variable_code="valuevariablecode", unit="valueunit")
    else:  # Before: a column "CODE__Label__Unit" for each variable, perhaps followed by "CODE__Label__q".
        is_quality = [title.lower().endswith("__q") for title in sheet.titles] + [False]
        columns = [c for c in range(last + 1, len(sheet.titles)) if sheet.titles[c] and not is_quality[c]]
        qualities = [column + 1 if is_quality[column + 1] else None for column in columns]
        pieces = [
            ["", "", *sheet.titles[c].split("__")][-3:] if "__" in sheet.titles[c] else ["", sheet.titles[c], ""]
            for c in columns
        ]
        for position, name in enumerate(("variable_code", "variable", "unit")):
            across[name] = [piece[position].replace("_", " ") for piece in pieces]
    flags = np.full((len(sheet.rows), len(columns)), "", dtype=object)
    for position, quality in enumerate(qualities):
        if quality is not None:
            flags[:, position] = sheet.texts(quality)
    flags = _with_dashes(grid, grid.cells[np.ix_(sheet.rows, np.array(columns, dtype=int))], flags)
    english = _ENGLISH.search(" ".join(grid.cells[sheet.rows[0]]))
    return _join_seasons(
        sheet.long("genesis-flat", columns, labels, across, decimal="." if english else ",", flags=flags)
    )
