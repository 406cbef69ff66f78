# ruff: noqa: RUF001
import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from olg.data import ReadOptions, age_bounds, clean_files
from olg.errors import InputError

reusing_files = settings(suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])


@settings(reusing_files, max_examples=120)
@given(
    values=st.lists(st.integers(-(10**11), 10**11), min_size=2, max_size=8),
    marks=st.sampled_from([(".", ""), (".", ","), (",", "."), (",", ""), (",", "\u00a0"), (".", " "), (".", "'")]),
    delimiter=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    above=st.sampled_from([[], [["Wages of a town"], []], [["Updated:", "2024-01-31"], ["In euro"]]]),
    below=st.sampled_from([[], [[], ["Source: made up"]], [["", "", ""]]]),
)
def test_however_a_table_is_saved_it_reads_the_same(read, values, marks, delimiter, encoding, line_end, above, below):
    spelling = str.maketrans({".": marks[0], ",": marks[1]})
    rows = [[f"Köln {n}", 2000 + n, f"{value / 100:,.2f}".translate(spelling)] for n, value in enumerate(values)]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=line_end).writerows(
        [*above, ["Town", "Year", "Wage"], *rows, *below]
    )
    table = read(text.getvalue().encode(encoding))
    assert table.numbers("wage").tolist() == [value / 100 for value in values]
    assert table.column("TOWN").tolist() == [row[0] for row in rows]
    assert table.rows[0] == len(above) + 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;b\nx;1.234\ny;2.500\n", r"row 2, column 'b': '1.234' is ambiguous.*`decimal`"),
        ('a,b\nx,"1,234"\n', "ambiguous"),
        ("a,b\nx,365\ny,5.420\n", "ambiguous"),
        ("a;b\nx;1.5\ny;2,5\n", "points and commas are mixed"),
        ("date,b\n01/02/2024,1\n03/04/2024,2\n", "`date_order`"),
        ("date,b\n31.02.2024,1\n", "there is no date"),
        ("date,b\n31.12.49,1\n31.12.50,1\n", "century"),
        ("a,b\nx,1\ny,2,5\nz,3\n", "row 3 has more cells"),
        ('a,b\n"x,1\ny,2\nz,3\n', "quotation mark"),
        ("a,a\n1,2\n", "two columns are called"),
        ("1,2\n3,4\n", "no row of column names"),
        ("a,b\n", "no data"),
        ("\n \n", "is empty"),
        ("a,b\nx,1e999\n", "too large"),
        ("a,2000,2O01,2002\nx,1,2,3\n", "'2O01' is not a year"),
        ("a,2000,2001\nx,1,two\n", "row 2, column '2001': 'two' is not a number"),
        ("<html><body>Not found</body></html>", "web page"),
        ("a,b\nКиївщина,1\n".encode("cp1251"), "`encoding`"),
    ],
)
def test_what_is_ambiguous_or_broken_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_options_and_other_columns_settle_ambiguity(read):
    assert read("a;b\nx;1.234\n", decimal=",").frame["b"][0] == 1234
    assert read("a;b\nx;1.234\n", decimal=".").frame["b"][0] == 1.234
    assert read("a;b\n0,5;1.234\n").frame["b"][0] == 1234
    assert "`decimal`" in read("a,b\nx,1.234\n").notes[0]
    assert read("d,b\n01/02/2024,1\n", date_order="month-first").frame["d"][0] == pd.Timestamp("2024-01-02")
    assert read("a,b\nКиївщина,1\n".encode("cp1251"), encoding="cp1251").frame["a"][0] == "Київщина"
    assert list(read("a,b\nc,d\n1,2\n", header_row=2).frame) == ["c", "d"]
    with pytest.raises(InputError, match="does not have the decimal mark"):
        read("a;b\nx;1.5\n", decimal=",")
    with pytest.raises(InputError, match="not a known encoding"):
        ReadOptions(encoding="klingon")


@pytest.mark.parametrize(
    ("spellings", "meant"),
    [
        (["2020-12-31", "31.12.2020", "12/31/2020", "31/12/20", "31 Dec 2020", "44196"], pd.Timestamp("2020-12-31")),
        (["20201231", "2020-12-31T00:00:00", '"December 31, 2020"'], pd.Timestamp("2020-12-31")),
        (["2020-03", "2020M3", "Mär 2020", "Mar-20", "03/2020", "202003", "03.2020"], "2020-03"),
        (["2020Q4", "Q4 2020", "2020-q4", "4. Quartal 2020"], "2020-Q4"),
        (["2009/11", "2009-2011"], "2009-2011"),
    ],
)
def test_dates(read, spellings, meant):
    assert [read(f"date,x\n{text},1\n").frame["date"][0] for text in spellings] == [meant] * len(spellings)


