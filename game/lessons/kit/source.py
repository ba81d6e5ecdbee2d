"""The real source of a function, read from its module, for showing beside what it does."""

from __future__ import annotations

import ast
import inspect
import keyword
import re
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from game.ui.theme import Ink

_TOKENS = re.compile(r"""#.*|"[^"]*"|'[^']*'|[A-Za-z_]\w*\(?|\d[\d.]*(?:e-?\d+)?|\s+|.""")
_GUARD = re.compile(r"\s*(if|elif|else|raise|return)\b")


class SourceLine(NamedTuple):
    number: int
    text: str
    marked: bool


class Code:
    """A function or a class. Its lines that contain any of `marks` are highlighted."""

    def __init__(self, function: Callable[..., Any], *marks: str) -> None:
        self.function, self.marks = inspect.unwrap(function), marks

    @property
    def place(self) -> str:
        return f"{self.function.__module__.replace('.', '/')}.py: {self.function.__qualname__}"

    @property
    def is_wrong(self) -> bool:
        """A docstring that starts with "Wrong" is flagged on the screen, or a class would copy the mistake down."""
        return (self.function.__doc__ or "").startswith("Wrong")

    def lines(self) -> list[SourceLine]:
        """All but its docstring, decorators and blank lines."""
        return [SourceLine(at, text, any(mark in text for mark in self.marks)) for at, text in _read(self.function)]

    def excerpt(self, count: int) -> list[SourceLine]:
        """`count` lines, or more if more are marked: the marked ones, and those nearest to them."""
        return _excerpt(self.function, self.marks, count)

    def missing_marks(self) -> list[str]:
        """Those that the function no longer contains."""
        return [mark for mark in self.marks if not any(mark in line.text for line in self.lines())]


@cache
def _excerpt(function: Callable[..., Any], marks: tuple[str, ...], count: int) -> list[SourceLine]:
    lines = Code(function, *marks).lines()
    marked = [index for index, line in enumerate(lines) if line.marked] or [0]
    # Half of a guard, such as a `raise` or any other line without its `if`, would only mislead.
    depths = [len(line.text) - len(line.text.lstrip()) for line in lines]
    deepest = max(4, *(depths[at] for at in marked))
    context = [
        at for at, line in enumerate(lines) if line.marked or (depths[at] <= deepest and not _GUARD.match(line.text))
    ]
    nearest = sorted(context, key=lambda index: min(abs(index - each) for each in marked))
    return [lines[index] for index in sorted(nearest[: max(count, len(marked))])]


@cache
def coloured(line: str) -> list[tuple[int, str, Ink]]:
    """Runs of one colour, each with the column at which it starts."""
    runs: list[tuple[int, str, Ink]] = []
    for match in _TOKENS.finditer(line):
        word = match[0].removesuffix("(") or "("
        for column, text, colour in ((0, word, _colour(match[0])), (len(word), match[0][len(word) :], _colour("("))):
            if runs and (runs[-1][2] == colour or not text.strip()):
                runs[-1] = runs[-1][0], runs[-1][1] + text, runs[-1][2]
            else:
                runs.append((match.start() + column, text, colour))
    return runs


def _colour(token: str) -> Ink:
    if token[0] == "#":
        return "dim"
    if token[0] in "\"'":
        return "green"
    if token[0].isdigit():
        return "orange"
    if keyword.iskeyword(token):
        return "purple"
    return "blue" if len(token) > 1 and token.endswith("(") else "text"


@cache
def _read(function: Callable[..., Any]) -> list[tuple[int, str]]:
    lines, first = inspect.getsourcelines(function)
    source = textwrap.dedent("".join(lines))
    definition = ast.parse(source).body[0]
    assert isinstance(definition, ast.FunctionDef | ast.ClassDef)
    opening = definition.body[0]
    docstring = range(opening.lineno, (opening.end_lineno or 0) + 1) if ast.get_docstring(definition) else range(0)
    return [
        (first + number - 1, text)
        for number, text in enumerate(source.splitlines(), start=1)
        if text.strip() and number >= definition.lineno and number not in docstring
    ]
