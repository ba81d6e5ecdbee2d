"""With a wall close behind, the camera climbs it rather than end up inside the explorer's head."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.ball import RADIUS
from game.vec3 import UP, Vec3

COMFORT = 1.15  # metres from the anchor
HALF_LIFE = 0.05
LOOKING_UP = -0.25  # a boom that sinks by this many radians slides down the wall instead: the player wants the sky


class Lift:
    def __init__(self) -> None:
        self._metres = 0.0
        self._way = 1.0

    def apply(self, scene: Scene, anchor: Vec3, arm: Arm, full_length: float, dt: float) -> Arm:
        self._way = 1.0 if arm.rise > 0.0 else -1.0 if arm.rise < LOOKING_UP else self._way
        comfort, offset, goal = min(COMFORT, full_length), arm.offset, 0.0
        if arm.length < comfort:
            goal = self._way * math.sqrt(comfort**2 - offset.flat().length() ** 2) - offset.y
        self._metres = ease(self._metres, goal, dt, HALF_LIFE)
        if abs(self._metres) < 1e-4:
            return arm
        end = anchor + offset
        return Arm.of(scene.reach(end, end + UP * self._metres, RADIUS) - anchor)._replace(yaw=arm.yaw)
