"""Corrections to a posture, such as moving a foot onto a stair.

They are collected in plain floats, which are faster than numpy for single vectors, and then applied to all the joints'
matrices at once. Everything here runs many times in each frame.
"""

from __future__ import annotations

import math

import numpy as np

from game.animation.anatomy import Limb
from game.animation.ik import swing, two_bone
from game.animation.skeleton import Skeleton, positions_of
from game.maths.batch import Floats
from game.quat import IDENTITY, Quat
from game.vec3 import ZERO, Vec3, VectorLike, as_vec3


class FigureSpace:
    """Converts between the world and figure space, whose origin is at the feet and whose +Z is ahead.

    The two differ by a translation and a yaw, so a sine and a cosine are enough, and no quaternion is needed.
    """

    def __init__(self, origin: Vec3, yaw: float) -> None:
        self.origin = origin  # in the world
        self._sine = math.sin(yaw)
        self._cosine = math.cos(yaw)

    def direction_to_world(self, direction: VectorLike) -> Vec3:
        """Rotate a direction from figure space to the world."""
        x, y, z = direction
        return as_vec3((x * self._cosine + z * self._sine, y, z * self._cosine - x * self._sine))

    def direction_from_world(self, direction: VectorLike) -> Vec3:
        """Rotate a direction from the world to figure space."""
        x, y, z = direction
        return as_vec3((x * self._cosine - z * self._sine, y, z * self._cosine + x * self._sine))

    def to_world(self, point: VectorLike) -> Vec3:
        """Convert a point from figure space to the world."""
        x, y, z = point
        origin_x, origin_y, origin_z = self.origin
        world_x = origin_x + x * self._cosine + z * self._sine
        world_z = origin_z + z * self._cosine - x * self._sine
        return as_vec3((world_x, origin_y + y, world_z))

    def from_world(self, point: Vec3) -> Vec3:
        """Convert a point from the world to figure space."""
        x, y, z = point
        origin_x, origin_y, origin_z = self.origin
        return self.direction_from_world((x - origin_x, y - origin_y, z - origin_z))


