"""Damping: the camera comes in no faster than is comfortable, and waits before it goes back out."""

from __future__ import annotations

import math

from game.maths.damping import approach, ease, smoothstep
from game.rig.arm import Arm
from game.rig.context import Context
from game.rig.limits import CLOSE_DISTANCE, ENOUGH_ROOM, MAX_ARM_SPEED, PATIENCE
from game.rig.stage import Placement, Stage
from game.settings import CameraSettings
from game.vec3 import ZERO, Vec3

INWARD_HALF_LIFE = 0.03  # seconds: it only rounds off the start and the end of the move
OUTWARD_HALF_LIFE = 0.2  # seconds
CATCH_UP_SPEED = math.radians(260)  # radians a second around the character, after a wall has held the camera back
MAX_CATCH_UP_SPEED = 18.0  # metres a second
URGENT_LAG = math.radians(45)  # so far behind its place, the camera has lost the character
URGENT_LENGTH = 1.5  # metres. Any closer, a faster pass would outrun the composer
ARRIVED_DISTANCE = 1e-3  # metres
CAUGHT_SPEED = 3.0  # metres a second. A camera that loses so much of its speed to a wall is caught on it
CAUGHT_LAG = math.radians(15)  # but only if it is this far behind its place
CAUGHT_LENGTH = 0.8  # metres to which it comes in, until it is free
SHORTEST_ARM = 1e-3  # metres. An arm with no length would have no direction
TINY = 1e-12  # keeps a divisor above zero


class Damping(Stage):
    """Limits how fast the arm changes. It works relative to the wanted arm, so in the open it adds no lag."""

    name = "Damping"
    setting = "damping"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._last_neck: Vec3 | None = None
        self._last_wanted: Arm | None = None
        self._destination = ZERO  # where it sent the camera in the last frame
        self._last_fraction = 1.0  # of the wanted length
        self._seconds_since_coming_in = math.inf

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.damping

    def apply(self, placement: Placement, context: Context) -> Placement:
        last_neck = self._last_neck
        last_wanted = self._last_wanted
        self._last_neck = context.neck
        self._last_wanted = placement.wanted
        if last_neck is None or last_wanted is None:
            self._destination = context.end_of(placement.arm)
            return placement

        last = Arm.of(context.last_position - last_neck)
        lag, _ = last.angles_to(placement.arm)
        if abs(lag) > CAUGHT_LAG and self._can_get_free_by_coming_in(context):
            placement = placement.with_arm(placement.arm.with_length(min(placement.arm.length, CAUGHT_LENGTH)))
        length = self._damped_length(placement, last.length / last_wanted.length, context.dt)
        wanted_rotation = math.hypot(*last_wanted.angles_to(placement.wanted))
        is_urgent = context.is_looking or (abs(lag) > URGENT_LAG and length > URGENT_LENGTH)
        max_rotation = wanted_rotation + _catch_up_speed(length, is_urgent) * context.dt
        arm = _step_toward(placement.arm, last, length, max_rotation, context)
        self._destination = context.end_of(arm)
        return placement.with_arm(arm)

    def _can_get_free_by_coming_in(self, context: Context) -> bool:
        """True if something held the camera back in the last frame, and the way toward the character is open."""
        if math.dist(self._destination, context.last_position) <= CAUGHT_SPEED * context.dt:
            return False
        (clear,) = context.cast([(*context.neck, *context.last_arm.offset)], exact=True)
        return clear >= 1.0

    def _damped_length(self, placement: Placement, fraction: float, dt: float) -> float:
        """The arm's length for this frame. In the last frame, it was `fraction` of the wanted length."""
        full_length = placement.wanted.length
        is_coming_in = (self._last_fraction - fraction) * full_length > MAX_ARM_SPEED / 10 * dt
        self._last_fraction = fraction
        self._seconds_since_coming_in = 0.0 if is_coming_in else self._seconds_since_coming_in + dt

        length = max(SHORTEST_ARM, fraction * full_length)
        goal = placement.arm.length
        if goal < length:
            return max(ease(length, goal, dt, INWARD_HALF_LIFE), length - MAX_ARM_SPEED * dt)
        if self._seconds_since_coming_in < PATIENCE and length > CLOSE_DISTANCE:
            return length
        # From too close, the character fills the picture, so the first part of the way out is twice as quick.
        seconds = dt * (2 - smoothstep(length, CLOSE_DISTANCE, ENOUGH_ROOM))
        return min(ease(length, goal, seconds, OUTWARD_HALF_LIFE), length + MAX_ARM_SPEED / 2 * seconds)


def _catch_up_speed(length: float, is_urgent: bool) -> float:
    """Radians a second. It is faster when urgent and for a short arm, but the camera's own speed is limited."""
    urgency = 2 if is_urgent else 1
    return min(CATCH_UP_SPEED * max(urgency, 1 / length), MAX_CATCH_UP_SPEED / length)


def _step_toward(goal: Arm, last: Arm, length: float, max_rotation: float, context: Context) -> Arm:
    """An arm of this length, which has rotated from `last` toward `goal` by at most `max_rotation` radians."""
    yaw_change, elevation_change = last.angles_to(goal)
    if last.length < CLOSE_DISTANCE and abs(yaw_change) > max(max_rotation, math.pi / 2):
        # From so close the character has faded, so the camera can go straight through it.
        return Arm.of(approach(last.offset, goal.offset, MAX_ARM_SPEED * context.dt))

    angle = math.hypot(yaw_change * math.cos(last.elevation), elevation_change)
    t = min(1.0, max_rotation / (angle + TINY))
    length_error = abs(goal.length - length)
    if t == 1.0 and length_error < ARRIVED_DISTANCE:
        return goal
    swung = last.rotated(yaw_change * t, elevation_change * t).with_length(length)
    if length_error < 0.05 or _is_clear(swung, goal, context):
        return swung

    # Swinging on would take the camera behind the very thing that it is coming in to pass, so it goes straight.
    t = min(t, MAX_ARM_SPEED * context.dt / abs(goal.length - last.length + TINY))
    return Arm.of(last.offset.lerp(goal.offset, t)).with_length(length)


def _is_clear(step: Arm, goal: Arm, context: Context) -> bool:
    """Whether the end of `step` has clear lines to the neck and to the end of `goal`."""
    offset = step.offset
    from_the_neck = (*context.neck, *(offset * 1.05))
    on_to_the_goal = (*(context.neck + offset), *(goal.offset - offset))
    return min(context.cast([from_the_neck, on_to_the_goal])) >= 1.0
