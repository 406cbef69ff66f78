"""Choose the rows of a user's tables that a scenario means."""

import re
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np
import pandas as pd

from olg.data import Table
from olg.data.labels import age_label, fold
from olg.demography.countries import Country, find_country, known_country
from olg.demography.observations import STANDARD, observations, standardised
from olg.demography.sources import DataFile
from olg.errors import InputError, did_you_mean, listed

_PAST = {"", "0", "estimates", "estimate"}
_CENTRAL = ("medium", "median", "mediumvariant", "bsl")
_GERMAN = {"deutschland", "eastgermany", "westgermany", "detot"}
_PUBLISHERS = {
    "un": "United Nations, World Population Prospects",
    "hmd": "Human Mortality Database",
    "genesis": "GENESIS, Statistisches Bundesamt (Destatis)",
    "destatis": "Statistisches Bundesamt (Destatis)",
    "eurostat": "Eurostat",
}


@dataclass(frozen=True)
class Selection:
    """Rows with one value for each region, sex, period and age. `key` is the scenario's section, for messages."""

    rows: pd.DataFrame
    tables: list[Table]
    key: str

    @property
    def name(self) -> str:
        return " and ".join(table.name for table in self.tables)

    @property
    def layout(self) -> str:
        return self.tables[0].layout

    @property
    def wording(self) -> str:
        """What the files say about their values, in lower case."""
        words = [*self.rows["variable"].unique(), *self.rows["unit"].unique()]
        return " ".join(words).lower().replace("_", " ")

    @property
    def titles(self) -> str:
        return " ".join(table.title for table in self.tables).lower()

    def where(self, row: pd.Series) -> str:
        return self.tables[row["source_file"]].where(row["source_row"])

    def credit(self, subject: str) -> str:
        files = ", ".join(PurePath(table.name).name for table in self.tables)
        publisher = _PUBLISHERS.get(self.layout.partition("-")[0])
        return f"{subject}: {publisher}, from {files}." if publisher else f"{subject}: {files}."

    def reading_notes(self) -> list[str]:
        return [f"{PurePath(table.name).name}: {note}" for table in self.tables for note in table.notes]

    def country(self) -> Country | None:
        """The country that the files are about, if they say."""
        if self.layout.startswith(("genesis", "destatis")):
            return find_country("DEU")
        countries = {country_named(name, code) for name, code in _regions(self.rows)}
        return countries.pop() if len(countries) == 1 else None


def select(source: DataFile, key: str, country: Country | None, preferred: tuple[str, ...]) -> Selection:
    """Read and filter.

    Args:
        country: The region to take if none is named; None keeps all.
        preferred: Patterns of the variable to take if none is named, the best first.
    """
    tables = source.tables()
    parts = []
    for number, table in enumerate(tables):
        rows = observations(table).assign(source_file=number)
        every_region = country is None or source.region == "all"
        named = source.region is not None and fold(source.region) in map(fold, rows["variable"].unique())
        if (every_region or named) and table.layout == "plain" and (rows["region"] == "").all():
            # A column for each region.
            rows = rows.assign(region=rows["variable"], variable="")
        for column, wanted in (source.select or {}).items():
            name = next((name for name in rows if fold(name) == fold(column)), None)
            if name is None:
                raise InputError(f"{key}.select: {table.name} has no column {column!r}. It has {listed(table.frame)}.")
            rows = _keep(rows, [name], wanted, f"{key}.select", table)
        rows = _region(rows, source.region, country, f"{key}.region", table)
        rows = _variant(rows, source.variant, f"{key}.variant", table)
        parts.append(_totals(_variable(rows, source.variable, preferred, f"{key}.variable", table), key, table))
    chosen = Selection(pd.concat([part[list(STANDARD)] for part in parts], ignore_index=True), tables, key)
    return Selection(_without_repeats(standardised(chosen.rows, chosen.where), chosen), tables, key)


def without_totals(chosen: Selection) -> Selection:
    """Leave out a region that is the sum of the others, whatever it is called."""
    rows = chosen.rows
    sizes = rows.groupby(["period", "region"])["value"].sum().unstack().dropna()
    if sizes.shape[1] < 3 or sizes.empty:
        return chosen
    shares = sizes.iloc[-1] / max(sizes.iloc[-1].sum(), 1e-300)
    largest = shares.idxmax()
    named = age_label(largest) == "total" or country_named(largest) is not None
    if abs(shares[largest] - 0.5) < (5e-3 if named else 1e-5) or age_label(largest) == "total":
        return Selection(rows[rows["region"] != largest], chosen.tables, chosen.key)
    return chosen


def _require_no_nesting(names: list[str], table: Table) -> None:
    """The UN lists groups of countries beside countries, and Eurostat regions inside regions (DE1 and DE11)."""
    if table.layout.startswith("un-"):
        nested = [name for name in names if country_named(name) is None]
    else:
        nested = sorted({name[:end] for name in names for end in range(2, len(name))} & set(names))
        nested += [name for name in names if re.match(r"(EU|EA|EFTA|EEA)\d*(_|$)", name)]
    if nested:
        raise InputError(
            f"The regions of {table.name} overlap ({listed(nested, 5)}), so their sum would count people twice. Keep "
            "one level of regions in the file, or name one region."
        )


