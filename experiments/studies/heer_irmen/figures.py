"""Figures 2 to 14."""

from experiments.models.pensions.figures import WELFARE_CAPTION, series_figure
from experiments.models.pensions.solving import path_table
from experiments.reporting.figures import Figure, Line, Panel
from experiments.studies.heer_irmen.economies import Economies
from olg.economy import PensionPath

RULES = ("Constant replacement rate", "Frozen contribution rate", "Retirement at 70")
FIRST_RESULTS = ["working_age_share", "contribution_rate", "capital_intensity", "productivity_growth"]
SECOND_RESULTS = ["wage", "interest_rate", "labour_per_capita", "transfer"]


def figures(e: Economies) -> list[Figure]:
    benchmark, impatient = {"": e.benchmark}, {"": e.impatient}
    growth_models = {"Endogenous growth": e.benchmark, "Exogenous growth": e.exogenous}
    reforms = dict(zip(RULES, (e.benchmark, e.frozen, e.retire), strict=True))
    news = {RULES[0]: e.benchmark, "Anticipated freeze": e.frozen, "Surprise freeze": e.surprise}
    factors = ["capital_intensity", "labour_per_capita"]
    growth = ["productivity_growth"]
    return [
        _figure(2, "Population growth in the United States", benchmark, ["population_growth"], 2400),
        _figure(3, "The benchmark economy, part 1", benchmark, FIRST_RESULTS),
        _figure(4, "The benchmark economy, part 2", benchmark, SECOND_RESULTS),
        _figure(5, "Endogenous and exogenous growth", growth_models, [*factors, *growth, "output_per_capita_growth"]),
        _figure(6, "Three pension rules", reforms, [*factors, "contribution_rate", "replacement_rate"]),
        _figure(7, "Growth under three pension rules", reforms, growth),
        _welfare(e),
        _figure(9, "The benchmark economy to 2400", benchmark, ["capital_intensity", *growth], 2400),
        _figure(
            10, "The elasticity of the cost of innovation", {"v = 1.14": e.benchmark, "v = 1.49": e.costly}, growth
        ),
        _figure(11, "Announcement and labour", news, ["labour_per_capita"], 2100),
        _figure(12, "Announcement and capital", news, ["capital_intensity"], 2100),
        _figure(13, "A discount factor of 0.99, part 1", impatient, FIRST_RESULTS),
        _figure(14, "A discount factor of 0.99, part 2", impatient, SECOND_RESULTS),
    ]


def _figure(
    number: int, title: str, paths: dict[str, PensionPath], columns: list[str], last_year: int = 2200
) -> Figure:
    tables = {label: path_table(path) for label, path in paths.items()}
    return series_figure(f"figure-{number:02}", f"Figure {number}. {title}", tables, columns, last_year)


def _welfare(e: Economies) -> Figure:
    shown = (e.benchmark.years >= 1960) & (e.benchmark.years <= 2050)
    panels = []
    for title, paths in (
        ("Endogenous growth", (e.benchmark, e.frozen, e.retire)),
        ("Exogenous growth", (e.exogenous, e.exogenous_frozen, e.exogenous_retire)),
    ):
        gains = (path.welfare.gain_over(e.benchmark.welfare)[1][shown] for path in paths)
        lines = [Line(rule, e.benchmark.years[shown], gain) for rule, gain in zip(RULES, gains, strict=True)]
        panels.append(Panel(title, "Year of entry into working life", "% of lifetime consumption", lines, percent=True))
    caption = f"The base of all six lines has endogenous growth and a constant replacement rate. {WELFARE_CAPTION}"
    return Figure("figure-08", "Figure 8. Welfare gain by cohort", panels, caption)
