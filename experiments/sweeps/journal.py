"""Finished points, kept beside the output folder until the sweep is complete."""

import hashlib
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path

from experiments.model import Scenario
from experiments.sweeps.inputs import files_under, named_paths
from experiments.sweeps.worker import Record
from olg import __version__
from olg.errors import InputError


def fingerprints() -> Callable[[Scenario], str]:
    """A function whose value changes with the toolkit's version, any parameter, or any data file."""

    @cache
    def stamps(path: Path) -> list[tuple[str, int, int]]:
        return [(str(file), file.stat().st_size, file.stat().st_mtime_ns) for file in files_under([path])]

    def fingerprint(scenario: Scenario) -> str:
        files = [stamps(path) for _, path in named_paths(scenario)]
        return hashlib.sha256(f"{__version__}{scenario.model_dump_json()}{files}".encode()).hexdigest()

    return fingerprint


class Journal:
    """Records by fingerprint, a JSON line each. Without a folder it lives in memory only."""

    def __init__(self, out: Path | None) -> None:
        self._path = out and out.parent / f".{out.name}.olg-sweep"
        self.records: dict[str, Record] = {}
        if self._path and self._path.is_file():
            for line in self._path.read_bytes().splitlines():
                try:
                    self.records.update(json.loads(line))
                except (ValueError, TypeError):
                    continue  # A line cut short by a kill.

    def add(self, key: str, record: Record) -> None:
        self.records[key] = record
        if self._path and record["status"] != "crashed":  # A crash may not recur.
            try:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._path.open("a", encoding="utf-8") as file:
                    file.write("\n" + json.dumps({key: record}))
            except OSError as error:
                raise InputError(f"Cannot write {self._path}: {error.strerror}.") from None

    def discard(self) -> None:
        if self._path:
            self._path.unlink(missing_ok=True)