def _keep(rows: pd.DataFrame, columns: list[str], wanted: str, key: str, table: Table) -> pd.DataFrame:
    for column in columns:
        if matches := [label for label in rows[column].unique() if fold(label) == fold(wanted)]:
            return rows[rows[column].isin(matches)]
    labels = [str(label) for label in rows[columns[0]].unique() if label != ""]
    choices = f"It has: {listed(labels, 30)}." if labels else "It has no such column, so leave the key out."
    raise InputError(f"{key}: {table.name} has no {wanted!r}.{did_you_mean(wanted, labels)} {choices}")


def _choose(rows: pd.DataFrame, column: str, key: str, table: Table) -> InputError:
    labels = [label for label in rows[column].unique() if label]
    return InputError(f"{table.name} has several values of {column}. Set {key} to one of: {listed(labels, 30)}.")


def _regions(rows: pd.DataFrame) -> list[tuple[str, str]]:
    return list(rows[["region", "region_code"]].drop_duplicates().itertuples(index=False, name=None))


def country_named(name: str, code: str = "") -> Country | None:
    if fold(name) in _GERMAN:
        return find_country("DEU")
    return known_country(re.sub(r"^The ", "", {"EL": "GR"}.get(name, name))) or known_country(code)


def _region(rows: pd.DataFrame, wanted: str | None, country: Country | None, key: str, table: Table) -> pd.DataFrame:
    regions = _regions(rows)
    if wanted is None and len(regions) == 1:
        return rows
    if wanted == "all" or (wanted is None and country is None):
        if len(regions) > 1 and table.layout.startswith(("un-", "eurostat", "sdmx")):
            _require_no_nesting([name for name, _ in regions], table)
        return rows
    if wanted is not None:
        country = country_named(wanted)
        if country is None or any(fold(wanted) in map(fold, region) for region in regions):
            return _keep(rows, ["region", "region_code"], wanted, key, table)
    names = [name for name, code in regions if country_named(name, code) == country]
    names = [name for name in names if fold(name) != "detot"] or names
    if not names and wanted is None:
        names = [name for name, _ in regions if age_label(name) == "total"]
    if len(set(names)) == 1:
        return rows[rows["region"] == names[0]]
    if wanted is not None:
        return _keep(rows, ["region"], wanted, key, table)
    raise _choose(rows, "region", f'{key} to "all" for their sum, or', table)


def _variant(rows: pd.DataFrame, wanted: str | None, key: str, table: Table) -> pd.DataFrame:
    past = rows["variant"].isin([label for label in rows["variant"].unique() if fold(label) in _PAST])
    others = {fold(label): label for label in rows.loc[~past, "variant"].unique()}
    if wanted is None:
        if len(others) < 2:
            return rows
        wanted = next((others[name] for name in _CENTRAL if name in others), None)
        if wanted is None:
            raise _choose(rows, "variant", key, table)
    if not others and (rows["variant"] != "").all() and table.layout.startswith("un-"):
        return rows  # The estimates that go with a projection in another file.
    numbered = [label for name, label in others.items() if re.search(rf"variante?0*{fold(wanted)}(?!\d)", name)]
    chosen = _keep(rows, ["variant"], numbered[0] if numbered else wanted, key, table)
    return pd.concat([rows[past], chosen[~past[chosen.index]]])


def _variable(
    rows: pd.DataFrame, wanted: str | None, preferred: tuple[str, ...], key: str, table: Table
) -> pd.DataFrame:
    if wanted is not None:
        return _keep(rows, ["variable", "variable_code"], wanted, key, table)
    labels = rows["variable"].unique()
    if len(labels) == 1:
        return rows
    for pattern in preferred:
        matches = [label for label in labels if re.search(pattern, label.lower())]
        if len(matches) == 1:
            return rows[rows["variable"] == matches[0]]
    raise _choose(rows, "variable", key, table)


def _totals(rows: pd.DataFrame, key: str, table: Table) -> pd.DataFrame:
    """Where another dimension splits the rows further, its total."""
    for column in ["unit", *(name for name in rows if name not in STANDARD)]:
        labels = rows[column].unique()
        if len(labels) > 1 and rows.duplicated(["region", "variant", "sex", "period", "age"]).any():
            totals = [label for label in labels if age_label(label) == "total"]
            if not totals:
                example = f'{{{column} = "{labels[0]}"}}'
                raise InputError(
                    f"{table.name} is also split by {column} ({listed(labels, 10)}). Set {key}.select = {example}."
                )
            rows = rows[rows[column] == totals[0]]
    return rows


def _without_repeats(rows: pd.DataFrame, chosen: Selection) -> pd.DataFrame:
    """Estimates and projections may share a year, if they agree on it."""
    keys = ["region", "sex", "period", "age"]
    if len(chosen.tables) > 1 and rows.groupby("source_file")["region"].nunique().max() == 1:
        keys.remove("region")  # Each file may spell it differently.
        rows = rows.assign(region=next(filter(None, rows["region"].unique()), ""))
    repeated = rows.duplicated(keys)
    if repeated.any():
        groups = rows.groupby(keys, sort=False)
        first = groups[["value", "variant", "source_file"]].transform("first")
        overlap = (rows["variant"] != first["variant"]) | (rows["source_file"] != first["source_file"])
        wrong = repeated & ~(overlap & np.isclose(rows["value"], first["value"], rtol=1e-3, equal_nan=True))
        if wrong.any():
            row = rows[wrong].iloc[0]
            earlier = rows[(rows[keys] == row[keys]).all(axis=1)].iloc[0]
            raise InputError(
                f"{chosen.where(row)} gives age {row['age']} in {row['period'] or 'the same year'} again, after "
                f"{chosen.where(earlier)}. Remove one, or add the column (sex, region, year) that tells them apart."
            )
    return rows[~repeated]
