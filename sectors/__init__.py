"""Multi-sector models. Each subpackage is imported on its own."""
