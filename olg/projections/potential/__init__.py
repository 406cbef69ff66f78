"""Potential output from filtered inputs, draw by draw (Ochsner, Other, Thiel and Zuber 2024)."""

from olg.projections.potential.accounts import Accounts
from olg.projections.potential.production import Production, project_potential
from olg.projections.potential.projection import Projection

__all__ = ["Accounts", "Production", "Projection", "project_potential"]
