"""A camera that flies anywhere, for looking about, taking photographs and keying cinematics."""

from __future__ import annotations

import math

from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, roll_of, yaw_quat
from game.pose import Pose
from game.quat import Quat
from game.rig.arm import Arm
from game.rig.view import View
from game.shots.shot import Shot
from game.vec3 import ZERO, Vec3

SPEED = 6.0  # metres a second
HALF_LIFE = 0.08  # of its starts and stops
STEEPEST = math.radians(89)
NARROWEST, WIDEST = math.radians(10), math.radians(110)


def turned(orientation: Quat, yaw: float, pitch: float) -> Quat:
    """On the left a product turns about the world's axis, and on the right about the camera's own."""
    return (yaw_quat(yaw) * orientation * pitch_quat(pitch)).normalised()


class FreeCamera(Shot):
    name = "free"

    def __init__(self, start: View) -> None:
        self._view = start.banked(-roll_of(start.orientation))
        self._velocity = ZERO

    def view(self, pose: Pose, time: float) -> View:
        return self._view

    def look(self, right: float, up: float) -> None:
        pitch = Arm.of(self._view.forward).rise
        up = max(-STEEPEST, min(STEEPEST, pitch + up)) - pitch
        self._view = self._view._replace(orientation=turned(self._view.orientation, -right, up))

    def zoom(self, clicks: float) -> None:
        fov_y = self._view.fov_y * 0.92 ** max(-50, min(50, clicks))
        self._view = self._view._replace(fov_y=max(NARROWEST, min(WIDEST, fov_y)))

    def fly(self, way: Vec3, dt: float) -> None:
        """`way` is along the camera's own axes: x right, y up and z back, each from -1 to 1."""
        wanted, t = self._view.orientation.rotate(way) * SPEED, half_life_fraction(dt, HALF_LIFE)
        travel = wanted * dt + (self._velocity - wanted) * (t * HALF_LIFE / math.log(2))  # exact at any frame rate
        self._velocity = self._velocity.lerp(wanted, t)
        self._view = self._view._replace(position=self._view.position + travel)
