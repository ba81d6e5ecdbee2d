"""Reading a function's real source code from its module, so that a slide can show it."""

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

_TOKENS = re.compile(
    r"""
      \#.*                      # a comment
    | "[^"]*" | '[^']*'         # a string
    | [A-Za-z_]\w*\(?           # a name, with its bracket if it is called
    | \d[\d.]*(?:e-?\d+)?       # a number
    | \s+
    | .
    """,
    re.VERBOSE,
)
_CONTROL_FLOW = re.compile(r"\s*(if|elif|else|raise|return)\b")
_BODY_INDENT = 4


class SourceLine(NamedTuple):
    """One line of source code."""

    number: int  # in its file, from 1
    text: str
    marked: bool  # whether it is highlighted


class ColouredRun(NamedTuple):
    """A part of a line of code that has one colour."""

    column: int  # where it starts, from 0
    text: str
    colour: Ink


class Code:
    """The source of a function or a class, in which each line that contains any of `marks` is highlighted.

    The slide shows the highlighted lines, and the key C shows the whole function.
    """

    is_on_slide = True

    def __init__(self, function: Callable[..., Any], *marks: str) -> None:
        self.function = inspect.unwrap(function)  # without decorators such as @cache
        self.marks = marks

    @property
    def place(self) -> str:
        """The file and the name, such as "game/quat.py: slerp"."""
        return f"{self.function.__module__.replace('.', '/')}.py: {self.function.__qualname__}"

    @property
    def is_wrong(self) -> bool:
        """Whether the docstring starts with "Wrong". The slide then warns students not to copy the code."""
        return (self.function.__doc__ or "").startswith("Wrong")

    def lines(self) -> list[SourceLine]:
        """Return every line except the docstring, the decorators and blank lines."""
        lines = []
        for number, text in _numbered_lines(self.function):
            lines.append(SourceLine(number, text, marked=any(mark in text for mark in self.marks)))
        return lines

    def excerpt(self, count: int) -> list[SourceLine]:
        """Return all the marked lines, and enough of the lines nearest to them to make `count`."""
        return _excerpt(self.function, self.marks, count)

    def missing_marks(self) -> list[str]:
        """Return the marks that are on no line. This happens when the function is edited and the lesson is not."""
        return [mark for mark in self.marks if not any(mark in line.text for line in self.lines())]


class CodeOnRequest(Code):
    """Code that stays off the slide until the presenter presses C. Use it where the formula already says enough."""

    is_on_slide = False


@cache
def coloured(line: str) -> list[ColouredRun]:
    """Split a line of Python into runs of one colour, for syntax highlighting."""
    runs: list[ColouredRun] = []

    def add(column: int, text: str, colour: Ink) -> None:
        continues_last_run = bool(runs) and (runs[-1].colour == colour or not text.strip())
        if continues_last_run:
            runs[-1] = runs[-1]._replace(text=runs[-1].text + text)
        else:
            runs.append(ColouredRun(column, text, colour))

    for match in _TOKENS.finditer(line):
        token = match[0]
        if _is_call(token):  # the name is coloured, but its bracket is not
            add(match.start(), token[:-1], _colour(token))
            add(match.end() - 1, "(", "text")
        else:
            add(match.start(), token, _colour(token))
    return runs


def _is_call(token: str) -> bool:
    return len(token) > 1 and token.endswith("(")


def _colour(token: str) -> Ink:
    if token[0] == "#":
        return "dim"
    if token[0] in "\"'":
        return "green"
    if token[0].isdigit():
        return "orange"
    if keyword.iskeyword(token):
        return "purple"
    return "blue" if _is_call(token) else "text"


@cache
def _excerpt(function: Callable[..., Any], marks: tuple[str, ...], count: int) -> list[SourceLine]:
    lines = Code(function, *marks).lines()
    marked = [index for index, line in enumerate(lines) if line.marked]
    if not marked:
        marked = [0]  # show the start of the function

    # Part of an `if` statement would mislead, so unmarked control flow and more deeply nested lines are skipped.
    deepest = max(_BODY_INDENT, *(_indent(lines[index]) for index in marked))
    candidates = []
    for index, line in enumerate(lines):
        stands_alone = _indent(line) <= deepest and not _CONTROL_FLOW.match(line.text)
        if line.marked or stands_alone:
            candidates.append(index)

    def distance_to_a_mark(index: int) -> int:
        return min(abs(index - marked_index) for marked_index in marked)

    nearest = sorted(candidates, key=distance_to_a_mark)[: max(count, len(marked))]
    return [lines[index] for index in sorted(nearest)]


def _indent(line: SourceLine) -> int:
    return len(line.text) - len(line.text.lstrip())


@cache
def _numbered_lines(function: Callable[..., Any]) -> list[tuple[int, str]]:
    """Return the line number and the text of each line of code, with the definition moved to the left margin."""
    source_lines, first_number = inspect.getsourcelines(function)
    source = textwrap.dedent("".join(source_lines))
    definition = ast.parse(source).body[0]
    assert isinstance(definition, ast.FunctionDef | ast.ClassDef)

    docstring_lines = range(0)
    if ast.get_docstring(definition):
        docstring = definition.body[0]
        docstring_lines = range(docstring.lineno, (docstring.end_lineno or 0) + 1)

    lines = []
    for number, text in enumerate(source.splitlines(), start=1):
        is_decorator = number < definition.lineno
        if text.strip() and not is_decorator and number not in docstring_lines:
            lines.append((first_number + number - 1, text))
    return lines
