"""The six exercises, and the forms that its answer may take."""

from __future__ import annotations

import math
import reprlib
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

Numbers: TypeAlias = tuple[float, ...]
Kind: TypeAlias = Literal["quaternion", "vector", "matrix"]


class Exercise(NamedTuple):
    parameters: tuple[str, ...]
    returns: Kind


EXERCISES = {
    "multiply": Exercise(("a", "b"), "quaternion"),
    "rotate": Exercise(("q", "v"), "vector"),
    "from_axis_angle": Exercise(("axis", "angle"), "quaternion"),
    "quat_to_matrix": Exercise(("q",), "matrix"),
    "matrix_to_quat": Exercise(("m",), "quaternion"),
    "slerp": Exercise(("a", "b", "t"), "quaternion"),
}

_SIZES = {"quaternion": 4, "vector": 3, "matrix": 16}
_WANTED = {"quaternion": "4 numbers (x, y, z, w)", "vector": "3 numbers (x, y, z)", "matrix": "16 numbers"}


class BadAnswer(Exception):
    """What was returned cannot be used at all, as opposed to being a wrong rotation."""


def read_answer(answer: Any, kind: Kind) -> Numbers:
    """Plain floats: x, y, z, w, or x, y, z, or a matrix column by column."""
    if answer is None:
        raise BadAnswer("returned None (is a `return` missing?)")
    names = {"quaternion": "xyzw", "vector": "xyz", "matrix": ""}[kind]
    if names and not isinstance(answer, np.ndarray) and all(hasattr(answer, name) for name in names):
        answer = [getattr(answer, name) for name in names]  # names settle the order, in a class of any design
    try:
        array = np.array(answer if isinstance(answer, np.ndarray) else list(islice(answer, 100)))
        if array.dtype.kind == "c":
            raise BadAnswer("returned a complex number (the root of a negative number?)")
        if array.dtype.kind in "SU" or (array.dtype.kind == "O" and None in array.ravel().tolist()):
            raise TypeError
        array = array.astype(np.float64).squeeze()
    except (TypeError, ValueError) as error:
        if error.__traceback__ and error.__traceback__.tb_next:
            raise  # from inside the student's own generator
        raise BadAnswer(f"returned {reprlib.repr(answer)}, not {_WANTED[kind]}") from None
    if kind == "matrix" and array.shape in ((3, 3), (4, 4)):
        whole = np.identity(4)
        whole[: len(array), : len(array)] = array
        array = whole.T.ravel()
    if array.shape != (_SIZES[kind],):
        shape = " by ".join(map(str, array.shape)) or "1"
        raise BadAnswer(f"returned {shape} number{'s' * (shape != '1')}, not {_WANTED[kind]}")
    numbers = tuple(array.tolist())
    if not all(map(math.isfinite, numbers)):
        raise BadAnswer("returned NaN" if any(map(math.isnan, numbers)) else "returned infinity")
    if kind == "quaternion" and not any(numbers):
        raise BadAnswer("returned a zero quaternion, which is no rotation")
    return numbers
