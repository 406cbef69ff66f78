import pandas as pd

from experiments.reporting.figures import Band, Bars, Figure, Line, Panel
from experiments.reporting.page import Page, Section, format_number, write_page

AWKWARD = r'=<script>alert("x")</script> $\frac{$ & _5%'


def test_users_text_stays_text(tmp_path):
    """Read as mathematics, the label would not parse."""
    marks = [Line(AWKWARD, [1, 2], [3, 4]), Band("_range", [1, 2], [2, 3], [4, 5])]
    panels = [
        Panel(AWKWARD, AWKWARD, AWKWARD, marks, markers={AWKWARD: 1.5}),
        Panel("", "", "", [Bars(AWKWARD, [AWKWARD, "b"], [1, -1])], horizontal=True),
    ]
    section = Section(
        AWKWARD,
        text=AWKWARD,
        items=[AWKWARD],
        table=pd.DataFrame({AWKWARD: [AWKWARD]}),
        figures=[Figure("figure", AWKWARD, panels, AWKWARD)],
        code=AWKWARD,
    )
    write_page(Page(title=AWKWARD, lead=AWKWARD, sections=[section], warnings=[AWKWARD]), tmp_path)
    html = (tmp_path / "report.html").read_text()
    assert "<script" not in html
    assert html.count("&lt;script&gt;") == 12
    assert (tmp_path / "figures/figure.png").read_bytes().startswith(b"\x89PNG")


def test_numbers_are_shown_in_their_unit():
    shown = [format_number(0.02284, "%"), format_number(-1e-9, "%"), format_number(84358845, "persons")]
    assert shown == ["2.28 %", "0.00 %", "84358845 persons"]
