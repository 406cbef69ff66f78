"""A fast way through large plain tables that programs wrote. Anything irregular takes the usual way."""

import io
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from olg.data.delimited import read_delimited
from olg.data.grid import MOST_CELLS, Grid, trim
from olg.data.labels import age_label
from olg.data.layouts import recognise
from olg.data.layouts.plain import typed_columns
from olg.data.options import ReadOptions
from olg.data.table import Table
from olg.errors import InputError

SAMPLE_BYTES = 30_000
SMALLEST = 200_000
# Before pandas 3.1, the last digit of a number may be off unless this is asked for.
EXACT_FLOATS = {"float_precision": "round_trip"} if np.lib.NumpyVersion(pd.__version__) < "3.1.0" else {}


def read_clean(content: bytes, name: str, options: ReadOptions) -> Table | None:
    """The table, if its first rows are a plain one with decimal points and all later rows are like them."""
    if len(content) < SMALLEST or options != ReadOptions() or b"\0" in content or b"\n#" in content:
        return None
    try:
        grid = read_delimited(content[: content.rfind(b"\n", 0, SAMPLE_BYTES)], name, options)
        sample = recognise(grid) if grid.cells.size else None
    except InputError:
        return None
    if sample is None or sample.layout != "plain" or sample.notes or grid.lines[0] != 1 or sample.rows[0] != 2:
        return None
    names = list(sample.frame)
    numeric = [column for column in names if sample.frame[column].dtype.kind in "if"]
    numeric = [column for column in numeric if sample.frame[column].notna().any()]
    height = content.count(b"\n", 0, len(content) - 1)
    if grid.delimiter == " " or not numeric or height * len(names) > MOST_CELLS:
        return None
    if re.search(re.escape(grid.delimiter.encode()) + rb'"?0\d', content) or re.search(rb'\n"?0\d', content):
        return None  # Codes with leading zeros.
    try:
        frame = pd.read_csv(
            io.BytesIO(content),
            sep=grid.delimiter,
            header=0,
            names=names,
            dtype={column: float if column in numeric else "category" for column in names},
            keep_default_na=False,
            na_values={column: ["", "NA"] for column in numeric},
            skipinitialspace=True,
            **EXACT_FLOATS,
        )
    except ValueError:
        return None
    numbers = frame[numeric].to_numpy()
    whole = ((numbers == np.round(numbers)) | np.isnan(numbers)).all(axis=0)
    proven = any((sample.frame[column].dropna() % 1 != 0).any() for column in numeric)
    regular = len(frame) == height and isinstance(frame.index, pd.RangeIndex) and not np.isinf(numbers).any()
    if not regular or np.isnan(numbers).all(axis=1).any() or not (proven or whole.all()):
        return None
    if age_label(str(frame.iloc[-1, 0])) == "total":
        return None
    for column, values, integral in zip(numeric, numbers.T, whole, strict=True):
        if integral and (np.abs(values) < 2**53).all():
            frame[column] = values.astype(np.int64)
    return _with_text(replace(sample, frame=frame, rows=np.arange(2, height + 2)), grid, numeric)


def _with_text(table: Table, sample: Grid, numeric: list[str]) -> Table | None:
    """Type the other columns from their distinct texts alone."""
    frame = table.frame
    for name in frame.columns.drop(numeric):
        codes, distinct = pd.factorize(frame[name])
        if codes.min() < 0:
            return None
        texts = np.array([[trim(text)] for text in distinct], dtype=object)
        lines = table.rows[np.unique(codes, return_index=True)[1]]
        grid = Grid(texts, lines, sample.name, sample.options, delimiter=sample.delimiter)
        column = typed_columns(grid, np.arange(len(texts)), {name: 0})[name]
        if grid.notes or column.dtype.kind == "f":
            return None
        frame[name] = pd.Series(column.array.take(codes))
    return table
