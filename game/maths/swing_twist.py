"""Splitting a joint's rotation into a swing, which points the bone, and a twist about the bone's own axis."""

import math

from game.maths.directions import PARALLEL, wrap_angle
from game.quat import IDENTITY, Quat, finite, unit
from game.vec3 import Vec3, VectorLike


def swing_twist(q: Quat, axis: VectorLike) -> tuple[Quat, Quat]:
    """The unit quaternions (swing, twist) for which q = swing * twist.

    The twist is about `axis`, and the swing is about an axis perpendicular to that. To find the twist, project the
    vector part of q onto `axis`, keep w, and normalise.

    If q reverses `axis`, any twist would do, and IDENTITY is chosen. Near that case the twist changes very quickly.
    """
    q = q.normalised()
    bone = Vec3(*unit(axis, "axis"))
    along = Quat(*(bone * bone.dot(q[:3])), q.w)
    twist = along.normalised() if along.norm() > PARALLEL else IDENTITY
    return q * twist.conjugate(), twist


def twist_angle(q: Quat, axis: VectorLike) -> float:
    """The angle of q's twist, from -π to π. It is anticlockwise, seen from the tip of `axis`."""
    _, twist = swing_twist(q, axis)
    sine = Vec3(*unit(axis, "axis")).dot(twist[:3])
    return wrap_angle(2 * math.atan2(sine, twist.w))


def limit_twist(q: Quat, axis: VectorLike, limit: float) -> Quat:
    """The rotation with the same swing as `q`, whose twist is no more than `limit` radians in either direction."""
    if finite(limit, "limit") < 0:
        raise ValueError(f"the limit is {limit}: it must not be negative")
    swing, _ = swing_twist(q, axis)
    angle = min(max(twist_angle(q, axis), -limit), limit)
    return swing * Quat.from_axis_angle(axis, angle)
