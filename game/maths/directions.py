"""Between directions and orientations, in the game's axes: +Y is up, characters face +Z, cameras look along -Z."""

import math

from game.quat import Quat, finite, finite_vector, unit
from game.vec3 import UP, X_AXIS, Y_AXIS, Z_AXIS, Vec3, VectorLike

PARALLEL = 1e-12  # the sine of an angle so small that rounding decides which way it opens


def yaw_quat(angle: float) -> Quat:
    """A turn about +Y. Positive is to the left."""
    half = finite(angle, "yaw") / 2
    return tuple.__new__(Quat, (0.0, math.sin(half), 0.0, math.cos(half)))


def pitch_quat(angle: float) -> Quat:
    """A turn about +X. Positive tips a camera's view up."""
    half = finite(angle, "pitch") / 2
    return Quat(math.sin(half), 0.0, 0.0, math.cos(half))


def yaw_of(direction: VectorLike) -> float:
    """The yaw, from -π to π, at which a character faces along `direction`. With no horizontal part it is 0."""
    x, _, z = finite_vector(direction, "direction")
    return math.atan2(x, z) if x or z else 0.0


def wrap_angle(angle: float) -> float:
    """The same angle between -π and π."""
    return math.remainder(angle if math.isfinite(angle) else finite(angle, "angle"), math.tau)


def rotation_between(u: VectorLike, v: VectorLike) -> Quat:
    """The smallest turn that takes direction `u` to direction `v`. Opposite ones get some half turn."""
    start, end = Vec3(*unit(u, "direction")), Vec3(*unit(v, "direction"))
    halfway = start + end
    angle = 2 * math.atan2((start - end).length(), halfway.length())
    # This is cross(start, end), in a form that keeps its digits when the two are nearly opposite.
    axis = start.cross(halfway)
    if axis.length() < PARALLEL:
        axis = start.cross(min((Z_AXIS, X_AXIS, Y_AXIS), key=lambda other: abs(start.dot(other))))
    return Quat.from_axis_angle(axis, angle)


def look_rotation(forward: VectorLike, up: VectorLike = UP) -> Quat:
    """The orientation of a camera that looks along `forward` with its top as near to `up` as it can be.

    Looking straight along `up` leaves the heading open: with the default `up` it is then a yaw of 0.
    """
    # Solve it in a frame whose +Y is `up`, where it is a yaw and then a pitch, and so has no roll.
    frame = rotation_between(Y_AXIS, unit(up, "up direction"))
    x, y, z = frame.conjugate().rotate(unit(forward, "forward direction"))
    level = math.hypot(x, z)
    yaw = math.atan2(-x, -z) if level > PARALLEL else 0.0
    return frame * yaw_quat(yaw) * pitch_quat(math.atan2(y, level))


def roll_of(q: Quat) -> float:
    """How far a camera is banked to the left about its line of sight, from -π to π. A level horizon is 0.

    Straight up or down there is no horizon, and the roll is 0.
    """
    up = q.conjugate().rotate(UP)  # the world's up, as the camera sees it
    return math.atan2(up.x, up.y) if math.hypot(up.x, up.y) > PARALLEL else 0.0
