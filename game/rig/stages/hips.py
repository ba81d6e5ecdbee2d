"""Hips: when the player looks up, the camera stays level with the character's hips and moves aside to see past."""

from __future__ import annotations

import math

from game.maths.damping import smoothstep
from game.maths.directions import yaw_quat
from game.pose import CHEST
from game.rig.arm import Arm
from game.rig.context import Context
from game.rig.framing.framing import SHOULDER_OFFSET
from game.rig.limits import MAX_ARM_SPEED
from game.rig.stage import Placement, Stage
from game.settings import CameraSettings

HIP_HEIGHT = 0.85  # metres above the feet
LOWEST_CHEST = 0.8  # how far down the picture the chest may be, where 1 is from the middle to the bottom
COMFORTABLE_SPEED = 0.9 * MAX_ARM_SPEED  # metres a second. The camera's height may be changing too


class Hips(Stage):
    """Keeps the camera off the floor."""

    name = "Hips"
    setting = "hips"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._back = 0.0  # metres behind the character, in the last frame
        self._is_catching_up = False  # True if that was less than the arm allowed

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.hips

    def apply(self, placement: Placement, context: Context) -> Placement:
        arm = placement.arm
        x, y, z = arm.offset
        ideal_back = math.hypot(x, z)
        lowest = context.pose.position.y + HIP_HEIGHT - context.neck.y  # negative: it is below the neck
        if y >= lowest and not self._is_catching_up:
            self._back = ideal_back
            return placement

        back = ideal_back if y >= lowest else min(ideal_back, _furthest_back(context))
        longest_move = COMFORTABLE_SPEED * context.dt  # that distance changes steeply with the pitch
        self._back = max(self._back - longest_move, min(self._back + longest_move, back))
        self._is_catching_up = self._back < ideal_back
        aside = SHOULDER_OFFSET * smoothstep(lowest - y, 0.0, HIP_HEIGHT)
        raised = Arm.of(yaw_quat(arm.yaw).rotate((aside, max(y, lowest), self._back)))
        return placement.with_wanted_arm(raised)


def _furthest_back(context: Context) -> float:
    """The steeper the view, the closer the camera must be for the chest to stay in the picture."""
    angle_to_the_chest = max(1e-3, context.sight.elevation - LOWEST_CHEST * context.ideal.fov_y / 2)
    return (CHEST.y - HIP_HEIGHT) / math.tan(angle_to_the_chest)
