"""Mismatch between searchers and vacancies across sectors or regions (Heiler 2026, chapter 3)."""

from sectors.mismatch.analysis import Mismatch, measure_mismatch
from sectors.mismatch.settings import MismatchSettings
from sectors.mismatch.synthetic import synthetic_panel

__all__ = ["Mismatch", "MismatchSettings", "measure_mismatch", "synthetic_panel"]
