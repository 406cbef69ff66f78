"""Reproduce one publication, or all of them in one gallery."""

import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd

from experiments.registry import find_study, study_names
from experiments.reporting.page import Page, Section, write_page
from experiments.storage import Folder, require_replaceable, result_folder, write_csv, write_tables
from experiments.study import Options, Reproduction, Study
from olg.errors import InputError
from olg.types import Progress, labelled, silent

COLUMNS = ["study", "quantity", "paper", "ours", "tolerance", "verdict", "note"]
VERDICTS = ["match", "differs", "no data"]
MOST_REPLICATIONS = 100_000


def reproduce(
    study: str,
    *,
    out: Folder | None = None,
    quick: bool = False,
    data: Folder | None = None,
    replications: int | None = None,
    progress: Progress = silent,
) -> pd.DataFrame:
    """Recompute a study, or "all", and return the paper's numbers beside ours; write them and a report to `out`.

    Args:
        quick: Use fewer draws and replications.
        data: A folder of publishers' files, for studies that need more than the bundled tables.
        replications: Of a study's Monte Carlo experiment.
    """
    studies = {name: find_study(name) for name in (study_names() if study == "all" else [study])}
    if data is not None and not Path(data).is_dir():
        raise InputError(f"--data must be a folder, and {data} is none.")
    if replications is not None and not 2 <= replications <= MOST_REPLICATIONS:
        raise InputError(f"--replications must lie between 2 and {MOST_REPLICATIONS}.")
    if out is not None:
        require_replaceable(out)
    options = Options(quick=quick, data=None if data is None else Path(data).resolve(), replications=replications)

    started = time.perf_counter()
    done = {name: study.run(options, labelled(progress, name)) for name, study in studies.items()}
    rows = [
        [name, claim.quantity, claim.paper, claim.ours, claim.tolerance, claim.verdict, claim.explanation]
        for name, reproduction in done.items()
        for claim in reproduction.claims
    ]
    comparison = pd.DataFrame(rows, columns=COLUMNS).astype({"paper": float, "ours": float, "tolerance": float})
    if out is not None:
        progress("Writing the report")
        summary = {"studies": list(studies), "quick": quick, "seconds": {"solve": time.perf_counter() - started}}
        with result_folder(out, "reproduction", summary) as folder:
            write_csv(comparison, folder / "comparison.csv")
            for name, reproduction in done.items():
                write_tables(folder, {f"{name}-{key}": table for key, table in reproduction.tables.items()})
            write_page(_gallery(studies, done, comparison), folder)
    return comparison


def count_verdicts(comparison: pd.DataFrame) -> pd.DataFrame:
    counts = pd.crosstab(comparison["study"], comparison["verdict"]).reindex(columns=VERDICTS, fill_value=0)
    return counts.rename_axis(columns=None).reset_index()


def _gallery(studies: Mapping[str, Study], done: Mapping[str, Reproduction], comparison: pd.DataFrame) -> Page:
    sections = [Section("Verdicts", table=count_verdicts(comparison))]
    for name, reproduction in done.items():
        numbers = comparison[comparison["study"] == name].drop(columns="study")
        figures = [replace(figure, name=f"{name}-{figure.name}") for figure in reproduction.figures]
        sections += [
            Section(studies[name].title, text=studies[name].citation, items=reproduction.notes, figures=figures),
            *(
                Section(title, table=reproduction.tables[key], minor=True)
                for key, title in reproduction.shown_tables.items()
            ),
            Section("The paper's numbers and ours", table=numbers, minor=True),
            Section("Data", items=reproduction.credits, minor=True),
        ]
    title = f"Reproduction: {next(iter(studies.values())).title}" if len(studies) == 1 else "Reproductions"
    return Page(
        title=title,
        lead="Rates in the comparisons are fractions. comparison.csv holds the same rows.",
        sections=sections,
    )
