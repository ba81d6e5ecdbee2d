"""Rays from the explorer that tell how much room there is for the boom: here, to each side, and in a moment."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.collision.scene import Scene
from game.rig.arm import Arm
from game.vec3 import Vec3

MARGIN = 0.22  # metres between the boom's end and whatever is beyond it
NARROW = 0.85  # metres. What can be seen past on both sides within this width is a pole, and no reason to come closer
PAST = 0.8  # metres further that those rays must get

Turns = Sequence[tuple[float, float]]
"""Radians round and up from an arm."""


def _sideways(*degrees: float) -> Turns:
    return [(0.0, 0.0), *((side * math.radians(angle), 0.0) for angle in degrees for side in (1, -1))]


ONE_RAY = _sideways()
FAN = _sideways(3, 7, 13, 22)
WIDE_FAN = [*FAN, *((0.0, math.radians(degrees)) for degrees in (-22, -15, -8, 8, 16, 26))]


class Feeler(NamedTuple):
    """A fan of rays about one arm."""

    origin: Vec3
    arm: Arm
    turns: Turns = ONE_RAY


def feel(scene: Scene, feelers: Sequence[Feeler]) -> list[list[float]]:
    """For each feeler, how far each of its rays gets. All are cast together, which costs little more than one."""
    rays: list[float] = []
    lengths: list[float] = []
    for (x, y, z), (yaw, rise, length), turns in feelers:
        for round_by, up_by in turns:
            level, bearing = math.cos(rise + up_by), yaw + round_by
            rays += x, y, z, level * math.sin(bearing), math.sin(rise + up_by), level * math.cos(bearing)
        lengths += [length] * len(turns)
    reaches, fans = scene.cast(np.array(rays).reshape(-1, 6), np.array(lengths)), []
    for feeler in feelers:
        fans.append(reaches[: len(feeler.turns)])
        del reaches[: len(feeler.turns)]
    return fans


def cast(scene: Scene, origin: Vec3, arms: Sequence[Arm]) -> list[float]:
    """How far along each arm it is clear."""
    return [fan[0] for fan in feel(scene, [Feeler(origin, arm) for arm in arms])]


def reach_past_poles(feeler: Feeler, reaches: Sequence[float]) -> float:
    """How far the middle ray would get if nothing narrow were in its way."""
    best = middle = reaches[0]
    length = feeler.arm.length
    if middle < length and not _grazes_a_wall(feeler, reaches):
        enough, across = min(middle + PAST, length), middle * math.cos(feeler.arm.rise)
        clear = [(turn[0], reach) for turn, reach in zip(feeler.turns, reaches, strict=True) if reach >= enough]
        for left, left_reach in clear:
            for right, right_reach in clear:
                if right < 0.0 < left and (left - right) * across <= NARROW:
                    best = max(best, min(left_reach, right_reach))
    return best


def _grazes_a_wall(feeler: Feeler, reaches: Sequence[float]) -> bool:
    """Seen nearly edge on, a wall looks narrow too. But along anything flat, 1 / distance changes evenly with angle."""
    for near, far in ((1, 3), (2, 4)) if len(reaches) > 4 else ():
        if abs(reaches[far] - reaches[0]) > 0.25 and min(reaches[0], reaches[near], reaches[far]) > 0.0:
            first, second = ((1 / reaches[ray] - 1 / reaches[0]) / feeler.turns[ray][0] for ray in (near, far))
            if max(reaches[near], reaches[far]) < feeler.arm.length and abs(first - second) < 0.1 * abs(second):
                return True
    return False
