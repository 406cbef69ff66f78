"""The bundled Penn World Table 9.1: 182 countries from 1950 to 2017, and the main series of 22 of them to 2019."""

from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd

from olg.data.bundled import TABLES
from olg.demography.countries import find_country
from olg.errors import InputError, did_you_mean

CREDIT = (
    "Penn World Table 9.1 (Feenstra, Inklaar and Timmer 2015; CC BY 4.0); "
    "2018 and 2019 continue it with the growth rates of a later version"
)

# Our name: the publisher's name, and the factor that converts its unit. A star marks the series that reach 2019.
_PUBLISHED = {
    "real_gdp": ("rgdpna", 1),  # * million 2011 US$; grows as in the national accounts
    "real_gdp_expenditure_ppp": ("rgdpe", 1),  # * million 2011 US$ at chained purchasing power parities
    "real_gdp_output_ppp": ("rgdpo", 1),  # * the same from the output side
    "capital_stock": ("rnna", 1),  # * million 2011 US$, constant national prices
    "population": ("pop", 1e6),  # * persons
    "employment": ("emp", 1e6),  # * persons
    "hours_per_worker": ("avh", 1),  # * hours a year
    "human_capital": ("hc", 1),  # * index from years of schooling
    "labour_share": ("labsh", 1),  # * of GDP
    "capital_services": ("rkna", 1),  # 2011 = 1
    "tfp": ("rtfpna", 1),  # 2011 = 1
    "tfp_relative_to_usa": ("ctfp", 1),
    "depreciation_rate": ("delta", 1),
    "return_on_capital": ("irr", 1),  # real internal rate of return
}
_SHARES = {"consumption": "c", "investment": "i", "government": "g", "export": "x", "import": "m"}


def penn_world_table(countries: str | Iterable[str] | None = None) -> pd.DataFrame:
    """The table for one country, several or all, with a row for each `country` (ISO code) and `year`.

    Years without GDP are left out; other missing values are NaN. Besides the published series there are the ratios
    to GDP at current national prices, as national accounts give them: `capital_output_ratio` and `consumption_share`,
    `investment_share`, `government_share`, `export_share`, `import_share`. The shares with the ending `_ppp` are
    the publisher's, at purchasing power parities. Imports are positive, and trade is that of goods.
    """
    table = _whole_table()
    if countries is None:
        return table.copy()
    codes = [_code(country) for country in ([countries] if isinstance(countries, str) else countries)]
    return table[table["country"].isin(codes)].reset_index(drop=True)


def country_series(country: str) -> pd.DataFrame:
    """One country's part of `penn_world_table`, indexed by year."""
    return penn_world_table(country).drop(columns="country").set_index("year")


@cache
def _names() -> dict[str, str]:
    with np.load(TABLES / "penn_world_table.npz") as stored:
        return dict(zip(stored["codes"].tolist(), stored["names"].tolist(), strict=True))


def _code(given: str) -> str:
    names = _names()
    if (code := given.strip().upper()) in names:  # Twelve small territories have no bundled demography.
        return code
    country = find_country(given)
    if country.code not in names:
        hint = did_you_mean(country.name, names.values(), cutoff=0.8)
        raise InputError(f"The Penn World Table does not cover {country.name}.{hint}")
    return country.code


@cache
def _whole_table() -> pd.DataFrame:
    with np.load(TABLES / "penn_world_table.npz") as stored:
        index = pd.MultiIndex.from_product([stored["codes"].tolist(), stored["years"]], names=["country", "year"])
        raw = {name: stored[name].astype(float).ravel() for name in stored if stored[name].ndim == 2}
    columns = {name: raw[published] * factor for name, (published, factor) in _PUBLISHED.items()}
    columns["capital_output_ratio"] = raw["cn"] * raw["pl_n"] / (raw["cgdpo"] * raw["pl_gdpo"])
    for name, letter in _SHARES.items():
        share = raw[f"csh_{letter}"] * (-1 if name == "import" else 1)
        columns[f"{name}_share"] = share * raw[f"pl_{letter}"] / raw["pl_gdpo"]
        columns[f"{name}_share_ppp"] = share
    return pd.DataFrame(columns, index).dropna(subset="real_gdp").reset_index()
