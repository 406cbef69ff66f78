"""Destatis outside GENESIS: the coordinated population projection, and the workbooks called Statistischer Bericht."""

import re

import numpy as np

from olg.data.grid import Grid
from olg.data.layouts.crosstab import take_apart
from olg.data.numbers import Texts, is_missing, is_number
from olg.data.table import Table
from olg.data.tidy import Headed, long_table, on_day, relabel

_REPORT_NAMES = {
    "variante": "variant",
    "jahr": "time",
    "stichtag": "time",
    "geschlecht": "sex",
    "alter": "age",
    "altersgruppe": "age",
    "einheit": "unit",
    "bundesland": "region",
    "land": "region",
    "gebiet": "region",
}


def projection(grid: Grid) -> Table | None:
    """The data behind the animated pyramid: Bev_20_21 are the thousands aged 20 on 31 December."""
    header = grid.row_with("variante", "simulationsjahr", "mw", "bev01")
    if header is None:
        return None
    sheet = Headed(grid, header)
    labels = sheet.pick(region="land|bundesland|bl", variant="variante", sex="mw", time="simulationsjahr")
    labels["time"] = on_day(labels["time"], "12-31")
    labels["variant"] = relabel(labels["variant"], lambda variant: variant.removesuffix(".0"))
    ages = {}
    for column, title in enumerate(sheet.titles):
        if bounds := re.fullmatch(r"(?i)bev(?:[_ ](\d+)[_ ](\d+))?", title):
            ages[column] = f"{bounds[1]} bis unter {bounds[2]}" if bounds[1] else "total"
    constant = {"variable": "Population", "unit": "thousands"}
    across = {"age": list(ages.values())}
    return sheet.long("destatis-projection", list(ages), {**labels, **constant}, across, decimal=None)


def _upper_age_excluded(ages: Texts) -> Texts:
    """In these reports 20 - 60 means from 20 to under 60."""
    return relabel(ages, lambda text: re.sub(r"^(\d+) ?[-\u2013] ?(\d+)$", r"\1 bis unter \2", text))


def report_sheet(grid: Grid) -> Table | None:
    if grid.top[0][0] == "statistik" and len(grid.cells) > 1 and grid.filled[0].sum() > 2:
        return _for_machines(grid)
    if grid.top[0][0] != "zurinhaltsubersicht":
        return None
    stop = 1 + max((row for row, cells in enumerate(grid.cells) if any(map(is_number, cells[1:]))), default=0)
    parts = take_apart(grid, stop)
    title = grid.text(1, parts.title_rows)
    if "bis unter" in " ".join(grid.text(parts.title_rows, parts.header + 1).split()):
        parts.by_row = {name: _upper_age_excluded(texts) for name, texts in parts.by_row.items()}
    return long_table(
        grid,
        "destatis-report",
        parts.rows,
        parts.columns,
        parts.by_row,
        parts.by_column,
        header=parts.header,
        title=title,
        decimal=",",
    )


def _for_machines(grid: Grid) -> Table | None:
    """The sheets named csv-..."""
    sheet = Headed(grid, 0)
    labels: dict[str, Texts] = {}
    columns = []
    for column, name in list(enumerate(sheet.names))[1:]:
        texts = sheet.texts(column)
        if name not in _REPORT_NAMES and all(is_number(text) or is_missing(text) for text in set(texts)):
            columns.append(column)
        else:
            standard = _REPORT_NAMES.get(name, name)
            labels[name if standard in labels else standard] = _upper_age_excluded(texts)
    if not columns:
        return None
    names = [re.fullmatch(r"(?s)(.*?)(?:_in_?(1000))?", sheet.titles[column]) for column in columns]
    across = {"variable": ["" if m[1].lower() in ("value", "wert") else m[1].replace("_", " ") for m in names if m]}
    if "unit" not in labels:
        across["unit"] = ["thousands" if m[2] else "" for m in names if m]
    return sheet.long("destatis-report", np.array(columns).tolist(), labels, across, decimal=",")
