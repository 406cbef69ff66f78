"""Tell what a row or column of labels stands for from its content."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from olg.data.labels import age_label, fold, sex_label
from olg.data.numbers import Texts
from olg.data.periods import is_period, month_number
from olg.data.tidy import relabel, unused

_UNIT = re.compile(
    r"(?i)(in )?(\(%\)|anzahl|number|prozent|percent|%|ziffer|rate|1 ?000|tsd\.?|jahre|years|std\.|hours|personen"
    r"|jew\. me|(\w+\.? )?(eur|euro)(/\w+)?|.*\d{4} ?= ?100|(je|per) 1 ?0+.*)|.* in 1 ?000"
)
_CODE = re.compile(r"[A-Z0-9][A-Z0-9_.-]*")
_REGIONS = re.compile(
    r"deutschland|germany|baden\w+rttemberg|bayern|bavaria|berlin|brandenburg|bremen|hamburg|hessen?|mecklenburg\w+"
    r"|niedersachsen|lowersaxony|nordrheinwestfalen|northrhinewestphalia|rheinlandpfalz|rhinelandpalatinate|saarland"
    r"|(sachsen|saxony)(anhalt)?|schleswigholstein|th\w{0,3}ringen|thuringia|\w+bundesgebiet\w*|neuel\w{0,3}nder\w*"
    r"|\w+(landkreis|kreisfreiestadt|stadtkreis)"
)
_MUNICIPAL_KEY = re.compile(r"DG|(0[1-9]|1[0-6])(\d|\d{3}|\d{6})?")
_QUARTER = re.compile(r"(?i)([1-4])(?:\. ?quartal|(?:st|nd|rd|th) quarter)|(?:q|quarter )([1-4])")


def all_are(texts: Texts, test: Callable[[str], object]) -> bool:
    distinct = set(texts) - {""}
    return bool(distinct) and all(map(test, distinct))


def are_codes(texts: Texts) -> bool:
    return all_are(texts, _CODE.fullmatch)


def kind_of(texts: Texts) -> str | None:
    specific = np.array([text for text in pd.unique(texts) if text and age_label(text) != "total"], dtype=object)
    if all_are(texts, lambda text: is_period(text) or re.fullmatch(r"(1.9|2.0)\d\d(E\+03)?", text)):
        return "time"  # Years formatted like amounts are then reported.
    if all_are(specific, lambda text: month_number(text) or _QUARTER.fullmatch(text)):
        return "season"
    if all_are(specific, sex_label):
        return "sex"
    if all_are(specific, age_label) and not all_are(specific, lambda text: re.fullmatch(r"\d\d+", text)):
        return "age"
    if sum(bool(_REGIONS.fullmatch(fold(text))) for text in specific) > 0.4 * len(specific):
        return "region"
    if sum(bool(_UNIT.fullmatch(text)) for text in specific) >= 0.5 * len(specific) > 0:
        return "unit"
    return "variant" if all_are(specific, lambda text: re.search(r"(?i)variant|modellrechnung", text)) else None


def name_dimensions(levels: list[Texts], taken: dict[str, object]) -> dict[str, Texts]:
    """Name each level by its content. What stands before a unit is the variable; codes go with the next level."""
    levels = [texts for texts in levels if (texts != "").any()]
    kinds = [kind_of(texts) for texts in levels]
    for position, texts in enumerate(levels[:-1]):
        if kinds[position + 1] is None and all_are(texts, _MUNICIPAL_KEY.fullmatch) and max(map(len, texts)) > 4:
            kinds[position : position + 2] = None, "region"
    named: list[tuple[str, Texts]] = []
    for texts, kind, next_kind in reversed(list(zip(levels, kinds, [*kinds[1:], None], strict=False))):
        if kind is None and named and are_codes(texts):
            kind = f"{named[0][0]}_code"
        name = unused(kind or ("variable" if next_kind == "unit" else "category"), taken)
        taken[name] = texts
        named.insert(0, (name, texts))
    return dict(named)


def with_season(years: Texts, seasons: Texts) -> Texts:
    """Years and the names of months or quarters as periods; a total stays a year."""

    def suffix(season: str) -> str:
        if quarter := _QUARTER.fullmatch(season):
            return f"-Q{quarter[1] or quarter[2]}"
        return f"-{month:02}" if (month := month_number(season)) else ""

    return years + relabel(seasons, suffix)
