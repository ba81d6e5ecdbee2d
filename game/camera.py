"""The follow camera. The explorer turns at once; the camera slerps round after it.

Its orientation is two quaternions, `heading * tilt`: first a nod about its own x, then a turn about the world's y.
Neither can roll the view, so the horizon stays level. One slerp between two whole views would not keep it so.
Everything that is not the slerp is in game/rig/. The half-life and the other defaults are in game/settings.py.
"""

from __future__ import annotations

import math

from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction
from game.maths.functions import OURS, Functions
from game.pose import Pose
from game.quat import Quat
from game.rig.framing import Framing
from game.rig.goal import Goal
from game.rig.rules import Rig
from game.rig.view import STEEPEST, View
from game.settings import CameraSettings
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3

__all__ = ["CameraSettings", "FollowCamera", "Pose", "Scene", "TriangleMesh", "Vec3", "View"]


class FollowCamera:
    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose, functions: Functions = OURS) -> None:
        """`scene` is what to stay out of, and `pose` is where the character starts."""
        self.settings = settings
        self.functions = functions  # those of game/quat.py, unless a student's are given
        self.goal = Goal(settings, scene, functions)  # which way to look in the end
        self.framing = Framing(settings)  # what to look at, and from how far
        self.rig = Rig(settings, scene)  # where there is room for the eye
        self.cut(pose)

    def update(self, pose: Pose, dt: float) -> View:
        """Once a frame, with the character as it is drawn and the seconds since the last frame."""
        self.swing(pose, dt)
        return self.place(pose, dt)

    def swing(self, pose: Pose, dt: float) -> None:
        """Close the same share of the gap in each second, however many frames that second has."""
        slerp = self.functions.slerp
        seconds = self.goal.update(pose, self.heading, self.tilt, dt)
        self.t = half_life_fraction(seconds, self.goal.half_life) if seconds else 0.0
        self.heading: Quat = slerp(self.heading, self.goal.heading, self.t)
        self.tilt: Quat = slerp(self.tilt, self.goal.tilt, self.t)

    def place(self, pose: Pose, dt: float) -> View:
        """A camera looks along its -Z, so its +Z leads from the pivot back to the eye."""
        multiply, rotate = self.functions.multiply, self.functions.rotate
        orientation = multiply(self.heading, self.tilt)
        pivot, distance, fov_y = self.framing.update(pose, orientation, dt)
        wanted = View(pivot + rotate(orientation, Z_AXIS) * distance, orientation, fov_y)
        view = self.rig.update(wanted, self.goal, pose, dt)
        return view.banked(math.radians(self.settings.roll_degrees))

    def look(self, right: float, up: float) -> None:
        """The mouse, in radians. It is not slerped: a hand wants no lag."""
        self.heading = self.functions.from_axis_angle(Y_AXIS, -right) * self.heading
        pitch = 2 * math.atan2(self.tilt.x, self.tilt.w)
        self.tilt = self.functions.from_axis_angle(X_AXIS, max(-STEEPEST, min(STEEPEST, pitch + up)))
        self.goal.hold(-right)

    def zoom(self, clicks: float) -> None:
        """Positive is closer."""
        self.framing.zoom(clicks)

    def recentre(self) -> None:
        """Swing back now, without waiting for the pause after the mouse."""
        self.goal.recentre()

    def cut(self, pose: Pose) -> None:
        """Be at rest behind the character at once. Call it when the character appears somewhere else."""
        self.heading, self.tilt = self.goal.cut(pose)
        self.t = 0.0
        self.framing.cut(pose)
        self.rig.cut()
