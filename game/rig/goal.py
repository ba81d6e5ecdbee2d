"""What the follow camera slerps toward: as a rule, "behind the explorer, looking a little down"."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import goal_delay
from game.maths.directions import pitch_quat, wrap_angle, yaw_of, yaw_quat
from game.pose import Pose
from game.quat import Quat
from game.rig.half_turn import HalfTurn
from game.rig.spring import SHARE_OF_HALF_LIFE, Spring
from game.settings import CameraSettings
from game.vec3 import UP, Vec3

HALF_TURN = yaw_quat(math.pi)  # a character faces +Z and a camera looks along -Z
TILT_DEGREES = {"hang": 38.0, "shimmy": 38.0, "slide": 32.0}  # to show the drop, or the way down
LOCKED_HALF_LIFE = 0.17


class Goal:
    heading: Quat
    tilt: Quat

    def __init__(self, settings: CameraSettings, scene: Scene) -> None:
        self._settings = settings
        self._half_turn = HalfTurn(scene)
        self._spring: Spring | None = None
        self._waiting = 0.0
        self.eagerness = 1.0  # from 0 to 1: how much of each second counts toward the swing
        self.target: Vec3 | None = None  # to lock on to

    @property
    def half_life(self) -> float:
        whole = min(self._settings.half_life, LOCKED_HALF_LIFE) if self.target else self._settings.half_life
        return whole * SHARE_OF_HALF_LIFE if self._settings.spring else whole

    def cut(self, pose: Pose) -> tuple[Quat, Quat]:
        self._waiting, self._spring = 0.0, None
        self.heading, self.tilt = pose.facing * HALF_TURN, pitch_quat(self._pitch(pose))
        return self.heading, self.tilt

    def wait(self, seconds: float) -> None:
        """Leave the view where the player has put it."""
        self._waiting, self._spring = seconds, None

    def update(self, pose: Pose, heading: Quat, tilt: Quat, dt: float) -> float:
        """Returns for how many of the `dt` seconds the camera should swing."""
        dt, self._waiting = max(0.0, dt - self._waiting), max(0.0, self._waiting - dt)
        seconds = dt if self.target else dt * self.eagerness
        yaw = pose.yaw - pose.turn_rate * goal_delay(dt, self.half_life)
        if self.target:
            yaw = yaw_of(self.target - pose.position)
        now = 2 * math.atan2(heading.y, heading.w) - math.pi
        if self._settings.collision and self._settings.feelers:
            yaw = now + self._half_turn.choose(wrap_angle(yaw - now), now, pose, self._settings.distance)
        self.heading, self.tilt = yaw_quat(yaw + math.pi), pitch_quat(self._pitch(pose))
        self._spring = (self._spring or Spring(heading, tilt)) if self._settings.spring else None
        if self._spring:
            self.heading, self.tilt = self._spring.pull(self.heading, self.tilt, seconds, self.half_life)
        return seconds

    def _pitch(self, pose: Pose) -> float:
        settings = self._settings
        if self.target:
            offset = self.target - pose.position - UP * settings.height
            return max(-0.8, min(0.5, math.atan2(offset.y, offset.flat().length() + 2.0) - 0.1))
        least = TILT_DEGREES.get(pose.state, -90.0) if settings.framing else -90.0
        return -math.radians(max(settings.tilt_degrees, least))
