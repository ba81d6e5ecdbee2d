"""The head turns toward something of interest."""

from __future__ import annotations

import math

from game.animation.rigging import Rigging
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.vec3 import Vec3

FURTHEST_TURN, FURTHEST_NOD = math.radians(60), math.radians(28)
OUT_OF_SIGHT = math.radians(115)
HALF_LIFE = 0.12


class Gaze:
    def __init__(self, head: int) -> None:
        self._head = head
        self._yaw = self._nod = 0.0

    def update(self, rigging: Rigging, interest: Vec3 | None, dt: float) -> None:
        if interest is None and abs(self._yaw) + abs(self._nod) < 1e-6:
            return
        head, yaw, nod = rigging.place(self._head), 0.0, 0.0
        if interest is not None:
            x, y, z = rigging.space.from_world(interest) - head
            if abs(math.atan2(x, z)) < OUT_OF_SIGHT:
                yaw = min(max(math.atan2(x, z), -FURTHEST_TURN), FURTHEST_TURN)
                nod = min(max(math.atan2(-y, math.hypot(x, z)), -FURTHEST_NOD), FURTHEST_NOD)
        closing = half_life_fraction(dt, HALF_LIFE)
        self._yaw += (yaw - self._yaw) * closing
        self._nod += (nod - self._nod) * closing
        if abs(self._yaw) + abs(self._nod) > 1e-3:
            rigging.move(self._head, yaw_quat(self._yaw) * pitch_quat(self._nod), head)
