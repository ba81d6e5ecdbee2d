"""The yaw that modern controls steer by.

The world must not depend on the frame rate, so this is not the drawn camera's yaw. It is a twin of it, which swings
toward the same goal in the world's fixed steps, and makes the sidesteps for both.
"""

from __future__ import annotations

from game.collision.scene import Scene
from game.maths.damping import half_life_fraction
from game.maths.directions import wrap_angle
from game.pose import Pose
from game.rig.goal import Goal
from game.settings import CameraSettings


class Steering:
    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose) -> None:
        self._settings, self.goal = settings, Goal(settings, scene)
        self.forced_turn = 0.0  # radians by which walls have swung it, all told
        self.cut(pose)

    def cut(self, pose: Pose) -> None:
        self.goal.cut(pose)
        self.yaw = self._spring = pose.yaw + self.goal.turn_left

    def look(self, right: float) -> None:
        self.yaw = self._spring = self.yaw - right
        self.goal.hold(-right)

    def swing(self, pose: Pose, dt: float) -> None:
        """A slerp about one axis is a lerp of the angle."""
        seconds, goal = self.goal.next_yaw(pose, self.yaw, dt)
        t = half_life_fraction(seconds, self.goal.half_life) if seconds else 0.0
        self._spring += wrap_angle(goal - self._spring) * (t if self._settings.spring else 1.0)
        turn = wrap_angle(self._spring - self.yaw) * t
        self.yaw, self.forced_turn = self.yaw + turn, self.forced_turn + turn * self.goal.is_hemmed_in
