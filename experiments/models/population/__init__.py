"""Population projections alone, national and regional."""

from experiments.model import Model
from experiments.models.population.figures import compare, figures
from experiments.models.population.scenario import PopulationScenario
from experiments.models.population.solving import solve

MODEL = Model(
    scenario=PopulationScenario,
    solve=solve,
    figures=figures,
    memory=lambda scenario: 1e9 if scenario.regions else 2e7,  # 1,000 regions over 200 years at most.
    compare=compare,
    shown_tables={"region_summary": "Regions"},
)
