"""Parses JSON as people type and paste it: with comments, trailing commas, no-break spaces or a Markdown fence."""

from __future__ import annotations

import json
import re
from typing import Any

# Each pattern also matches whole strings, so that a comment sign or a comma inside a string is not changed.
_STRING = r'(?P<string>"(?:[^"\\]++|\\.)*+"?)'
_NOT_JSON = re.compile(_STRING + r"|(?://|#|```)[^\n]*|/\*.*?(?:\*/|\Z)|\xa0", re.DOTALL)
_TRAILING_COMMA = re.compile(_STRING + r"|,(?=\s*+[\]}])", re.DOTALL)


def parse_json(text: str, **hooks: Any) -> object:
    """Parse JSON like `json.loads`, but tolerantly. The line and column in an error refer to the original text."""
    try:
        return json.loads(text, **hooks)
    except json.JSONDecodeError as error:
        may_be_tolerated = text.startswith(tuple("/#`\xa0,]}"), error.pos)
        if not may_be_tolerated:
            raise
    text = _NOT_JSON.sub(_blank_unless_string, text)
    text = _TRAILING_COMMA.sub(_blank_unless_string, text)
    return json.loads(text, **hooks)


def count_values(text: str) -> int:
    """Estimate how many values `text` holds, without parsing it."""
    return text.count(",") + text.count("[") + text.count("{")


def _blank_unless_string(match: re.Match[str]) -> str:
    """Replace a match by spaces, and keep its line breaks, so that the rest of the text does not move."""
    if match["string"]:
        return match["string"]
    return re.sub(".", " ", match[0])
