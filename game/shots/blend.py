"""A view that is part of the way between two others, with a level horizon and the character in the picture."""

from __future__ import annotations

import math

from game.maths.directions import pitch_quat, roll_of, wrap_angle, yaw_quat
from game.rig.arm import Arm
from game.rig.view import STEEPEST, View
from game.vec3 import X_AXIS, Vec3

# How far the subject may drift, where 1 is from the middle of the picture to its top.
FREE_DRIFT = 0.3  # with no correction
MAX_DRIFT = 0.78
LEAST_GIVE = 0.1  # the extra drift that is always allowed, so that a correction starts gently

# During a blend, the subject is kept this close to the middle of the picture, in the same units.
EDGE_X = 1.1
EDGE_Y = 0.8
EDGE_RATE = 16.0  # that limit fades in over about 1 / EDGE_RATE of the blend, and fades out in the same way


def blend(a: View, b: View, t: float, last_yaw_change: float = 0.0, subject: Vec3 | None = None) -> tuple[View, float]:
    """The view at the fraction `t` of the way from `a` to `b`, rotated if necessary to keep `subject` in the picture.

    The yaw, pitch and roll are interpolated separately, so that two level views have a level blend.

    It also returns the change of yaw from `a` to `b`. Passing that back in the next frame keeps the blend going the
    same way around, even if the two views drift to more than half a turn apart.
    """
    yaw_a, pitch_a, roll_a = _angles(a)
    yaw_b, pitch_b, roll_b = _angles(b)
    yaw_change = last_yaw_change + wrap_angle(yaw_b - yaw_a - last_yaw_change)
    orientation = yaw_quat(yaw_a + yaw_change * t) * pitch_quat(pitch_a + (pitch_b - pitch_a) * t)

    # Equal ratios of magnification look like equal steps, so the field of view is interpolated geometrically.
    half_height = math.tan(a.fov_y / 2) ** (1 - t) * math.tan(b.fov_y / 2) ** t
    view = View(a.position.lerp(b.position, t), orientation, 2 * math.atan(half_height))

    if subject is not None:
        on_screen = a.project(subject, 1.0).lerp(b.project(subject, 1.0), t)
        # A character who keeps running leaves a fixed shot's picture, so its position on screen is limited.
        # The limit fades out at t = 0 and t = 1, where the result must equal a or b.
        in_the_picture = Vec3(_limited(on_screen.x, EDGE_X), _limited(on_screen.y, EDGE_Y), on_screen.z)
        on_screen = on_screen.lerp(in_the_picture, min(1.0, EDGE_RATE * t * (1 - t)))
        intended_direction = orientation.rotate((on_screen.x * half_height, on_screen.y * half_height, -1))
        view = _keeping_in_the_picture(view, subject, intended_direction)
    return view.banked(roll_a + wrap_angle(roll_b - roll_a) * t), yaw_change


def _limited(value: float, limit: float) -> float:
    return max(-limit, min(limit, value))


def _angles(view: View) -> tuple[float, float, float]:
    """The yaw, pitch and roll. The yaw comes from the x axis, which has one even when the view is straight down."""
    roll = roll_of(view.orientation)
    right = view.banked(-roll).orientation.rotate(X_AXIS)
    return math.atan2(-right.z, right.x), Arm.of(view.forward).elevation, roll


def _keeping_in_the_picture(view: View, subject: Vec3, intended_direction: Vec3) -> View:
    """A level view, rotated toward the subject. The subject may always be as far off centre as was intended."""
    half_fov = view.fov_y / 2
    sight = Arm.of(view.forward)
    actual = Arm.of(subject - view.position)
    intended = Arm.of(intended_direction)
    aside, _ = sight.angles_to(actual)
    intended_aside, _ = sight.angles_to(intended)

    # Seen from overhead, a large difference in yaw is a small one on screen.
    widening = 1 / max(0.03, math.cos(actual.elevation) ** 2)
    yaw = _excess(aside, abs(intended_aside), half_fov * widening)
    above = _elevation_on_screen(actual.elevation, aside - yaw) - sight.elevation
    intended_above = _elevation_on_screen(intended.elevation, intended_aside) - sight.elevation
    pitch = _excess(above, abs(intended_above), half_fov)
    if abs(yaw) + abs(pitch) < 1e-9:
        return view
    tilt = pitch_quat(max(-STEEPEST, min(STEEPEST, sight.elevation + pitch)))
    return view._replace(orientation=yaw_quat(sight.yaw + yaw + math.pi) * tilt)


def _elevation_on_screen(elevation: float, aside: float) -> float:
    """The elevation of a direction after it is projected onto the vertical plane through the line of sight."""
    return math.atan2(math.sin(elevation), math.cos(elevation) * math.cos(aside))


def _excess(angle: float, allowed: float, half_fov: float) -> float:
    """How much of an angle to correct: none up to a point, and then more and more of it, with no sudden start."""
    free = max(allowed + 1e-6, FREE_DRIFT * half_fov)  # the margin keeps rounding from causing a correction
    give = max(LEAST_GIVE * half_fov, MAX_DRIFT * half_fov - free)
    over = abs(angle) - free
    if over <= 0.0:
        return 0.0
    return math.copysign(over - give * math.tanh(over / give), angle)
