"""Other readings of the paper, tried as causes of the gap between its consumption equivalents and ours."""

from dataclasses import replace

import numpy as np
import pandas as pd

from experiments.studies.heiler_ui.exercises import BASELINE_FISCAL, EXERCISES
from lifecycle.job_search import Equilibrium, JobSearchEconomy, Policy
from lifecycle.job_search.economy import budgets_of
from lifecycle.job_search.welfare import Welfare

PRINTED_TAX_FLOOR = BASELINE_FISCAL[0] - 0.0005
"""The lowest UI tax that rounds to the printed one."""


def other_readings(economy: JobSearchEconomy, base: Equilibrium, printed: dict[str, Equilibrium]) -> pd.DataFrame:
    """The baseline's budgets, and the gains of the printed policies A and C in per cent, under each reading."""
    workers, types = economy.workers, economy.types
    worse_search = {
        name: [value - 0.005 for value in getattr(types, name)] for name in ("search_slope", "search_intercept")
    }
    rows = [["The paper", *BASELINE_FISCAL, EXERCISES["A"].gains[3], EXERCISES["C"].gains[3]]]

    def add(name: str, fiscal: tuple[float, ...], welfare: Welfare, reforms: list[Equilibrium]) -> None:
        rows.append([name, *fiscal, *(round(100 * each.welfare.gain_over(welfare).expected, 3) for each in reforms)])

    add("Ours", _fiscal(base), base.welfare, [printed["A"], printed["C"]])
    for name, other, quarters in (
        ("Interest of 1/beta - 1", economy.replace(workers=workers.replace(interest_rate=1 / 0.99 - 1)), 4),
        ("Depreciation of 0.03, as in the tables", economy.replace(types=types.replace(depreciation=0.03)), 4),
        ("Search parameters 0.005 lower", economy.replace(types=types.replace(**worse_search)), 4),
        ("Benefits for five quarters", economy, 5),
    ):
        policies = (Policy(), EXERCISES["A"].policy, EXERCISES["C"].policy)
        own, *reforms = (other.solve(policy.replace(benefit_quarters=quarters)) for policy in policies)
        add(name, _fiscal(own), own.welfare, reforms)
    for tax in (PRINTED_TAX_FLOOR, BASELINE_FISCAL[0]):
        fiscal = (tax, *_fiscal(base)[1:])
        (careers,) = budgets_of(economy).careers([(Policy(), np.array(fiscal))])
        overtaxed = replace(base.welfare, value=np.array([career.value for career in careers]))
        add(f"A baseline UI tax of {tax:.4f}, with a surplus", fiscal, overtaxed, [printed["A"], printed["C"]])
    return pd.DataFrame(rows, columns=["reading", "UI tax", "pension", "transfer", "gain of A, %", "gain of C, %"])


def _fiscal(solved: Equilibrium) -> tuple[float, ...]:
    return solved.ui_tax_rate[0], solved.pension[0], solved.transfer[0]
