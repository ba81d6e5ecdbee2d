"""Inverse kinematics: from where a hand or a foot should be to how the limb must bend."""

from __future__ import annotations

import math

from game.maths.directions import rotation_between
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Y_AXIS, Vec3, VectorLike

TINY = 1e-9


def two_bone(root: Vec3, target: Vec3, upper: float, lower: float, bend: Vec3) -> tuple[Vec3, Vec3]:
    """Where the knee and the ankle go, for a hip at `root` and bones of lengths `upper` and `lower`.

    The knee points as nearly along `bend` as it can. For a target out of reach, the ankle gets as near as it can.
    """
    offset = target - root
    distance = offset.length()
    forward = offset / distance if distance > TINY else -Y_AXIS
    distance = max(min(distance, upper + lower), abs(upper - lower), TINY)
    # Hip, knee and ankle make a triangle whose three sides we know. The law of cosines places its apex.
    along = (upper * upper - lower * lower + distance * distance) / (2 * distance)
    out = math.sqrt(max(upper * upper - along * along, 0.0))
    return root + forward * along + _square_to(forward, bend) * out, root + forward * distance


def swing(u: VectorLike, v: VectorLike) -> Quat:
    """The smallest turn from direction `u` to direction `v`, with no trigonometry.

    The quaternion (u × v, u · v) turns twice as far as is wanted. Adding the identity to it halves the angle.
    """
    (ux, uy, uz), (vx, vy, vz) = u, v  # in plain floats, because a frame needs a dozen of these
    x, y, z = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
    lengths = math.hypot(ux, uy, uz) * math.hypot(vx, vy, vz)
    if lengths < TINY:
        return IDENTITY
    w = ux * vx + uy * vy + uz * vz + lengths
    if w < TINY * lengths:
        return rotation_between(u, v)  # opposite directions: the sum is zero
    norm = math.hypot(x, y, z, w)
    return tuple.__new__(Quat, (x / norm, y / norm, z / norm, w / norm))


def _square_to(axis: Vec3, hint: Vec3) -> Vec3:
    """The unit vector at right angles to `axis` that is nearest to `hint`."""
    side = hint - axis * hint.dot(axis)
    if side.length() < 1e-6:
        side = axis.cross(X_AXIS if abs(axis.x) < 0.9 else Y_AXIS)
    return side.normalised()
