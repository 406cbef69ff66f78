"""AMECO, the World Bank, the Penn World Table and FRED."""

import re

from olg.data.grid import Grid
from olg.data.numbers import is_missing, is_number
from olg.data.periods import numeric_date
from olg.data.table import Table
from olg.data.tidy import Headed, relabel


def ameco(grid: Grid) -> Table | None:
    header = grid.row_with("code", "country", "title", "unit|unit1")
    if header is None:
        return None
    sheet = Headed(grid, header)
    series = sheet.pick(series="series|code")["series"]
    # The CSV release has UNIT twice: a code, then the wording.
    unit = max(column for column, name in enumerate(sheet.names) if re.fullmatch(r"unit\d*", name))
    labels = {
        **sheet.pick(region="country", variable="title"),
        "region_code": relabel(series, lambda code: code.partition(".")[0]),
        "variable_code": relabel(series, lambda code: code.rpartition(".")[2]),
        "unit": sheet.texts(unit),
        "series": series,
    }
    return sheet.long("ameco", sheet.period_columns(), labels, "time")


def world_bank(grid: Grid) -> Table | None:
    header = grid.row_with("countryname", "countrycode", "indicatorcode|seriescode")
    if header is None:
        return None
    sheet = Headed(grid, header)
    if not (columns := sheet.period_columns()):
        return None
    labels = sheet.pick(
        region="countryname",
        region_code="countrycode",
        variable="indicatorname|seriesname",
        variable_code="indicatorcode|seriescode",
    )
    return sheet.long("world-bank", columns, labels, "time")


def penn_world_table(grid: Grid) -> Table | None:
    header = grid.row_with("countrycode|isocode", "year", "rgdpe|rgdpo|rgdpna|rnna|rkna|cgdpo|rtfpna")
    if header is None:
        return None
    sheet = Headed(grid, header)
    labels = sheet.pick(region="country|countrycode|isocode", region_code="countrycode|isocode", time="year")
    described = {"", "country", "countrycode", "isocode", "year", "currency", "currencyunit"}
    columns = [column for column, name in enumerate(sheet.names) if name not in described]
    remarks = [column for column in columns if re.match(r"(?i)i[_ ]", sheet.titles[column])]
    if remarks:
        grid.notes.append("The columns i_..., which describe how the data were made, are left out.")
    columns = [column for column in columns if column not in remarks]
    return sheet.long("penn-world-table", columns, labels, {"variable": [sheet.titles[c].lower() for c in columns]})


def fred(grid: Grid) -> Table | None:
    """A date and series codes. A typed table in capitals is told apart by its text columns or ordinary words."""
    header = grid.row_with("date|observationdate")
    if header is None or grid.top[header][0] not in ("date", "observationdate") or header + 1 == len(grid.cells):
        return None
    date, *codes = filter(None, grid.cells[header])
    coded = date == "DATE" and all(re.fullmatch(r"[A-Z][A-Z0-9_]+", code) for code in codes)
    ordinary = {"age", "sector", "searchers", "vacancies", "population", "male", "female"} & set(grid.top[header])
    numeric = any(all(is_number(cell) or is_missing(cell) for cell in row) for row in grid.cells[header + 1 :][:5, 1:])
    if not (codes and numeric and not ordinary and (coded or grid.top[header][0] == "observationdate")):
        return None
    sheet = Headed(grid, header)
    dates = relabel(sheet.texts(0), lambda text: numeric_date(text) or text)
    return sheet.long("fred", range(1, len(codes) + 1), {"time": dates}, "variable")
