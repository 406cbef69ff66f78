"""Refuse covariates whose slopes the data cannot tell apart."""

from collections.abc import Mapping

import numpy as np

from olg.errors import InputError, listed
from olg.projections.volatility.panel import GrowthPanel
from olg.types import Array

SMALLEST_EIGENVALUE = 1e-5
"""Of the correlation matrix; it lets through no sum of covariates that was rounded to four digits."""


def require_identified(panel: GrowthPanel, dummies: Mapping[str, Array], pooled: bool) -> None:
    """Own slopes need independent variation within each country, and pooled ones within the countries together."""
    if not panel.covariate_names:
        return
    names, rows = list(panel.covariate_names), panel.rows()
    columns = np.column_stack([panel.covariates, *dummies.values()])
    columns = columns / np.maximum(np.abs(columns).max(axis=0), np.finfo(float).tiny)
    within = {country: columns[years] - columns[years].mean(axis=0) for country, years in rows.items()}
    if fault := _fault(np.vstack(list(within.values())), [*names, *dummies]):
        raise InputError(f"Within the countries, {fault}. Leave one out.")
    if pooled:
        return
    faults: dict[str, list[str]] = {}
    for country, deviations in within.items():
        if fault := _fault(deviations[:, : len(names)], names):
            faults.setdefault(fault, []).append(country)
    if faults:
        found = "; ".join(f"{fault} in {listed(countries)}" for fault, countries in list(faults.items())[:5])
        raise InputError(f"No slopes by country can be estimated: {found}. Leave one out, or pool the slopes.")


def _fault(deviations: Array, names: list[str]) -> str:
    lengths = np.linalg.norm(deviations, axis=0)
    if lengths.min() < 1e-9:
        return f"{names[np.argmin(lengths)]} is constant, and so collinear with the intercept"
    unit = deviations / lengths
    eigenvalues, eigenvectors = np.linalg.eigh(unit.T @ unit)
    weights = np.linalg.norm(eigenvectors[:, eigenvalues < SMALLEST_EIGENVALUE], axis=1)
    involved = [name for name, weight in zip(names, weights, strict=True) if weight > 0.01]
    return f"{', '.join(involved[:-1])} and {involved[-1]} are collinear" if involved else ""
