"""The shots for a fall and for the ending. The world runs on during both, so no replay's path depends on them."""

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

ROOM = 0.25  # metres of empty space around the camera


class Dip(Shot):
    """A dip to black: the camera stays and looks down after the falling character, until the checkpoint fades in."""

    HELD = 0.8  # seconds for which this shot is shown
    LIGHT_AGAIN = 1.2  # seconds until the picture has faded back in

    def __init__(self, view: View, feet: Vec3, start: float) -> None:
        self.start = start  # the world's time, in seconds
        self._view = view
        self._looking_down = view.orientation
        if feet != view.position:
            self._looking_down = look_rotation(feet - view.position)

    def view(self, pose: Pose, time: float) -> View:
        t = 0.7 * smoothstep(time - self.start, 0.0, 0.45)
        return self._view._replace(orientation=slerp(self._view.orientation, self._looking_down, t))

    def darkness(self, time: float) -> float:
        """From 0 for a clear picture to 1 for black."""
        age = time - self.start
        faded_out = smoothstep(age, 0.4, self.HELD - 0.05)
        faded_in = smoothstep(age, self.HELD + 0.05, self.LIGHT_AGAIN)
        return faded_out - faded_in


class Finale(Shot):
    """The camera draws back from the character's shoulder, and looks up to where the formula is carved."""

    name = "cinematic"
    SECONDS = 8.0

    def __init__(self, scene: Scene, pose: Pose, start: float) -> None:
        self.start = start  # the world's time, in seconds
        behind = Arm(pose.yaw + math.pi, 0.0, 6.0)
        over_the_shoulder = behind.rotated(0.55, 0.05).with_length(2.6)
        beside = scene.reach(pose.chest, pose.chest + over_the_shoulder.offset, ROOM)
        self._end = scene.reach(pose.chest, pose.chest + behind.offset, ROOM)
        self._beginning = scene.reach(self._end, beside, ROOM)  # so that the way between the two is clear
        self._ahead = pose.chest + behind.with_length(-2.0).offset

    def view(self, pose: Pose, time: float) -> View:
        t = smoothstep(time - self.start, 0.0, self.SECONDS - 1.0)
        position = self._beginning.lerp(self._end, t)
        target = self._ahead + UP * (0.6 + 0.8 * t)
        return View(position, look_rotation(target - position), math.radians(55))
