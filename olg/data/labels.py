"""Age and sex labels in English, German and Eurostat's codes, brought to one spelling."""

import re
import unicodedata

from olg.data.periods import month_number

OLDEST = 150
_TOTAL = {"total", "insgesamt", "zusammen", "gesamt", "all", "allages", "alle", "summe", "sum", "t"}
_UNKNOWN = {"unk", "unknown", "alterunbekannt", "unbekannt", "ageunknown", "unknownage", "notstated", "ohneangabe"}
_SEXES = {
    "female": {"f", "w", "female", "females", "woman", "women", "weiblich", "frauen", "frau", "girls", "femmes"},
    "male": {"m", "male", "males", "man", "men", "mannlich", "maennlich", "manner", "maenner", "mann", "hommes"},
    "total": _TOTAL | {"i", "b", "both", "bothsexes", "bothsexescombined", "persons"},
}
# ".{1,3}" stands for an umlaut, which may have been through a wrong code page.
_FILLER = re.compile(r"-?j.{0,3}hrige[rn]?|jahr(en?)?|-?years?|yrs?|-?olds?\b|aged?|^alter|\b(of|from|von|ans?)\b")
_AGE_FORMS = (
    (re.compile(r"y?(\d+)(?:\.0+)?"), "{0}"),
    (re.compile(r"(?:unter|under|lessthan|below|<|y_lt)(\d+)"), "0-{below}"),
    (re.compile(r"(?:y_le|<=|≤)(\d+)"), "0-{0}"),
    (re.compile(r"y?(\d+)(?:bisunter|bisu\.|-unter|tounder|tolessthan|-<|to<)(\d+)"), "{0}-{below}"),
    (re.compile(r"\[(\d+)[,;](\d+)\)"), "{0}-{below}"),
    (re.compile(r"y?(\d+)(?:-|--|_|t|to|bis)(\d+)"), "{0}-{1}"),
    (
        re.compile(r"y?(\d+)_?(?:\+|plus|(?:and|or|&|und|oder|u\.)(?:over|older|more|above|up|mehr|.{1,3}lter?e?))"),
        "{0}+",
    ),
    (re.compile(r"(?:y_ge|>=|≥|ab)(\d+)"), "{0}+"),
)


def fold(name: object) -> str:
    """A name without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(name).casefold())))


def sex_label(text: str) -> str | None:
    """ "female", "male" or "total"; None for anything else."""
    if re.fullmatch(r"m.{1,3}nnlich", text.lower()):
        return "male"
    return next((sex for sex, spellings in _SEXES.items() if fold(text) in spellings), None)


def age_label(text: str) -> str | None:
    """ "7", "20-24" (both included), "85+", "open" (all older than the rest), "total" or "unknown"; else None."""
    if len(text) > 60:
        return None
    folded = fold(text)
    if folded in _TOTAL or folded in _UNKNOWN:
        return "total" if folded in _TOTAL else "unknown"
    if folded in ("open", "yopen", "openendedageclass"):
        return "open"
    short = re.sub(r"[\u2010-\u2015\u2212]", "-", text.lower().lstrip("'"))
    short = re.sub(r"\s+", "", _FILLER.sub("", short)).lstrip("_")
    for pattern, form in _AGE_FORMS:
        if match := pattern.fullmatch(short):
            ages = [int(age) for age in match.groups()]
            first, _, last = form.format(*ages, below=ages[-1] - 1).partition("-")
            if max(ages) > OLDEST or (last and int(last) < int(first)):
                return None
            return first if last in ("", first) else f"{first}-{last}"
    return _taken_for_a_date(text)


def _taken_for_a_date(text: str) -> str | None:
    """Spreadsheets turn 1-4, 5-9 and 10-14 into 4-Jan, 05. Sep and Oct-14."""
    parts = re.split(r"[-. ]+", text)
    if len(parts) != 2 or parts[0].isdecimal() == parts[1].isdecimal():
        return None
    ages = sorted(int(part) if part.isdecimal() else month_number(part) or 0 for part in parts)
    return "{}-{}".format(*ages) if ages in ([1, 4], [5, 9], [10, 14]) else None


def age_bounds(label: str) -> tuple[int, int | None] | None:
    """First and last age of a label such as "20-24" or "85 und mehr"; an open group's last is None.

    None for totals and for what is no age.
    """
    standard = age_label(label) or ""
    if not standard[:1].isdigit():
        return None
    first, _, last = standard.rstrip("+").partition("-")
    return int(first), None if standard.endswith("+") else int(last or first)
