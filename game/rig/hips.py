"""Hips: looking up, the eye stays level with her hips, and moves aside to see past her."""

from __future__ import annotations

import math

from game.maths.damping import smoothstep
from game.maths.directions import yaw_quat
from game.rig.arm import Arm
from game.rig.framing import SHOULDER
from game.rig.situation import Situation

HIPS = 1.0  # metres above her feet
HEAD_BELOW = math.radians(20)  # the line of the arm, at most


class Hips:
    name = "hips"

    def apply(self, arm: Arm, now: Situation) -> Arm:
        if arm.rise >= 0.0:
            return arm
        (x, y, z), lowest = arm.offset, now.pose.position.y + HIPS - now.neck.y
        if y >= lowest:
            return arm
        # The steeper the view, the nearer it has to be for her head to stay in the picture.
        back = min(math.hypot(x, z), -lowest / math.tan(max(1e-3, -arm.rise - HEAD_BELOW)))
        aside = SHOULDER * smoothstep(lowest - y, 0.0, HIPS)
        return Arm.of(yaw_quat(arm.yaw).rotate((aside, lowest, back)))
