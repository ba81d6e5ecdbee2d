"""Counting the arithmetic operations in a function's source code."""

from __future__ import annotations

import ast
import inspect
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple


class Cost(NamedTuple):
    """The numbers of arithmetic operations in a formula."""

    multiplications: int  # includes divisions
    additions: int  # includes subtractions
    scalings: int  # multiplications by a constant such as 2, which published counts usually omit

    def times(self, count: int) -> Cost:
        """Return the cost of evaluating the formula `count` times."""
        return Cost(self.multiplications * count, self.additions * count, self.scalings * count)


@cache
def cost_of(function: Callable[..., Any]) -> Cost:
    """Count the operators in the source of `function`. Its `if` statements and the functions it calls are ignored."""
    definition = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    assert isinstance(definition, ast.FunctionDef)
    statements = [statement for statement in definition.body if not isinstance(statement, ast.If)]
    operations = [node for statement in statements for node in ast.walk(statement) if isinstance(node, ast.BinOp)]

    multiplications = 0
    additions = 0
    scalings = 0
    for operation in operations:
        if not isinstance(operation.op, ast.Mult | ast.Div):
            additions += 1
        elif isinstance(operation.left, ast.Constant) or isinstance(operation.right, ast.Constant):
            scalings += 1
        else:
            multiplications += 1
    return Cost(multiplications, additions, scalings)


def matrix_times_vector(m: list[list[float]], x: float, y: float, z: float) -> tuple[float, float, float]:
    """Multiply (x, y, z) by a 3x3 [row][column] matrix, with every operation written out for `cost_of`.

    A product of two matrices does this for each of three columns.
    """
    (a, b, c), (d, e, f), (g, h, i) = m
    return a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z
