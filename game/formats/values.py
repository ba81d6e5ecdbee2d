"""Checks the names and numbers that a person types, with the same messages for every kind of file."""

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
    """Format a user's value for a message: short, on one line and with no control characters."""
    try:
        text = json.dumps(value, ensure_ascii=False, default=str)
    except (ValueError, RecursionError):
        return "a value too large to show"
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return printable(text)


def plain_name(text: str) -> str:
    """Make a name from a file safe to show, and normalise its accents and spaces so that equal names compare equal."""
    return printable(re.sub(r"\s", " ", unicodedata.normalize("NFC", text)))


def folded(name: str) -> str:
    """Return one spelling for variants such as "Half-Life", "half life" and "half_life"."""
    return unicodedata.normalize("NFKC", name).strip().lower().replace("-", "_").replace(" ", "_")


def known_name(value: object, names: Collection[str], kind: str) -> str:
    """Return the member of `names` that `value` spells, in any letter case.

    Otherwise raise an InputError with a suggestion. `kind` is the word for such a name in the message, such as "key".
    """
    if isinstance(value, str):
        spellings = {folded(name): name for name in names}
        if folded(value) in spellings:
            return spellings[folded(value)]
        similar = difflib.get_close_matches(folded(value[:_LONGEST_QUOTE]), spellings, n=1, cutoff=0.7)
        if similar:
            raise InputError(f'unknown {kind} {quoted(value)}. Did you mean "{spellings[similar[0]]}"?')
    raise InputError(f"unknown {kind} {quoted(value)}. Use one of: {', '.join(names)}.")


def number_between(value: object, low: float, high: float) -> float:
    """Return `value`, a number or its text, as a float. Raises InputError unless `low` <= value <= `high`."""
    value = _text_to_number(value)
    # NaN fails every comparison, so it is refused with the rest.
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(f"must be a number from {low:.10g} to {high:.10g}, not {quoted(value)}.")
    return float(value)


def check_version(value: object, newest: int) -> int:
    """Return a file's version number. Raises InputError unless it is a whole number from 1 to `newest`."""
    value = _text_to_number(value)
    known = range(1, newest + 1)
    listed = " or ".join(map(str, known))
    if isinstance(value, int | float) and not isinstance(value, bool):
        if value in known:
            return int(value)
        if value > newest:
            raise InputError(
                f"version {quoted(value)} is newer than this game, which reads version {listed}. Update slerpcam."
            )
    raise InputError(f"version must be the number {listed}, not {quoted(value)}.")


def _text_to_number(value: object) -> object:
    """Convert text such as "3" or "0.5" to a number. Any other value is returned unchanged."""
    if isinstance(value, str):
        with suppress(ValueError):
            return int(value)
        with suppress(ValueError):
            return float(value)
    return value
