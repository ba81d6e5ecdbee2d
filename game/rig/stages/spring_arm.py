"""Spring arm: the usual simple recipe, in which the arm shortens at once at a wall and grows back slowly."""

from __future__ import annotations

import math

from game.maths.damping import ease
from game.rig.context import Context
from game.rig.limits import CAMERA_RADIUS
from game.rig.stage import Placement, Stage
from game.settings import CameraSettings

HALF_LIFE = 0.2  # seconds, for growing back


class SpringArm(Stage):
    """Replaces all the other stages when `camera.feelers` is off. It is the baseline in the benchmarks."""

    name = "Spring arm"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._fraction = 1.0  # of the arm's full length

    def is_enabled(self) -> bool:
        return not self.settings.feelers

    def apply(self, placement: Placement, context: Context) -> Placement:
        arm = placement.arm
        reached = context.scene.reach(context.neck, context.end_of(arm), CAMERA_RADIUS)
        room = math.dist(context.neck, reached)
        regrown = ease(self._fraction, 1.0, context.dt, HALF_LIFE)
        self._fraction = min(room / arm.length, regrown)
        return placement.with_arm(arm.with_length(self._fraction * arm.length))
