"""Multi-sector models."""