class Corrections:
    """The joints as a clip has posed them, and one frame's corrections to that. All points are in figure space."""

    def __init__(self, skeleton: Skeleton, matrices: Floats, space: FigureSpace) -> None:
        self.space = space
        self.shift = ZERO  # a translation of the whole body
        self.clip_positions: list[list[float]] = positions_of(matrices).tolist()  # of each joint, before correction
        self._clip_matrices = matrices
        self._branches = skeleton.branches
        self._joint_corrections: dict[int, tuple[float, ...]] = {}  # the 16 entries of a matrix, by joint

    def attached_points(self, joint: int, points: Floats) -> list[list[float]]:
        """Return where the clip puts some points that are fixed to a joint. Each row of `points` is x, y, z, 1."""
        positions: list[list[float]] = points.dot(self._clip_matrices[joint, :3].T).tolist()
        return positions

    def position(self, joint: int) -> Vec3:
        """Return where a joint is after the shift of the whole body, but before any other correction."""
        x, y, z = self.clip_positions[joint]
        shift_x, shift_y, shift_z = self.shift
        return as_vec3((shift_x + x, shift_y + y, shift_z + z))

    def limb_length(self, limb: Limb) -> float:
        """Return the total length of the limb's two bones, in metres."""
        positions = self.clip_positions
        middle = positions[limb.middle]
        return math.dist(positions[limb.root], middle) + math.dist(middle, positions[limb.end])

    def move(self, joint: int, rotation: Quat, position: VectorLike) -> None:
        """Rotate a joint from its orientation in the clip, and put it at `position`. Its descendants follow it."""
        self._joint_corrections[joint] = _rigid_transform(rotation, self.clip_positions[joint], position)

    def reach(self, limb: Limb, target: Vec3, bend: Vec3, end_rotation: Quat | None = IDENTITY) -> None:
        """Bend a limb so that it ends at `target`, or as near to it as possible.

        A limb that is already bent keeps bending the same way. One that is nearly straight bends toward `bend`.
        The hand or foot is rotated by `end_rotation` from the clip. If that is None, it follows the bone above it.
        """
        root_x, root_y, root_z = self.clip_positions[limb.root]
        middle_x, middle_y, middle_z = self.clip_positions[limb.middle]
        end_x, end_y, end_z = self.clip_positions[limb.end]
        upper_bone = (middle_x - root_x, middle_y - root_y, middle_z - root_z)
        lower_bone = (end_x - middle_x, end_y - middle_y, end_z - middle_z)

        # Add the direction in which the clip already bends the limb.
        bend_x, bend_y, bend_z = bend
        bend_x += 2 * middle_x - root_x - end_x
        bend_y += 2 * middle_y - root_y - end_y
        bend_z += 2 * middle_z - root_z - end_z
        total_bend = as_vec3((bend_x, bend_y, bend_z))

        root = self.position(limb.root)
        middle, end = two_bone(root, target, math.hypot(*upper_bone), math.hypot(*lower_bone), total_bend)
        self.move(limb.root, swing(upper_bone, _vector_between(root, middle)), root)
        self.move(limb.middle, swing(lower_bone, _vector_between(middle, end)), middle)
        if end_rotation is not None:
            self.move(limb.end, end_rotation, end)

    def matrices(self) -> Floats:
        """Return the corrected matrices, with shape (joints, 4, 4).

        Each joint gets the correction of its nearest corrected ancestor. A joint that has none gets only the shift.
        """
        # Correction number 0 is the translation matrix for the shift.
        x, y, z = self.shift
        entries = [1.0, 0.0, 0.0, x, 0.0, 1.0, 0.0, y, 0.0, 0.0, 1.0, z, 0.0, 0.0, 0.0, 1.0]
        correction_of_joint = [0] * len(self.clip_positions)
        # Ancestors are sorted before their descendants, so a nearer correction overwrites a further one.
        for number, joint in enumerate(sorted(self._joint_corrections), start=1):
            branch = self._branches[joint]
            correction_of_joint[branch] = [number] * (branch.stop - branch.start)
            entries += self._joint_corrections[joint]
        corrections: Floats = np.fromiter(entries, float, len(entries)).reshape(-1, 4, 4)
        return corrections.take(correction_of_joint, axis=0) @ self._clip_matrices


def _vector_between(start: Vec3, end: Vec3) -> tuple[float, float, float]:
    """Return `end - start` as a plain tuple, which is quicker to make than a Vec3."""
    return end.x - start.x, end.y - start.y, end.z - start.z


def _rigid_transform(rotation: Quat, start: VectorLike, end: VectorLike) -> tuple[float, ...]:
    """Return, row by row, the 4x4 matrix that rotates by a unit quaternion and takes the point `start` to `end`."""
    x, y, z, w = rotation
    m00 = 1 - 2 * (y * y + z * z)
    m01 = 2 * (x * y - w * z)
    m02 = 2 * (x * z + w * y)
    m10 = 2 * (x * y + w * z)
    m11 = 1 - 2 * (x * x + z * z)
    m12 = 2 * (y * z - w * x)
    m20 = 2 * (x * z - w * y)
    m21 = 2 * (y * z + w * x)
    m22 = 1 - 2 * (x * x + y * y)

    # The translation is `end` minus the rotated `start`.
    start_x, start_y, start_z = start
    end_x, end_y, end_z = end
    m03 = end_x - m00 * start_x - m01 * start_y - m02 * start_z
    m13 = end_y - m10 * start_x - m11 * start_y - m12 * start_z
    m23 = end_z - m20 * start_x - m21 * start_y - m22 * start_z
    return m00, m01, m02, m03, m10, m11, m12, m13, m20, m21, m22, m23, 0.0, 0.0, 0.0, 1.0
