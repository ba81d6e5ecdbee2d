"""A sight on a motor. The more it magnifies, and the further its target, the more slowly it slerps."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.maths.functions import Slerp
from game.quat import IDENTITY, slerp
from game.vec3 import Z_AXIS, Vec3
from game.world.level import Marker
from game.world.machines import Machine, Target

HALF_LIFE = 0.025  # seconds, at 1x and point-blank
DOUBLING_DISTANCE = 60.0  # metres
RANGE = 120.0
STRONGEST_ZOOM = 16.0
KEY_RATE = math.radians(45)  # a second, at 1x
YAW_LIMIT, PITCH_LIMIT = math.radians(80), math.radians(40)


def aim_half_life(zoom: float, distance: float) -> float:
    """The picture moves `zoom` times as fast as the barrel, so the barrel must turn `zoom` times as slowly."""
    return HALF_LIFE * zoom * (1.0 + distance / DOUBLING_DISTANCE)


class Turret(Machine):
    def __init__(self, marker: Marker, scenery: Scene, slerp: Slerp = slerp) -> None:
        super().__init__(marker)
        self._scenery, self._slerp = scenery, slerp
        self.targets: list[Target] = []
        self.zoom = self._wanted_zoom = 1.0
        self.distance = RANGE  # to what is in the sight
        self._yaw = self._pitch = 0.0  # where the motors have been told to go
        self._aim = self._goal = IDENTITY

    @property
    def direction(self) -> Vec3:
        return self.pose.rotation.rotate(Z_AXIS)

    def nudge(self, right: float, up: float) -> None:
        """Angles as they look through the sight."""
        self._yaw = max(-YAW_LIMIT, min(YAW_LIMIT, self._yaw - right / self.zoom))
        self._pitch = max(-PITCH_LIMIT, min(PITCH_LIMIT, self._pitch + up / self.zoom))
        self._goal = yaw_quat(self._yaw) * pitch_quat(-self._pitch)

    def magnify(self, clicks: float) -> None:
        self._wanted_zoom = 2 ** max(0.0, min(math.log2(STRONGEST_ZOOM), math.log2(self._wanted_zoom) + clicks / 2))

    def step(self, achieved: set[str], dt: float) -> None:
        if self.zoom != self._wanted_zoom:
            self.zoom *= (self._wanted_zoom / self.zoom) ** half_life_fraction(dt, 0.06)
        goal = self._goal
        if goal is not self._aim and abs(goal.dot(self._aim)) < 1.0 - 1e-15:
            aim = self._slerp(self._aim, goal, half_life_fraction(dt, aim_half_life(self.zoom, self.distance)))
            x, y, z = aim.rotate(Z_AXIS)
            # A mount has no roll. A slerp may.
            self._aim = yaw_quat(math.atan2(x, z)) * pitch_quat(-math.atan2(y, math.hypot(x, z)))
            self._turn_to(self._aim)
            wall = self._measure_range()
            target = self._target_within(wall)
            self.distance = math.dist(target.marker.position, self.marker.position) if target else wall

    def target_in_sight(self) -> Target | None:
        return self._target_within(self._measure_range())

    def _target_within(self, metres: float) -> Target | None:
        direction = self.direction
        for target in self.targets:
            offset = target.marker.position - self.marker.position
            off_line, along = offset.cross(direction).length(), offset.dot(direction)
            if not target.is_hit and off_line <= target.radius and 0.0 < along <= metres + target.radius:
                return target
        return None

    def _measure_range(self) -> float:
        direction = self.direction
        muzzle = self.marker.position + direction
        return 1.0 + (self._scenery.reach(muzzle, muzzle + direction * RANGE) - muzzle).length()
