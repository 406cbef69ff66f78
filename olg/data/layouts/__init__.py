"""Layouts. Each reader takes a grid and returns a table, or None if the layout is not its own."""

from olg.data.grid import Grid
from olg.data.layouts import destatis, eurostat, genesis, macro, mortality_database, plain, united_nations
from olg.data.table import Table

_PUBLISHERS = (
    macro.ameco,
    macro.world_bank,
    macro.penn_world_table,
    macro.fred,
    eurostat.tab_separated,
    eurostat.sdmx,
    genesis.flat_file,
    genesis.table,
    destatis.projection,
    destatis.report_sheet,
    mortality_database.read,
    united_nations.data_portal,
    united_nations.bulk_csv,
    united_nations.workbook,
    united_nations.tab_separated,
    united_nations.gapminder,
)


def recognise(grid: Grid) -> Table:
    for reader in _PUBLISHERS if grid.options.header_row is None else ():
        if table := reader(grid):
            return table
    return plain.read(grid)
