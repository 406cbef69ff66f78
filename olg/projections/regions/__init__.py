"""Long-run projection of a nation and its regions (Holtemöller, Irrek and Schultz 2012)."""

from olg.projections.regions.accounting import average_growth
from olg.projections.regions.federation import Federation
from olg.projections.regions.nation import NationalModel
from olg.projections.regions.projection import FederalProjection, RegionalModel, project_federation

__all__ = ["FederalProjection", "Federation", "NationalModel", "RegionalModel", "average_growth", "project_federation"]
