"""The follow camera. The explorer turns at once; the camera slerps round after it.

Its orientation is two quaternions, `heading * tilt`: first a nod about its own x, then a turn about the world's y.
Neither can roll the view, so the horizon stays level. One slerp between two whole views would not keep it so.
"""

from __future__ import annotations

import math

from game.animation.pose import Pose
from game.collision.scene import Scene
from game.formats.settings import CameraSettings
from game.maths.damping import goal_delay, half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.quat import Quat, slerp
from game.rig.boom import Boom
from game.rig.view import View
from game.vec3 import UP, Z_AXIS

HALF_TURN = yaw_quat(math.pi)  # a character faces +Z and a camera looks along -Z
STEEPEST = math.radians(85)


class FollowCamera:
    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose) -> None:
        self.settings = settings
        self._scene = scene
        self.zoom_factor = 1.0
        self.cut(pose)

    def cut(self, pose: Pose) -> None:
        self.heading: Quat = pose.facing * HALF_TURN
        self.tilt: Quat = pitch_quat(-math.radians(self.settings.tilt_degrees))
        self.t = self._hold = 0.0
        self._boom = Boom(self._scene)

    def update(self, pose: Pose, dt: float, turn_rate: float = 0.0, pull: float = 1.0) -> View:
        self.swing(pose, dt, turn_rate, pull)
        orientation = self.heading * self.tilt
        pivot = pose.position + UP * self.settings.height
        distance = self.settings.distance * self.zoom_factor
        eye = self._boom.place_eye(pose.position, pivot, orientation.rotate(Z_AXIS), distance, dt)
        return View(eye, orientation, math.radians(self.settings.fov_y_degrees))

    def swing(self, pose: Pose, dt: float, turn_rate: float = 0.0, pull: float = 1.0) -> None:
        dt, self._hold = max(0.0, dt - self._hold), max(0.0, self._hold - dt)
        self.t = half_life_fraction(dt * pull, self.settings.half_life)
        goal = yaw_quat(pose.yaw - turn_rate * goal_delay(dt, self.settings.half_life)) * HALF_TURN
        self.heading = slerp(self.heading, goal, self.t)
        self.tilt = slerp(self.tilt, pitch_quat(-math.radians(self.settings.tilt_degrees)), self.t)

    def look(self, right: float, up: float) -> None:
        self.heading = yaw_quat(-right) * self.heading
        pitch = 2 * math.atan2(self.tilt.x, self.tilt.w)
        self.tilt = pitch_quat(max(-STEEPEST, min(STEEPEST, pitch + up)))
        self._hold = self.settings.recentre_delay

    def zoom(self, clicks: float) -> None:
        self.zoom_factor = max(0.3, min(3.0, self.zoom_factor * 0.88 ** max(-50, min(50, clicks))))

    def recentre(self) -> None:
        self._hold = 0.0
