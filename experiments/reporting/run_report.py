"""The report of one run."""

from pathlib import Path

import pandas as pd

from experiments.demography.presentation import demography_figures
from experiments.registry import find_model
from experiments.reporting.page import Page, Section, format_number, write_page
from experiments.result import Result
from experiments.scenario_text import scenario_text


def key_figures(result: Result) -> pd.DataFrame:
    labels = result.labels["results"]
    rows = [(labels[name][0], format_number(value, labels[name][1])) for name, value in result.results.items()]
    return pd.DataFrame(rows, columns=["Quantity", "Value"])


def write_run_report(result: Result, folder: Path) -> None:
    scenario, model = result.scenario, find_model(result.scenario.model)
    checks = [(result.labels["checks"][name][0], f"{value:.3g}") for name, value in result.checks.items()]
    tables = [(title, result.tables[name]) for name, title in model.shown_tables.items() if name in result.tables]
    page = Page(
        title=scenario.title or scenario.model,
        lead=scenario.description,
        warnings=result.warnings,
        sections=[
            Section("What was run", items=result.notes),
            Section("Key figures", table=key_figures(result)),
            *(Section(title, table=table, minor=True) for title, table in tables),
            Section("Results", figures=model.figures(result)),
            Section("Demography", figures=demography_figures(result.tables)),
            Section(
                "Accuracy checks",
                text=f"Solved in {result.seconds['solve']:.2f} seconds.",
                table=pd.DataFrame(checks, columns=["Check", "Largest error"]),
            ),
            Section("Data", items=result.credits),
            Section("All settings", text="Saved as scenario.toml, this repeats the run.", code=scenario_text(scenario)),
        ],
    )
    write_page(page, folder)
