"""Dodge: the arm bends a little, under a roof, over a rise or past a pole, if that saves its length."""

from __future__ import annotations

import math

import numpy as np

from game.collision.patch import Array
from game.maths.damping import ease
from game.rig.arm import Arm, offsets
from game.rig.collider import RADIUS
from game.rig.situation import PATIENCE, Situation

COST = 3.0  # metres of room that a radian of bend must win
HALF_LIFE = 0.08  # seconds: done before the roof that is coming arrives
# Round and up. They stop where she would leave the picture.
BENDS = np.radians(
    [(0, up) for up in (0, -6, -12, -18, -24, 8, 16, 24)] + [(by, 0) for by in (-24, -16, -8, 8, 16, 24)]
)
_MOMENTS = slice(0, 8, 2)  # of the forecast's


class Dodge:
    name = "dodge"

    def __init__(self) -> None:
        self._bend = self._goal = (0.0, 0.0)
        self._kept_for = 0.0
        self._worst: Array | None = None  # of each bend's room, since she and the view came to rest

    def apply(self, arm: Arm, now: Situation) -> Arm:
        is_at_rest = not now.is_looking and math.dist(now.necks[0], now.necks[-1]) < 0.01 and abs(now.turns[-1, 0]) < 0.05
        rises, ray = arm.rise + BENDS[:, 1], arm.length + RADIUS
        fan = offsets((arm.yaw + now.turns[_MOMENTS, :1]) + BENDS[:, 0], rises, ray)
        # A ray along the top of the eye's ball, and one along its underside. Only the top one minds moving machines.
        over = now.cast(now.scene, now.necks[_MOMENTS, None] + (0.0, RADIUS, 0.0), fan)
        under = now.cast(now.walls, now.necks[_MOMENTS, None] - (0.0, RADIUS, 0.0), fan)
        room = np.minimum(over, under).mean(axis=0) * ray
        # At rest it remembers, and so finds a place that a spinning thing never reaches. In motion poles soon pass.
        if is_at_rest and self._worst is not None:
            room = np.minimum(room, self._worst)
        self._worst = room if is_at_rest else None
        is_allowed = (rises >= min(arm.rise, -0.12)) & (rises <= max(arm.rise, math.pi / 4))
        is_allowed &= is_at_rest | (BENDS[:, 0] == 0.0)
        best = tuple(BENDS[(room - COST * np.abs(BENDS.sum(axis=1)) - ray * ~is_allowed).argmax()].tolist())

        self._kept_for += now.dt
        is_further = sum(best) * sum(self._goal) >= sum(self._goal) ** 2
        if is_further or self._kept_for > PATIENCE:
            self._goal, self._kept_for = (best[0], best[1]), 0.0
        half_life = HALF_LIFE if any(self._goal) else PATIENCE / 2
        round_by, up_by = (ease(a, b, now.dt, half_life) for a, b in zip(self._bend, self._goal, strict=True))
        self._bend = round_by, up_by
        return arm.turned(round_by, up_by)
