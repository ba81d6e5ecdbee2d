"""Euler angles in all twelve orders, to and from quaternions.

An order names the three axes in the sequence that they act. Lower case ("xyz") means the world's fixed axes
(extrinsic), and upper case ("XYZ") the body's own, which each turn carries along (intrinsic).
"""

import math

from game.maths.directions import wrap_angle
from game.quat import Quat, finite_vector
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, VectorLike

ORDERS = ("xyz", "xzy", "yxz", "yzx", "zxy", "zyx", "xyx", "xzx", "yxy", "yzy", "zxz", "zyz")
_AXES = {"x": X_AXIS, "y": Y_AXIS, "z": Z_AXIS}
_LOCKED = 1e-12  # so near to gimbal lock that rounding would decide how the outer angles share their turn


def from_euler(order: str, angles: VectorLike) -> Quat:
    """The rotation made by three turns, one for each letter of `order`."""
    _check_order(order)
    first, second, third = (
        Quat.from_axis_angle(_AXES[letter], angle)
        for letter, angle in zip(order.lower(), finite_vector(angles, "Euler angles"), strict=True)
    )
    # A turn about a body axis multiplies on the right, and one about a world axis on the left.
    return first * second * third if order.isupper() else third * second * first


def to_euler(order: str, q: Quat) -> tuple[float, float, float]:
    """Three angles that `from_euler` turns back into `q` or -q.

    The outer two are within ±π. The middle one is within ±π/2, or from 0 to π if the order repeats an axis.
    In gimbal lock the outer two turn about one line, so the first takes it all and the third is 0.
    """
    _check_order(order)
    intrinsic = order.isupper()
    # Turns about body axes equal the same turns about world axes, taken in reverse.
    i, j, last = (_AXES[letter] for letter in (order.lower()[::-1] if intrinsic else order))
    k = i.cross(j)
    q = q.normalised()
    tilt, last_sign = 0.0, 1.0
    if last != i:
        # One more quarter turn about j lays the last axis along ±i, which leaves only the order i, j, i to solve.
        tilt, last_sign = math.pi / 2, last.dot(k)
        q = Quat.from_axis_angle(j, tilt) * q

    # Turns of a, b, c about i, j, i make (w, qi) a point at radius cos(b / 2) and angle (c + a) / 2,
    # and (qj, qk) a point at radius sin(b / 2) and angle (c - a) / 2.
    qi, qj, qk = (axis.dot(q[:3]) for axis in (i, j, k))
    cosine, half_sum = math.hypot(q.w, qi), math.atan2(qi, q.w)
    sine, half_difference = math.hypot(qj, qk), math.atan2(qk, qj)
    # A point at radius 0 has no angle. That is gimbal lock, and we choose the one that zeroes the third turn.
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
