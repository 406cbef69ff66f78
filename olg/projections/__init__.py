"""Potential output, regions, volatility, and the samplers they share."""
