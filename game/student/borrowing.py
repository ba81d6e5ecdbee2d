"""Recognising code that a student did not write: a copy of the game's own function, or a classmate's file."""

from __future__ import annotations

import ast
import inspect
import linecache
import os
import textwrap
from collections.abc import Callable, Iterable
from functools import cache
from types import CodeType
from typing import Any

from game.student.source import StudentFile

CALLS_THE_GAME = "calls the game's own"
COPIES_THE_GAME = "is an unchanged copy of the game's own"
CALLS_A_CLASSMATE = "calls code in another student's file"


def how_borrowed(file: StudentFile, called: Iterable[CodeType], original: Callable[..., Any]) -> str:
    """Say how an answer was borrowed, or return "" if it was not.

    `called` is every function that ran for the answer, and `original` is the game's function for the same task.
    """
    called = list(called)
    if any(os.path.realpath(name) in file.classmates_files for name in {code.co_filename for code in called}):
        return CALLS_A_CLASSMATE
    for code in called:
        if code.co_filename in file.runner.own_files:
            source = "".join(linecache.getlines(code.co_filename))
            if _fingerprints(source).get(code.co_firstlineno) == fingerprint_of(original):
                return COPIES_THE_GAME
    return ""


@cache
def fingerprint_of(function: Callable[..., Any]) -> str:
    """Return the fingerprint of one of the game's functions. See `_fingerprint`."""
    return _fingerprints(textwrap.dedent(inspect.getsource(function)))[1]


@cache
def _fingerprints(source: str) -> dict[int, str]:
    """Return the fingerprint of each function in `source`, by its first line."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return {}
    definitions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    return {_first_line(node): _fingerprint(node) for node in definitions}


def _first_line(definition: ast.FunctionDef) -> int:
    return definition.decorator_list[0].lineno if definition.decorator_list else definition.lineno


def _fingerprint(definition: ast.FunctionDef) -> str:
    """Describe a function's body, ignoring its docstring, comments, layout and the names of its variables."""
    body = definition.body[1:] if ast.get_docstring(definition) is not None else definition.body
    nodes = [node for statement in body for node in ast.walk(statement)]
    variables = {argument.arg for argument in definition.args.args}
    variables |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    numbers: dict[str, int] = {}  # each variable is numbered in the order of its first use
    words = []
    for node in nodes:
        words.append(type(node).__name__)
        match node:
            case ast.Name(id=name) if name in variables:
                words.append(str(numbers.setdefault(name, len(numbers))))
            case ast.Name(id=name) | ast.Attribute(attr=name):
                words.append(name)
            case ast.Constant(value=value):
                words.append(ascii(value))
    return " ".join(words)
