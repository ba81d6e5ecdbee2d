"""When walls have moved the eye, turn the view just enough to keep the explorer in it."""

from __future__ import annotations

import math

from game.maths.directions import pitch_quat, yaw_quat
from game.rig.arm import Arm
from game.rig.view import STEEPEST, View
from game.vec3 import Vec3

EASY, FURTHEST = 0.3, 0.78  # shares of the way from the middle of the picture to its top


def turn_to_keep(view: View, subject: Vec3, intended_eye: Vec3) -> tuple[float, float]:
    """Radians round and up. The subject may always be as far off centre as it would be from `intended_eye`."""
    sight, half = Arm.of(view.forward), view.fov_y / 2
    actual, intended = Arm.of(subject - view.position), Arm.of(subject - intended_eye)
    # Seen from overhead, a wide difference in yaw is a small one on screen.
    widening = 1 / max(0.03, math.cos(actual.rise) ** 2)
    aside, allowed_aside = sight.turn_to(actual)[0], abs(sight.turn_to(intended)[0])
    round_by = _excess(aside, allowed_aside, half * widening)
    above = _rise_on_screen(actual.rise, aside - round_by) - sight.rise
    return round_by, _excess(above, abs(_rise_on_screen(intended.rise, allowed_aside) - sight.rise), half)


def turned(view: View, round_by: float, up_by: float) -> View:
    """A level view, turned and still level."""
    if abs(round_by) + abs(up_by) < 1e-9:
        return view
    sight = Arm.of(view.forward)
    pitch = max(-STEEPEST, min(STEEPEST, sight.rise + up_by))
    return view._replace(orientation=yaw_quat(sight.yaw + round_by + math.pi) * pitch_quat(pitch))


def _rise_on_screen(rise: float, aside: float) -> float:
    return math.atan2(math.sin(rise), math.cos(rise) * math.cos(aside))


def _excess(angle: float, allowed: float, half_view: float) -> float:
    """Nothing up to a point, and then more and more of the angle, with no corner between."""
    easy, give = max(allowed + 1e-6, EASY * half_view), (FURTHEST - EASY) * half_view
    over = abs(angle) - easy
    return math.copysign(over - give * math.tanh(over / give), angle) if over > 0.0 else 0.0
