"""Corrections to a posture, gathered in plain floats and then applied to all the joints' matrices at once."""

from __future__ import annotations

import math

import numpy as np

from game.animation.anatomy import Limb
from game.animation.ik import swing, two_bone
from game.animation.skeleton import Skeleton
from game.maths.batch import Floats
from game.quat import IDENTITY, Quat
from game.vec3 import ZERO, Vec3, VectorLike, as_vec3


class Space:
    """The figure's own space: the origin is at the feet and +Z is ahead. A yaw alone needs no quaternion."""

    def __init__(self, origin: Vec3, yaw: float) -> None:
        self.origin, self._sine, self._cosine = origin, math.sin(yaw), math.cos(yaw)

    def turn_out(self, v: VectorLike) -> Vec3:
        x, y, z = v
        return as_vec3((x * self._cosine + z * self._sine, y, z * self._cosine - x * self._sine))

    def turn_in(self, v: VectorLike) -> Vec3:
        x, y, z = v
        return as_vec3((x * self._cosine - z * self._sine, y, z * self._cosine + x * self._sine))

    def to_world(self, point: VectorLike) -> Vec3:
        (x, y, z), (x0, y0, z0) = point, self.origin
        return as_vec3((x0 + x * self._cosine + z * self._sine, y0 + y, z0 + z * self._cosine - x * self._sine))

    def from_world(self, point: Vec3) -> Vec3:
        (x, y, z), (x0, y0, z0) = point, self.origin
        return self.turn_in((x - x0, y - y0, z - z0))


class Rigging:
    """One frame's corrections. Every point is in the figure's space."""

    def __init__(self, skeleton: Skeleton, matrices: Floats, space: Space) -> None:
        self.space = space
        self.shift = ZERO  # of the whole body
        self._branches, self._matrices = skeleton.branches, matrices
        self.places: list[list[float]] = matrices[:, :3, 3].tolist()  # where the clip put each joint
        self._moves: dict[int, tuple[float, ...]] = {}

    def carried(self, joint: int, points: Floats) -> list[list[float]]:
        """Where the clip put some points that are fixed to a joint, given as rows of x, y, z, 1."""
        carried: list[list[float]] = points.dot(self._matrices[joint, :3].T).tolist()
        return carried

    def place(self, joint: int) -> Vec3:
        """Where a joint is once the whole body has shifted."""
        return self.shift + self.places[joint]

    def move(self, joint: int, turn: Quat, to: VectorLike) -> None:
        """Turn a joint, with all that hangs from it, from how the clip has it, and put it at `to`."""
        self._moves[joint] = _motion(turn, self.places[joint], to)

    def length_of(self, limb: Limb) -> float:
        middle = self.places[limb.middle]
        return math.dist(self.places[limb.root], middle) + math.dist(middle, self.places[limb.end])

    def reach(self, limb: Limb, target: Vec3, bend: Vec3, end_turn: Quat | None = IDENTITY) -> None:
        """Bend a limb to end at `target`. With no `end_turn` the hand or foot swings with the bone above it."""
        (ax, ay, az), (bx, by, bz), (cx, cy, cz) = (
            self.places[limb.root],
            self.places[limb.middle],
            self.places[limb.end],
        )
        root, upper, lower = self.place(limb.root), (bx - ax, by - ay, bz - az), (cx - bx, cy - by, cz - bz)
        # A bent limb keeps bending the way it does. `bend` decides for one that is nearly straight.
        bend += (2 * bx - ax - cx, 2 * by - ay - cy, 2 * bz - az - cz)
        knee, ankle = two_bone(root, target, math.hypot(*upper), math.hypot(*lower), bend)
        self.move(limb.root, swing(upper, knee - root), root)
        self.move(limb.middle, swing(lower, ankle - knee), knee)
        if end_turn is not None:
            self.move(limb.end, end_turn, ankle)

    def matrices(self) -> Floats:
        """The corrected matrices. A joint follows the nearest moved joint above it, or else the shift."""
        follows = [0] * len(self.places)
        motions = [*_motion(IDENTITY, ZERO, self.shift)]
        for number, joint in enumerate(sorted(self._moves), start=1):
            branch = self._branches[joint]
            follows[branch] = [number] * (branch.stop - branch.start)
            motions += self._moves[joint]
        table: Floats = np.fromiter(motions, float, len(motions)).reshape(-1, 4, 4)
        return table.take(follows, axis=0) @ self._matrices


def _motion(turn: Quat, start: VectorLike, end: VectorLike) -> tuple[float, ...]:
    """The rows of the matrix that turns by a unit quaternion, and takes `start` to `end`."""
    (x, y, z, w), (sx, sy, sz), (ex, ey, ez) = turn, start, end
    a, b, c = 1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)
    d, e, f = 2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)
    g, h, i = 2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)
    tx, ty, tz = ex - a * sx - b * sy - c * sz, ey - d * sx - e * sy - f * sz, ez - g * sx - h * sy - i * sz
    return a, b, c, tx, d, e, f, ty, g, h, i, tz, 0.0, 0.0, 0.0, 1.0
