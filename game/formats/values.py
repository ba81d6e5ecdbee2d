"""Checks on the names and numbers that a person types, worded once for settings and replays."""

from __future__ import annotations

import difflib
import json
import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress

from game.formats.errors import InputError, printable

_LONGEST_QUOTE = 60


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put a file's or a key's name before the message of any InputError from the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def quoted(value: object) -> str:
    """A user's value for a message: short, on one line and with no control characters."""
    try:
        text = json.dumps(value, ensure_ascii=False, default=str)
    except (ValueError, RecursionError):
        return "a value too large to show"
    return printable(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def plain_name(text: str) -> str:
    """A name from a file, safe to show, and the same however its accents and spaces were stored."""
    return printable(re.sub(r"\s", " ", unicodedata.normalize("NFC", text)))


def folded(name: str) -> str:
    """One spelling for "Half-Life", "half life" and "half_life"."""
    return unicodedata.normalize("NFKC", name).strip().lower().replace("-", "_").replace(" ", "_")


def known_name(value: object, names: Collection[str], kind: str) -> str:
    """The one of `names` that `value` spells, in any letter case."""
    if isinstance(value, str):
        spellings = {folded(name): name for name in names}
        if folded(value) in spellings:
            return spellings[folded(value)]
        if close := difflib.get_close_matches(folded(value[:_LONGEST_QUOTE]), spellings, n=1, cutoff=0.7):
            raise InputError(f'unknown {kind} {quoted(value)}. Did you mean "{spellings[close[0]]}"?')
    raise InputError(f"unknown {kind} {quoted(value)}. Use one of: {', '.join(names)}.")


def number_between(value: object, low: float, high: float) -> float:
    value = _unquoted(value)
    # NaN fails every comparison, so it is refused with the rest.
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(f"must be a number from {low:.10g} to {high:.10g}, not {quoted(value)}.")
    return float(value)


def check_version(value: object, newest: int) -> int:
    """Every version from 1 to `newest` is read."""
    value, known = _unquoted(value), range(1, newest + 1)
    listed = " or ".join(map(str, known))
    if isinstance(value, int | float) and not isinstance(value, bool):
        if value in known:
            return int(value)
        if value > newest:
            raise InputError(
                f"version {quoted(value)} is newer than this game, which reads version {listed}. Update slerpcam."
            )
    raise InputError(f"version must be the number {listed}, not {quoted(value)}.")


def _unquoted(value: object) -> object:
    """A number may come as text, as everything on a command line does."""
    if isinstance(value, str):
        with suppress(ValueError):
            return int(value)
        with suppress(ValueError):
            return float(value)
    return value
