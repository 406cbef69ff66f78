"""The second depth: a release of the European Commission's AMECO database."""

from pathlib import Path

import pandas as pd

from experiments.models.potential_output.sources.bundled import SCHOOLING_NOTE, bundled_schooling
from experiments.models.potential_output.sources.source import Source
from olg.data import read_table
from olg.data.penn_world_table import CREDIT as PENN_CREDIT
from olg.errors import InputError
from olg.projections.trend_cycle.filtering import FEWEST_YEARS

CREDIT = "European Commission, Directorate-General for Economic and Financial Affairs, AMECO database"
SUFFIXES = (".csv", ".txt", ".xlsx", ".xls", ".zip", ".gz")
MOST_FILES = 100
UNIFICATION = 1991
FORECAST_YEARS = 3
ASSET_CODES = {"equipment": "EQ", "residential": "DW", "nonresidential": "NR", "other": "OT"}
OWN_COUNTRY_CODES = {"ROU": "ROM"}
REQUIRED = {
    "1.1.0.0.OVGD": "real GDP, chapter 6",
    "1.0.0.0.NETD": "employment, chapter 1",
    "1.1.0.0.OIGT": "real investment, chapter 3",
}


def ameco_source(folder: Path, country: str) -> Source:
    code = OWN_COUNTRY_CODES.get(country, country)
    rows, unread = _read_folder(folder, [code, "D_W"])
    series, notes = _series_of(rows, code), []
    if missing := [f"{code}.{key} ({words})" for key, words in REQUIRED.items() if key not in series]:
        raise InputError(f"The AMECO files in {folder} lack {', '.join(missing)}.{unread}")
    if country == "DEU" and (west := _series_of(rows, "D_W")):
        series = {key: _linked(values, west.get(key)) for key, values in series.items()}
        notes.append(f"Before {UNIFICATION}, each series is West Germany's, scaled to meet Germany's in {UNIFICATION}.")

    def usable(key: str) -> bool:
        return key in series and len(series[key]) >= FEWEST_YEARS

    columns = {"gdp": series["1.1.0.0.OVGD"], "employment": 1000 * series["1.0.0.0.NETD"]}
    if usable("1.0.0.0.ZUTN"):
        columns["unemployment_rate"] = series["1.0.0.0.ZUTN"] / 100
    if usable("1.0.0.0.NLHA"):
        columns["hours_per_worker"] = series["1.0.0.0.NLHA"]
    real, nominal = (
        {asset: prefix + key for asset, key in ASSET_CODES.items()} for prefix in ("1.1.0.0.OIG", "1.0.0.0.UIG")
    )
    if all(map(usable, [*real.values(), *nominal.values(), "1.0.0.0.UVGD"])):
        columns["nominal_gdp"] = series["1.0.0.0.UVGD"]
        for asset in ASSET_CODES:
            columns[f"investment_{asset}"] = series[real[asset]]
            columns[f"deflator_{asset}"] = series[nominal[asset]] / series[real[asset]]
    else:
        columns["investment"] = series["1.1.0.0.OIGT"]
        notes.append(f"The files do not split investment into four assets for at least {FEWEST_YEARS} years.")
    credits = [CREDIT]
    if len(schooling := bundled_schooling(country)) >= FEWEST_YEARS:
        columns["schooling"] = schooling
        notes.append(SCHOOLING_NOTE)
        credits.append(PENN_CREDIT)
    return Source(
        name=f"AMECO, from the folder {folder.name}",
        frame=pd.DataFrame(columns).sort_index(),
        notes=(*notes, "Money is in billions of the national currency."),
        credits=tuple(credits),
        first_forecast_year=_first_forecast_year(series),
        published=_commission_estimates(series),
    )


def _read_folder(folder: Path, codes: list[str]) -> tuple[pd.DataFrame, str]:
    """The countries' rows of every AMECO file, and a sentence on the files that are something else."""
    try:
        files = sorted(
            path for path in folder.iterdir() if path.suffix.lower() in SUFFIXES and path.name[0] not in ".~"
        )
    except OSError as error:
        raise InputError(f"data.ameco must be a folder, and {folder} cannot be listed: {error.strerror}.") from None
    if len(files) > MOST_FILES:
        raise InputError(f"{folder} has {len(files)} data files. Keep one release of AMECO in a folder of its own.")
    parts, others = [], []
    for path in files:
        try:
            table = read_table(path)
        except InputError:
            if "ameco" in path.name.lower():
                raise
            table = None
        if table is None or table.layout != "ameco":
            others.append(path.name)
            continue
        frame = table.frame.dropna(subset="value")
        wanted = frame["series"].astype(str).str.startswith(tuple(f"{code}." for code in codes))
        parts.append(frame.loc[wanted, ["series", "year", "value"]].astype({"series": str}).assign(file=path.name))
    unread = f" Not recognised as AMECO: {', '.join(others[:10])}." if others else ""
    if not parts:
        raise InputError(f"{folder} holds no AMECO file, such as AMECO1.TXT; subfolders are not searched.{unread}")
    rows = pd.concat(parts).drop_duplicates(["series", "year", "value"])
    clashes = rows[rows.duplicated(["series", "year"], keep=False)].sort_values(["series", "year"])
    if len(clashes):
        first, second = clashes.iloc[0], clashes.iloc[1]
        raise InputError(
            f"{first['file']} and {second['file']} disagree on {first['series']} in {first['year']}. Keep one release "
            f"of AMECO in {folder}."
        )
    return rows, unread


def _series_of(rows: pd.DataFrame, code: str) -> dict[str, pd.Series]:
    own = rows[rows["series"].str.startswith(f"{code}.")]
    return {key.partition(".")[2]: part.set_index("year")["value"].sort_index() for key, part in own.groupby("series")}


def _linked(united: pd.Series, west: pd.Series | None) -> pd.Series:
    if west is None or united.index[0] != UNIFICATION or not west.get(UNIFICATION):
        return united
    return pd.concat([west.loc[: UNIFICATION - 1] * (united[UNIFICATION] / west[UNIFICATION]), united])


def _first_forecast_year(series: dict[str, pd.Series]) -> int:
    """The files do not flag forecasts. Some releases end real value added before them; an autumn release has three."""
    last = int(series["1.1.0.0.OVGD"].index[-1])
    value_added = series.get("1.1.0.0.OVGE")
    ahead = 0 if value_added is None else last - int(value_added.index[-1])
    return last + 1 - (ahead if ahead in (2, 3) else FORECAST_YEARS)


def _commission_estimates(series: dict[str, pd.Series]) -> pd.DataFrame | None:
    gap, potential = series.get("1.0.0.0.AVGDGP"), series.get("1.0.0.0.OVGDP")
    if gap is None or potential is None:
        return None
    growth = potential / potential.rename(lambda year: year + 1) - 1
    return pd.DataFrame({"potential_growth": growth, "output_gap": gap / 100})
