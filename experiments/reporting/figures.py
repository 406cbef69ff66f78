"""Figures as plain descriptions. Only `drawing` imports matplotlib."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import pandas as pd


@dataclass(frozen=True, eq=False)
class Line:
    """A series. Marks with the same label share a colour across a figure; an empty label stays out of the legend.

    "auto" varies the dashes with the colour, so that lines can be told apart in black and white.
    """

    label: str
    x: Any
    y: Any
    style: Literal["auto", "solid", "dashed", "dotted", "points"] = "auto"


@dataclass(frozen=True, eq=False)
class Band:
    """A shaded range. Overlapping bands with one label make a fan."""

    label: str
    x: Any
    low: Any
    high: Any


@dataclass(frozen=True, eq=False)
class Bars:
    """Bars at numbers or at names. Those of one panel are stacked, upwards and downwards."""

    label: str
    x: Any
    y: Any


@dataclass(frozen=True, eq=False)
class Panel:
    """One pair of axes; both labels name their unit.

    Attributes:
        percent: The y values are fractions, to be shown times 100.
        horizontal: Bars lie flat, with their `x` on the vertical axis; the labels swap with them.
        pyramid: Horizontal, and with values to the left of zero labelled as positive.
        markers: Labelled vertical lines, such as where history ends.
    """

    title: str
    x_label: str
    y_label: str
    marks: Sequence[Line | Band | Bars]
    _: KW_ONLY
    percent: bool = False
    zero_line: bool = False
    horizontal: bool = False
    pyramid: bool = False
    markers: Mapping[str, float] | None = None


@dataclass(frozen=True, eq=False)
class Figure:
    """Panels under one title; `name` is its file name."""

    name: str
    title: str
    panels: Sequence[Panel]
    caption: str = ""
    columns: int = 2


def column_panel(
    tables: Mapping[str, pd.DataFrame], column: str, title: str, unit: str, x: str = "year", x_label: str = "Year"
) -> Panel:
    """One column of each labelled table as a line. Under a unit that starts with "%", fractions become per cent."""
    lines = [Line(label, table[x], table[column]) for label, table in tables.items()]
    return Panel(title, x_label, unit, lines, percent=unit.startswith("%"))
