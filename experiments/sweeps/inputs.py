"""The data files that scenarios name."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from olg.parameters import Parameters


def named_paths(value: Any, key: str = "") -> Iterator[tuple[str, Path]]:
    """Every path in a scenario under its dotted key."""
    if isinstance(value, Path):
        yield key, value
    elif isinstance(value, Parameters | tuple | list):
        for name, item in value if isinstance(value, Parameters) else enumerate(value):
            if isinstance(item, Path | Parameters | tuple | list):
                yield from named_paths(item, f"{key}.{name}".lstrip("."))


def files_under(paths: Iterable[Path]) -> list[Path]:
    """The files among the paths, and those inside the folders among them."""
    found = {file for path in paths for file in (path.rglob("*") if path.is_dir() else [path])}
    return sorted(file for file in found if file.is_file())
