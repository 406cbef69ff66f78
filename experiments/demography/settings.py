"""The `[demography]` section. Models subclass it to add keys or change the default country."""

from pydantic import Field, field_validator

from olg.demography import Demography, find_country, un_demography
from olg.parameters import Parameters


class DemographySettings(Parameters):
    """Where a scenario's population comes from."""

    country: str = Field("USA", description="ISO code or name of a country; `olg list --countries` shows them.")

    @field_validator("country")
    @classmethod
    def _known(cls, country: str) -> str:
        return find_country(country).code

    def load(self, last_year: int) -> Demography:
        """All ages, from the first year with data to `last_year`."""
        return un_demography(self.country, last_year)
