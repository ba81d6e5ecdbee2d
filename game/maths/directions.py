"""Conversions between directions, angles and orientations.

These use the game's axes: +Y is up, a character faces +Z, and a camera looks along -Z. Angles are in radians.
"""

import math

from game.quat import Quat, finite, finite_vector, unit
from game.vec3 import UP, X_AXIS, Y_AXIS, Z_AXIS, Vec3, VectorLike

PARALLEL = 1e-12  # two directions count as parallel if the sine of the angle between them is smaller than this


def yaw_quat(angle: float) -> Quat:
    """A rotation about +Y. A positive angle is to the left."""
    half = finite(angle, "yaw") / 2
    return Quat(0.0, math.sin(half), 0.0, math.cos(half))


def pitch_quat(angle: float) -> Quat:
    """A rotation about +X. A positive angle makes a camera look up."""
    half = finite(angle, "pitch") / 2
    return Quat(math.sin(half), 0.0, 0.0, math.cos(half))


def yaw_of(direction: VectorLike) -> float:
    """The yaw, from -π to π, at which a character faces along `direction`. A vertical direction gives 0."""
    x, _, z = finite_vector(direction, "direction")
    if x == 0 and z == 0:
        return 0.0
    return math.atan2(x, z)


def wrap_angle(angle: float) -> float:
    """The equivalent angle between -π and π."""
    return math.remainder(finite(angle, "angle"), math.tau)


def rotation_between(u: VectorLike, v: VectorLike) -> Quat:
    """The smallest rotation that takes the direction `u` to the direction `v`. Neither may be zero.

    For opposite directions, it is a rotation of 180° about some perpendicular axis.
    """
    start = Vec3(*unit(u, "direction"))
    end = Vec3(*unit(v, "direction"))
    halfway = start + end
    angle = 2 * math.atan2((start - end).length(), halfway.length())
    axis = start.cross(halfway)  # equal to start × end, but accurate even when the two are nearly opposite
    if axis.length() < PARALLEL:
        most_perpendicular = min((Z_AXIS, X_AXIS, Y_AXIS), key=lambda other: abs(start.dot(other)))
        axis = start.cross(most_perpendicular)
    return Quat.from_axis_angle(axis, angle)


def look_rotation(forward: VectorLike, up: VectorLike = UP) -> Quat:
    """The orientation of a camera that looks along `forward`, with its top as near to `up` as possible.

    If `forward` is parallel to `up`, any yaw would do. With the default `up`, a yaw of 0 is chosen.
    """
    # Work in a frame whose +Y is `up`. There the answer is a yaw and a pitch, with no roll.
    frame = rotation_between(Y_AXIS, unit(up, "up direction"))
    x, y, z = frame.conjugate().rotate(unit(forward, "forward direction"))
    horizontal = math.hypot(x, z)
    yaw = math.atan2(-x, -z) if horizontal > PARALLEL else 0.0
    pitch = math.atan2(y, horizontal)
    return frame * yaw_quat(yaw) * pitch_quat(pitch)


def roll_of(q: Quat) -> float:
    """The angle, from -π to π, by which a camera is banked to the left about its line of sight.

    It is 0 if the horizon is level, and also if the camera looks straight up or down.
    """
    up = q.conjugate().rotate(UP)  # the world's up, in the camera's own axes
    if math.hypot(up.x, up.y) <= PARALLEL:
        return 0.0
    return math.atan2(up.x, up.y)
