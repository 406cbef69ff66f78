"""Solve a pension scenario and collect its results."""

from typing import Any

import numpy as np
import pandas as pd

from calibration.innovation import calibrate_innovation_cost
from experiments.model import Number, Outcome
from experiments.models.pensions.scenario import PensionScenario
from lifecycle.efficiency import HANSEN_CREDIT, HANSEN_WEIGHTS
from olg.demography import Demography
from olg.economy import InnovatingFirms, PensionEconomy, PensionPath, PensionReform
from olg.economy.pension_transition import PensionTransition
from olg.errors import InputError
from olg.types import Progress, labelled, silent

CITATION = (
    "Burkhard Heer and Andreas Irmen (2008), Population, Pensions, and Endogenous Economic Growth, "
    "University of Heidelberg, Department of Economics, Discussion Paper 479."
)
CHECKS = {
    "residual": "Equilibrium conditions, largest residual",
    "goods_market": "Goods market (not imposed by the solver), share of output",
    "horizon": "Distance from the final steady state in the last year",
}


def memory(scenario: PensionScenario) -> float:
    return 8 * 25 * (scenario.demography.last_year - 1850) * 85 * len(scenario.household.abilities)


def solve_baseline(
    scenario: PensionScenario, demography: Demography, progress: Progress = silent, guess: Any = None
) -> tuple[PensionEconomy, PensionPath]:
    """The scenario's economy, calibrated if it asks for that, and its path without the reform."""
    settings, technology = scenario.demography, scenario.technology
    if scenario.pension.retirement_age > settings.last_age:
        raise InputError(f"pension.retirement_age must not exceed demography.last_age, which is {settings.last_age}.")
    economy = PensionEconomy(
        demography=demography.select_ages(settings.first_age, settings.last_age),
        household=scenario.household,
        firms=technology.firms(),
        government=scenario.government,
        pension=scenario.pension,
        initial_population_growth=settings.initial_growth_rate,
    )
    method = scenario.solver.method
    if technology.is_calibrated:
        progress = labelled(progress, "Calibrating the cost of innovation")
        return calibrate_innovation_cost(
            economy, technology.growth_rate, technology.calibration_years, method=method, progress=progress, guess=guess
        )
    return economy, PensionTransition(economy).solve(method, labelled(progress, "Solving the transition"), guess)


def solve(scenario: PensionScenario, progress: Progress, warm_start: Any) -> Outcome:
    demography = scenario.demography.load(scenario.demography.last_year)
    economy, baseline = solve_baseline(scenario, demography, progress, warm_start)
    path, tables = baseline, {}
    if scenario.reform.has_measures:
        method, progress = scenario.solver.method, labelled(progress, "Solving the reform")
        path = economy.solve(scenario.reform, baseline=baseline, method=method, progress=progress)
        tables["baseline_path"] = path_table(baseline)
    welfare = _by_type("welfare", path.welfare.by_type, path.welfare.expected)
    results = _key_figures(scenario, economy, path)
    if path is not baseline:
        welfare |= _by_type("gain", *path.welfare.gain_over(baseline.welfare))
        for cohort in (scenario.reform.year - 30, scenario.reform.year, scenario.reform.year + 40):
            if cohort in path.years:
                gain = welfare["gain"][cohort - path.years[0]]
                label = f"Welfare gain of those aged {scenario.demography.first_age} in {cohort}"
                results[f"welfare_gain_{cohort}"] = Number(gain, label, "% of consumption")
    return Outcome(
        results=results,
        checks={name: Number(max(path.checks[name], baseline.checks[name]), label) for name, label in CHECKS.items()},
        tables={"path": path_table(path), **tables, "welfare": pd.DataFrame({"cohort": path.years, **welfare})},
        notes=_notes(scenario, demography),
        credits=(f"Model: {CITATION}", *([HANSEN_CREDIT] if scenario.household.efficiency == HANSEN_WEIGHTS else [])),
        demography=demography,
        warm_start=baseline._unknowns,
    )


def path_table(path: PensionPath) -> pd.DataFrame:
    return pd.DataFrame({"year": path.years, **path.series})


def _by_type(name: str, by_type: np.ndarray, expected: np.ndarray) -> dict[str, np.ndarray]:
    return {name: expected} | {f"{name}_type_{kind}": column for kind, column in enumerate(by_type.T, 1)}


def _key_figures(scenario: PensionScenario, economy: PensionEconomy, path: PensionPath) -> dict[str, Number]:
    results = {}
    for name, label in (
        ("productivity_growth", "Productivity growth"),
        ("interest_rate", "Interest rate before tax"),
        ("contribution_rate", "Contribution rate"),
        ("replacement_rate", "Net replacement rate"),
    ):
        for year in (2025, 2050, 2100):
            if year in path.years:
                results[f"{name}_{year}"] = Number(path.at(name, year), f"{label}, {year}", "%")
        results[f"{name}_long_run"] = Number(path.final[name], f"{label}, long run", "%")
    if isinstance(economy.firms, InnovatingFirms):
        origin = "calibrated" if scenario.technology.is_calibrated else "given"
        results["innovation_cost"] = Number(economy.firms.innovation_cost, f"Cost of innovation v0 ({origin})")
    return results


def _notes(scenario: PensionScenario, demography: Demography) -> tuple[str, ...]:
    settings, technology, pension = scenario.demography, scenario.technology, scenario.pension
    growth = "Firms invest in labour-saving innovation, so growth responds to ageing and to policy."
    if technology.growth == "exogenous":
        growth = f"Productivity grows at {technology.growth_rate:.2%} a year, free of cost."
    elif technology.is_calibrated:
        first, last = technology.calibration_years
        growth += f" Its cost is calibrated to growth of {technology.growth_rate:.2%} over {first}-{last}."
    return (
        f"Population: {demography.name}, ages {settings.first_age} to {settings.last_age}, {demography.first_year} to "
        f"{demography.last_year}, in a closed economy with perfect foresight.",
        growth,
        f"Pensions start at {pension.retirement_age} and replace {pension.replacement_rate:.1%} of the net wage; the "
        "contribution rate balances their budget.",
        *([_describe(scenario.reform)] if scenario.reform.has_measures else []),
        "Default preferences, taxes and technology are those of the United States, whichever population is chosen.",
    )


def _describe(reform: PensionReform) -> str:
    measures = []
    if reform.freeze_contribution_rate:
        measures.append(f"the contribution rate stays at its level of {reform.year}, and pensions adjust")
    if reform.replacement_rate is not None:
        measures.append(f"the replacement rate is {reform.replacement_rate:.1%} after {reform.year}")
    if reform.retirement_age is not None:
        measures.append(f"those who start work in {reform.year} or later retire at {reform.retirement_age}")
    news = f"announced by surprise at the end of {reform.year}" if reform.surprise else "known from the start"
    return f"Reform, {news}: {'; '.join(measures)}."
