"""Readers for publishers' files, and the bundled tables."""

from olg.data.labels import age_bounds
from olg.data.options import ReadOptions
from olg.data.reading import read_table
from olg.data.table import Table

__all__ = ["ReadOptions", "Table", "age_bounds", "read_table"]
