"""Whiskers: rays go where the arm is about to be, and it shortens in time for anything that will not soon pass."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

from game.collision.sight_lines import Ray
from game.pose import CHEST, NECK
from game.rig.arm import OVERHEAD, Arm
from game.rig.context import Context
from game.rig.forecast import FORECAST_TIMES
from game.rig.limits import CAMERA_RADIUS, CLOSE_DISTANCE, WALL_MARGIN
from game.rig.stage import Placement, Stage
from game.rig.timer import IntervalTimer
from game.settings import CameraSettings

GLIDE_SPEED = 5.0  # metres a second at which the camera plans to come in
CREEP_SPEED = 2.0  # metres a second. The camera goes out only if it could come back in time at this speed
PASSING_SECONDS = 0.2  # something may hide the character for this long before it is worth moving for
PASSING_MOMENTS = len([seconds for seconds in FORECAST_TIMES if seconds <= PASSING_SECONDS + 1e-9])
SPEEDING_UP = 0.5  # radians a second. A swing that gains this much speed needs new rays at once
LOW_WALL_DISTANCE = CLOSE_DISTANCE + WALL_MARGIN  # metres
NECK_TO_CHEST = CHEST - NECK


class _Readings(NamedTuple):
    """What the whiskers found. Each list has an entry for each of the FORECAST_TIMES."""

    room: list[float]  # metres along the arm
    path: list[tuple[float, float, float]]  # where the camera will be if the arm keeps its length
    blocked_at: int | None  # the first moment after which something lies across that path


class Whiskers(Stage):
    """Shortens the arm before a wall arrives, so that the camera does not have to jump."""

    name = "Whiskers"
    setting = "whiskers"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._seconds_hidden = 0.0
        self._had_no_effect = False
        self._yaw_rate = 0.0  # in the forecast that was last used
        self._timer = IntervalTimer()

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.whiskers

    def apply(self, placement: Placement, context: Context) -> Placement:
        is_due = self._timer.is_due(context.dt)
        yaw_rate = context.forecast.yaw_rate
        has_sped_up = abs(yaw_rate) > abs(self._yaw_rate) + SPEEDING_UP
        if self._had_no_effect and not is_due and not has_sped_up:
            return placement

        self._yaw_rate = yaw_rate
        arm = placement.arm
        length = min(context.last_arm.length, arm.length)
        readings = _feel_ahead(arm, length, context)
        if readings is None:
            self._had_no_effect = True
            self._seconds_hidden = 0.0
            return placement
        if readings.room[0] < length - WALL_MARGIN:
            self._seconds_hidden += context.dt
        else:
            self._seconds_hidden = 0.0
        shortened = self._shortened(arm, length, readings, context)
        self._had_no_effect = shortened == arm and self._seconds_hidden == 0
        return placement.with_arm(shortened)

    def _shortened(self, arm: Arm, length: float, readings: _Readings, context: Context) -> Arm:
        lasting_room = readings.room
        if self.settings.ignore_poles and self._seconds_hidden < PASSING_SECONDS:
            if self._seconds_hidden > 0 and _is_at_rest(readings):
                return arm.with_length(length)  # behind a pole, a small bend of the arm is the better cure
            lasting_room = _without_passing_things(readings)

        fits = _longest_safe_length(arm, length, readings.room[0], lasting_room)
        if fits < CAMERA_RADIUS:
            stub = arm.with_length(0.75 * CAMERA_RADIUS).offset
            if context.scene.sweep(context.neck, context.neck + stub, CAMERA_RADIUS):
                return Arm.of(NECK_TO_CHEST + stub)  # under an overhang, there is room lower down
        if fits > arm.length - 0.02:
            return arm
        return arm.with_length(max(CAMERA_RADIUS, fits))


def _feel_ahead(arm: Arm, length: float, context: Context) -> _Readings | None:
    """Cast the whiskers for a camera that is now `length` metres out. None means that they met nothing."""
    ray_length = arm.length + WALL_MARGIN
    fraction = length / ray_length
    neck_y = context.neck.y
    chest_y = neck_y + NECK_TO_CHEST.y
    horizontal = math.cos(arm.elevation) * ray_length
    dy = math.sin(arm.elevation) * ray_length

    from_neck: list[Ray] = []
    from_chest: list[Ray] = []  # in case the ray from the neck passes through a slit
    path = []
    for x, z, yaw_change, elevation_change in context.forecast.moments(context.neck, FORECAST_TIMES):
        if elevation_change != 0:
            elevation = max(min(arm.elevation, 0.0), min(OVERHEAD, arm.elevation + elevation_change))
            horizontal = math.cos(elevation) * ray_length
            dy = math.sin(elevation) * ray_length
        dx = horizontal * math.sin(arm.yaw + yaw_change)
        dz = horizontal * math.cos(arm.yaw + yaw_change)
        from_neck.append((x, neck_y, z, dx, dy, dz))
        from_chest.append((x, chest_y, z, dx, dy - NECK_TO_CHEST.y, dz))
        path.append((x + dx * fraction, neck_y + dy * fraction, z + dz * fraction))
    along_the_path = [(ax, ay, az, bx - ax, by - ay, bz - az) for (ax, ay, az), (bx, by, bz) in pairwise(path)]

    clear = context.cast(from_neck + from_chest + along_the_path)
    if min(clear) >= 1.0:
        return None
    count = len(FORECAST_TIMES)
    room = []
    for at_the_neck, at_the_chest in zip(clear[:count], clear[count : 2 * count], strict=True):
        # To come in front of a low wall that is this close, the camera would have to enter the character.
        is_behind_a_low_wall = at_the_chest * ray_length < LOW_WALL_DISTANCE
        part = at_the_neck if is_behind_a_low_wall else min(at_the_neck, at_the_chest)
        room.append(part * ray_length - WALL_MARGIN)
    blocked_at = next((moment for moment, part in enumerate(clear[2 * count :]) if part < 1.0), None)
    return _Readings(room, path, blocked_at)


def _is_at_rest(readings: _Readings) -> bool:
    if readings.blocked_at is not None:
        return False
    return all(max(axis) - min(axis) < CAMERA_RADIUS for axis in zip(*readings.path, strict=True))


def _without_passing_things(readings: _Readings) -> list[float]:
    """The room at each moment, ignoring what is gone within PASSING_SECONDS, if the camera can get by behind it."""
    room = readings.room
    passable = len(room)
    if readings.blocked_at is not None:
        passable = max(0, readings.blocked_at + 1 - PASSING_MOMENTS)
    return [max(room[moment : moment + PASSING_MOMENTS]) for moment in range(passable)] + room[passable:]


def _longest_safe_length(arm: Arm, length: float, room_now: float, lasting_room: list[float]) -> float:
    """The longest arm from which the camera can come in soon enough for every moment of the forecast."""
    # A forecast alone is no reason to move inside the character, unless the camera is overhead and a roof is coming.
    least = CLOSE_DISTANCE * math.cos(arm.elevation) ** 2
    later = [(max(least, room), seconds) for room, seconds in zip(lasting_room[1:], FORECAST_TIMES[1:], strict=True)]
    by_gliding = min(lasting_room[0], *[room + GLIDE_SPEED * seconds for room, seconds in later])
    if by_gliding <= length:
        return by_gliding
    by_creeping = min(lasting_room[0], room_now, *[room + CREEP_SPEED * seconds for room, seconds in later])
    return max(length, by_creeping)
