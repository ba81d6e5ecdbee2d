"""The library's Pose, View and quaternion functions: the game's own, with their arguments checked."""

from __future__ import annotations

import math
from functools import wraps
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game import pose, quat
from game.library.arguments import number, positive, quaternion, vector
from game.quat import Quat
from game.rig import view
from game.vec3 import Y_AXIS, ZERO, Vec3, VectorLike


class Pose(pose.Pose):
    """Where a character's feet are, and which way it faces.

    `yaw` is in radians about the up axis, and positive to the left. At 0, the character faces +Z if Y is up, and +Y if
    Z is up. `velocity` is in units a second. Give `grounded=False` while the character is in the air.
    """

    __slots__ = ()

    def __new__(
        cls,
        position: VectorLike,
        yaw: float = 0.0,
        state: str = "idle",
        state_time: float = 0.0,
        velocity: VectorLike = ZERO,
        turn_rate: float = 0.0,
        grounded: bool = True,
        *others: Any,
        **named_others: Any,
    ) -> Pose:
        if not isinstance(state, str):
            raise TypeError("state must be text. Give a velocity by name: Pose(position, yaw, velocity=...)")
        return super().__new__(
            cls,
            vector(position, "position"),
            number(yaw, "yaw"),
            state,
            number(state_time, "state_time"),
            vector(velocity, "velocity"),
            number(turn_rate, "turn_rate"),
            bool(grounded),
            *others,
            **named_others,
        )


class View(view.View):
    """Where a camera is, and how it sees. It looks along its own -Z axis, with its own +Y axis at the top.

    `fov_y` is the vertical field of view, in radians.
    """

    units_per_metre = 1.0  # the near plane is closer for a smaller character

    def __new__(cls, position: VectorLike, orientation: Quat, fov_y: float) -> View:
        if positive(fov_y, "fov_y") >= math.pi:
            raise ValueError(f"fov_y is in radians, so it must be less than pi, not {fov_y}. Use math.radians")
        unit_orientation = quaternion(orientation, "orientation").normalised()
        return super().__new__(cls, vector(position, "position"), unit_orientation, float(fov_y))

    @property
    def up(self) -> Vec3:
        """The unit vector that points to the top of the picture."""
        return self.orientation.rotate(Y_AXIS)

    def near(self, aspect: float) -> float:
        """The distance to the near plane, for a picture whose width ÷ height is `aspect`. A longer one cuts walls."""
        return super().near(positive(aspect, "aspect")) * self.units_per_metre

    def projection(self, aspect: float) -> NDArray[np.float32]:
        """The projection matrix for a picture whose width ÷ height is `aspect`: 16 floats, column by column."""
        return super().projection(positive(aspect, "aspect"))


@wraps(quat.slerp)
def slerp(a: Quat, b: Quat, t: float) -> Quat:
    """As in game/quat.py."""
    return quat.slerp(quaternion(a, "a"), quaternion(b, "b"), number(t, "t"))


@wraps(quat.quat_to_matrix)
def quat_to_matrix(q: Quat) -> NDArray[np.float32]:
    """As in game/quat.py."""
    return quat.quat_to_matrix(quaternion(q, "q"))


@wraps(quat.matrix_to_quat)
def matrix_to_quat(m: ArrayLike) -> Quat:
    """As in game/quat.py."""
    try:
        matrix = np.asarray(m, dtype=np.float64)
    except (TypeError, ValueError):
        raise TypeError("m must be a matrix: 16 flat numbers, 4x4 or 3x3") from None
    return quat.matrix_to_quat(matrix)


@wraps(quat.euler_to_quat)
def euler_to_quat(roll: float, pitch: float, yaw: float) -> Quat:
    """As in game/quat.py."""
    return quat.euler_to_quat(number(roll, "roll"), number(pitch, "pitch"), number(yaw, "yaw"))
