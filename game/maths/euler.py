"""Euler angles in all twelve orders, to and from quaternions. Angles are in radians.

An order names three axes in the sequence in which they act. Lower case ("xyz") means the world's fixed axes, and is
called extrinsic. Upper case ("XYZ") means the body's own axes, which move with it, and is called intrinsic.
"""

import math

from game.maths.directions import wrap_angle
from game.quat import Quat, finite_vector
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, VectorLike

ORDERS = ("xyz", "xzy", "yxz", "yzx", "zxy", "zyx", "xyx", "xzx", "yxy", "yzy", "zxz", "zyz")
_AXES = {"x": X_AXIS, "y": Y_AXIS, "z": Z_AXIS}
_LOCKED = 1e-12  # this near to gimbal lock, rounding errors would decide the first and third angles


def from_euler(order: str, angles: VectorLike) -> Quat:
    """The rotation made of three rotations by `angles`, about the three axes that `order` names."""
    _check_order(order)
    axes = [_AXES[letter] for letter in order.lower()]
    first, second, third = map(Quat.from_axis_angle, axes, finite_vector(angles, "Euler angles"))
    # A rotation about a body axis multiplies on the right, and one about a world axis on the left.
    return first * second * third if order.isupper() else third * second * first


def to_euler(order: str, q: Quat) -> tuple[float, float, float]:
    """Three angles for which `from_euler` gives `q` or -q.

    The first and third are within ±π. The second is within ±π/2, or from 0 to π if the order repeats an axis.
    In gimbal lock the first and third rotate about the same line. The first then takes the whole angle, and the
    third is 0.
    """
    _check_order(order)
    intrinsic = order.isupper()
    # Rotations about body axes equal the same rotations about world axes, in reverse order.
    extrinsic_order = order.lower()[::-1] if intrinsic else order
    i, j, last = (_AXES[letter] for letter in extrinsic_order)
    k = i.cross(j)
    q = q.normalised()

    tilt = 0.0
    last_sign = 1.0
    if last != i:
        # An extra 90° about j lays the last axis along ±i. So only the order i, j, i has to be solved.
        tilt = math.pi / 2
        last_sign = last.dot(k)
        q = Quat.from_axis_angle(j, tilt) * q

    # For rotations by a, b and c about i, j and i:
    # (w, qi) is a point at radius cos(b / 2) and angle (c + a) / 2, and
    # (qj, qk) is a point at radius sin(b / 2) and angle (c - a) / 2.
    qi, qj, qk = (axis.dot(q[:3]) for axis in (i, j, k))
    cosine = math.hypot(q.w, qi)
    sine = math.hypot(qj, qk)
    half_sum = math.atan2(qi, q.w)
    half_difference = math.atan2(qk, qj)

    # A point at radius 0 has no angle. That is gimbal lock. Choose the angle that makes the third rotation 0.
    if sine < _LOCKED:
        half_difference = half_sum if intrinsic else -half_sum
    elif cosine < _LOCKED:
        half_sum = half_difference if intrinsic else -half_difference

    a = wrap_angle(half_sum - half_difference)
    b = 2 * math.atan2(sine, cosine) - tilt
    c = wrap_angle(last_sign * (half_sum + half_difference))
    return (c, b, a) if intrinsic else (a, b, c)


def _check_order(order: str) -> None:
    if order.lower() not in ORDERS or not (order.islower() or order.isupper()):
        raise ValueError(f"{order!r} is not an Euler order: use one of {', '.join(ORDERS)}, or the same in capitals")
