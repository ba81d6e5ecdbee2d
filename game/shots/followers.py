"""The follow cameras of one game, and the heading controller that they share."""

from __future__ import annotations

from typing import Protocol

from game.camera import FollowCamera
from game.collision.scene import Scene
from game.maths.functions import OURS, Functions
from game.pose import Pose
from game.rig.heading.controller import HeadingController
from game.rig.heading.subscription import Subscription
from game.rig.view import View
from game.settings import CameraSettings


class Follower(Protocol):
    """All that the game needs from a follow camera: the five documented methods of FollowCamera."""

    def update(self, pose: Pose, dt: float) -> View: ...

    def look(self, right: float, up: float) -> None: ...

    def zoom(self, clicks: float) -> None: ...

    def recentre(self) -> None: ...

    def cut(self, pose: Pose) -> None: ...


class ExternalFollower:
    """The base class of a follower that runs a student's code. A rewind cannot save its state, and leaves it alone."""


class Followers:
    """Runs the normal follow camera, and a substitute beside it if there is one.

    The substitute is a student's camera or one of the X-ray's faulty cameras. It gets the same input and the same
    goal as the normal camera, and is shown in its place.
    """

    def __init__(
        self, settings: CameraSettings, stepped: Scene, drawn: Scene, pose: Pose, time: float, functions: Functions
    ) -> None:
        """The scene `stepped` has the machines as of the world's last step, and `drawn` has them as they are drawn."""
        self.controller = HeadingController(settings, stepped, pose)
        self.goals = Subscription(self.controller)  # the cameras' read-only link to the controller
        self.normal = FollowCamera(settings, drawn, pose, controller=self.goals)
        self.students: FollowCamera | None = None  # the normal camera, but on a student's quaternion functions
        if functions is not OURS:
            self.students = FollowCamera(settings, drawn, pose, functions, self.goals)
        self.substitute: Follower | None = self.students
        self.normal_view = self.normal.place(pose, 0.0)
        self.substitute_view = self.students.place(pose, 0.0) if self.students else None
        self.cut_count = 0  # the X-ray restarts its plots when this changes
        self._swung_until = time
        self._placed_at = time

    @property
    def view(self) -> View:
        """The view that the player gets."""
        return self.substitute_view or self.normal_view

    @property
    def studied(self) -> FollowCamera:
        """The camera whose workings the X-ray shows."""
        return self.substitute if isinstance(self.substitute, FollowCamera) else self.normal

    def update(self, pose: Pose, time: float) -> None:
        """Bring the cameras and their views up to this time, in seconds. Call it once a frame."""
        dt = max(0.0, time - self._placed_at)
        self.swing(pose, time)
        self._placed_at = time
        self.normal_view = _finish_frame(self.normal, pose, dt)
        self.substitute_view = _finish_frame(self.substitute, pose, dt) if self.substitute else None

    def swing(self, pose: Pose, time: float) -> None:
        """Publish the goal, and slerp toward it, up to this time.

        A replay's event may fall within a frame. Swinging up to the event first keeps the half-life law exact.
        """
        dt = max(0.0, time - self._swung_until)
        self._swung_until = time
        self.controller.publish(pose, self.normal.heading, self.normal.tilt, dt)
        for camera in self._cameras():
            if isinstance(camera, FollowCamera):
                camera.swing(pose, dt)

    def look(self, right: float, up: float) -> None:
        """Rotate the cameras by a mouse movement, in radians."""
        self.controller.look(right, up)
        for camera in self._cameras():
            camera.look(right, up)

    def zoom(self, clicks: float) -> None:
        """Move the cameras closer by some clicks of the mouse wheel."""
        for camera in self._cameras():
            camera.zoom(clicks)

    def recentre(self) -> None:
        """Send the cameras back behind the character."""
        self.controller.recentre()
        for camera in self._cameras():
            camera.recentre()

    def cut(self, pose: Pose) -> None:
        """Put the cameras at rest behind a character that has been teleported."""
        self.cut_count += 1
        self.controller.cut(pose)
        for camera in self._cameras():
            camera.cut(pose)

    def _cameras(self) -> list[Follower]:
        return [self.normal, self.substitute] if self.substitute else [self.normal]


def _finish_frame(camera: Follower, pose: Pose, dt: float) -> View:
    if isinstance(camera, FollowCamera):  # it has done the first half of its update in `Followers.swing`
        return camera.place(pose, dt)
    return camera.update(pose, dt)
