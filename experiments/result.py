"""The result of a run, in memory and on disk."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from experiments.scenario_files import load_scenario
from experiments.scenario_text import scenario_text
from experiments.storage import FORMAT, Folder, read_csv, read_summary, result_folder, text_columns, write_tables
from olg.errors import InputError


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A solved and checked scenario.

    Attributes:
        scenario: Every parameter, defaults included.
        results: Key figures. Rates are fractions.
        checks: The largest error of each accuracy check.
        labels: The wording and the display unit of each result and check.
    """

    scenario: Any = field(repr=False)
    results: dict[str, float]
    checks: dict[str, float]
    tables: dict[str, pd.DataFrame] = field(repr=False)
    seconds: dict[str, float]
    labels: dict[str, dict[str, list[str]]] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...]
    credits: tuple[str, ...] = field(repr=False)

    def save(self, out: Folder, *, report: bool = True) -> None:
        """Write the result folder; `report=False` leaves out the figures and report.html."""
        summary = {
            "model": self.scenario.model,
            "converged": True,
            **{name: getattr(self, name) for name in _STORED},
            "text_columns": {name: text_columns(table) for name, table in self.tables.items()},
        }
        with result_folder(out, "run", summary) as folder:
            (folder / "scenario.toml").write_text(scenario_text(self.scenario), "utf-8")
            write_tables(folder, self.tables)
            if report:
                from experiments.reporting.run_report import write_run_report

                write_run_report(self, folder)


_STORED = ("results", "checks", "seconds", "warnings", "notes", "credits", "labels")


def load_result(folder: Folder) -> Result:
    """Open a folder that `run` wrote."""
    path = Path(folder)
    summary = read_summary(path)
    if summary is None or summary["kind"] != "run":
        raise InputError(f"{folder} is not the result of `olg run`: it has no valid summary.json of a run.")
    if summary["format"] != FORMAT:
        raise InputError(f"{folder} has format {summary['format']}, but this version reads {FORMAT}. Upgrade olgkit.")
    scenario = load_scenario(path / "scenario.toml")
    try:
        stored: dict[str, Any] = {name: summary[name] for name in _STORED}
        stored |= {name: tuple(summary[name]) for name in ("warnings", "notes", "credits")}
        tables = {
            name: read_csv(path / "tables" / f"{name}.csv", text) for name, text in summary["text_columns"].items()
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"The result in {folder} is damaged ({error}). Run its scenario.toml again.") from None
    return Result(scenario=scenario, tables=tables, **stored)
