"""Ageing, pensions and endogenous growth (Heer and Irmen 2008)."""

from experiments.model import Model
from experiments.models.pensions.comparison import compare
from experiments.models.pensions.figures import figures
from experiments.models.pensions.scenario import PensionScenario
from experiments.models.pensions.solving import memory, solve

MODEL = Model(
    scenario=PensionScenario,
    solve=solve,
    figures=figures,
    memory=memory,
    compare=compare,
    shown_tables={"welfare_summary": "Welfare gain by year of entry into working life, % of lifetime consumption"},
)
