"""Inverse kinematics: given where a hand or a foot should be, find how the limb must bend."""

from __future__ import annotations

import math

from game.maths.directions import rotation_between
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Y_AXIS, Vec3, VectorLike

TINY = 1e-9  # a vector shorter than this has no reliable direction
MIN_HINT_LENGTH = 1e-6
NEARLY_PARALLEL = 0.9  # the cosine of the angle between two directions


def two_bone(root: Vec3, target: Vec3, upper: float, lower: float, bend: Vec3) -> tuple[Vec3, Vec3]:
    """Return the positions of the knee and the ankle, for a hip at `root` and bones of lengths `upper` and `lower`.

    The ankle is at `target`, or as near to it as the leg can reach. The knee points as nearly along `bend` as it can.
    An arm is solved in the same way.
    """
    offset = target - root
    distance = offset.length()
    forward = offset / distance if distance > TINY else -Y_AXIS
    distance = max(min(distance, upper + lower), abs(upper - lower), TINY)
    # Hip, knee and ankle form a triangle with three known sides. The law of cosines gives the knee's position.
    along = (upper * upper - lower * lower + distance * distance) / (2 * distance)
    out = math.sqrt(max(upper * upper - along * along, 0.0))
    knee = root + forward * along + _perpendicular_toward(forward, bend) * out
    ankle = root + forward * distance
    return knee, ankle


def swing(u: VectorLike, v: VectorLike) -> Quat:
    """Return the smallest rotation from direction `u` to direction `v`, using no trigonometry.

    The vectors may have any length. If either is zero, the result is the identity. For unit vectors, the quaternion
    (u × v, u · v) rotates by twice the wanted angle, and adding the identity to it halves the angle.
    """
    ux, uy, uz = u  # plain floats are faster than Vec3, and a frame calls this a dozen times
    vx, vy, vz = v
    lengths = math.hypot(ux, uy, uz) * math.hypot(vx, vy, vz)
    if lengths < TINY:
        return IDENTITY
    x = uy * vz - uz * vy
    y = uz * vx - ux * vz
    z = ux * vy - uy * vx
    w = ux * vx + uy * vy + uz * vz + lengths
    if w < TINY * lengths:
        return rotation_between(u, v)  # the directions are opposite, so the sum is zero
    norm = math.hypot(x, y, z, w)
    return tuple.__new__(Quat, (x / norm, y / norm, z / norm, w / norm))  # Quat(...), in half the time


def _perpendicular_toward(axis: Vec3, hint: Vec3) -> Vec3:
    """Return the unit vector that is perpendicular to the unit vector `axis`, and nearest to `hint`."""
    side = hint - axis * hint.dot(axis)
    if side.length() < MIN_HINT_LENGTH:  # the hint lies along the axis, so any perpendicular vector will do
        side = axis.cross(X_AXIS if abs(axis.x) < NEARLY_PARALLEL else Y_AXIS)
    return side.normalised()
