"""A transform that puts off computing its rotation."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from game.maths.transform import UNIT_SCALE, Transform
from game.quat import Quat
from game.vec3 import Vec3


class LazyTransform(Transform):
    """The transform of a machine that rotates all the time, whose rotation is only computed when something reads it.

    Most such machines are neither on screen nor near the character, so most of their rotations are never needed.
    `rotation_at(t)` gives the rotation between the start of the world's last step (t = 0) and its end (t = 1).
    """

    _rotation_at: Callable[[float], Quat]
    _t: float

    def __init__(self, translation: Vec3, rotation_at: Callable[[float], Quat], t: float = 1.0) -> None:
        object.__setattr__(self, "translation", translation)
        object.__setattr__(self, "scale", UNIT_SCALE)
        object.__setattr__(self, "_rotation_at", rotation_at)
        object.__setattr__(self, "_t", t)

    @cached_property
    def rotation(self) -> Quat:
        """The unit rotation, computed on first use."""
        return self._rotation_at(self._t).normalised()

    def since(self, before: Transform, t: float) -> Transform:
        """Like `before.blend(self, t)`, but it does not compute the rotation at either end."""
        translation = before.translation.lerp(self.translation, t)
        return LazyTransform(translation, self._rotation_at, t)
