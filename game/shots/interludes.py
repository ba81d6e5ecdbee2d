"""Shots for a fall and for the ending. The world runs on behind both, so no replay's path depends on them."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import smoothstep
from game.maths.directions import look_rotation
from game.pose import Pose
from game.quat import slerp
from game.rig.arm import Arm
from game.rig.view import View
from game.shots.shot import Shot
from game.vec3 import UP, Vec3

ROOM = 0.25  # metres round the eye


class Dip(Shot):
    """The eye stays, looks down after her and goes dark, and the light comes back at the checkpoint."""

    HELD, LIGHT_AGAIN = 0.8, 1.2  # seconds

    def __init__(self, view: View, feet: Vec3, start: float) -> None:
        self._view, self.start = view, start
        self._down = look_rotation(feet - view.position) if feet != view.position else view.orientation

    def view(self, pose: Pose, time: float) -> View:
        turn = slerp(self._view.orientation, self._down, 0.7 * smoothstep(time - self.start, 0.0, 0.45))
        return View(self._view.position, turn, self._view.fov_y)

    def darkness(self, time: float) -> float:
        age = time - self.start
        return smoothstep(age, 0.4, self.HELD - 0.05) - smoothstep(age, self.HELD + 0.05, self.LIGHT_AGAIN)


class Finale(Shot):
    """From her shoulder, it draws back and looks up to where the formula is carved."""

    name = "cinematic"
    SECONDS = 8.0

    def __init__(self, scene: Scene, pose: Pose, start: float) -> None:
        self.start, self._chest = start, pose.chest
        behind = Arm(pose.yaw + math.pi, 0.0, 6.0)
        self._to = scene.reach(pose.chest, pose.chest + behind.offset, ROOM)
        beside = scene.reach(pose.chest, pose.chest + behind.turned(0.55, 0.05).at(2.6).offset, ROOM)
        self._from = scene.reach(self._to, beside, ROOM)  # so that the way between the two is clear
        self._ahead = behind.at(-2.0).offset

    def view(self, pose: Pose, time: float) -> View:
        t = smoothstep(time - self.start, 0.0, self.SECONDS - 1.0)
        eye, target = self._from.lerp(self._to, t), self._chest + self._ahead + UP * (0.6 + 0.8 * t)
        return View(eye, look_rotation(target - eye), math.radians(55))
