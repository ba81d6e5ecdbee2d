"""Breaking text into lines and runs, with coloured parts, superscripts and subscripts."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, cast, get_args

from game.ui.theme import Ink

LINE = 1.12  # text heights from one line to the next
SMALL = 0.68  # the size of a superscript or a subscript
# No font that we have holds all of these, so ordinary characters are drawn small, and raised or lowered.
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵀᵗ", "₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢₜₓ"
_ORDINARY = str.maketrans(_RAISED + _LOWERED, "0123456789+−()nTt" + "0123456789+−nitx")
_COLOURED = re.compile(rf"\{{({'|'.join(get_args(Ink))}):([^{{}}]*)\}}")
_PIECES = re.compile(rf"\^\([^()]+\)|[{_RAISED}]+|[{_LOWERED}]+|\n| +|[^{_RAISED}{_LOWERED} \n^]+|\^")
_JOINER = "\u2060"  # never drawn, and it keeps what is either side of it from being read as markup
_PLAIN = re.compile(rf"[^{_RAISED}{_LOWERED}{_JOINER}\n{{^]*[^{_RAISED}{_LOWERED}{_JOINER}\n{{^ ]")


class Run(NamedTuple):
    text: str
    colour: Ink | None
    size: float  # this and `drop` are in text heights
    drop: float
    x: float = 0.0


class Line(NamedTuple):
    runs: list[Run]
    width: float


def as_typed(text: str) -> str:
    """A user's text, in which {x:y} and ^(z) are to be drawn just so."""
    return text.replace("{", "{" + _JOINER).replace("^(", f"^{_JOINER}(")


def without_markup(text: str) -> str:
    return _COLOURED.sub(r"\2", text).replace(_JOINER, "")


def typeset(text: str, width_of: Callable[[str, float], float], wrap: float) -> list[Line]:
    """`width_of(text, relative size)` measures. Lines break at spaces, to be no wider than `wrap` if they can."""
    if _PLAIN.fullmatch(text) and (width := width_of(text, 1.0)) <= wrap:  # as most readings are
        return [Line([Run(text, None, 1.0, 0.0)], width)]
    lines = [Line([], 0.0)]
    for gap, word in _words(text):
        if gap == "\n":
            lines.append(Line([], 0.0))
            gap = ""
        longer = _extended(lines[-1], [Run(gap, word[0].colour, 1.0, 0.0), *word] if gap and word else word, width_of)
        if longer.width > wrap and lines[-1].runs:
            lines.append(_extended(Line([], 0.0), word, width_of))
        else:
            lines[-1] = longer
    return lines


def _extended(line: Line, more: list[Run], width_of: Callable[[str, float], float]) -> Line:
    runs, width = list(line.runs), line.width
    for run in more:
        if runs and runs[-1][1:4] == run[1:4]:
            runs[-1] = runs[-1]._replace(text=runs[-1].text + run.text)
        else:
            runs.append(run._replace(x=width))
        width = runs[-1].x + width_of(runs[-1].text, run.size)
    return Line(runs, width)


def _words(text: str) -> Iterator[tuple[str, list[Run]]]:
    """Each word, with the white space before it."""
    parts = ["", *_COLOURED.split(text)]  # then: plain text, a colour, its text, plain text...
    gap, word = "", list[Run]()
    for index in range(1, len(parts)):
        if index % 3 == 2:
            continue
        colour = cast(Ink, parts[index - 1]) if index % 3 == 0 else None
        for piece in _PIECES.findall(parts[index]):
            if piece[0] in " \n":
                yield gap, word
                gap, word = piece, []
            elif piece.startswith("^("):  # an exponent of any letters, as in 2^(-dt / h)
                word.append(Run(piece[2:-1], colour, SMALL, -0.04))
            elif piece[0] in _RAISED + _LOWERED:
                word.append(Run(piece.translate(_ORDINARY), colour, SMALL, -0.04 if piece[0] in _RAISED else 0.4))
            else:
                word.append(Run(piece.replace(_JOINER, ""), colour, 1.0, 0.0))
    yield gap, word
