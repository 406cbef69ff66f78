"""The keys that point to a user's files of population, mortality and fertility."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from olg.data import ReadOptions, Table, read_table

Label = Annotated[str, Field(max_length=200)]


class DataFile(ReadOptions):
    """One or more tables by age, and which of their rows to use."""

    file: Path | Annotated[tuple[Path, ...], Field(min_length=1, max_length=20)] = Field(
        description="The file, or a list of files that complement each other, such as women and men."
    )
    region: Label | None = Field(
        None, description='Name or code of the region, if the file has several; by default `country`. "all" adds them.'
    )
    variant: Label | None = Field(None, description="Variant of a projection; the file's past years go with it.")
    variable: Label | None = Field(None, description="The variable or column, if the file has several.")
    select: dict[Label, Label] | None = Field(
        None, description='Rows to keep by any other column, such as {category = "Deutsche"}; by default its total.'
    )

    def tables(self) -> list[Table]:
        options = ReadOptions(**{name: getattr(self, name) for name in ReadOptions.model_fields})
        return [read_table(path, options) for path in (self.file if isinstance(self.file, tuple) else [self.file])]


class PopulationFile(DataFile):
    """Counts of people by age."""

    unit: Literal["persons", "thousands", "millions"] | None = Field(None, description="If the file does not say.")
    counted_on: Literal["1 January", "mid-year", "31 December"] | None = Field(
        None, description="The day of each year's count. By default the file's own, else mid-year."
    )
    year: int | None = Field(None, ge=1750, le=2300, description="The year of a file that has no column of years.")


class RateFile(DataFile):
    per: Literal[1, 100, 1000, 100_000] | None = Field(
        None, description="1 for fractions, 100 for per cent, and so on, if the file does not say."
    )
    trend: Literal["un", "constant"] = Field(
        "un", description="Before and after the file's years, rates change as the UN's for the country do, or not."
    )


class MortalityFile(RateFile):
    """Life tables or death rates by age."""

    measure: Literal["death-rate", "death-probability", "survival-probability"] | None = Field(
        None, description="m(x), q(x) or p(x), if the file does not say."
    )


class FertilityFile(RateFile):
    """Births per woman by her age."""
