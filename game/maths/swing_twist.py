"""A joint's turn in two parts: where the bone points, and how far it has turned about itself."""

import math

from game.maths.directions import PARALLEL, wrap_angle
from game.quat import IDENTITY, Quat, finite, unit
from game.vec3 import Vec3, VectorLike


def swing_twist(q: Quat, axis: VectorLike) -> tuple[Quat, Quat]:
    """Unit quaternions with q = swing * twist. The twist is about `axis`, and the swing's axis is square to that.

    If q turns `axis` right round, any twist would do, and none is given. Near there the twist changes very fast.
    """
    q, bone = q.normalised(), Vec3(*unit(axis, "axis"))
    along = Quat(*(bone * bone.dot(q[:3])), q.w)
    twist = along.normalised() if along.norm() > PARALLEL else IDENTITY
    return q * twist.conjugate(), twist


def twist_angle(q: Quat, axis: VectorLike) -> float:
    """The angle of q's twist, from -π to π, anticlockwise seen from the tip of `axis`."""
    _, twist = swing_twist(q, axis)
    return wrap_angle(2 * math.atan2(Vec3(*unit(axis, "axis")).dot(twist[:3]), twist.w))


def limit_twist(q: Quat, axis: VectorLike, limit: float) -> Quat:
    """A turn that sends `axis` where q does, but twists by no more than `limit` either way."""
    if finite(limit, "limit") < 0:
        raise ValueError(f"the limit is {limit}: it must not be negative")
    swing, _ = swing_twist(q, axis)
    angle = min(max(twist_angle(q, axis), -limit), limit)
    return swing * Quat.from_axis_angle(axis, angle)
