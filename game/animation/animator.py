"""One frame of the character's animation: play a clip, and then fit the result to the world."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.animation.body_rotation import BodyRotation
from game.animation.corrections import Corrections, FigureSpace
from game.animation.feet import Feet
from game.animation.figure import Figure
from game.animation.gaze import Gaze
from game.animation.gesture import Gesture
from game.animation.gesturing import Gesturing
from game.animation.hands import Hands
from game.animation.joint_matrices import quats_to_matrices
from game.animation.overhang import Overhang
from game.animation.player import ClipPlayer
from game.animation.tail import Tail, find_back_plane
from game.animation.walls import WallAvoidance
from game.collision.scene import Scene
from game.maths.batch import Floats
from game.maths.directions import pitch_quat, yaw_quat
from game.maths.transform import Transform
from game.pose import Pose
from game.quat import Quat
from game.vec3 import Z_AXIS, Vec3

LOOKING_STATES = ("idle", "walk", "run", "back", "turn")  # in which the head may turn toward a point of interest
SETTLING_TIME = 1.0  # seconds: long enough for every smoothed value to reach its goal
MIN_TILT = 1e-4  # radians. A smaller tilt cannot be seen


class Posed(NamedTuple):
    """What the renderer needs in order to draw the figure in one frame."""

    transform: Transform  # from figure space to the world
    palette: NDArray[np.float32]  # (slots, 3, 4) skinning matrices, in figure space


class Animator:
    """Converts the character's `Pose` in each frame to skinning matrices for a figure."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self._player = ClipPlayer(figure)
        # `reset` gives the remaining fields their values.
        self._body_rotation: BodyRotation
        self._overhang: Overhang
        self._walls: WallAvoidance
        self._feet: Feet
        self._hands: Hands
        self._gesturing: Gesturing
        self._gaze: Gaze | None
        self._tails: list[Tail]
        self._is_first_frame: bool
        self.reset()

    @property
    def footfalls(self) -> int:
        """The number of times that a foot has landed."""
        return self._player.footfalls

    @property
    def between_hands(self) -> Vec3:
        """The point in the world at which the figure holds things. It is valid only during a gesture."""
        return self._gesturing.between_hands

    def reset(self) -> None:
        """Forget the previous frame, so that after a teleport nothing fades or swings in from the old position."""
        anatomy = self.figure.anatomy
        self._player.reset()
        self._body_rotation = BodyRotation()
        self._overhang = Overhang(self.figure.shape)
        self._walls = WallAvoidance(anatomy)
        self._feet = Feet(self.figure)
        self._hands = Hands(self.figure)
        self._gesturing = Gesturing(self.figure)
        self._gaze = None if anatomy.head is None else Gaze(anatomy.head)
        self._tails = [Tail(joints) for joints in anatomy.tails]
        self._is_first_frame = True

    def update(
        self, pose: Pose, scene: Scene, dt: float, interest: Vec3 | None = None, gesture: Gesture | None = None
    ) -> Posed:
        """Advance by `dt` seconds, and pose the figure. `interest` is a point in the world for it to look at."""
        pose = self._gesturing.begin(pose, gesture, SETTLING_TIME if self._is_first_frame else dt)
        posture = self._player.update(pose, dt)
        if self._is_first_frame:
            self._is_first_frame = False
            dt = SETTLING_TIME

        # Rotate and move the body as a whole.
        self._body_rotation.update(pose, dt)
        yaw = pose.yaw + self._body_rotation.yaw_offset
        space = FigureSpace(pose.position, yaw)
        self._overhang.update(space, scene, pose, dt)
        matrices = self._tilted_matrices(posture)
        self._gesturing.lean(matrices, space)
        corrections = Corrections(self.figure.skeleton, matrices, space)
        corrections.shift = self._overhang.shift
        self._walls.push_body_out(corrections, scene, pose, dt)
        self._hands.hang_body(corrections, pose, dt)

        # Correct its parts. The feet come first, because they also change the height of the hips.
        self._feet.update(corrections, scene, pose, self._player.stride_scale, self._gesturing.stance, dt)
        self._walls.push_hands_out(corrections, scene, pose)
        self._gesturing.place_hands(corrections)
        self._hands.grip_ledge(corrections, pose)
        if self._gaze is not None:
            interest = self._gesturing.point_to_look_at(corrections) or interest
            self._gaze.update(corrections, interest if pose.state in LOOKING_STATES else None, dt)
        if self._tails:
            back = find_back_plane(corrections, self.figure.anatomy)
            for tail in self._tails:
                tail.update(corrections, back, pose.grounded, dt)

        palette = self.figure.skin.palette(corrections.matrices())
        return Posed(Transform(pose.position, yaw_quat(yaw)), palette.astype(np.float32))

    def _tilted_matrices(self, posture: Floats) -> Floats:
        """Return the joints' matrices, with the whole body banked and pitched about its feet."""
        skeleton = self.figure.skeleton
        bank = self._body_rotation.bank
        pitch = self._overhang.pitch
        if abs(bank) + abs(pitch) < MIN_TILT:
            return skeleton.matrices(posture)
        tilt = pitch_quat(-pitch) * Quat.from_axis_angle(Z_AXIS, -bank)
        return skeleton.matrices(posture, above=quats_to_matrices(np.array(tilt)))
