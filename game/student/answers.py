"""The six exercises, and the forms that their answers may take."""

from __future__ import annotations

import math
import reprlib
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Numbers: TypeAlias = tuple[float, ...]
Kind: TypeAlias = Literal["quaternion", "vector", "matrix"]


class Exercise(NamedTuple):
    """The signature of a function that a student may write."""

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

_COMPONENT_NAMES = {"quaternion": "xyzw", "vector": "xyz", "matrix": ""}
_MOST_ITEMS = 100  # no more are read from an answer, because it may be an endless generator


class BadAnswer(Exception):
    """An answer that cannot be used at all, as opposed to one that is a wrong rotation."""


def read_answer(answer: Any, kind: Kind) -> Numbers:
    """Convert an answer to finite floats, or raise BadAnswer.

    A quaternion becomes x, y, z, w, a vector becomes x, y, z, and a matrix becomes 16 numbers, column by column.
    """
    if answer is None:
        raise BadAnswer("returned None (is a `return` missing?)")
    names = _COMPONENT_NAMES[kind]
    if names and not isinstance(answer, np.ndarray) and all(hasattr(answer, name) for name in names):
        # A student's own class may store its components in any order, so read them by name.
        answer = [getattr(answer, name) for name in names]
    array = _as_array(answer, kind)
    if kind == "matrix" and array.shape in ((3, 3), (4, 4)):
        whole = np.identity(4)
        whole[: len(array), : len(array)] = array
        array = whole.T.ravel()
    if array.shape != (_SIZES[kind],):
        shape = " by ".join(map(str, array.shape))
        count = f"{shape} numbers" if shape else "1 number"
        raise BadAnswer(f"returned {count}, not {_WANTED[kind]}")
    numbers = tuple(array.tolist())
    if any(map(math.isnan, numbers)):
        raise BadAnswer("returned NaN")
    if any(map(math.isinf, numbers)):
        raise BadAnswer("returned infinity")
    if kind == "quaternion" and not any(numbers):
        raise BadAnswer("returned a zero quaternion, which is not a rotation")
    return numbers


def _as_array(answer: Any, kind: Kind) -> NDArray[np.float64]:
    try:
        items = answer if isinstance(answer, np.ndarray) else list(islice(answer, _MOST_ITEMS))
        array = np.array(items)
        if array.dtype.kind == "c":
            raise BadAnswer("returned a complex number (the root of a negative number?)")
        holds_text = array.dtype.kind in "SU"
        holds_none = array.dtype.kind == "O" and None in array.ravel().tolist()
        if holds_text or holds_none:  # numpy would convert "1" to 1.0, and None to NaN
            raise TypeError
        return array.astype(np.float64).squeeze()
    except (TypeError, ValueError) as error:
        if error.__traceback__ and error.__traceback__.tb_next:
            raise  # the error comes from inside the student's own generator
        raise BadAnswer(f"returned {reprlib.repr(answer)}, not {_WANTED[kind]}") from None
