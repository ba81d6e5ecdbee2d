"""Other forms for the arguments, for a student's function that was written for lists or arrays and not for a Quat."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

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

    def conjugate(self) -> Any:
        """Do as Quat does. numpy's own method changes nothing, which would hide a conjugate that is a mistake."""
        return self * (-1, -1, -1, 1) if self.shape == (4,) else self


def _unchanged(argument: Any) -> Any:
    return argument


def _as_named_array(numbers: Any) -> Array:
    return np.array(numbers, dtype=np.float64).view(Array)


class Form(NamedTuple):
    """The types in which a function is given its arguments. Each field converts one kind of argument."""

    quaternion: Callable[[Quat], Any] = _unchanged
    vector: Callable[[Vec3], Any] = _unchanged
    matrix: Callable[[NDArray[np.float64]], Any] = np.copy  # so that the function may change it

    def convert(self, argument: Any) -> Any:
        """Return `argument` in this form."""
        if isinstance(argument, Quat):
            return self.quaternion(argument)
        if isinstance(argument, Vec3):
            return self.vector(argument)
        if isinstance(argument, np.ndarray):
            return self.matrix(argument)
        return argument


AS_GIVEN = Form()
EDITABLE = Form(Editable, Editable)
# These are tried in turn when a single call fails because of a type. The last is for code such as `v + (0,)`.
FALLBACKS = (EDITABLE, Form(_as_named_array, _as_named_array), Form(vector=tuple))

_CONVERSIONS = (_unchanged, _as_named_array, Editable, list, tuple)


def other_forms(arguments: Sequence[Any]) -> list[Form]:
    """Return every form except AS_GIVEN that a function with arguments like these might have been written for."""
    if any(isinstance(argument, np.ndarray) for argument in arguments):
        return [Form(matrix=np.ndarray.tolist), Form(matrix=lambda m: tuple(m.tolist()))]
    quaternions = _CONVERSIONS if any(isinstance(argument, Quat) for argument in arguments) else (_unchanged,)
    vectors = _CONVERSIONS if any(isinstance(argument, Vec3) for argument in arguments) else (_unchanged,)
    forms = [Form(quaternion, vector) for quaternion in quaternions for vector in vectors]
    return forms[1:]
