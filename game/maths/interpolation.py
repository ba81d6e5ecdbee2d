"""Other ways to interpolate rotations: the cheaper lerp and nlerp, the smoother squad, and paths through keys.

A key is an orientation that a path must pass through at a given time.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from game.maths.functions import Slerp
from game.quat import Quat, finite, finite_vector, slerp, unit
from game.vec3 import X_AXIS, Vec3, VectorLike


def lerp(a: Quat, b: Quat, t: float) -> Quat:
    """Linear interpolation from `a` to `b`. The line cuts through the unit sphere, so the result is too short."""
    t = finite(t, "t")
    return a * (1 - t) + b * t


def nlerp(a: Quat, b: Quat, t: float) -> Quat:
    """Normalised lerp, the short way round. It follows slerp's path, but slower at the ends and faster midway."""
    a = a.normalised()
    return lerp(a, _nearest(b, a), t).normalised()


def log(q: Quat) -> Vec3:
    """The logarithm of the normalised `q`: its axis times half its angle. If w < 0, that is the long way round."""
    x, y, z, w = q.normalised()
    sine = math.hypot(x, y, z)
    axis = Vec3(*unit((x, y, z), "axis")) if sine > 0 else X_AXIS
    return axis * math.atan2(sine, w)


def exp(v: VectorLike) -> Quat:
    """The inverse of `log`: the rotation about `v` whose angle is twice the length of `v`."""
    x, y, z = finite_vector(v, "vector")
    half_angle = finite(math.hypot(x, y, z), "vector's length")
    scale = math.sin(half_angle) / half_angle if half_angle > 0 else 1.0
    return Quat(x * scale, y * scale, z * scale, math.cos(half_angle))


def squad(a: Quat, leaving_a: Quat, reaching_b: Quat, b: Quat, t: float) -> Quat:
    """A spherical cubic curve from `a` (t = 0) to `b` (t = 1), shaped by two control points from `squad_controls`."""
    a = a.normalised()
    t = finite(t, "t")
    b = _nearest(b, a)
    between_controls = along_arc(_nearest(leaving_a, a), _nearest(reaching_b, b), t)
    return along_arc(along_arc(a, b, t), between_controls, 2 * t * (1 - t))


def squad_controls(
    previous: Quat, key: Quat, following: Quat, seconds_before: float = 1.0, seconds_after: float = 1.0
) -> tuple[Quat, Quat]:
    """The control points (reaching, leaving) at `key` that make the angular velocity continuous there.

    The times are those from `previous` to `key` and from `key` to `following`, and must be positive. If they are
    equal, so are the two control points.
    """
    if min(finite(seconds_before, "time between keys"), finite(seconds_after, "time between keys")) <= 0:
        raise ValueError("the time between keys must be positive")
    key = key.normalised()
    back = log(key.conjugate() * _nearest(previous, key))
    ahead = log(key.conjugate() * _nearest(following, key))
    velocity = (ahead - back) / (seconds_before + seconds_after)
    # Squad's velocity at a key is the arc to the next key plus twice the arc to the control point. Solve for that arc.
    reaching = key * exp((-velocity * seconds_before - back) / 2)
    leaving = key * exp((velocity * seconds_after - ahead) / 2)
    return reaching, leaving


def slerp_keys(times: Sequence[float], keys: Sequence[Quat], time: float, slerp: Slerp = slerp) -> Quat:
    """The orientation at `time` on a path that slerps from each key to the next.

    `times` holds the time of each key, in increasing order. The path stays still before the first and after the last.
    """
    start, end, t = _segment(times, keys, time)
    return slerp(keys[start], keys[end], t)


def squad_keys(times: Sequence[float], keys: Sequence[Quat], time: float) -> Quat:
    """Like `slerp_keys`, but the angular velocity does not jump at the keys."""

    def controls(i: int) -> tuple[Quat, Quat]:
        if i in (0, len(keys) - 1):
            return keys[i], keys[i]
        return squad_controls(keys[i - 1], keys[i], keys[i + 1], times[i] - times[i - 1], times[i + 1] - times[i])

    start, end, t = _segment(times, keys, time)
    _, leaving = controls(start)
    reaching, _ = controls(end)
    return squad(keys[start], leaving, reaching, keys[end], t)


def _nearest(q: Quat, reference: Quat) -> Quat:
    """Whichever of q and -q is nearer to `reference`, at unit length."""
    q = q.normalised()
    return -q if q.dot(reference) < 0 else q


def along_arc(a: Quat, b: Quat, t: float) -> Quat:
    """Slerp between unit quaternions without choosing the short way round.

    Inside squad the two ends move, and a change of sign part of the way along would make the curve jump.
    """
    return a * exp(log(a.conjugate() * b) * t)


def _segment(times: Sequence[float], keys: Sequence[Quat], time: float) -> tuple[int, int, float]:
    """The indices of the keys on either side of `time`, and how far it is from one to the other."""
    if len(keys) == 0 or len(times) != len(keys):
        raise ValueError(f"a path needs at least one key and a time for each, not {len(keys)} and {len(times)}")
    if not all(map(math.isfinite, times)) or any(later <= earlier for earlier, later in pairwise(times)):
        raise ValueError("key times must be finite and increasing")
    end = bisect_right(times, finite(time, "time"))
    start = end - 1
    if end == 0:  # before the first key
        return end, end, 0.0
    if end == len(keys):  # after the last key
        return start, start, 0.0
    return start, end, (time - times[start]) / (times[end] - times[start])
