"""Result folders: replaced whole or not at all, and never written over anything else."""

import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from olg import __version__
from olg.data.clean_files import EXACT_FLOATS
from olg.errors import InputError

FORMAT = 1
SUMMARY = "summary.json"
_FORMULA = r"^('*[\s]*[=+\-@]|'*[\t\r])"

Folder = str | os.PathLike[str]


def read_summary(folder: Path) -> dict[str, Any] | None:
    """The summary of a folder that this toolkit wrote, else None."""
    try:
        summary = json.loads((folder / SUMMARY).read_text("utf-8-sig"))
    except (OSError, ValueError):
        return None
    ours = isinstance(summary, dict) and {"format", "version", "kind", "files"} <= summary.keys()
    return summary if ours else None


def require_replaceable(folder: Folder) -> Path:
    """The folder's real path, if it is new, empty or an earlier result. Call it before long work."""
    path = Path(os.path.realpath(folder))
    try:
        if not path.exists() and _backup(path).is_dir():  # An earlier swap was killed between its two renames.
            _backup(path).rename(path)
        if path.exists() and not (path.is_dir() and (read_summary(path) or not any(path.iterdir()))):
            raise InputError(f"{folder} exists and is not an olg result, so it is left alone. Choose another --out.")
        if Path.cwd().is_relative_to(path):
            raise InputError(f"{folder} holds the working directory and cannot be replaced. Choose another --out.")
        parent = next(parent for parent in path.parents if parent.exists())
        if not (parent.is_dir() and os.access(parent, os.W_OK)):
            raise InputError(f"Cannot write {folder}: {parent} is not a writable folder. Choose another --out.")
    except OSError as error:
        raise InputError(f"Cannot write {folder}: {error.strerror}.") from None
    return path


@contextmanager
def result_folder(folder: Folder, kind: str, summary: Mapping[str, Any]) -> Iterator[Path]:
    """Yield an empty folder to fill, then add the summary and swap it into place.

    Files that the user put into the earlier result are kept.
    """
    path = require_replaceable(folder)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=f".{path.name}.partial-", dir=path.parent) as scratch:
            draft = Path(scratch, "result")
            draft.mkdir()
            yield draft
            files = sorted(file.relative_to(draft).as_posix() for file in draft.rglob("*") if file.is_file())
            whole = {"format": FORMAT, "version": __version__, "kind": kind, **summary, "files": files}
            (draft / SUMMARY).write_text(json.dumps(whole, indent=2, allow_nan=False) + "\n", "utf-8")
            _keep_foreign_files(require_replaceable(path), draft)
            _swap(draft, path)
    except OSError as error:
        raise InputError(f"Cannot write {folder}: {error.strerror or error}.") from None


def write_tables(folder: Path, tables: Mapping[str, pd.DataFrame]) -> None:
    (folder / "tables").mkdir(exist_ok=True)
    for name, table in tables.items():
        write_csv(table, folder / "tables" / f"{name}.csv")


def write_csv(table: pd.DataFrame, target: Any) -> None:
    """Write to a path or stream. Text that a spreadsheet would take for a formula gets a leading apostrophe."""
    _edit_text(table, _FORMULA, r"'\1").to_csv(target, index=False, lineterminator="\n", encoding="utf-8")


def read_csv(path: Path, text_columns: list[str]) -> pd.DataFrame:
    """Read back what `write_csv` wrote."""
    text = {name: str for column in text_columns for name in (column, f"'{column}")}
    table = pd.read_csv(path, dtype=text, keep_default_na=False, na_values=[""], **EXACT_FLOATS)
    return _edit_text(table, "^'" + _FORMULA[1:], r"\1")


def text_columns(table: pd.DataFrame) -> list[str]:
    return [name for name in table.columns if not pd.api.types.is_numeric_dtype(table[name])]


def _edit_text(table: pd.DataFrame, pattern: str, replacement: str) -> pd.DataFrame:
    edited = table.copy(deep=False)
    for name in text_columns(table):
        risky = [cell for cell in table[name].unique() if isinstance(cell, str) and re.match(pattern, cell)]
        if risky:
            column = table[name].astype(object) if table[name].dtype == "category" else table[name]
            edits = {cell: re.sub(pattern, replacement, cell) for cell in risky}
            edited[name] = column.where(~column.isin(risky), column.map(edits))
    return edited.set_axis(table.columns.astype(str).str.replace(pattern, replacement, regex=True), axis=1)


def _keep_foreign_files(earlier: Path, draft: Path) -> None:
    summary = read_summary(earlier)
    if summary is None:
        return
    ours = {SUMMARY, *summary["files"]}
    for file in earlier.rglob("*"):
        name = file.relative_to(earlier).as_posix()
        if name in ours or (file.is_dir() and not file.is_symlink()):
            continue
        if os.path.lexists(draft / name):
            raise InputError(f"{file} was not written by olg and would be replaced. Move it, or choose another --out.")
        (draft / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(file, draft / name, follow_symlinks=False)


def _swap(draft: Path, path: Path) -> None:
    backup = _backup(path)
    shutil.rmtree(backup, ignore_errors=True)
    try:
        if path.exists():
            path.rename(backup)
        draft.rename(path)
    finally:
        if backup.exists() and not path.exists():
            backup.rename(path)
    shutil.rmtree(backup, ignore_errors=True)


def _backup(path: Path) -> Path:
    return path.parent / f".{path.name}.olg-previous"
