"""Slerp's relations: the cheaper lerp and nlerp, the smoother squad, and paths through timed keys."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from game.maths.functions import Slerp
from game.quat import Quat, finite, finite_vector, slerp, unit
from game.vec3 import X_AXIS, Vec3, VectorLike


def lerp(a: Quat, b: Quat, t: float) -> Quat:
    """The straight line from `a` to `b`. It cuts through the unit sphere, so the result is too short."""
    t = finite(t, "t")
    return a * (1 - t) + b * t


def nlerp(a: Quat, b: Quat, t: float) -> Quat:
    """Lerp the short way and normalise: slerp's path, but too slow at the ends and too fast in the middle."""
    a = a.normalised()
    return lerp(a, _nearest(b, a), t).normalised()


def log(q: Quat) -> Vec3:
    """The logarithm of `q` at unit length: its axis times half its angle. -q gives the long way round."""
    x, y, z, w = q.normalised()
    sine = math.hypot(x, y, z)
    axis = Vec3(*unit((x, y, z), "axis")) if sine else X_AXIS
    return axis * math.atan2(sine, w)


def exp(v: VectorLike) -> Quat:
    """The inverse of `log`: a turn about `v` by twice its length."""
    x, y, z = finite_vector(v, "vector")
    half_angle = finite(math.hypot(x, y, z), "vector's length")
    scale = math.sin(half_angle) / half_angle if half_angle else 1.0
    return Quat(x * scale, y * scale, z * scale, math.cos(half_angle))


def squad(a: Quat, leaving_a: Quat, reaching_b: Quat, b: Quat, t: float) -> Quat:
    """A curve from `a` (t = 0) to `b` (t = 1), bent by two control points from `squad_controls`."""
    a, t = a.normalised(), finite(t, "t")
    b = _nearest(b, a)
    between_controls = along_arc(_nearest(leaving_a, a), _nearest(reaching_b, b), t)
    return along_arc(along_arc(a, b, t), between_controls, 2 * t * (1 - t))


def squad_controls(
    previous: Quat, key: Quat, following: Quat, seconds_before: float = 1.0, seconds_after: float = 1.0
) -> tuple[Quat, Quat]:
    """The control points for reaching and for leaving `key`, so that angular velocity does not jump there.

    With evenly spaced keys the two are the same.
    """
    if min(finite(seconds_before, "time between keys"), finite(seconds_after, "time between keys")) <= 0:
        raise ValueError("the time between keys must be positive")
    key = key.normalised()
    back = log(key.conjugate() * _nearest(previous, key))
    ahead = log(key.conjugate() * _nearest(following, key))
    velocity = (ahead - back) / (seconds_before + seconds_after)
    # Squad sets off along the arc to the next key plus twice the arc to the control point: solve for the latter.
    return key * exp((-velocity * seconds_before - back) / 2), key * exp((velocity * seconds_after - ahead) / 2)


def slerp_keys(times: Sequence[float], keys: Sequence[Quat], time: float, slerp: Slerp = slerp) -> Quat:
    """Slerp from each key to the next, holding still before the first and after the last."""
    start, end, t = _segment(times, keys, time)
    return slerp(keys[start], keys[end], t)


def squad_keys(times: Sequence[float], keys: Sequence[Quat], time: float) -> Quat:
    """Like `slerp_keys`, but with no jolt at the keys in between."""

    def controls(i: int) -> tuple[Quat, Quat]:
        if i in (0, len(keys) - 1):
            return keys[i], keys[i]
        return squad_controls(keys[i - 1], keys[i], keys[i + 1], times[i] - times[i - 1], times[i + 1] - times[i])

    start, end, t = _segment(times, keys, time)
    (_, leaving), (reaching, _) = controls(start), controls(end)
    return squad(keys[start], leaving, reaching, keys[end], t)


def _nearest(q: Quat, reference: Quat) -> Quat:
    """Whichever of q and -q is nearer to `reference`, at unit length."""
    q = q.normalised()
    return -q if q.dot(reference) < 0 else q


def along_arc(a: Quat, b: Quat, t: float) -> Quat:
    """Slerp without the sign flip. Inside squad the ends move, and a flip part of the way along would be a jump."""
    return a * exp(log(a.conjugate() * b) * t)


def _segment(times: Sequence[float], keys: Sequence[Quat], time: float) -> tuple[int, int, float]:
    """The indices of the keys on either side of `time`, and how far it is from one to the other."""
    if len(keys) == 0 or len(times) != len(keys):
        raise ValueError(f"a path needs at least one key and a time for each, not {len(keys)} and {len(times)}")
    if not all(map(math.isfinite, times)) or any(later <= earlier for earlier, later in pairwise(times)):
        raise ValueError("key times must be finite and increasing")
    end = bisect_right(times, finite(time, "time"))
    if end in (0, len(keys)):
        held = max(end - 1, 0)
        return held, held, 0.0
    return end - 1, end, (time - times[end - 1]) / (times[end] - times[end - 1])
