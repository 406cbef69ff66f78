"""The numbers that Iseringhausen and Vierke (2018) print in tables 2 to 4, A-2 and A-3."""

from pathlib import Path

import pandas as pd

UNIT_ROOTS = {
    "growth": {"constant": (21, 339.85), "trend": (22, 398.33)},
    "age": {"constant": (1, 33.31), "trend": (2, 126.21)},
    "openness": {"constant": (2, 23.76), "trend": (1, 67.25)},
    "government_size": {"constant": (1, 61.35), "trend": (1, 43.78)},
    "capital_tax": {"constant": (1, 53.58), "trend": (0, 38.91)},
    "consumption_tax": {"constant": (2, 63.83), "trend": (0, 42.76)},
    "labour_tax": {"constant": (5, 71.32), "trend": (1, 36.52)},
}
"""Countries that reject a unit root at 5 %, and the Maddala-Wu statistic."""

INCLUSION = {
    "AUS": (0.90, 0.84, 0.54),
    "AUT": (0.61, 0.31, 0.34),
    "BEL": (0.13, 0.07, 0.08),
    "CAN": (0.08, 0.06, 0.08),
    "DNK": (0.12, 0.14, 0.07),
    "FIN": (0.81, 0.22, 0.21),
    "FRA": (0.12, 0.06, 0.07),
    "DEU": (0.53, 0.11, 0.15),
    "GRC": (0.80, 0.83, 1.00),
    "IRL": (0.07, 0.05, 0.06),
    "ITA": (1.00, 0.97, 0.57),
    "JPN": (1.00, 0.61, 0.53),
    "KOR": (0.11, 0.28, 0.59),
    "NLD": (0.68, 0.27, 0.06),
    "NZL": (1.00, 0.99, 0.26),
    "NOR": (0.06, 0.06, 0.07),
    "PRT": (0.96, 0.91, 0.07),
    "ESP": (0.15, 0.25, 0.10),
    "SWE": (0.62, 0.18, 0.07),
    "CHE": (0.78, 0.35, 0.11),
    "GBR": (0.98, 0.82, 0.10),
    "USA": (0.13, 0.09, 0.08),
}
"""Without covariates, with the age share alone, and with all covariates."""

COEFFICIENTS = {
    "pooled": {
        "age": (3.395, 0.439, 2.644, 4.103),
        "openness": (0.562, 0.165, 0.285, 0.826),
        "government_size": (5.990, 1.534, 3.451, 8.515),
        "capital_tax": (0.233, 0.488, -0.547, 1.065),
        "consumption_tax": (-2.008, 1.004, -3.747, -0.357),
        "labour_tax": (-2.985, 0.636, -4.062, -1.971),
    },
    "mean-group": {
        "age": (2.897, 0.690, 1.760, 4.030),
        "openness": (-0.359, 0.516, -1.199, 0.501),
        "government_size": (4.075, 1.713, 1.243, 6.926),
        "capital_tax": (-1.342, 0.889, -2.801, 0.116),
        "consumption_tax": (-1.941, 1.465, -4.325, 0.492),
        "labour_tax": (-1.565, 1.049, -3.326, 0.149),
    },
}
"""Median, standard deviation, 5th and 95th percentile."""


def monte_carlo_tables() -> pd.DataFrame:
    """Each cell rests on 2,000 replications."""
    return pd.read_csv(Path(__file__).with_name("printed_monte_carlo.csv"))
