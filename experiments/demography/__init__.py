"""The `[demography]` section that scenarios share, and its tables and figures."""
