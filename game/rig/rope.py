"""When a corner cuts the boom before the camera has come in, the boom bends round the corner as a rope would."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from game.collision.scene import Scene
from game.rig.arm import Arm
from game.rig.ball import RADIUS
from game.rig.feelers import Feeler, feel
from game.vec3 import Vec3

STEPS = (1, 2, 3.5, 5, 7, 9.5, 12.5, 16, 20, 25)
ANGLES = [math.radians(degrees) for degrees in (*(-step for step in reversed(STEPS)), 0, *STEPS)]
ACROSS, UPWARD = [(angle, 0.0) for angle in ANGLES], [(0.0, angle) for angle in ANGLES]
POLE = 0.5  # metres: a gap in a scan that is narrower than this is passed behind
DODGE = 9.0  # metres a second at which it may move aside
VERTICAL_COST = 1.5  # going over things is more of a surprise than going round


def bent(scene: Scene, anchor: Vec3, now: Arm, goal: Arm, ignore_poles: bool, dt: float) -> Arm:
    """As far from `now` toward `goal` as the opening that the camera is in allows, or into the nearest opening."""
    round_by, up_by = now.turn_to(goal)
    ray = goal.length + RADIUS
    scans = [Feeler(anchor, Arm(now.yaw, goal.rise, ray), ACROSS), Feeler(anchor, Arm(goal.yaw, now.rise, ray), UPWARD)]
    across, upward = feel(scene, scans)
    ways = [(0.0, 0.0, math.inf)]  # round, up, and how far off the opening is
    for low, high in _openings(across, ray, POLE if ignore_poles else 0.0):
        ways.append((max(low, min(high, round_by)), up_by, max(low, -high, 0.0) + _beyond(round_by, low, high)))
    for low, high in _openings(upward, ray, 0.0):
        cost = max(low, -high, 0.0) + _beyond(up_by, low, high)
        ways.append((round_by, max(low, min(high, up_by)), VERTICAL_COST * cost))
    (round_to, up_to, _), dodge = min(ways, key=lambda way: way[2]), DODGE * dt / max(now.length, 1.0)
    return now.turned(_within(round_to, round_by, dodge), _within(up_to, up_by, dodge)).at(goal.length)


def _within(turn: float, wanted: float, dodge: float) -> float:
    return max(min(wanted, -dodge), min(max(wanted, dodge), turn))


def _beyond(wanted: float, low: float, high: float) -> float:
    """Falling short of the goal matters less than jumping to another opening."""
    return 0.3 * max(low - wanted, wanted - high, 0.0)


def _openings(reaches: Sequence[float], length: float, pole: float) -> Iterator[tuple[float, float]]:
    """The ranges of angle in which the whole ball has a clear way."""
    last, clear = len(ANGLES) - 1, [reach >= length for reach in reaches]
    for first, final in list(_runs(clear, False)):
        if first > 0 and final < last and (ANGLES[final + 1] - ANGLES[first - 1]) * reaches[first] < pole:
            clear[first : final + 1] = [True] * (final + 1 - first)
    for first, final in _runs(clear, True):
        low = ANGLES[first - 1] + _girth(reaches[first - 1]) if first else -math.inf
        high = ANGLES[final + 1] - _girth(reaches[final + 1]) if final < last else math.inf
        low, high = max(low, ANGLES[first]) if first else low, min(high, ANGLES[final]) if final < last else high
        yield (low, high) if low <= high else ((low + high) / 2,) * 2


def _girth(distance: float) -> float:
    """The angle by which a ray must miss something this far off for the ball to miss it too."""
    return RADIUS / max(distance, 0.6)


def _runs(flags: Sequence[bool], value: bool) -> Iterator[tuple[int, int]]:
    for flag, group in groupby(range(len(flags)), key=flags.__getitem__):
        if flag == value:
            indices = list(group)
            yield indices[0], indices[-1]
