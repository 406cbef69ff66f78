"""Type names shared by all packages."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
IntArray = NDArray[np.integer[Any]]
BoolArray = NDArray[np.bool_]

Progress = Callable[[str], None]
"""Receives a short line on what is being computed. Numerical code never prints."""


def silent(message: str) -> None:
    """The default progress callback."""


def labelled(progress: Progress, label: str) -> Progress:
    """Report `label` now, and put it before every later message."""
    progress(label)
    return lambda message: progress(f"{label}: {message}")
