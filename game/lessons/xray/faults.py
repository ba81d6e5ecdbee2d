"""The follow camera with one deliberate mistake. Each class overrides only the methods that its mistake is in."""

from __future__ import annotations

import copy
import math

from game.camera import FollowCamera
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, wrap_angle, yaw_quat
from game.maths.interpolation import exp, log
from game.pose import Pose
from game.quat import Quat, slerp
from game.rig.heading.goal import Goal, yaw_of_heading
from game.rig.view import View


class FaultyCamera(FollowCamera):
    """A camera that takes over from a correct one. It consumes the same goals, so it starts with the same view."""

    title = ""
    description = ""  # what is wrong, and how to see it
    follows_sidesteps = True

    def __init__(self, correct: FollowCamera, scene: Scene, pose: Pose) -> None:
        super().__init__(correct.settings, scene, pose, controller=correct.controller)
        self.heading = correct.heading
        self.tilt = correct.tilt
        self.framing = copy.deepcopy(correct.framing, {id(self.settings): self.settings})  # the settings stay shared

    def swing(self, pose: Pose, dt: float) -> None:
        self.goal = self.controller.update(pose, self.heading, self.tilt, dt)
        if not self.follows_sidesteps:
            self.goal = self.goal._replace(yaw=self.goal.open_yaw, lead_room=0.0)
        self.slerp_toward(self.goal)

    def _place_with(self, orientation: Quat, pose: Pose, dt: float) -> View:
        """Like `place`, but it keeps an orientation that the rig would level."""
        ideal = self.ideal_view(orientation, pose, dt)
        return self.rig.update(ideal, self.goal, pose, dt)._replace(orientation=orientation)


class NoSmoothing(FaultyCamera):
    """The camera jumps to its goal."""

    title = "No smoothing"
    description = (
        "The fraction t is always 1, so the camera jumps to its goal. When the character turns round, so does the view."
    )

    def slerp_toward(self, goal: Goal) -> None:
        if goal.seconds > 0:
            self.t = 1.0
            self.heading = goal.heading()
            self.tilt = goal.tilt()


class EulerLerp(FaultyCamera):
    """The yaw is interpolated as a number, which wraps around."""

    title = "Euler lerp"
    description = (
        "The yaw is interpolated as a number. Where it jumps from 180° to −180°, the camera goes the long way round."
    )
    follows_sidesteps = False  # the sidestep chooses which way to go around, and would hide the fault

    def slerp_toward(self, goal: Goal) -> None:
        self.t = goal.fraction
        yaw = wrap_angle(yaw_of_heading(self.heading))
        goal_yaw = wrap_angle(goal.yaw)
        self.heading = yaw_quat(yaw + (goal_yaw - yaw) * self.t + math.pi)
        self.tilt = slerp(self.tilt, goal.tilt(), self.t)


class NoSignFlip(FaultyCamera):
    """The slerp does not test the sign of the dot product."""

    title = "No sign check"
    description = (
        "This slerp has no sign check. Once in each full turn of the character, the camera goes the long way round."
    )
    follows_sidesteps = False  # as in EulerLerp

    def slerp_toward(self, goal: Goal) -> None:
        self.t = goal.fraction
        rotation = self.heading.conjugate() * goal.heading()
        about_y = Quat(0.0, rotation.y or 1e-12, 0.0, rotation.w)  # the logarithm of exactly -1 would have no axis
        self.heading *= exp(log(about_y) * self.t)
        self.tilt = slerp(self.tilt, goal.tilt(), self.t)


class FixedT(FaultyCamera):
    """The slerp uses the same t in every frame, on a simulated machine with another frame rate."""

    title = "Fixed t"
    description = (
        "The fraction t is the same in every frame, whatever the time step. The lag depends on the frame rate."
    )

    def __init__(self, correct: FollowCamera, scene: Scene, pose: Pose) -> None:
        super().__init__(correct, scene, pose)
        self.frames_a_second = 60.0  # of the simulated machine
        self._frames_due = 0.0

    def slerp_toward(self, goal: Goal) -> None:
        self.t = half_life_fraction(1 / 60, goal.half_life)
        self._frames_due += goal.seconds * self.frames_a_second
        while self._frames_due >= 1.0:
            self._frames_due -= 1.0
            self.heading = slerp(self.heading, goal.heading(), self.t)
            self.tilt = slerp(self.tilt, goal.tilt(), self.t)


class Transposed(FaultyCamera):
    """The rotation matrix is transposed, which is the same as conjugating the quaternion."""

    title = "Transposed"
    description = (
        "The camera's matrix is transposed, which inverts its rotation. The view rotates in the opposite direction."
    )

    def place(self, pose: Pose, dt: float) -> View:
        view = super().place(pose, dt)
        return view._replace(orientation=view.orientation.conjugate())


class SwappedOrder(FaultyCamera):
    """The two quaternions are multiplied in the wrong order."""

    title = "Swapped order"
    description = (
        "The heading and the tilt are multiplied in the wrong order. The horizon rolls as the character turns."
    )

    def place(self, pose: Pose, dt: float) -> View:
        return self._place_with(self.tilt * self.heading, pose, dt)


class NoLevelling(FaultyCamera):
    """One slerp moves the whole orientation, so the horizon tips on the way."""

    title = "No levelling"
    description = (
        "One slerp rotates the heading and the tilt together. The horizon rolls between a steep view and a level one."
    )

    def __init__(self, correct: FollowCamera, scene: Scene, pose: Pose) -> None:
        super().__init__(correct, scene, pose)
        self._orientation = self.heading * self.tilt

    def slerp_toward(self, goal: Goal) -> None:
        super().slerp_toward(goal)
        self._orientation = slerp(self._orientation, goal.orientation, self.t)

    def place(self, pose: Pose, dt: float) -> View:
        return self._place_with(self._orientation, pose, dt)

    def look(self, right: float, up: float) -> None:
        super().look(right, up)
        self._orientation = yaw_quat(-right) * self._orientation * pitch_quat(up)

    def cut(self, pose: Pose) -> None:
        super().cut(pose)
        self._orientation = self.heading * self.tilt


class NoCollision(FaultyCamera):
    """The rig is left out."""

    title = "No collision"
    description = "There is no collision avoidance. When a wall is behind the character, the camera goes through it."
    follows_sidesteps = False

    def place(self, pose: Pose, dt: float) -> View:
        return self.ideal_view(self.heading * self.tilt, pose, dt)


FAULTS: dict[str, type[FaultyCamera]] = {
    "no_smoothing": NoSmoothing,
    "euler_lerp": EulerLerp,
    "no_sign_flip": NoSignFlip,
    "fixed_t": FixedT,
    "transposed": Transposed,
    "swapped_order": SwappedOrder,
    "no_levelling": NoLevelling,
    "no_collision": NoCollision,
}
