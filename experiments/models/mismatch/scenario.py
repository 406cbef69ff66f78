"""The keys of a mismatch scenario."""

from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from experiments.panels.example import ExampleScenario
from experiments.panels.files import COLUMNS, DataFile, column
from olg.errors import InputError
from olg.parameters import Parameters
from sectors.mismatch import MismatchSettings


class CharacteristicColumns(Parameters):
    sector: str | None = column("The industry, occupation or region. By default sector, or else region.")
    period: str | None = column("The year, quarter, month or date. By default period, or else date or year.")
    productivity: str | None = column("Optional: output per worker or hour, or the wage, in any unit.")
    output: str | None = column("Optional: without productivity, that is this column over employment.")
    employment: str | None = column("Optional: workers or hours, to divide output by.")
    loss_rate: str | None = column("Optional: the fraction of jobs lost in one period of the panel.")


class PanelColumns(CharacteristicColumns):
    searchers: str | None = column("The number of people looking for work.")
    vacancies: str | None = column("The number of open jobs.")
    hires: str | None = column("Optional: the number of new jobs, from which matching efficiency is estimated.")


class PanelFile(DataFile):
    columns: PanelColumns = Field(PanelColumns(), description=COLUMNS)


class CharacteristicFile(DataFile):
    file: Path = Field(description="A CSV, text or Excel file.")
    columns: CharacteristicColumns = Field(CharacteristicColumns(), description=COLUMNS)


class MismatchScenario(ExampleScenario):
    data: PanelFile = Field(
        PanelFile(),
        description="The panel: a row for each sector and period, with searchers and vacancies, and optionally hires, "
        "productivity and loss_rate.",
    )
    more_data: tuple[CharacteristicFile, ...] = Field(
        (),
        max_length=4,
        description="Further files with productivity, output, employment or loss rates, by sector and period or year. "
        "Each is a section [[more_data]] with the keys of [data].",
    )
    analysis: MismatchSettings = Field(MismatchSettings(), description="The matching function and the sample.")

    @model_validator(mode="after")
    def _no_real_data_in_the_example(self) -> Self:
        if self.more_data and self.data.file is None:
            raise InputError("more_data adds to a panel of your own. Set data.file too.")
        return self
