"""The turret: a motorised telescopic sight. It slerps more slowly at a higher zoom and with a more distant target."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.maths.functions import Slerp
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import Z_AXIS, Vec3
from game.world.level import Marker
from game.world.machines import Machine, Target

HALF_LIFE = 0.025  # seconds, at 1x zoom and zero distance
DOUBLING_DISTANCE = 60.0  # metres at which the half-life is twice as long
RANGE = 120.0  # metres
BARREL_LENGTH = 1.0  # metres
STRONGEST_ZOOM = 16.0
ZOOM_HALF_LIFE = 0.06  # seconds
CLICKS_TO_DOUBLE = 2  # clicks of the mouse wheel that double the zoom
KEY_RATE = math.radians(45)  # radians a second while a key is held, at 1x zoom
YAW_LIMIT = math.radians(80)
PITCH_LIMIT = math.radians(40)
ARRIVED = 1.0 - 1e-15  # with a larger dot product, the aim equals the goal apart from rounding


def aim_half_life(zoom: float, distance: float) -> float:
    """Return the half-life of the aim in seconds, for a target `distance` metres away.

    The picture moves `zoom` times as fast as the barrel, so the barrel must rotate `zoom` times as slowly.
    """
    return HALF_LIFE * zoom * (1.0 + distance / DOUBLING_DISTANCE)


class Turret(Machine):
    """A sight that the player aims and fires at targets. It looks along its marker's +Z axis."""

    def __init__(self, marker: Marker, scenery: Scene, slerp: Slerp = slerp) -> None:
        super().__init__(marker)
        self.targets: list[Target] = []
        self.zoom = 1.0
        self.distance = RANGE  # metres to whatever is in the centre of the sight
        self._scenery = scenery
        self._slerp = slerp
        self._wanted_zoom = 1.0
        self._yaw = 0.0  # the angles that the player has asked for, in radians
        self._pitch = 0.0
        self._goal = IDENTITY  # those angles as a rotation, relative to the marker
        self._aim = IDENTITY  # the barrel's current rotation, which follows the goal

    @property
    def direction(self) -> Vec3:
        """The unit vector along the barrel, in world space."""
        return self.pose.rotation.rotate(Z_AXIS)

    def nudge(self, right: float, up: float) -> None:
        """Move the goal by two angles in radians, as they appear through the sight at the current zoom."""
        self._yaw = max(-YAW_LIMIT, min(YAW_LIMIT, self._yaw - right / self.zoom))
        self._pitch = max(-PITCH_LIMIT, min(PITCH_LIMIT, self._pitch + up / self.zoom))
        self._goal = yaw_quat(self._yaw) * pitch_quat(-self._pitch)

    def magnify(self, clicks: float) -> None:
        """Zoom in by some clicks of the mouse wheel, or out if `clicks` is negative."""
        doublings = math.log2(self._wanted_zoom) + clicks / CLICKS_TO_DOUBLE
        self._wanted_zoom = 2 ** max(0.0, min(math.log2(STRONGEST_ZOOM), doublings))

    def step(self, achieved: set[str], dt: float) -> None:
        if self.zoom != self._wanted_zoom:
            self.zoom *= (self._wanted_zoom / self.zoom) ** half_life_fraction(dt, ZOOM_HALF_LIFE)
        if self._goal is self._aim or abs(self._goal.dot(self._aim)) >= ARRIVED:
            return
        t = half_life_fraction(dt, aim_half_life(self.zoom, self.distance))
        self._aim = _without_roll(self._slerp(self._aim, self._goal, t))
        self._rotate_to(self._aim)
        self.distance = self._distance_in_sight()

    def target_in_sight(self) -> Target | None:
        """Return the target that a shot would hit now, if there is one."""
        return self._target_within(self._distance_to_wall())

    def _distance_in_sight(self) -> float:
        to_wall = self._distance_to_wall()
        target = self._target_within(to_wall)
        return math.dist(target.marker.position, self.marker.position) if target else to_wall

    def _target_within(self, metres: float) -> Target | None:
        direction = self.direction
        for target in self.targets:
            offset = target.marker.position - self.marker.position
            from_line = offset.cross(direction).length()
            along_line = offset.dot(direction)
            if not target.is_hit and from_line <= target.radius and 0.0 < along_line <= metres + target.radius:
                return target
        return None

    def _distance_to_wall(self) -> float:
        direction = self.direction
        muzzle = self.marker.position + direction * BARREL_LENGTH
        end = self._scenery.reach(muzzle, muzzle + direction * RANGE)
        return BARREL_LENGTH + (end - muzzle).length()


def _without_roll(rotation: Quat) -> Quat:
    """Keep only the yaw and the pitch. A slerp can add roll, but the turret's mount has no axis for it."""
    x, y, z = rotation.rotate(Z_AXIS)
    return yaw_quat(math.atan2(x, z)) * pitch_quat(-math.atan2(y, math.hypot(x, z)))
