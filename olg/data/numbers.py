"""Numbers as people and programs write them."""

import re
from collections.abc import Callable
from itertools import repeat
from operator import contains
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from olg.data.options import setting
from olg.errors import InputError
from olg.types import Array

Texts = NDArray[Any]
Place = Callable[[int], str]
"""Names the place in the file of an entry."""

MISSING = frozenset(
    {"", ".", "..", "...", "…", ":", "-", "--", "\u2013", "\u2014", "/", "x", "?", "na", "n/a", "n.a.", "n.a", "nan"}
    | {"null", "none", "<na>", "#n/a", "#na", "#nv", "k.a.", "k. a.", "n.v.", "missing", "\\n"}
)
_COMMON_MISSING = [*MISSING, "NA", "N/A", "NaN", "NULL", "#N/A"]
_GAPS = " \u00a0\u202f\u2009'\u2019"
_ORNAMENTS = re.compile(r"^'|^[$€£]\s?|(?<=^-)[$€£]|\s?[%$€£]$|\s?[*¹²³†]+$")
_MINUS = re.compile(r"^[-\u2212\u2013]\s?")
_SIMPLE = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def _grammar(point: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9]\d{{0,2}}(?:[{group}{_GAPS}]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TO_FLOAT = {".": str.maketrans("", "", "," + _GAPS), ",": str.maketrans(",", ".", "." + _GAPS)}

# What one cell says about the decimal mark.
ABSENT, CERTAIN, POINT, COMMA, EITHER, TEXT = range(6)


class Stored(str):
    """A workbook's number, which has a decimal point whatever the text cells around it have."""

    __slots__ = ()


def is_missing(text: str) -> bool:
    return text.lower() in MISSING


def is_number(text: str) -> bool:
    return _kind(text) not in (ABSENT, TEXT)


def _bare(text: str) -> str:
    return _MINUS.sub("-", _ORNAMENTS.sub("", text))


def _kind(text: str) -> int:
    if type(text) is Stored:
        return CERTAIN
    if simple := _SIMPLE.fullmatch(text):
        if simple.lastindex is None:
            return CERTAIN
        return EITHER if text[-4:-3] == "." and _EITHER.fullmatch(text) else POINT
    if is_missing(text):
        return ABSENT
    text = _bare(text)
    point, comma = (grammar.fullmatch(text) for grammar in _GRAMMARS.values())
    if point and comma:
        return EITHER if _EITHER.fullmatch(text) else CERTAIN
    return POINT if point else COMMA if comma else TEXT


def _read_clean(texts: Texts) -> tuple[NDArray[np.int8], Array, str] | None:
    """The fast way, for bare numbers as programs write them: their kinds, their values and the mark assumed."""
    present = ~pd.Index(texts, dtype=object).isin(_COMMON_MISSING)
    given = texts[present].tolist()
    joined = "|".join(given)
    mark = "," if "," in joined else "."
    if joined.encode(errors="replace").translate(None, b"0123456789+-eE|" + mark.encode()) or Stored in map(
        type, given
    ):
        return None
    try:
        numbers = np.array(given if mark == "." else [text.replace(",", ".") for text in given], dtype=float)
    except ValueError:
        return None
    found = np.where(np.fromiter(map(contains, given, repeat(mark)), bool), POINT if mark == "." else COMMA, CERTAIN)
    below_1000 = np.where(np.abs(numbers) < 1000, numbers, 0.0)
    doubtful = np.flatnonzero((found != CERTAIN) & (np.abs(below_1000) >= 1) & (below_1000.round(3) == below_1000))
    found[[position for position in doubtful if _EITHER.fullmatch(given[position])]] = EITHER
    kinds, values = np.full(len(texts), ABSENT, np.int8), np.full(len(texts), np.nan)
    kinds[present], values[present] = found, numbers
    return kinds, values, mark


class Cells:
    """Cells that may be numbers. Each distinct text is examined once."""

    def __init__(self, texts: Texts, place: Place) -> None:
        self.codes, self.distinct = pd.factorize(texts)
        self.place = place
        self._clean = _read_clean(self.distinct)
        if self._clean:
            self.kinds = self._clean[0]
        else:
            self.kinds = np.fromiter(map(_kind, self.distinct), np.int8, len(self.distinct))

    def count(self, kind: int) -> int:
        return int((self.kinds == kind)[self.codes].sum())

    def example(self, kind: int) -> str:
        """The place and text of the first cell of a kind."""
        first = int(np.argmax(self.kinds == kind))
        return f"{self.place(int(np.argmax(self.codes == first)))}: {self.distinct[first][:60]!r}"

    def marks(self) -> set[str]:
        """The decimal marks that some cell proves."""
        return {mark for mark, kind in ((".", POINT), (",", COMMA)) if (self.kinds == kind).any()}

    def values(self, decimal: str | None, *, nearby: str | None = None, usual: str | None, notes: list[str]) -> Array:
        """Floats, with the decimal mark that was set, else that these cells prove, the `nearby` or the `usual` one."""
        if (self.kinds == TEXT).any():
            raise InputError(f"{self.example(TEXT)} is not a number. Correct it, or leave the cell empty if missing.")
        marks = self.marks()
        if decimal and marks - {decimal}:
            example = self.example(COMMA if decimal == "." else POINT)
            raise InputError(f"{example} does not have the decimal mark {decimal!r}. Change {setting('decimal')}.")
        if len(marks) == 2:
            raise InputError(
                f"Decimal points and commas are mixed ({self.example(POINT)}, but {self.example(COMMA)}). "
                "Use one of them throughout."
            )
        mark = decimal or next(iter(marks), None) or nearby or self._unproven_mark(usual, notes)
        table = _TO_FLOAT[mark]

        def convert(text: str) -> float:
            if type(text) is Stored or (mark == "." and _SIMPLE.fullmatch(text)):
                return float(text)
            number = float(_bare(text).translate(table))
            if text[-1] != "%":
                return number
            if not notes or notes[-1] != _PER_CENT:
                notes.append(_PER_CENT)
            return number / 100

        if self._clean and self._clean[2] == mark:
            numbers = self._clean[1]
        else:
            numbers, present = np.full(len(self.distinct), np.nan), self.kinds != ABSENT
            numbers[present] = np.fromiter(map(convert, self.distinct[present]), float)
        values = numbers[self.codes]
        if np.isinf(numbers).any():
            raise InputError(f"{self.place(int(np.argmax(np.isinf(values))))}: the number is too large.")
        return values

    def _unproven_mark(self, usual: str | None, notes: list[str]) -> str:
        doubtful = [_bare(text) for text in self.distinct[self.kinds == EITHER]]
        if not doubtful:
            return "."
        # 365 beside 5.420: a program that drops ".000" would have dropped that last zero too.
        grouped = (self.kinds == CERTAIN).any() and any(text[-1] == "0" for text in doubtful)
        if usual and not grouped and all(text[-4] == usual for text in doubtful):
            notes.append(
                f"{self.example(EITHER)} is read with {usual!r} as the decimal mark, as is usual in such files. If it "
                f"separates thousands, set {setting('decimal', ',' if usual == '.' else '.')}."
            )
            return usual
        raise InputError(
            f"{self.example(EITHER)} is ambiguous: {doubtful[0][-4]!r} may be the decimal mark or separate thousands. "
            f"Set {setting('decimal', '.', ',')}."
        )


_PER_CENT = "Numbers written with % are divided by 100."


def parse_numbers(texts: Texts, place: Place, decimal: str | None) -> Array:
    return Cells(texts, place).values(decimal, usual=None, notes=[])
