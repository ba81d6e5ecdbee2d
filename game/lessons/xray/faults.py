"""The follow camera with one thing wrong. Each overrides the one method that the mistake is in."""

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
from game.rig.goal import Goal
from game.rig.view import View
from game.settings import CameraSettings
from game.vec3 import Z_AXIS


class Broken(FollowCamera):
    title = warning = ""
    frames_a_second = 60.0
    may_sidestep = True

    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose) -> None:
        super().__init__(settings, scene, pose)
        if not self.may_sidestep:
            Goal(settings, scene).lead(self.goal)  # a leader that is never updated never sidesteps
            self.cut(pose)

    def carry_on_from(self, right: FollowCamera) -> None:
        self.heading, self.tilt = right.heading, right.tilt
        self.framing = copy.deepcopy(right.framing, {id(self.settings): self.settings})

    def _eye_for(self, orientation: Quat, pose: Pose, dt: float) -> View:
        """Like `place`, for an orientation that may not be level."""
        pivot, distance, fov_y = self.framing.update(pose, orientation, dt)
        wanted = View(pivot + orientation.rotate(Z_AXIS) * distance, orientation, fov_y)
        return self.rig.update(wanted, self.goal, pose, dt)._replace(orientation=orientation)


class NoSmoothing(Broken):
    title = "No smoothing"
    warning = "t is always 1, so the camera is bolted to the explorer's back. About-face, and the world flips at once."

    def swing(self, pose: Pose, dt: float) -> None:
        if self.goal.update(pose, self.heading, self.tilt, dt):
            self.t, self.heading, self.tilt = 1.0, self.goal.heading, self.goal.tilt


class EulerLerp(Broken):
    title = "Euler lerp"
    warning = "Yaw is a number from −180° to 180°. Keep turning: where it wraps, the camera goes the long way round."
    may_sidestep = False  # the sidestep chooses which way round to go, and would hide the fault

    def swing(self, pose: Pose, dt: float) -> None:
        self.t = half_life_fraction(self.goal.update(pose, self.heading, self.tilt, dt), self.goal.half_life or 1e-9)
        yaw, goal = (wrap_angle(2 * math.atan2(q.y, q.w) - math.pi) for q in (self.heading, self.goal.heading))
        self.heading = yaw_quat(yaw + (goal - yaw) * self.t + math.pi)
        self.tilt = slerp(self.tilt, self.goal.tilt, self.t)


class NoSignFlip(Broken):
    title = "No sign flip"
    warning = "Its slerp lacks one test. Hold a turn key for a whole turn, past the way you faced at first, and watch."
    may_sidestep = False  # as above

    def swing(self, pose: Pose, dt: float) -> None:
        self.t = half_life_fraction(self.goal.update(pose, self.heading, self.tilt, dt), self.goal.half_life or 1e-9)
        turn = self.heading.conjugate() * self.goal.heading
        self.heading *= exp(log(Quat(0.0, turn.y or 1e-12, 0.0, turn.w)) * self.t)  # slerp, less its test of p·q
        self.tilt = slerp(self.tilt, self.goal.tilt, self.t)


class FixedT(Broken):
    title = "Fixed t"
    warning = "t is tuned for 60 frames a second and ignores dt. Change the frame rate and turn: the lag changes too."
    _frames_due = 0.0

    def swing(self, pose: Pose, dt: float) -> None:
        self._frames_due += self.goal.update(pose, self.heading, self.tilt, dt) * self.frames_a_second
        self.t = half_life_fraction(1 / 60, self.goal.half_life)
        while self._frames_due >= 1.0:
            self._frames_due -= 1.0
            self.heading = slerp(self.heading, self.goal.heading, self.t)
            self.tilt = slerp(self.tilt, self.goal.tilt, self.t)


class Transposed(Broken):
    title = "Transposed"
    warning = "The rows of the camera's matrix are read as its columns. Turn left, and watch where it looks."

    def place(self, pose: Pose, dt: float) -> View:
        view = super().place(pose, dt)
        return view._replace(orientation=view.orientation.conjugate())


class SwappedOrder(Broken):
    title = "Swapped order"
    warning = "It multiplies tilt × heading, and not heading × tilt. Make a quarter turn, and watch."

    def place(self, pose: Pose, dt: float) -> View:
        return self._eye_for(self.tilt * self.heading, pose, dt)


class NoLevelling(Broken):
    title = "No levelling"
    warning = "One slerp between whole views. Look steeply down with the mouse, about-face, recentre, and watch."
    _whole: Quat | None = None

    def swing(self, pose: Pose, dt: float) -> None:
        whole = self._whole or self.heading * self.tilt
        super().swing(pose, dt)
        self._whole = slerp(whole, self.goal.heading * self.goal.tilt, self.t)

    def place(self, pose: Pose, dt: float) -> View:
        return self._eye_for(self._whole or self.heading * self.tilt, pose, dt)

    def look(self, right: float, up: float) -> None:
        self._whole = yaw_quat(-right) * (self._whole or self.heading * self.tilt) * pitch_quat(up)
        super().look(right, up)

    def cut(self, pose: Pose) -> None:
        super().cut(pose)
        self._whole = None


class NoCollision(Broken):
    title = "No collision"
    warning = "The arm is always its full length. Put your back to a wall, and the camera goes through it."
    may_sidestep = False

    def place(self, pose: Pose, dt: float) -> View:
        orientation = self.heading * self.tilt
        pivot, distance, fov_y = self.framing.update(pose, orientation, dt)
        return View(pivot + orientation.rotate(Z_AXIS) * distance, orientation, fov_y)


FAULTS: dict[str, type[Broken]] = {
    "no_smoothing": NoSmoothing,
    "euler_lerp": EulerLerp,
    "no_sign_flip": NoSignFlip,
    "fixed_t": FixedT,
    "transposed": Transposed,
    "swapped_order": SwappedOrder,
    "no_levelling": NoLevelling,
    "no_collision": NoCollision,
}
