"""The settings that resolve what a file leaves open."""

from typing import Literal

from pydantic import Field, field_validator

from olg.errors import InputError
from olg.parameters import Parameters


class ReadOptions(Parameters):
    """How to read a table. Whatever is left out is recognised from the file."""

    decimal: Literal[".", ","] | None = Field(None, description="Decimal mark, for files with numbers such as 1.234.")
    delimiter: Literal[",", ";", "|", "tab", "space"] | None = Field(None, description="What separates the cells.")
    encoding: str | None = Field(None, max_length=40, description='Encoding of a text file, such as "cp1250".')
    sheet: str | None = Field(None, max_length=200, description="Sheet of a workbook, or file in a zip archive.")
    header_row: int | None = Field(None, ge=1, le=10_000, description="Row that holds a plain table's column names.")
    date_order: Literal["day-first", "month-first"] | None = Field(None, description="How to read 01/02/2024.")

    @field_validator("encoding")
    @classmethod
    def _known(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f'{encoding!r} is not a known encoding. Try "utf-8", "utf-16" or "cp1252".') from None
        return encoding


def setting(name: str, *values: str) -> str:
    """How messages name a reading option."""
    choices = " to " + " or ".join(f'"{value}"' for value in values) if values else ""
    return f"the reading option `{name}` (--{name.replace('_', '-')} of `olg data read`){choices}"
