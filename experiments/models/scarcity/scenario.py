"""The keys of a scarcity scenario."""

from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from experiments.panels.example import ExampleScenario
from experiments.panels.files import COLUMNS, DataFile, Name, column
from olg.errors import InputError
from olg.parameters import Parameters
from sectors.scarcity import ScarcityScale
from sectors.scarcity.fixed_effects import StandardErrors


class CellColumns(Parameters):
    region: str | None = column("Optional: the region.")
    occupation: str | None = column("The occupation.")
    year: str | None = column("The calendar year.")
    vacancy_duration: str | None = column("Indicator: the days a vacancy stays open.")
    searchers_per_vacancy: str | None = column("Indicator; by default searchers over vacancies.")
    foreign_share_change: str | None = column("Indicator; by default the change in foreign_share over three years.")
    exit_rate: str | None = column("Indicator; by default exits over searchers.")
    wage_growth: str | None = column("Indicator; by default the growth of median_wage over three years.")
    unemployment_rate: str | None = column("Indicator, used only with index.use_unemployment_rate.")
    searchers: str | None = column("Optional: the number of unemployed.")
    vacancies: str | None = column("Optional: the number of open jobs.")
    exits: str | None = column("Optional: moves from unemployment into employment.")
    foreign_share: str | None = column("Optional: the fraction of workers who are foreign.")
    median_wage: str | None = column("Optional: the median wage.")
    ageing: str | None = column("Optional: the regressor of (2.2), such as the share of workers close to retirement.")
    national_ageing: str | None = column("Optional: its national value; by default the mean over the cells.")
    employment: str | None = column("Optional: the weights of that mean.")


class EmploymentColumns(Parameters):
    industry: str | None = column("The industry.")
    region: str | None = column("The region; needed if the cells have one.")
    occupation: str | None = column("The occupation.")
    year: str | None = column("Optional: the calendar year. Shares are averaged over the years.")
    employment: str | None = column("The number of workers.")


class OutcomeColumns(Parameters):
    industry: str | None = column("The industry.")
    region: str | None = column("Optional: the region.")
    year: str | None = column("The calendar year.")
    domain: str | None = column("Optional: a group of industries that share a slope.")


class CellFile(DataFile):
    columns: CellColumns = Field(CellColumns(), description=COLUMNS)


class EmploymentFile(DataFile):
    file: Path | None = Field(None, description="A CSV, text or Excel file. Without it, there are no industries.")
    columns: EmploymentColumns = Field(EmploymentColumns(), description=COLUMNS)
    least_coverage: float = Field(
        0.5, ge=0, le=1, description="An industry gets no value if cells with an index hold less of its employment."
    )


class OutcomeFile(DataFile):
    file: Path | None = Field(None, description="A CSV, text or Excel file. Without it, (2.4) is not estimated.")
    columns: OutcomeColumns = Field(OutcomeColumns(), description=COLUMNS)
    variables: tuple[Name, ...] = Field(
        (), max_length=20, description="The outcomes to explain. By default, every other column of numbers."
    )
    logarithm: bool = Field(True, description="Whether the outcomes are taken in logarithms.")


class Regressions(Parameters):
    ageing_lag: int = Field(5, ge=0, le=50, description="Years by which ageing precedes scarcity in (2.2).")
    scarcity_lag: int = Field(0, ge=0, le=50, description="Years by which scarcity precedes the outcomes in (2.4).")
    standard_errors: StandardErrors = Field(
        "clustered", description="Clustered by the unit that is followed over time, robust (HC1), or classical."
    )


class ScarcityScenario(ExampleScenario):
    data: CellFile = Field(CellFile(), description="The cells: a row for each region, occupation and year.")
    index: ScarcityScale = Field(ScarcityScale(), description="How indicators become points.")
    employment: EmploymentFile = Field(EmploymentFile(), description="Employment by industry and cell.")
    outcomes: OutcomeFile = Field(OutcomeFile(), description="Firms' outcomes by industry, region and year.")
    regression: Regressions = Field(Regressions(), description="The regressions (2.2) and (2.4).")

    @model_validator(mode="after")
    def _files_build_on_each_other(self) -> Self:
        if self.employment.file and not self.data.file:
            raise InputError("employment.file weights cells of your own. Set data.file too.")
        if self.outcomes.file and not self.employment.file:
            raise InputError("outcomes.file needs scarcity by industry. Set employment.file and data.file too.")
        return self
