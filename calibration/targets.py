"""What a calibration may move, and what it must hit."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import Field, model_validator

from olg.errors import InputError, did_you_mean
from olg.parameters import Parameters


class FreeParameter(Parameters):
    key: str = Field(description='A numeric scenario key; "a.b.0" is the first entry of the list a.b.')
    low: float = Field(description="Its lower bound.")
    high: float = Field(description="Its upper bound.")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not self.low < self.high:
            raise InputError(f"The bounds of {self.key} must have low below high, not {self.low:g} and {self.high:g}.")
        return self


class Target(Parameters):
    quantity: str = Field(description='The name of a result, or "table.column" for the mean of a column.')
    value: float = Field(description="What it should be.")
    years: tuple[int, int] | None = Field(None, description="First and last year of that mean; all rows if not given.")
    tolerance: float = Field(1e-4, gt=0, le=1, description="The miss that counts as a hit, as a fraction of the value.")
    weight: float = Field(1.0, gt=0, le=1e6, description="Multiplies the relative miss before it is squared.")
    source: str = Field("", max_length=1000, description="Where the value comes from, for the report.")

    @property
    def name(self) -> str:
        return self.quantity if self.years is None else f"{self.quantity}[{self.years[0]}:{self.years[1]}]"

    @property
    def size(self) -> float:
        """What misses are measured against."""
        return abs(self.value) or 1.0

    def read(self, results: Mapping[str, float], tables: Mapping[str, Any]) -> float:
        """The model's value of this target."""
        if self.quantity in results and self.years is None:
            return results[self.quantity]
        table_name, _, column = self.quantity.partition(".")
        table = tables.get(table_name)
        if table is None or column not in table or table[column].dtype.kind not in "fiu":
            columns = [f"{name}.{key}" for name, table in tables.items() for key in table.select_dtypes("number")]
            hint = did_you_mean(self.quantity, columns if self.years else [*results, *columns])
            raise InputError(
                f"Unknown target {self.name!r}.{hint} Allowed: a result without years ({', '.join(results)}), or "
                f"table.column for a table among {', '.join(tables)}."
            )
        values = table[column]
        if self.years is not None:
            if "year" not in table:
                raise InputError(f"The target {self.name} gives years, but the table {table_name} has none.")
            first, last = table["year"].min(), table["year"].max()
            if not first <= self.years[0] <= self.years[1] <= last:
                raise InputError(f"The years of the target {self.name} must be in order and within {first} to {last}.")
            values = values[table["year"].between(*self.years)]
        if values.empty or values.isna().any():
            raise InputError(f"The target {self.name} covers rows without a value. Choose other years.")
        return float(values.mean())


class Calibration(Parameters):
    parameters: tuple[FreeParameter, ...] = Field(
        (), max_length=50, description="Parameters to fit, starting from the scenario's values."
    )
    targets: tuple[Target, ...] = Field((), max_length=1000, description="Quantities to match.")
