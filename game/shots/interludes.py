"""The shots for a fall and for the endings. The world runs on during them, so no replay's path depends on them."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.scene import Scene
from game.maths.damping import smoothstep
from game.maths.directions import look_rotation
from game.pose import Pose
from game.quat import slerp
from game.rig.arm import Arm
from game.rig.view import View
from game.shots.shot import Shot
from game.vec3 import UP, Vec3
from game.world.level import Level

ROOM = 0.25  # metres of empty space around the camera
RINGS_HEIGHT = 2.75  # metres above the finish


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
    """An ending's shot. The camera draws back from the character's shoulder, and looks up at the formula."""

    name = "cinematic"
    SECONDS = 8.0

    def __init__(self, scene: Scene, pose: Pose, start: float) -> None:
        self.start = start  # the world's time, in seconds
        behind = Arm(pose.yaw + math.pi, 0.0, 6.0)
        over_the_shoulder = behind.rotated(0.55, 0.05).with_length(2.6)
        ahead = pose.chest + behind.with_length(-2.0).offset
        self._track = _clear_track(scene, pose.chest, over_the_shoulder.offset, behind.offset)
        self._target = _Line(ahead + UP * 0.6, ahead + UP * 1.4)

    def view(self, pose: Pose, time: float) -> View:
        t = smoothstep(time - self.start, 0.0, self.SECONDS - 1.0)
        position = self._track.at(t)
        return View(position, look_rotation(self._target.at(t) - position), math.radians(55))


class RingsFinale(Finale):
    """The ending's shot in a level of puzzles. The camera starts low, and rises as it moves behind the character."""

    SECONDS = 10.0

    def __init__(self, scene: Scene, pose: Pose, start: float, centre: Vec3) -> None:
        """`centre` is that of the rings of light, which the camera watches."""
        self.start = start
        behind = Arm(Arm.of(pose.chest - centre).yaw, 0.0, 6.5)
        low_offset = behind.rotated(0.55, 0.0).with_length(4.8).offset - UP * 0.2
        high_offset = behind.offset + UP * 1.3
        self._track = _clear_track(scene, pose.chest, low_offset, high_offset)
        self._target = _Line(centre - UP * 0.2, centre - UP * 0.4)


def rings_centre(level: Level, near: Vec3) -> Vec3:
    """Return the centre of the ending's rings of light, above the nearest finish. The level must have a finish."""
    finish = min(level.all("finish"), key=lambda marker: math.dist(marker.position, near))
    return finish.position + UP * RINGS_HEIGHT


class _Line(NamedTuple):
    """A straight path."""

    start: Vec3
    end: Vec3

    def at(self, t: float) -> Vec3:
        return self.start.lerp(self.end, t)


def _clear_track(scene: Scene, chest: Vec3, first_offset: Vec3, last_offset: Vec3) -> _Line:
    """Return the camera's path between two offsets from the chest, shortened so that it meets no wall."""
    first = scene.reach(chest, chest + first_offset, ROOM)
    last = scene.reach(chest, chest + last_offset, ROOM)
    return _Line(scene.reach(last, first, ROOM), last)
