"""Hips: looking up, the eye stays level with her hips, and moves aside to see past her."""

from __future__ import annotations

import math

from game.maths.damping import smoothstep
from game.rig.arm import Arm
from game.rig.framing import SHOULDER
from game.rig.situation import Situation
from game.vec3 import Vec3

HIPS = 1.0  # metres above her feet


class Hips:
    name = "hips"

    def apply(self, arm: Arm, now: Situation) -> Arm:
        (x, y, z), lowest = arm.offset, now.pose.position.y + HIPS - now.neck.y
        if y >= lowest:
            return arm
        aside = SHOULDER * smoothstep(lowest - y, 0.0, HIPS)
        return Arm.of(Vec3(x + aside * math.cos(arm.yaw), lowest, z - aside * math.sin(arm.yaw)))
