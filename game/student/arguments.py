"""Other forms for the arguments, tried when a student's function can't work with an immutable Quat or Vec3."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from game.quat import Quat
from game.vec3 import Vec3


def _component(index: int) -> property:
    """Make a property that reads and writes `self[index]`."""
    return property(lambda self: self[index], lambda self, value: self.__setitem__(index, value))


def _operator(name: str) -> Callable[..., Any]:
    """Make a method that passes the operator `name` on to the real Quat or Vec3."""
    return lambda self, *others: getattr(self.frozen(), name)(*others)


class Editable(list[float]):
    """A list that behaves like a Quat or a Vec3, but also allows `b[0] = ...` and `b.x = ...`."""

    x, y, z, w = map(_component, range(4))
    __add__ = _operator("__add__")
    __sub__ = _operator("__sub__")
    __mul__ = _operator("__mul__")
    __rmul__ = _operator("__rmul__")
    __neg__ = _operator("__neg__")
    __iadd__ = __add__
    __imul__ = __mul__

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """Make `isinstance(self, Quat)` or `isinstance(self, Vec3)` true."""
        return Quat if len(self) == 4 else Vec3

    def frozen(self) -> Any:
        """Return an immutable Quat or Vec3 with the same components."""
        return self.__class__(*self)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.frozen(), name)


class Array(np.ndarray[Any, np.dtype[np.float64]]):
    """A numpy array with named components, for code such as `a @ b` and `q / length`."""

    x, y, z, w = map(_component, range(4))


def as_given(argument: Any) -> Any:
    """Keep the argument's type, but copy an array so that the function may change it."""
    return argument.copy() if isinstance(argument, np.ndarray) else argument


def as_editable(argument: Any) -> Any:
    """Convert a quaternion or a vector to an Editable."""
    return Editable(argument) if isinstance(argument, tuple) else as_given(argument)


def as_array(argument: Any) -> Any:
    """Convert a quaternion or a vector to an Array."""
    return np.array(argument, dtype=np.float64).view(Array) if isinstance(argument, tuple) else as_given(argument)


def as_plain_vector(argument: Any) -> Any:
    """Convert a vector to a plain tuple, for code such as `v + (0,)`."""
    return tuple(argument) if isinstance(argument, Vec3) else as_given(argument)


FORMS = (as_given, as_editable, as_array, as_plain_vector)  # in the order in which they are tried
