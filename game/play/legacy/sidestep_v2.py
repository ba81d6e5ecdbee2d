"""The way around walls that the camera chose when version 2 replays were recorded.

This file is frozen, like steering_v2.py. The live camera's equivalents are in game/rig/heading/.
"""

from __future__ import annotations

import math

import numpy as np

from game.collision.patch import Array
from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.maths.directions import wrap_angle
from game.pose import CHEST, NECK, Pose
from game.rig.arm import offsets
from game.rig.timer import IntervalTimer
from game.vec3 import ZERO, Vec3

BODY_RADIUS = 0.3  # metres
MAX_TURN_SPEED = math.radians(150)  # radians a second
PATIENCE = 0.3  # seconds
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


class _RoomSurvey:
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
        velocity, seconds = _way_ahead(self._lines, feet + NECK, velocity, LOOK_AHEAD)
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


# The cost of a direction is a sum of these terms. The first three are for each radian.
OFF_CENTRE_COST = 2.5  # of being away from the character's back
ROTATION_COST = 0.5  # of rotating to get there
WALL_COST = 1.5  # of passing along a wall on the way
CRAMPED_COST = 14.0  # of having only half of the room that is needed
CHANGE_COST = 0.4  # of changing sides

LEFT_BIAS = 1e-3  # radians. It settles a tie between left and right
CANDIDATES = np.arange(8 - RAY_COUNT, RAY_COUNT - 7)  # in rays from the camera: nearly a full turn each way


class SidestepV2:
    """Chooses a yaw at which the camera has room. It only moves the goal: the camera's slerp does the rotating."""

    def __init__(self, scene: Scene) -> None:
        self.room = _RoomSurvey(scene)
        self.cut(0.0)

    def cut(self, yaw: float) -> None:
        """Forget the past. The camera is at this yaw."""
        self.room.cut()
        self.is_acting = False  # True while the goal is not simply the short way to the character's back
        self._open_camera_yaw = yaw  # where the camera would be by now if there were no walls
        self._decided_at = yaw  # the camera's yaw at the last decision
        self._rotation = 0.0  # the last decision, in radians from there
        self._last_swing = 0.0  # the last decision that was large enough to see
        self._seconds_since_swing = math.inf

    @property
    def is_hemmed_in(self) -> bool:
        """True if the camera lacks room where it is, or in most directions."""
        return self.room.is_hemmed_in

    def look(self, right: float) -> None:
        """The mouse has rotated the camera. The survey will be out of date by the time that it follows again."""
        self._open_camera_yaw -= right
        self.room.expire()

    def remaining_angle(self, yaw: float, behind: float) -> float:
        """Radians from a camera at `yaw` to the goal. With no sidestep, the goal is the yaw `behind`."""
        if self.is_acting:
            return self._rotation + wrap_angle(self._decided_at - yaw)
        return wrap_angle(behind - yaw)

    def decide(self, pose: Pose, yaw: float, behind: float, dt: float, t: float, open_t: float) -> None:
        """Choose the goal for a camera at `yaw`, which would go to the yaw `behind` if there were no walls.

        In these `dt` seconds the camera will slerp by the fraction `t`. With no walls, it would slerp by `open_t`.
        """
        self._seconds_since_swing += dt
        self.room.update(pose.position, yaw, dt)
        short_way = wrap_angle(behind - yaw)
        open_rotation = wrap_angle(behind - self._open_camera_yaw)

        # In an about-face both ways are equally short, so one has to be chosen and kept.
        is_about_face = abs(short_way) > math.pi - 2 * RAY_SPACING
        if is_about_face or self.room.is_cramped_between(yaw, yaw + short_way):
            rotation = self._cheapest_rotation(yaw, behind)
        else:
            rotation = short_way

        if t > 0:
            largest = (abs(open_rotation) * open_t + MAX_TURN_SPEED * dt) / t
            rotation = max(-largest, min(largest, rotation))
        rotation = self._without_dither(rotation, open_rotation)

        self.is_acting = is_about_face or abs(rotation - short_way) > 1e-9
        self._decided_at = yaw
        self._rotation = rotation
        self._open_camera_yaw += open_rotation * open_t

    def _without_dither(self, rotation: float, open_rotation: float) -> float:
        """Wait before reversing a swing, unless it is the character's own rotation that asks for it."""
        if abs(rotation) <= RAY_SPACING:
            return rotation
        is_reversal = rotation * self._last_swing < 0.0 and self._seconds_since_swing < PATIENCE
        is_asked_for = rotation * open_rotation > 0.0 and abs(open_rotation) > RAY_SPACING
        if is_reversal and not is_asked_for:
            return 0.0
        self._last_swing = rotation
        self._seconds_since_swing = 0.0
        return rotation

    def _cheapest_rotation(self, yaw: float, behind: float) -> float:
        """Radians from `yaw` to the direction with the lowest cost."""
        rays = round(yaw / RAY_SPACING) + CANDIDATES
        rotations = rays * RAY_SPACING - yaw
        lack = self.room.lack[rays % RAY_COUNT]
        off_centre = (behind - yaw - rotations + math.pi) % math.tau - math.pi
        cramped = np.minimum(lack * (2.8 * lack + 0.6), 1.0 + lack / 2)  # a little less room matters very little
        wall_so_far = lack.cumsum() * RAY_SPACING
        wall_passed = np.abs(wall_so_far - wall_so_far[len(rays) // 2])

        cost = OFF_CENTRE_COST * np.abs(off_centre)
        cost += ROTATION_COST * np.abs(rotations - LEFT_BIAS)
        cost += CRAMPED_COST * cramped
        cost += WALL_COST * wall_passed
        if self.is_acting:
            cost[rotations * self._rotation < 0.0] += CHANGE_COST

        best = cost.argmin()
        if abs(off_centre[best]) < 0.6 * RAY_SPACING:  # the ray nearest to the back stands for the back itself
            return float(rotations[best] + off_centre[best])
        return float(rotations[best])


def _way_ahead(lines: SightLines, neck: Vec3, velocity: Vec3, seconds: float) -> tuple[Vec3, float]:
    """The character's velocity over the ground, and for how many of `seconds` it can go on before it meets a wall."""
    velocity = velocity.flat()
    speed = velocity.length()
    if speed <= 1e-3:  # standing still
        return velocity, 0.0
    chest = neck - NECK + CHEST
    ray_length = speed * seconds + BODY_RADIUS
    (clear,) = lines.clear([(*chest, *(velocity * (ray_length / speed)))])
    free_distance = max(0.0, clear * ray_length - BODY_RADIUS)
    return velocity, min(seconds, free_distance / (speed + 1e-9))
