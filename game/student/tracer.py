"""Finding the line that caused a bad answer, by tracing a student's function as a debugger would."""

from __future__ import annotations

import ast
import linecache
import math
import sys
from collections.abc import Callable, Iterable
from types import FrameType
from typing import Any, NamedTuple

import numpy as np


class Line(NamedTuple):
    """A line in a source file."""

    filename: str
    number: int


class LineTracer:
    """Finds the line that first put NaN or infinity in a variable, and the line that returned."""

    def __init__(self, files: set[str], look_for_nan: bool) -> None:
        self.first_nan: Line | None = None
        self.last_return: Line | None = None
        self._files = files  # only these are traced
        self._look_for_nan = look_for_nan
        self._previous_line: dict[FrameType, int] = {}  # the line that each call has just run

    def trace(self, work: Callable[[], Any]) -> None:
        """Run `work()`, and fill in `first_nan` and `last_return`."""
        before = sys.gettrace()
        sys.settrace(self._on_event)
        try:
            work()
        finally:
            sys.settrace(before)

    def _on_event(self, frame: FrameType, event: str, returned: Any) -> Any:
        filename = frame.f_code.co_filename
        if filename not in self._files:
            return None
        is_searching = self._look_for_nan and self.first_nan is None and frame in self._previous_line
        if is_searching and any(map(_holds_nan, (returned, *frame.f_locals.values()))):
            self.first_nan = Line(filename, self._previous_line[frame])
        self._previous_line[frame] = frame.f_lineno
        if event == "return":
            self.last_return = Line(filename, frame.f_lineno)
        return self._on_event


def looping_line(stack: list[Line]) -> Line:
    """Return the loop that code was stopped in. `stack` has the current line of each call, outermost first.

    The line that was running is a matter of chance, but the outermost loop around it is the same on every run.
    """
    for kind in (ast.While, ast.For):  # a `while` is the more likely to be endless
        for line in stack:
            for node in _nodes_in(line.filename):
                if isinstance(node, kind) and node.lineno <= line.number <= (node.end_lineno or 0):
                    return Line(line.filename, node.lineno)
    return stack[0]


def _nodes_in(filename: str) -> Iterable[ast.AST]:
    try:
        return ast.walk(ast.parse("".join(linecache.getlines(filename))))
    except (SyntaxError, ValueError):
        return ()


def _holds_nan(value: object) -> bool:
    if isinstance(value, np.ndarray | np.floating):
        return value.dtype.kind == "f" and not np.isfinite(value).all()
    if isinstance(value, tuple | list):
        return any(isinstance(each, float | np.floating) and not math.isfinite(each) for each in value)
    return isinstance(value, float) and not math.isfinite(value)