@pytest.mark.parametrize(
    ("labels", "bounds"),
    [
        (["unter 1 Jahr", "under 1 year", "Y_LT1", "Less than 1 year", "<1", "0 Jahre"], (0, 0)),
        (["5-Jährige", "5-J\ufffdhrige", "5 years", "Y5", "Age 5", "5 bis unter 6 Jahre", "5-year-olds"], (5, 5)),
        (
            ["20-24", "20 \u2013 24", "Y20-24", "Y20T24", "20_24", "20 bis unter 25 Jahre", "From 20 to 24 years"],
            (20, 24),
        ),
        (["85+", "85 Jahre und mehr", "85 und älter", "85 years and over", "Y_GE85", "85 or older"], (85, None)),
        (["05-Sep", "9-May", "05. Sep"], (5, 9)),
        (["Insgesamt", "24-20", "2020", "old"], None),
    ],
)
def test_age_labels(labels, bounds):
    assert [age_bounds(label) for label in labels] == [bounds] * len(labels)


def test_missing_values_codes_and_per_cent(read):
    frame = read("code;land;rate\n01;NA;4,5 %\n1;DE;n/a\n02;FR;\u22122\n").frame
    assert frame["code"].tolist() == ["01", "1", "02"]
    assert frame["land"][0] == "NA"
    np.testing.assert_array_equal(frame["rate"], [0.045, np.nan, -2])


def test_units_comments_repeated_headers_and_sums_are_no_data(read):
    table = read("year,gdp\n,bn euro\n2000,1\n# revised\nyear,gdp\n2001,2\nTotal,3\n")
    assert table.frame.to_dict("list") == {"year": [2000, 2001], "gdp": [1, 2]}
    assert table.rows.tolist() == [3, 6]


def test_errors_name_the_row_and_the_nearest_column(read):
    table = read("sector,searchers\nmining,#DIV/0!\ntrade,5\n")
    with pytest.raises(InputError, match=r"row 2, column 'searchers': '#DIV/0!' is not a number"):
        table.numbers("Searchers")
    with pytest.raises(InputError, match="Did you mean 'searchers'"):
        table.column("serchers")


def test_wide_tables_become_long(read):
    table = read("People of two towns\ntown,2000,2001\nA,1,2\nB,3,\n")
    assert table.frame.fillna(0).to_numpy().tolist() == [["A", 2000, 1], ["A", 2001, 2], ["B", 2000, 3], ["B", 2001, 0]]
    assert table.where(3).endswith("row 4")
    assert read("year,0-19,20-64,65+\n2000,1,2,3\n").frame["age"].tolist() == ["0-19", "20-64", "65+"]
    assert read("age,2020\n0,5\n1,6\n").frame["year"].tolist() == [2020, 2020]
    assert read("town,founded,rebuilt\nA,1850,1950\nB,1900,1960\n").layout == "plain"


@pytest.mark.parametrize(
    ("last_line", "fast"),
    [
        ("z,2020-01,7,0.5", True),
        (" z ,2020-01,,0.5", True),
        ("z,Jan 2020,7,0.5", True),
        ("z,2020-01,07,0.5", False),
        ("z,2020-01,7,n/a", False),
        ("Total,,7,0.5", False),
        ("Source: made up", False),
        ("\nz,2020-01,7,0.5", False),
    ],
)
def test_the_fast_way_agrees_with_the_usual_one(read, monkeypatch, last_line, fast):
    monkeypatch.setattr(clean_files, "SMALLEST", 0)
    monkeypatch.setattr(clean_files, "SAMPLE_BYTES", 500)
    text = "name,month,count,share\n" + "".join(f"n {n},2019-{n % 12 + 1:02},{n},{n / 7}\n" for n in range(60))
    text += last_line + "\n"
    assert (clean_files.read_clean(text.encode(), "", ReadOptions()) is not None) == fast
    either, usual = read(text), read(text, decimal=".")
    pd.testing.assert_frame_equal(either.frame, usual.frame)
    np.testing.assert_array_equal(either.rows, usual.rows)


@settings(reusing_files, max_examples=150)
@given(
    st.text(alphabet='ab0129,;.\t\n\n"-+/%# ', max_size=60), st.sampled_from(["", "Tabelle: 12345-0001\n", "a\\time\t"])
)
def test_any_text_is_a_table_or_an_input_error(read, text, start):
    try:
        table = read(start + text)
    except InputError:
        return
    assert len(table.rows) == len(table.frame)
