"""Real files, against figures that their publishers state."""

import csv
import io
from functools import cache

import pandas as pd
import pytest

from olg.data import ReadOptions, read_table

REPORT = "demography/destatis/statistischer-bericht-bvb-deutschland-2070-5124202219005.xlsx"
LAYOUTS = {
    "demography/destatis/12*[0-9en].csv": "genesis-table",
    "macro/destatis/*_de.csv": "genesis-table",
    "*/destatis/*_flat.csv": "genesis-flat",
    "demography/destatis/15_*.csv": "destatis-projection",
    REPORT: "destatis-report",
    "*/eurostat/*.tsv": "eurostat-tsv",
    "demography/eurostat/*.csv": "sdmx-csv",
    "demography/*/*_1x1.txt": "hmd",
    "demography/*/WPP*_POP_*": "un-workbook",
    "demography/un_published/*.csv": "un-csv",
    "demography/un_wpp20??/[a-z]*.txt": "un-tab-separated",
    "demography/un_wpp2019_annual/*": "un-gapminder",
    "macro/ameco/*/*": "ameco",
    "macro/bls/JTS*": "fred",
    "macro/pwt/*": "penn-world-table",
    "macro/worldbank/*": "world-bank",
}
read = cache(read_table)


@pytest.fixture
def rows(test_data):
    def matching(path, **labels):
        frame = read(test_data / path).frame
        return frame[(frame[list(labels)] == pd.Series(labels)).all(axis=1)] if labels else frame

    return matching


@pytest.mark.parametrize("pattern", LAYOUTS)
def test_layouts_are_recognised(test_data, pattern):
    tables = [read(path) for path in test_data.glob(pattern)]
    assert {table.layout for table in tables} == {LAYOUTS[pattern]}
    for table in tables:
        assert table.frame["value"].notna().mean() > 0.3
        assert table.frame["year"].between(1933, 2100).all()
        if table.layout != "destatis-report":
            assert not table.frame.drop(columns="value").duplicated().any()


@pytest.mark.parametrize(
    ("country", "code", "totals"), [("DEU", "276", [69966, 83784, 74741]), ("USA", "840", [158804, 331003, 433854])]
)
def test_un_totals(rows, country, code, totals):
    parts = ("popF", "popM", "popFprojMed", "popMprojMed")
    for frame in (
        pd.concat(rows(f"demography/un_wpp2019/{part}.txt", region_code=code) for part in parts),
        rows(f"demography/un_wpp2019_annual/population_single_age_sex_{country}.csv"),
    ):
        assert frame.groupby("year")["value"].sum()[[1950, 2020, 2100]].round().tolist() == totals
    book = rows("demography/un_published/WPP2019_POP_F07_1_POPULATION_BY_AGE_BOTH_SEXES.xlsx", region_code=code)
    assert book.groupby("year")["value"].sum()[[1950, 2020]].round().tolist() == totals[:2]


@pytest.mark.parametrize("table", ["12411-0005", "12411-0012"])
def test_germany_at_the_end_of_2022(rows, table):
    frame = rows(f"demography/destatis/{table}.csv", period="2022-12-31")
    assert frame.groupby(frame["age"] == "total")["value"].sum().tolist() == [84_358_845, 84_358_845]


def test_flat_file_and_table_agree(rows):
    both = rows("demography/destatis/12411-0005_flat.csv").merge(
        rows("demography/destatis/12411-0005.csv"), on=["period", "age"]
    )
    assert len(both) == 23 * 87
    assert both["value_x"].equals(both["value_y"])


def test_german_and_english_life_tables_agree(rows):
    both = rows("demography/destatis/12621-0001_en.csv").merge(
        rows("demography/destatis/12621-0001_de.csv"), on=["period", "sex", "age"]
    )
    assert len(both) == 32 * 2 * 3
    assert both["value_x"].equals(both["value_y"])


def test_variant_2_in_2070(rows, test_data):
    labels = {"variant": "2", "year": 2070, "age": "total"}
    assert rows("demography/destatis/15_bevoelkerungsvorausberechnung_daten.csv", **labels)["value"].sum() == 82_600
    assert rows(REPORT, **labels, unit="Bevölkerungsstand in 1000")["value"].round().tolist() == [82_600]
    printed = read_table(test_data / REPORT, ReadOptions(sheet="12421-01")).frame
    assert printed.query("variant == 'Variante 2' and year == 2070")["value"].round().tolist() == [82_600]


def test_macroeconomic_figures(rows):
    releases = ("2019/AMECO6_selected.TXT", "2023-spring/AMECO6_selected.TXT", "2024-autumn/AMECO6_selected.CSV")
    gaps = [rows(f"macro/ameco/{name}", region_code="DEU", variable_code="AVGDGP", year=2018) for name in releases]
    assert [round(gap["value"].item(), 2) for gap in gaps] == [0.69, 1.33, 1.40]
    industries = rows("macro/bls/jolts_cps_by_industry_monthly.csv", Date=pd.Timestamp("2001-01-01"))
    assert industries["Vacancy"].sum() == rows("macro/bls/JTSJOL.csv", period="2001-01-01")["value"].item() == 5234
    assert rows("macro/eurostat/german_states_panel.csv", year=2019)["gdp_meur"].sum() == pytest.approx(3537280, abs=1)


@pytest.mark.parametrize(
    ("path", "delimiter"),
    [
        ("macro/destatis/13211-0007_de.csv", ";"),
        ("macro/destatis/81000-0001_de_flat.csv", ";"),
        ("demography/destatis/12621-0001_en.csv", ";"),
        ("demography/eurostat/tps00001.tsv", "\t"),
        ("demography/un_wpp2019/tfr.txt", "\t"),
        ("macro/bls/JTSJOL.csv", ","),
    ],
)
@pytest.mark.parametrize(("saved_with", "encoding"), [(",", "cp1252"), (";", "utf-8-sig"), ("\t", "utf-16")])
def test_saving_again_in_a_spreadsheet_changes_nothing(test_data, tmp_path, path, delimiter, saved_with, encoding):
    cells = list(csv.reader(io.StringIO((test_data / path).read_text("utf-8-sig")), delimiter=delimiter))
    width, copy = max(map(len, cells)), tmp_path / (test_data / path).name
    with copy.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=saved_with).writerows(row + [""] * (width - len(row)) for row in cells)
    pd.testing.assert_frame_equal(read_table(copy).frame, read(test_data / path).frame)
