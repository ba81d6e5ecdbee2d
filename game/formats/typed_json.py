"""JSON as people type and paste it: with comments, a comma before ] or }, no-break spaces or a Markdown fence."""

from __future__ import annotations

import json
import re
from typing import Any

# Each pattern takes in whole strings, so that what is inside them is left alone.
_STRING = r'(?P<string>"(?:[^"\\]++|\\.)*+"?)'
_NOT_JSON = re.compile(_STRING + r"|(?://|#|```)[^\n]*|/\*.*?(?:\*/|\Z)|\xa0", re.DOTALL)
_LAST_COMMA = re.compile(_STRING + r"|,(?=\s*+[\]}])", re.DOTALL)


def parse_json(text: str, **hooks: Any) -> object:
    """As `json.loads`. The line and column in an error are those of the text as given."""
    try:
        return json.loads(text, **hooks)
    except json.JSONDecodeError as error:
        if not text.startswith(tuple("/#`\xa0,]}"), error.pos):
            raise
    return json.loads(_LAST_COMMA.sub(_blanked, _NOT_JSON.sub(_blanked, text)), **hooks)


def count_values(text: str) -> int:
    """About how many values `text` holds, found without making them."""
    return sum(map(text.count, ",[{"))


def _blanked(found: re.Match[str]) -> str:
    return found["string"] or re.sub(".", " ", found[0])
