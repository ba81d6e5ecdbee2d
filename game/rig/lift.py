"""With a wall close behind, the camera climbs it rather than end up inside the explorer's head."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.ball import RADIUS
from game.vec3 import UP, Vec3

COMFORT = 1.15  # metres from the anchor
CRAMPED = 0.55
STAND_OFF = 0.12  # metres for each metre of lift
HALF_LIFE = 0.06
LOOKING_UP = -0.25  # a boom that sinks by this many radians slides down the wall instead: the player wants the sky


class Lift:
    def __init__(self) -> None:
        self.metres = 0.0
        self._way = 1.0
        self.is_cornered = False  # the roof is too low for it

    def apply(self, scene: Scene, anchor: Vec3, arm: Arm, full_length: float, dt: float) -> Arm:
        self._way = 1.0 if arm.rise > 0.0 else -1.0 if arm.rise < LOOKING_UP else self._way
        comfort, offset, goal = min(COMFORT, full_length), arm.offset, 0.0
        if arm.length < comfort:
            goal = self._way * math.sqrt(comfort**2 - offset.flat().length() ** 2) - offset.y
        self.metres = ease(self.metres, goal, dt, HALF_LIFE)
        self.is_cornered = False
        if abs(self.metres) < 1e-4:
            return arm
        # Standing off a little on the way up gets the ball past skirtings and cornices.
        level = max(offset.flat().length(), 1e-6)
        level_part = offset.flat() * (1 - min(0.7, STAND_OFF * abs(self.metres) / level))
        height = scene.reach(anchor, anchor + UP * (offset.y + self.metres), RADIUS).y - anchor.y
        self.is_cornered = math.hypot(level, height) < CRAMPED < math.hypot(level, offset.y + self.metres)
        return Arm.of(level_part + UP * height)._replace(yaw=arm.yaw)
