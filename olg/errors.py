"""The errors users see, and helpers that word them."""

import difflib
from collections.abc import Iterable


class OlgError(Exception):
    """Base of every error the toolkit raises on purpose."""


class InputError(OlgError, ValueError):
    """A parameter, scenario or data file is invalid. The command exits with status 2."""


class UnknownKeyError(InputError):
    """A key that the parameter set does not have."""


class SolutionError(OlgError):
    """The input is valid, but no solution passes the checks. The command exits with status 3."""


def did_you_mean(given: str, choices: Iterable[str], cutoff: float = 0.5) -> str:
    """A sentence, with a leading space, naming the choice spelled most like `given`; empty if none is close."""
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = difflib.get_close_matches(given.casefold()[:200], by_folded, n=1, cutoff=cutoff)
    return f" Did you mean {by_folded[matches[0]]!r}?" if matches else ""


def listed(names: Iterable[object], most: int = 25) -> str:
    """Names for a message, cut short if there are many."""
    texts = [str(name)[:80] for name in names]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")


def is_interrupt(error: BaseException | None) -> bool:
    """Ctrl-C while a kernel returns its arrays surfaces as a SystemError caused by the interrupt."""
    return error is not None and (isinstance(error, KeyboardInterrupt) or is_interrupt(error.__cause__))
