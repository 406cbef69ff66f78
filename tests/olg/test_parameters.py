from typing import Literal

import pytest
from pydantic import Field, ValidationError

from olg import InputError
from olg.parameters import Parameters


class Tax(Parameters):
    rate: float = Field(0.2, ge=0, lt=1)
    base: Literal["wages", "profits"] = "wages"
    brackets: tuple[float, ...] = Field((1.0,), min_length=1, max_length=3)


class Policy(Parameters):
    tax: Tax = Tax()
    years: int = Field(10, ge=1, le=100)


@pytest.mark.parametrize(
    ("values", "parts"),
    [
        ({"tax": {"rate": 20}}, ["tax.rate = 20", "at least 0 and below 1", "20 % is 0.2"]),
        ({"tax": {"rate": "0,2"}}, ["tax.rate", "decimal point"]),
        ({"tax": {"rate": float("nan")}}, ["tax.rate = nan"]),
        ({"tax": {"rate": False}}, ["tax.rate: false is not valid"]),
        ({"tax": {"rat": 0.1}}, ["Unknown key 'tax.rat'", "Did you mean 'tax.rate'"]),
        ({"taxes": {"rate": 0.1}}, ["Unknown key 'taxes.rate'", "Did you mean 'tax.rate'"]),
        ({"rate": 0.1}, ["Did you mean 'tax.rate'"]),
        ({"tax": {"base": "Wage"}}, ['"wages" or "profits"', "Did you mean 'wages'"]),
        ({"tax": {"brackets": []}}, ["a list of 1 to 3"]),
        ({"tax": 3}, ["Its keys: rate, base, brackets"]),
        ({"years": 2.5}, ["a whole number at least 1 and at most 100"]),
    ],
)
def test_errors_name_key_range_and_spelling(values, parts):
    with pytest.raises(InputError) as error:
        Policy(**values)
    assert all(part in str(error.value) for part in parts), error.value


def test_parameters_are_frozen_and_replace_validates():
    tax = Tax()
    with pytest.raises(ValidationError):
        tax.rate = 0.3
    assert tax.replace(rate=0.3) == Tax(rate=0.3)
    with pytest.raises(InputError):
        tax.replace(rate=3)
