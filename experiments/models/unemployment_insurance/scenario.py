"""The keys of an unemployment insurance scenario."""

from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from experiments.model import Scenario
from lifecycle.job_search import JobSearchEconomy, Policy
from lifecycle.job_search.instruments import Instruments
from lifecycle.job_search.optimal import MOST_FREE_KNOTS
from olg.data import ReadOptions
from olg.errors import InputError
from olg.parameters import Parameters


class Optimisation(Parameters):
    instruments: Instruments | None = Field(
        None, description="What to choose so as to maximise an entrant's expected utility. If left out, nothing."
    )
    knots: int = Field(
        5, ge=2, le=MOST_FREE_KNOTS, description="Evenly spaced ages at which a rate that depends on age is chosen."
    )
    hold_redistribution: bool = Field(
        False, description="Keep what each type pays net into each programme as it is under the given policy."
    )

    @model_validator(mode="after")
    def _something_to_choose(self) -> Self:
        if self.hold_redistribution and self.instruments is None:
            raise InputError("hold_redistribution needs instruments to choose.")
        return self


class Profiles(Parameters):
    file: Path | None = Field(None, description="A table with the columns type, age, wage and unemployment_rate.")
    wage_unit: float = Field(
        1.0, gt=0, le=1e12, description="The wage in that file that counts as one, such as the mean wage of entrants."
    )
    read: ReadOptions = Field(ReadOptions(), description="How to read an ambiguous file.")


class _Choices(Scenario):
    policy: Policy = Field(Policy(), description="The benefit rule, and the base of an optimisation.")
    optimisation: Optimisation = Field(Optimisation(), description="The search for a better benefit rule.")


class InsuranceScenario(JobSearchEconomy, _Choices):
    """A scenario is an economy too, so it can be solved and optimised directly."""

    data: Profiles = Field(Profiles(), description="Observed profiles for `olg calibrate`; a run ignores them.")

    @model_validator(mode="after")
    def _policy_fits_types(self) -> Self:
        self.policy.require_types(len(self.types.shares))
        return self
