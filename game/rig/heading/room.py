"""A ring of rays around the character measures how much room the camera has in each direction."""

from __future__ import annotations

import math

import numpy as np

from game.collision.patch import Array
from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.pose import NECK
from game.rig.arm import offsets
from game.rig.forecast import way_ahead
from game.rig.timer import IntervalTimer
from game.vec3 import ZERO, Vec3

ENOUGH_ROOM = 2.1  # metres. From this far, the character is seen from the knees up
LOOK_AHEAD = 0.2  # seconds. The slerp lags by about this, so the room is measured where the character will be
RAY_SPACING = math.radians(5)
RAY_COUNT = round(math.tau / RAY_SPACING)

# Ray number n points to where a camera with a yaw of n × RAY_SPACING would be. The ring is rotated very slightly, so
# that no ray runs exactly along a wall. There is a level ring, and a raised one that clears a parapet or a stair.
_YAWS = (np.arange(RAY_COUNT) + 0.01) * RAY_SPACING + math.pi
_ELEVATIONS = np.radians([[0.0], [20.0]])
_TRAVELS = offsets(_YAWS, _ELEVATIONS, ENOUGH_ROOM).reshape(-1, 3)
_RAYS = np.hstack([np.zeros_like(_TRAVELS), _TRAVELS])
_PREVIOUS = np.roll(np.arange(RAY_COUNT), 1)
_NEXT = np.roll(np.arange(RAY_COUNT), -1)
_NO_LACK = np.zeros(RAY_COUNT)


class RoomSurvey:
    """The room around the character, measured about twenty times a second."""

    def __init__(self, scene: Scene) -> None:
        self._lines = SightLines(scene)
        self.cut()

    def cut(self) -> None:
        """Forget the past."""
        self.lack: Array = _NO_LACK  # for each ray: 0 with ENOUGH_ROOM, rising to 1 with no room at all
        self.is_hemmed_in = False
        self._timer = IntervalTimer()
        self._feet = ZERO  # at the last survey
        self._surveyed_from: Vec3 | None = None  # where `lack` was measured, if nothing that moves was near

    def expire(self) -> None:
        """Make the next update measure the room again."""
        self._timer = IntervalTimer()

    def update(self, feet: Vec3, camera_yaw: float, dt: float) -> None:
        """Advance by `dt` seconds, and measure the room if that is due."""
        if not self._timer.is_due(dt):
            return
        velocity = (feet - self._feet) / self._timer.elapsed
        self._feet = feet
        self._lines.focus(feet, 2 * ENOUGH_ROOM)
        velocity, seconds = way_ahead(self._lines, feet + NECK, velocity, LOOK_AHEAD)
        neck = velocity * seconds + feet + NECK
        if self._lines.nearby:
            self.lack = self._lack_around(neck)
            self._surveyed_from = None
        elif neck != self._surveyed_from:
            self.lack = self._lack_around(neck)
            self._surveyed_from = neck
        self.is_hemmed_in = self._hems_in(camera_yaw)

    def is_cramped_between(self, start_yaw: float, end_yaw: float) -> bool:
        """Whether room is lacking anywhere between two yaws of the camera."""
        if self.lack is _NO_LACK:
            return False
        first, last = sorted((round(start_yaw / RAY_SPACING), round(end_yaw / RAY_SPACING)))
        return any(self.lack.item(ray % RAY_COUNT) for ray in range(first, last + 1))

    def _hems_in(self, camera_yaw: float) -> bool:
        if self.lack is _NO_LACK:
            return False
        is_cramped_here = self.lack[round(camera_yaw / RAY_SPACING) % RAY_COUNT] > 0.0
        is_mostly_cramped = np.count_nonzero(self.lack > 0.1) > RAY_COUNT / 2
        return bool(is_cramped_here or is_mostly_cramped)

    def _lack_around(self, neck: Vec3) -> Array:
        rays = _RAYS.copy()
        rays[:, :3] = neck
        level, raised = self._lines.shares(rays).reshape(2, RAY_COUNT)
        room = np.maximum(level, raised)
        if room.min() >= 1.0:
            return _NO_LACK
        # Modern controls steer by the result, so the small differences between ray casters are rounded away.
        room = room.round(2)
        room = np.maximum(room, np.minimum(room[_PREVIOUS], room[_NEXT]))  # a pole that stops one ray is not a wall
        room = np.minimum(room, np.minimum(room[_PREVIOUS], room[_NEXT]))  # a slit that lets one through is not room
        lack: Array = 1 - room
        return lack
