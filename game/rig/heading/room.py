"""A ring of rays around the character measures how much room the camera has in each direction."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from game.collision.patch import Array
from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.pose import NECK, Pose
from game.rig.arm import offsets
from game.rig.forecast import way_ahead
from game.rig.heading.resting_places import RestingPlaces
from game.rig.limits import ENOUGH_ROOM, STILL_STATES
from game.rig.timer import CALM_INTERVAL, INTERVAL, IntervalTimer
from game.vec3 import ZERO, Vec3

LOOK_AHEAD = 0.2  # seconds. The slerp lags by about this, so the room is measured where the character will be
RAY_SPACING = math.radians(5)
RAY_COUNT = round(math.tau / RAY_SPACING)

NARROW_GAP = 0.28  # metres to each side of a ray. Any passage that the character fits into is wider
RAISED_DEGREES = 20  # the elevation of the second ring of rays, when the player is not looking up
RAISED_STEP = 5  # degrees. The ring is lowered in steps, so that a few tables of rays are enough

STILL_SPEED = 0.2  # metres a second
SURVEYS_TO_SETTLE = 3  # after so many with the character still, it is at rest
UNFIT_ROOM = 0.5  # a direction that is unfit to rest in counts as having this fraction of its room
MARGINAL_ROOM = 0.85  # and so does the direction next to one, so that the camera does not rest on the very limit

# Ray number n points to where a camera with a yaw of n × RAY_SPACING would be. The ring is rotated very slightly, so
# that no ray runs exactly along a wall.
_YAWS = (np.arange(RAY_COUNT) + 0.01) * RAY_SPACING + math.pi
_STEPS = np.arange(1, 10)[:, None]  # from a ray to its neighbours on one side, up to 45° away
_NEIGHBOURS = np.array([np.arange(RAY_COUNT) + side * _STEPS for side in (-1, 1)]) % RAY_COUNT  # (2, steps, rays)
_PREVIOUS, _NEXT = _NEIGHBOURS[:, 0]
_SPREAD = ENOUGH_ROOM * np.sin(_STEPS * RAY_SPACING)  # metres from a ray to the far end of each neighbour
_NO_LACK = np.zeros(RAY_COUNT)


class RoomSurvey:
    """The room around the character, measured ten to twenty times a second."""

    def __init__(self, scene: Scene) -> None:
        self._lines = SightLines(scene)
        self._scene = Scene(scene.mesh, [solid for solid in scene.solids if not solid.always_moves])
        self.cut()

    def cut(self) -> None:
        """Forget the past."""
        self.lack: Array = _NO_LACK  # for each ray: 0 with ENOUGH_ROOM, rising to 1 with no room at all
        self.is_hemmed_in = False
        self._timer = IntervalTimer()
        self._feet = ZERO  # at the last survey
        self._surveys_still = 0
        self._room: Array = np.ones(RAY_COUNT)  # the fraction of each ray that is clear
        self._measured_for: tuple[Vec3, int] | None = None  # the arguments that gave that, if no machine was near
        self._resting_places: RestingPlaces | None = None  # while the character is at rest

    def update(self, pose: Pose, camera_yaw: float, goal_yaw: float, looked_up: float, dt: float) -> None:
        """Advance by `dt` seconds, and measure the room if that is due.

        The camera is swinging from `camera_yaw` to `goal_yaw`. `looked_up` is the radians by which the player has
        raised the view, which lowers the camera.
        """
        if not self._timer.is_due(dt, INTERVAL if self.is_hemmed_in else CALM_INTERVAL):
            return
        feet = pose.position
        velocity = (feet - self._feet) / self._timer.elapsed
        self._feet = feet
        is_still = pose.state in STILL_STATES and velocity.length() < STILL_SPEED
        self._surveys_still = self._surveys_still + 1 if is_still else 0

        self._lines.focus(feet, 2 * ENOUGH_ROOM)
        velocity, seconds = way_ahead(self._lines, feet + NECK, velocity, LOOK_AHEAD)
        neck = velocity * seconds + feet + NECK
        raised_degrees = _raised_degrees(looked_up)
        if (neck, raised_degrees) != self._measured_for or self._lines.nearby:
            self._room = self._room_around(neck, raised_degrees)
            self._measured_for = None if self._lines.nearby else (neck, raised_degrees)
        self.lack = _lack_of(self._room_to_rest_in(neck, goal_yaw))
        self.is_hemmed_in = self._hems_in(camera_yaw)

    def lack_at(self, camera_yaw: float) -> float:
        """The lack of room for a camera with this yaw."""
        return self.lack.item(_ray_at(camera_yaw))

    def is_cramped_between(self, start_yaw: float, end_yaw: float) -> bool:
        """Whether room is lacking anywhere between two yaws of the camera."""
        if self.lack is _NO_LACK:
            return False
        first, last = sorted((round(start_yaw / RAY_SPACING), round(end_yaw / RAY_SPACING)))
        return any(self.lack.item(ray % RAY_COUNT) for ray in range(first, last + 1))

    def _hems_in(self, camera_yaw: float) -> bool:
        if self.lack is _NO_LACK:
            return False
        is_mostly_cramped = np.count_nonzero(self.lack > 0.1) > RAY_COUNT / 2
        return bool(self.lack_at(camera_yaw) > 0.0 or is_mostly_cramped)

    def _room_around(self, neck: Vec3, raised_degrees: int) -> Array:
        rays = _rings(raised_degrees).copy()
        rays[:, :3] = neck
        level, raised = self._lines.shares(rays).reshape(2, RAY_COUNT)
        room: Array = np.maximum(level, raised)
        return room

    def _room_to_rest_in(self, neck: Vec3, goal_yaw: float) -> Array:
        """At rest, the camera needs more than room: it must also show the character from the knees up."""
        if self._surveys_still < SURVEYS_TO_SETTLE:
            self._resting_places = None
            return self._room
        if self._resting_places is None or self._resting_places.is_out_of_date(neck, self._lines):
            self._resting_places = RestingPlaces(neck, _YAWS, self._lines)
        self._resting_places.confirm_near(_ray_at(goal_yaw), self._scene)
        is_unfit = ~self._resting_places.is_fit
        if not is_unfit.any():
            return self._room
        is_marginal = is_unfit[_PREVIOUS] | is_unfit[_NEXT]
        room: Array = self._room * np.where(is_unfit, UNFIT_ROOM, np.where(is_marginal, MARGINAL_ROOM, 1.0))
        return room


@cache
def _rings(raised_degrees: int) -> Array:
    """Rays from the origin: a level ring, and a raised one that clears a parapet or a stair."""
    travels = offsets(_YAWS, np.radians([[0], [raised_degrees]]), ENOUGH_ROOM).reshape(-1, 3)
    return np.hstack([np.zeros_like(travels), travels])


def _raised_degrees(looked_up: float) -> int:
    """A camera that is looking up is too low to see over a parapet."""
    steps = max(0, round(math.degrees(looked_up) / RAISED_STEP))
    return max(0, RAISED_DEGREES - steps * RAISED_STEP)


def _ray_at(camera_yaw: float) -> int:
    return round(camera_yaw / RAY_SPACING) % RAY_COUNT


def _without_narrow_gaps(room: Array) -> Array:
    """A ray can pass between the bars of a gate, but the camera cannot. So it ends where it has a hit on each side."""
    neighbours = room[_NEIGHBOURS]
    left, right = np.where(neighbours * _SPREAD < NARROW_GAP, neighbours, 1.0).min(axis=1)
    narrowed: Array = np.minimum(room, np.maximum(left, right))
    return narrowed


def _lack_of(room: Array) -> Array:
    if room.min() >= 1.0:
        return _NO_LACK
    # Modern controls steer by the result, so the small differences between ray casters are rounded away.
    room = _without_narrow_gaps(room.round(2))
    room = np.maximum(room, np.minimum(room[_PREVIOUS], room[_NEXT]))  # a pole that stops one ray is not a wall
    room = np.minimum(room, np.minimum(room[_PREVIOUS], room[_NEXT]))  # a slit that lets one through is not room
    lack: Array = 1 - room
    return lack
