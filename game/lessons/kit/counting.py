"""What a formula costs, counted in its own source."""

from __future__ import annotations

import ast
import inspect
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple


class Cost(NamedTuple):
    multiplications: int
    additions: int  # and subtractions
    scalings: int  # by a written number such as 2, which the usual counts leave out

    def times(self, count: int) -> Cost:
        return Cost(*(each * count for each in self))


@cache
def cost_of(function: Callable[..., Any]) -> Cost:
    """The arithmetic that `function` spells out, leaving aside its `if` statements and whatever it calls."""
    definition = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    assert isinstance(definition, ast.FunctionDef)
    statements = [each for each in definition.body if not isinstance(each, ast.If)]
    operations = [node for each in statements for node in ast.walk(each) if isinstance(node, ast.BinOp)]
    products = [each for each in operations if isinstance(each.op, ast.Mult | ast.Div)]
    scalings = sum(isinstance(each.left, ast.Constant) or isinstance(each.right, ast.Constant) for each in products)
    return Cost(len(products) - scalings, len(operations) - len(products), scalings)


def matrix_times_vector(m: list[list[float]], x: float, y: float, z: float) -> tuple[float, float, float]:
    """Spelt out, so that it can be counted. A product of two matrices is this for each of three columns."""
    (a, b, c), (d, e, f), (g, h, i) = m
    return a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z
