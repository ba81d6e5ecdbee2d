"""The follow camera. The character rotates at once, and the camera slerps around after it.

Each frame goes through one pipeline:

    heading controller → goal → slerp → framing → rig stages → view

The slerp is on this page. The other parts are in game/rig/, and the defaults are in game/settings.py.

The camera's orientation is the product of two quaternions, `heading * tilt`. The tilt rotates the camera about its own
x axis, and the heading then rotates it about the world's y axis. Neither can roll the camera, so the horizon stays
level. A single slerp between two whole orientations would tip the horizon on the way.
"""

from __future__ import annotations

import math

from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene
from game.maths.functions import OURS, Functions
from game.pose import Pose
from game.quat import Quat
from game.rig.framing.framing import Framing
from game.rig.heading.controller import HeadingController
from game.rig.heading.goal import Goal, GoalSource, pitch_of_tilt
from game.rig.rig import Rig
from game.rig.view import STEEPEST, View
from game.settings import CameraSettings
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3

__all__ = ["CameraSettings", "FollowCamera", "Pose", "Scene", "TriangleMesh", "Vec3", "View"]


class FollowCamera:
    """A third-person camera that slerps behind a character and stays out of walls."""

    def __init__(
        self,
        settings: CameraSettings,
        scene: Scene,
        pose: Pose,
        functions: Functions = OURS,
        controller: GoalSource | None = None,
    ) -> None:
        """`scene` holds the triangles to stay out of, and `pose` is where the character starts.

        The camera makes its own heading controller, unless several cameras are to share one.
        """
        self.settings = settings
        self.functions = functions  # the quaternion functions of game/quat.py, or a student's own
        self.controller = controller or HeadingController(settings, scene, pose)  # decides where to look
        self.framing = Framing(settings, pose)  # chooses the point to look at, and the distance from it
        self.rig = Rig(settings, scene)  # keeps the camera out of walls
        self.goal: Goal  # the latest goal from the controller
        self.heading: Quat  # a rotation about the world's y axis
        self.tilt: Quat  # a rotation about the camera's own x axis
        self.t: float  # the fraction that the latest slerp used
        self.cut(pose)

    def update(self, pose: Pose, dt: float) -> View:
        """Advance by `dt` seconds and return the view to draw. Call it once a frame, with the character as drawn.

        Our game calls the two halves itself, because an input event may split a frame (game/shots/followers.py).
        """
        self.swing(pose, dt)
        return self.place(pose, dt)

    def swing(self, pose: Pose, dt: float) -> None:
        """The first half of `update`: get the goal, and rotate part of the way to it."""
        self.goal = self.controller.update(pose, self.heading, self.tilt, dt)
        if self.goal.seconds > 0:
            self.slerp_toward(self.goal)
        else:  # the player is holding the view
            self.t = 0.0

    def slerp_toward(self, goal: Goal) -> None:
        """Halve the remaining angle in each half-life, however many frames that takes."""
        slerp = self.functions.slerp
        self.t = goal.fraction  # 1 - 2^(-dt / half_life)
        self.heading = slerp(self.heading, goal.heading(self.functions), self.t)
        self.tilt = slerp(self.tilt, goal.tilt(self.functions), self.t)

    def place(self, pose: Pose, dt: float) -> View:
        """The second half of `update`: put the camera behind the character, and let the rig avoid the walls."""
        orientation = self.functions.multiply(self.heading, self.tilt)
        ideal = self.ideal_view(orientation, pose, dt)
        view = self.rig.update(ideal, self.goal, pose, dt)
        return view.banked(math.radians(self.settings.roll_degrees))

    def ideal_view(self, orientation: Quat, pose: Pose, dt: float) -> View:
        """The view with this orientation, as it would be if there were no walls."""
        pivot, distance, fov_y = self.framing.update(pose, orientation, self.goal, dt)
        backward = self.functions.rotate(orientation, Z_AXIS)  # a camera looks along its own -Z axis
        position = pivot + backward * distance
        return View(position, orientation, fov_y)

    def look(self, right: float, up: float) -> None:
        """Rotate the camera by a mouse movement, in radians. There is no slerp, because any lag would be felt."""
        from_axis_angle = self.functions.from_axis_angle
        self.heading = from_axis_angle(Y_AXIS, -right) * self.heading
        pitch = pitch_of_tilt(self.tilt) + up
        self.tilt = from_axis_angle(X_AXIS, max(-STEEPEST, min(STEEPEST, pitch)))
        self.controller.look(right, up)

    def zoom(self, clicks: float) -> None:
        """Change the distance by some clicks of the mouse wheel. A positive number moves the camera closer."""
        self.framing.zoom(clicks)

    def recentre(self) -> None:
        """Start to swing back behind the character now, without the usual pause after a mouse movement."""
        self.controller.recentre()

    def cut(self, pose: Pose) -> None:
        """Jump to the resting place behind the character. Call it when the character is teleported."""
        self.goal = self.controller.cut(pose)
        # A character faces along +Z and a camera looks along -Z, so their yaws differ by half a turn.
        self.heading = self.functions.from_axis_angle(Y_AXIS, self.goal.yaw + math.pi)
        self.tilt = self.goal.tilt(self.functions)
        self.t = 0.0
        self.framing.cut(pose)
        self.rig.cut()
