"""The usual recipe, in place of all the rules when `camera.feelers` is off: in at once, and out slowly."""

from __future__ import annotations

import math

from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.collider import RADIUS
from game.rig.damping import OUT_HALF_LIFE
from game.rig.situation import Situation


class SpringArm:
    name = "spring arm"
    _share = 1.0

    def apply(self, arm: Arm, now: Situation) -> Arm:
        room = math.dist(now.neck, now.scene.reach(now.neck, now.neck + arm.offset, RADIUS))
        self._share = min(room / arm.length, ease(self._share, 1.0, now.dt, OUT_HALF_LIFE))
        return arm.at(self._share * arm.length)
