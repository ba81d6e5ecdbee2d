"""Reading the text that a lecturer has typed."""

from __future__ import annotations

import unicodedata
from typing import Any

from game.formats.errors import InputError, printable
from game.formats.values import quoted

LONGEST_TEXT = 500  # characters
KEPT_CONTROLS = "\n\u200c\u200d"  # a line break, and the two joiners, which are part of some words' spelling
DROPPED_CONTROLS = "\xad\u200b\ufeff"  # a soft hyphen, a zero-width space and a byte-order mark


def read_text(table: dict[str, Any], key: str, longest: int = LONGEST_TEXT) -> str:
    """Return the text of an optional key, or "" if the key is absent."""
    return clean_text(table.get(key, ""), key, longest)


def clean_text(value: object, name: str, longest: int) -> str:
    """Return a string or a number as text that is safe to print. `name` is for error messages."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{name} must be text in quotation marks, not {quoted(value)}.")
    text = value if isinstance(value, str) else quoted(value)
    text = unicodedata.normalize("NFC", text).strip()
    if len(text) > longest:
        raise InputError(f"{name} has {len(text):,} characters, and there is room for {longest:,}.")
    return "".join(map(_clean_character, text))


def _clean_character(character: str) -> str:
    if character in KEPT_CONTROLS:
        return character
    if character in DROPPED_CONTROLS:
        return ""
    if character.isspace():
        return " "
    return printable(character)
