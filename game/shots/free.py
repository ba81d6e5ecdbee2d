"""A camera that flies anywhere, for looking around, taking photographs and setting the keys of a cinematic."""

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
HALF_LIFE = 0.08  # seconds, for starting and stopping
STEEPEST = math.radians(89)
NARROWEST_FOV = math.radians(10)
WIDEST_FOV = math.radians(110)
FOV_PER_CLICK = 0.92  # a factor
MOST_CLICKS = 50  # at one time. More would reach no further, and could overflow


def turned(orientation: Quat, yaw: float, pitch: float) -> Quat:
    """A factor on the left rotates about the world's axis, and one on the right about the camera's own axis."""
    return (yaw_quat(yaw) * orientation * pitch_quat(pitch)).normalised()


class FreeCamera(Shot):
    """A camera that the player flies. It passes through walls."""

    name = "free"

    def __init__(self, start: View) -> None:
        self._view = start.banked(-roll_of(start.orientation))
        self._velocity = ZERO

    def view(self, pose: Pose, time: float) -> View:
        return self._view

    def look(self, right: float, up: float) -> None:
        """Rotate by a mouse movement, in radians."""
        pitch = Arm.of(self._view.forward).elevation
        new_pitch = max(-STEEPEST, min(STEEPEST, pitch + up))
        self._view = self._view._replace(orientation=turned(self._view.orientation, -right, new_pitch - pitch))

    def zoom(self, clicks: float) -> None:
        """Narrow the field of view by some clicks of the mouse wheel."""
        clicks = max(-MOST_CLICKS, min(MOST_CLICKS, clicks))
        fov_y = self._view.fov_y * FOV_PER_CLICK**clicks
        self._view = self._view._replace(fov_y=max(NARROWEST_FOV, min(WIDEST_FOV, fov_y)))

    def fly(self, way: Vec3, dt: float) -> None:
        """Fly for `dt` seconds. `way` is along the camera's own axes: x right, y up and z back, each from -1 to 1."""
        wanted = self._view.orientation.rotate(way) * SPEED
        t = half_life_fraction(dt, HALF_LIFE)
        # This is the integral of the easing velocity, so it is exact at any frame rate.
        travel = wanted * dt + (self._velocity - wanted) * (t * HALF_LIFE / math.log(2))
        self._velocity = self._velocity.lerp(wanted, t)
        self._view = self._view._replace(position=self._view.position + travel)
