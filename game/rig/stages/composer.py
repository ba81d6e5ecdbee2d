"""Composer: the camera rotates to keep the character in the picture and a wall out, but not while the mouse moves."""

from __future__ import annotations

import math

from game.maths.damping import half_life_fraction, smoothstep
from game.maths.directions import pitch_quat, wrap_angle, yaw_quat
from game.pose import CHEST, NECK
from game.rig.arm import Arm
from game.rig.context import Context
from game.rig.limits import BODY_RADIUS, CLOSE_DISTANCE, KNEE_HEIGHT, MAX_TURN_SPEED, PATIENCE
from game.rig.stage import Placement, Stage
from game.rig.view import STEEPEST
from game.settings import CameraSettings
from game.vec3 import Vec3

HALF_LIFE = 0.08  # seconds, for bringing the character back into the dead zone
RELEASE_HALF_LIFE = 2.5 * HALF_LIFE  # for undoing the correction afterwards
IN_PLACE_DISTANCE = 0.02  # metres. So small a move needs no correction
NOTICEABLE_SPEED = math.radians(15)  # radians a second
FALLING_SPEED = 6.0  # metres a second

# Fractions of the way from the neck to the feet.
TO_THE_CHEST = 1 - CHEST.y / NECK.y
TO_THE_KNEES = 1 - KNEE_HEIGHT / NECK.y


class Composer(Stage):
    """Corrects the camera's orientation after the other stages have moved it away from its ideal position."""

    name = "Composer"
    setting = "composer"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._yaw = 0.0  # radians added to the ideal view's yaw
        self._pitch = 0.0  # radians added to its pitch
        self._last_rotation = 0.0  # the last change of the camera's yaw that was noticeable
        self._seconds_since_rotation = 0.0

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.composer

    def apply(self, placement: Placement, context: Context) -> Placement:
        position = context.end_of(placement.arm)
        wanted_position = context.end_of(placement.wanted)
        is_in_place = math.dist(position, wanted_position) < IN_PLACE_DISTANCE
        if is_in_place and self._yaw == self._pitch == context.lead_room == 0.0 and context.pose.grounded:
            return placement

        yaw, pitch = _correction_needed(position, wanted_position, context)
        self._seconds_since_rotation += context.dt
        if context.is_cut:
            self._yaw = yaw
            self._pitch = pitch
        elif not context.is_looking:
            self._ease_toward(yaw, pitch, context)

        if abs(self._yaw) + abs(self._pitch) < 1e-5:  # the easing has finished
            self._yaw = 0.0
            self._pitch = 0.0
            return placement
        heading = yaw_quat(context.sight.yaw + self._yaw + math.pi)
        tilt = pitch_quat(max(-STEEPEST, min(STEEPEST, context.sight.elevation + self._pitch)))
        return placement.with_orientation(heading * tilt)

    def _ease_toward(self, yaw: float, pitch: float, context: Context) -> None:
        yaw_error = wrap_angle(yaw - self._yaw)
        is_releasing = yaw_error * self._yaw < 0.0
        yaw_step = yaw_error * half_life_fraction(context.dt, RELEASE_HALF_LIFE if is_releasing else HALF_LIFE)
        pitch_step = (pitch - self._pitch) * half_life_fraction(context.dt, HALF_LIFE)

        # The player sees the slerp's rotation and the correction together, so the limits apply to their sum.
        rotation = self._without_dither(context.yaw_change + yaw_step, context)
        max_angle = max(abs(context.yaw_change), MAX_TURN_SPEED * context.dt)
        angle = math.hypot(rotation, pitch_step)
        fraction = max_angle / angle if angle > max_angle else 1.0
        self._yaw = wrap_angle(self._yaw + rotation * fraction - context.yaw_change)
        self._pitch += pitch_step * fraction

    def _without_dither(self, rotation: float, context: Context) -> float:
        """Wait before reversing a rotation, unless it is the slerp that reverses."""
        noticeable = NOTICEABLE_SPEED * context.dt
        if abs(rotation) <= noticeable:
            return rotation
        is_reversal = rotation * self._last_rotation < 0.0 and self._seconds_since_rotation < PATIENCE
        is_asked_for = rotation * context.yaw_change > 0.0 and abs(context.yaw_change) > noticeable
        if is_reversal and not is_asked_for:
            return 0.0
        self._last_rotation = rotation
        self._seconds_since_rotation = 0.0
        return rotation


def _correction_needed(position: Vec3, wanted_position: Vec3, context: Context) -> tuple[float, float]:
    """The radians of yaw and of pitch that give the lead room, and keep the character in the dead zone.

    The character may always be as far off centre as it would be with no walls, because the player chose that.
    """
    sight = context.sight
    to_head = Arm.of(context.neck - position)
    wanted_to_head = Arm.of(context.neck - wanted_position)
    if to_head.length < BODY_RADIUS:  # the camera is inside the character, which has faded
        return context.lead_room, 0.0
    aside, above = sight.angles_to(to_head)
    wanted_aside, wanted_above = sight.angles_to(wanted_to_head)

    # Seen from overhead or underneath, a large difference in yaw is a small one on screen.
    zone = context.dead_zone
    max_aside = max(abs(wanted_aside), context.sideways_dead_zone / max(0.1, math.cos(to_head.elevation)) ** 2)
    max_above = max(abs(wanted_above), zone)
    yaw = aside - max(-max_aside, min(max_aside, aside - context.lead_room))

    lowest_point = context.neck.lerp(context.pose.position, _fraction_to_show(to_head.length, context))
    below = sight.elevation - Arm.of(lowest_point - position).elevation
    down = max(0.0, below - max_above)
    if wanted_to_head.elevation < 0.0:
        # A raised camera looks down by most of the angle that it rose. Otherwise only the hat would show.
        rise = wanted_to_head.elevation - to_head.elevation
        down = max(down, min(rise - zone / 4, zone / 2))
    return yaw, max(above - max_above, -down)


def _fraction_to_show(distance: float, context: Context) -> float:
    """How much of the character to keep in the picture, from 0 for the head alone to 1 for the feet too."""
    pose = context.pose
    if not pose.grounded and pose.velocity.y < -FALLING_SPEED:
        return 1.0
    if context.sight.elevation >= 0.0:  # the player is looking up
        return TO_THE_CHEST * smoothstep(distance, CLOSE_DISTANCE / 2, CLOSE_DISTANCE)
    if context.forecast.is_at_rest and not context.is_held:
        return TO_THE_KNEES * smoothstep(distance, CLOSE_DISTANCE / 2, 1.5 * CLOSE_DISTANCE)
    return TO_THE_KNEES * smoothstep(distance, CLOSE_DISTANCE, 3 * CLOSE_DISTANCE)  # a brief close pass must not nod
