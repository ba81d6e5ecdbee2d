"""Corrections to a posture, gathered in plain floats and then applied to all the joints' matrices at once."""

from __future__ import annotations

import math

import numpy as np

from game.animation.anatomy import Limb
from game.animation.ik import swing, two_bone
from game.animation.skeleton import Skeleton, turn_matrices
from game.maths.batch import Floats
from game.quat import IDENTITY, Quat
from game.vec3 import ZERO, Vec3, VectorLike


class Space:
    """The figure's own space: the origin is at the feet and +Z is ahead. A yaw alone needs no quaternion."""

    def __init__(self, origin: Vec3, yaw: float) -> None:
        self.origin, self._sine, self._cosine = origin, math.sin(yaw), math.cos(yaw)

    def turn_out(self, v: Vec3) -> Vec3:
        x, y, z = v
        return Vec3(x * self._cosine + z * self._sine, y, z * self._cosine - x * self._sine)

    def turn_in(self, v: VectorLike) -> Vec3:
        x, y, z = v
        return Vec3(x * self._cosine - z * self._sine, y, z * self._cosine + x * self._sine)

    def to_world(self, point: Vec3) -> Vec3:
        (x, y, z), (x0, y0, z0) = point, self.origin
        return Vec3(x0 + x * self._cosine + z * self._sine, y0 + y, z0 + z * self._cosine - x * self._sine)

    def from_world(self, point: Vec3) -> Vec3:
        return self.turn_in(point - self.origin)


class Rigging:
    """One frame's corrections. Every point is in the figure's space."""

    def __init__(self, skeleton: Skeleton, matrices: Floats, space: Space) -> None:
        self.space = space
        self.shift = ZERO  # of the whole body
        self._branches, self._matrices = skeleton.branches, matrices
        self._places: list[list[float]] = matrices[:, :3, 3].tolist()
        self._moves: dict[int, tuple[float, ...]] = {}

    def animated(self, joint: int) -> Vec3:
        """Where the clip put a joint."""
        return Vec3(*self._places[joint])

    def carried(self, joint: int, points: Floats) -> list[Vec3]:
        """Where the clip put some points that are fixed to a joint, given as rows of x, y, z, 1."""
        return [Vec3(x, y, z) for x, y, z, _ in (points @ self._matrices[joint].T).tolist()]

    def place(self, joint: int) -> Vec3:
        """Where a joint is once the whole body has shifted."""
        return self.shift + self._places[joint]

    def move(self, joint: int, turn: Quat, to: Vec3) -> None:
        """Turn a joint, with all that hangs from it, from how the clip has it, and put it at `to`."""
        self._moves[joint] = (*turn, *to, *self._places[joint])

    def length_of(self, limb: Limb) -> float:
        root, middle, end = (self._places[joint] for joint in limb[:3])
        return math.dist(root, middle) + math.dist(middle, end)

    def reach(self, limb: Limb, target: Vec3, bend: Vec3, end_turn: Quat | None = IDENTITY) -> None:
        """Bend a limb to end at `target`. With no `end_turn` the hand or foot swings with the bone above it."""
        root, middle = self.place(limb.root), self.place(limb.middle)
        upper, lower = middle - root, self.place(limb.end) - middle
        # A bent limb keeps bending the way it does. `bend` decides for one that is nearly straight.
        knee, ankle = two_bone(root, target, upper.length(), lower.length(), upper - lower + bend)
        self.move(limb.root, swing(upper, knee - root), root)
        self.move(limb.middle, swing(lower, ankle - knee), knee)
        if end_turn is not None:
            self.move(limb.end, end_turn, ankle)

    def matrices(self) -> Floats:
        """The corrected matrices. A joint follows the nearest moved joint above it, or else the shift."""
        follows = [0] * len(self._places)
        moves: list[tuple[float, ...]] = [(*IDENTITY, *self.shift, *ZERO)]
        for joint in sorted(self._moves):
            branch = self._branches[joint]
            follows[branch] = [len(moves)] * (branch.stop - branch.start)
            moves.append(self._moves[joint])
        table = np.array(moves)
        motions = turn_matrices(table[:, :4])
        motions[:, :3, 3] = table[:, 4:7] - (motions[:, :3, :3] @ table[:, 7:, None])[..., 0]
        return motions.take(follows, axis=0) @ self._matrices
