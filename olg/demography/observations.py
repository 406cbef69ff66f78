"""Any table by age, whatever its layout, as rows of region, sex, period, age and value."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from olg.data import Table
from olg.data.labels import age_label, fold, sex_label
from olg.data.periods import standard_periods
from olg.data.tidy import relabel
from olg.errors import InputError, listed

# What the dimensions may be called in a plain table.
_NAMES = {
    "period": ("period", "date", "datum", "stichtag", "year", "jahr", "time", "time_period", "years", "zeit"),
    "age": ("age", "alter", "age_group", "ages", "altersgruppe", "altersjahre", "agegrp", "age_years", "x"),
    "sex": ("sex", "geschlecht", "gender"),
    "region": ("region", "bundesland", "state", "district", "kreis", "land", "geo", "location", "area", "country"),
    "region_code": ("region_code", "country_code", "iso3"),
    "variant": ("variant", "variante", "scenario"),
    "variable": ("variable", "indicator"),
    "variable_code": ("variable_code",),
    "unit": ("unit", "einheit"),
    "flag": ("flag",),
}
STANDARD = (*_NAMES, "value", "source_row", "source_file")


def observations(table: Table) -> pd.DataFrame:
    """Text columns for all of the standard dimensions, "" where the table has none, and for its other ones."""
    frame = table.frame
    found = {name: table.find(*spellings) for name, spellings in _NAMES.items()}
    found["age"] = found["age"] or _column_of_ages(table)
    ignored = {*found.values(), table.find("year", "jahr")}
    rest = [name for name in frame.columns if name not in ignored]
    values = ["value"] if table.layout != "plain" else [name for name in rest if _holds_numbers(frame[name])]
    if not values:
        raise InputError(f"{table.name} has no column of numbers beside its ages. Its columns: {listed(frame)}.")

    columns = {name: _texts(frame[column]) if column else "" for name, column in found.items()}
    columns |= {name: _texts(frame[name]) for name in rest if name not in values and name not in STANDARD}
    labels = pd.DataFrame({**columns, "source_row": frame.index}, dtype=object)
    if found["period"] and table.layout.startswith("plain"):
        labels["period"] = _periods(table, labels["period"])
    elif "period" in frame and "year" in frame:  # Stacked sheets may give a period for some rows only.
        labels["period"] = labels["period"].where(labels["period"] != "", _texts(frame["year"]))
    if table.layout != "plain":
        return labels.assign(value=frame["value"])
    parts = []
    by_sex = not found["sex"] and any(_sex_in(name)[0] in ("female", "male") for name in values)
    for name in values:
        sex, variable = _sex_in(name) if by_sex else (None, name)
        part = labels.assign(value=table.numbers(name), **({"sex": sex or "total"} if by_sex else {}))
        parts.append(part if found["variable"] and len(values) == 1 else part.assign(variable=variable))
    return pd.concat(parts, ignore_index=True)


def standardised(rows: pd.DataFrame, where: Callable[[pd.Series], str]) -> pd.DataFrame:
    """The rows with standard labels of age and sex."""
    for name, parse, forms in (("age", age_label, "20, 20-24 or 85+"), ("sex", sex_label, "female, male or total")):
        labels = relabel(rows[name], parse if (rows[name] != "").any() or name == "age" else lambda _: "total")
        if (unknown := pd.isna(labels)).any():
            row = rows[unknown].iloc[0]
            raise InputError(f"{where(row)}: the {name} {row[name][:60]!r} is not understood. Write it like {forms}.")
        rows = rows.assign(**{name: labels})
    return rows


def _texts(column: pd.Series) -> np.ndarray:
    def as_text(cell: object) -> str:
        if isinstance(cell, pd.Timestamp):
            return cell.date().isoformat()
        return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)

    codes, distinct = pd.factorize(column)
    return np.array([*map(as_text, distinct), ""], dtype=object)[codes]


def _holds_numbers(column: pd.Series) -> bool:
    """Also true of a column that a typing error made text, so that the error is reported."""
    if pd.api.types.is_numeric_dtype(column):
        return bool(column.notna().any()) and not re.fullmatch(r"column\d+|index|id|\w*code", fold(column.name))
    return bool(column.head(200).astype(str).str.fullmatch(r"[-\d., ]+").mean() > 0.7 and column.nunique() > 5)


def _column_of_ages(table: Table) -> str:
    for name in table.frame.columns.drop("value", errors="ignore"):
        distinct = set(_texts(table.frame[name]))
        named = re.match(r"age|alter", fold(name)) or not all(text.isdigit() for text in distinct)
        if (
            len(distinct) > 2
            and (named or ("0" in distinct and table.layout != "plain"))
            and all(map(age_label, distinct))
        ):
            return str(name)
    raise InputError(f"{table.name} has no column of ages. Call it `age`. Its columns: {listed(table.frame)}.")


def _periods(table: Table, texts: pd.Series) -> np.ndarray:
    codes, distinct = pd.factorize(texts)
    if "" in distinct:
        raise InputError(f"{table.where(texts.index[texts == ''][0])}: the year is missing.")
    periods = standard_periods(
        list(distinct), lambda code: table.where(np.argmax(codes == code)), table.options.date_order, []
    )
    return np.array(periods, dtype=object)[codes]


def _sex_in(name: str) -> tuple[str | None, str]:
    """The sex that a column's name such as "qx_female" or "PopMale" gives, and the rest of the name."""
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))
    for word in words:
        sex = sex_label(word)
        if sex and word.lower() != "persons" and (len(word) > 1 or word.lower() in "fmw") and "(x)" not in name:
            return sex, " ".join(other for other in words if other != word)
    return None, name
