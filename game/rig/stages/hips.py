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


class Hips(Stage):
    """Keeps the camera off the floor."""

    name = "Hips"
    setting = "hips"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._back = math.inf  # metres behind the character, in the last frame

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.hips

    def apply(self, placement: Placement, context: Context) -> Placement:
        arm = placement.arm
        x, y, z = arm.offset
        lowest = context.pose.position.y + HIP_HEIGHT - context.neck.y  # negative: it is below the neck
        if y >= lowest:
            self._back = math.hypot(x, z)
            return placement
        # The steeper the view, the closer the camera must be for the chest to stay in the picture.
        angle_to_the_chest = max(1e-3, context.sight.elevation - LOWEST_CHEST * context.ideal.fov_y / 2)
        furthest = (CHEST.y - HIP_HEIGHT) / math.tan(angle_to_the_chest)
        if not context.is_cut:  # that distance falls steeply, and a quick look up would be a lurch
            furthest = max(furthest, self._back - MAX_ARM_SPEED * context.dt)
        back = min(math.hypot(x, z), furthest)
        self._back = back
        aside = SHOULDER_OFFSET * smoothstep(lowest - y, 0.0, HIP_HEIGHT)
        raised = Arm.of(yaw_quat(arm.yaw).rotate((aside, lowest, back)))
        return placement.with_wanted_arm(raised)
