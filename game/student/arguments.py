"""Other forms for the arguments, tried when a student's function can't work with an immutable Quat or Vec3."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from game.quat import Quat
from game.vec3 import Vec3


def _component(index: int) -> property:
    return property(lambda self: self[index], lambda self, value: self.__setitem__(index, value))


def _operator(name: str) -> Callable[..., Any]:
    return lambda self, *others: getattr(self.frozen(), name)(*others)


class Editable(list[float]):
    """Passes for a Quat or a Vec3, but allows `b[0] = ...` and `b.x = ...`."""

    x, y, z, w = map(_component, range(4))
    __add__, __sub__, __mul__, __rmul__, __neg__ = map(
        _operator, ("__add__", "__sub__", "__mul__", "__rmul__", "__neg__")
    )
    __iadd__, __imul__ = __add__, __mul__

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return Quat if len(self) == 4 else Vec3

    def frozen(self) -> Any:
        return self.__class__(*self)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.frozen(), name)


class Array(np.ndarray[Any, np.dtype[np.float64]]):
    """For `a @ b`, `q / length` and the like."""

    x, y, z, w = map(_component, range(4))


def as_given(argument: Any) -> Any:
    return argument.copy() if isinstance(argument, np.ndarray) else argument


def as_editable(argument: Any) -> Any:
    return Editable(argument) if isinstance(argument, tuple) else as_given(argument)


def as_array(argument: Any) -> Any:
    return np.array(argument, dtype=np.float64).view(Array) if isinstance(argument, tuple) else as_given(argument)


def as_plain_vector(argument: Any) -> Any:
    """For `v + (0,)`."""
    return tuple(argument) if isinstance(argument, Vec3) else as_given(argument)


FORMS = (as_given, as_editable, as_array, as_plain_vector)
