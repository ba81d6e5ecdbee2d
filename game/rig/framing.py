"""The picture that the camera would take if there were no walls: its pivot, its distance and its lens."""

from __future__ import annotations

import math

from game.maths.damping import ease, smoothstep
from game.pose import Pose
from game.quat import Quat
from game.rig.height import SteadyHeight
from game.rig.lead import Lead
from game.rig.shake import Shake
from game.rig.view import STEEPEST
from game.settings import CameraSettings
from game.vec3 import X_AXIS, Z_AXIS, Vec3

SHOULDER = 0.55  # metres to the side
CLOSE_UP = 1.4  # metres behind, in look mode
ZOOM_PER_CLICK, NEAREST_ZOOM, FURTHEST_ZOOM = 0.88, 0.3, 3.0
UPWARD_DISTANCE, DOWNWARD_DISTANCE, UPWARD_FOV = 0.5, 1.25, 1.2  # as shares of the usual, at the steepest
HALF_LIFE, ZOOM_SPEED = 0.09, 16.0  # seconds, and metres a second: a change of framing is quick, but no cut


class Framing:
    pivot: Vec3
    distance: float

    def __init__(self, settings: CameraSettings) -> None:
        self._settings = settings
        self._zoom = 1.0
        self.shoulder = 0  # 1 to look over the right one, -1 the left
        self.is_close_up = False

    def cut(self, pose: Pose) -> None:
        self._height, self._lead, self._shake = SteadyHeight(pose), Lead(self._settings, pose.position), Shake()
        self._eased: list[float] | None = None

    def zoom(self, clicks: float) -> None:
        wanted = self._zoom * ZOOM_PER_CLICK ** max(-50, min(50, clicks))
        self._zoom = max(NEAREST_ZOOM, min(FURTHEST_ZOOM, wanted))

    def swap_shoulder(self) -> None:
        """From the middle to the right, to the left, and back to the middle."""
        self.shoulder = (self.shoulder + 2) % 3 - 1

    def update(self, pose: Pose, orientation: Quat, dt: float) -> tuple[Vec3, float, float]:
        """The pivot, the distance and the field of view."""
        settings, right = self._settings, orientation.rotate(X_AXIS)
        goals = self._goals(pitch=-math.asin(max(-1.0, min(1.0, orientation.rotate(Z_AXIS).y))))
        if self._eased and self._eased != goals:
            was_at, goals = (
                self._eased[1],
                [ease(*pair, dt, HALF_LIFE) for pair in zip(self._eased, goals, strict=True)],
            )
            goals[1] = max(was_at - ZOOM_SPEED * dt, min(was_at + ZOOM_SPEED * dt, goals[1]))
        side, self.distance, fov_y = self._eased = goals
        steady, jolt = self._height.update(pose, dt), self._shake.update(pose, dt)
        ground = steady if settings.steady_height else pose.position.y
        height = ground + settings.height + (jolt if settings.shake and not settings.reduced_motion else 0.0)
        self.pivot = self._lead.update(pose.position, right, dt) + right * side + (0.0, height, 0.0)
        return self.pivot, self.distance, fov_y

    def _goals(self, pitch: float) -> list[float]:
        settings = self._settings
        side, distance, fov_y = self.shoulder, settings.distance * self._zoom, math.radians(settings.fov_y_degrees)
        if self.is_close_up:
            side, distance = side or 1, min(distance, CLOSE_UP)
        if settings.follow_pitch:
            rest = -math.radians(settings.tilt_degrees)
            up, down = smoothstep(pitch, rest, STEEPEST), smoothstep(-pitch, -rest, STEEPEST)
            distance *= 1 + (UPWARD_DISTANCE - 1) * up + (DOWNWARD_DISTANCE - 1) * down
            fov_y *= 1 if settings.reduced_motion else 1 + (UPWARD_FOV - 1) * up
        return [side * SHOULDER, distance, fov_y]
