"""Breaks text into lines, and each line into runs of one style.

The text may contain three kinds of markup: a coloured part, written {orange:θ}; an exponent, written 2^(-dt / h); and
Unicode superscripts and subscripts, as in q⁻¹ and q₀.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, cast, get_args

from game.ui.theme import Ink

# As multiples of the text height.
LINE = 1.12  # the distance from one line to the next
SMALL = 0.68  # the size of a superscript or a subscript
SUPERSCRIPT_DROP = -0.04
SUBSCRIPT_DROP = 0.4

# None of the fonts has all of these, so ordinary characters are drawn small, and raised or lowered.
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵀᵗ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢₜₓ"
_ORDINARY = str.maketrans(_RAISED + _LOWERED, "0123456789+−()nTt" + "0123456789+−nitx")
# Matches {colour:text}. The two groups are the colour and the text.
_COLOURED = re.compile(rf"\{{({'|'.join(get_args(Ink))}):([^{{}}]*)\}}")
# Matches an exponent, superscripts, subscripts, a line break, spaces, ordinary characters, or a lone ^.
_PIECES = re.compile(rf"\^\([^()]+\)|[{_RAISED}]+|[{_LOWERED}]+|\n| +|[^{_RAISED}{_LOWERED} \n^]+|\^")
_JOINER = "\u2060"  # an invisible character that stops its neighbours from being read as markup
# Matches one line that has no markup and does not end with a space.
_PLAIN = re.compile(rf"[^{_RAISED}{_LOWERED}{_JOINER}\n{{^]*[^{_RAISED}{_LOWERED}{_JOINER}\n{{^ ]")


class Run(NamedTuple):
    """A piece of text in one style."""

    text: str
    colour: Ink | None  # None for the default colour
    size: float  # as a multiple of the text height
    drop: float  # the distance below the top of the line, as a multiple of the text height
    x: float = 0.0  # the distance from the start of the line


class Line(NamedTuple):
    """One line of text, and its width."""

    runs: list[Run]
    width: float


def as_typed(text: str) -> str:
    """Escape a user's text, so that {x:y} and ^(z) are drawn literally."""
    return text.replace("{", "{" + _JOINER).replace("^(", f"^{_JOINER}(")


def with_exponents(text: str) -> str:
    """Escape a user's formula, so that {x:y} is drawn literally, but ^(z) is an exponent."""
    return text.replace("{", "{" + _JOINER)


def without_markup(text: str) -> str:
    """Remove the colour markup, and the escapes that `as_typed` adds."""
    return _COLOURED.sub(r"\2", text).replace(_JOINER, "")


def typeset(text: str, width_of: Callable[[str, float], float], wrap: float) -> list[Line]:
    """Break text at spaces into lines no wider than `wrap`. A single word that is wider is not broken.

    `width_of(text, size)` must return the width of some text at a relative size.
    """
    if _PLAIN.fullmatch(text):  # A fast path for numbers, which change in every frame.
        width = width_of(text, 1.0)
        if width <= wrap:
            return [Line([Run(text, None, 1.0, 0.0)], width)]

    lines = [Line([], 0.0)]
    for space, word in _words(text):
        runs = word
        if space == "\n":
            lines.append(Line([], 0.0))
        elif space and word:
            runs = [Run(space, word[0].colour, 1.0, 0.0), *word]
        longer = _extended(lines[-1], runs, width_of)
        if longer.width > wrap and lines[-1].runs:
            lines.append(_extended(Line([], 0.0), word, width_of))
        else:
            lines[-1] = longer
    return lines


def _have_same_style(first: Run, second: Run) -> bool:
    return first.colour == second.colour and first.size == second.size and first.drop == second.drop


def _extended(line: Line, more: list[Run], width_of: Callable[[str, float], float]) -> Line:
    """Return the line with more runs added. Neighbouring runs of the same style are joined."""
    runs = list(line.runs)
    width = line.width
    for run in more:
        if runs and _have_same_style(runs[-1], run):
            runs[-1] = runs[-1]._replace(text=runs[-1].text + run.text)
        else:
            runs.append(run._replace(x=width))
        width = runs[-1].x + width_of(runs[-1].text, run.size)
    return Line(runs, width)


def _words(text: str) -> Iterator[tuple[str, list[Run]]]:
    """Yield the white space before each word, and the word's runs."""
    space = ""
    word: list[Run] = []
    for part, colour in _coloured_parts(text):
        for piece in _PIECES.findall(part):
            if piece[0] in " \n":
                yield space, word
                space = piece
                word = []
            else:
                word.append(_run_of(piece, colour))
    yield space, word


def _coloured_parts(text: str) -> Iterator[tuple[str, Ink | None]]:
    """Split text at its colour markup, and yield each part with its colour."""
    position = 0
    for match in _COLOURED.finditer(text):
        colour, coloured_text = match.groups()
        yield text[position : match.start()], None
        yield coloured_text, cast(Ink, colour)
        position = match.end()
    yield text[position:], None


def _run_of(piece: str, colour: Ink | None) -> Run:
    if piece.startswith("^("):
        exponent = piece.removeprefix("^(").removesuffix(")")
        return Run(exponent, colour, SMALL, SUPERSCRIPT_DROP)
    if piece[0] in _RAISED:
        return Run(piece.translate(_ORDINARY), colour, SMALL, SUPERSCRIPT_DROP)
    if piece[0] in _LOWERED:
        return Run(piece.translate(_ORDINARY), colour, SMALL, SUBSCRIPT_DROP)
    return Run(piece.replace(_JOINER, ""), colour, 1.0, 0.0)
