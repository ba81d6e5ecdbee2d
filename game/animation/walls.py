"""The capsule keeps the trunk out of walls. A dive, a flip or a flung arm reaches further, and is held back here."""

from __future__ import annotations

import math

from game.animation.anatomy import Anatomy
from game.animation.rigging import Rigging
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction
from game.pose import Pose
from game.vec3 import ZERO, Vec3, VectorLike

SPRAWLING = ("roll", "land", "jump", "side_jump", "back_jump", "fall")
CLEAR_RADIUS = 0.3  # the capsule's
HEAD_SIZE, KNEE_SIZE, HAND_SIZE = 0.28, 0.07, 0.15  # from the joint
ABOVE_STAIRS = 0.55  # the lowest that a wall is looked for: a foot goes onto anything lower
RELEASE_HALF_LIFE = 0.06


class Walls:
    def __init__(self, anatomy: Anatomy) -> None:
        self._arms = anatomy.arms
        self._ends = [] if anatomy.head is None else [(anatomy.head, HEAD_SIZE)]
        self._ends += [(leg.middle, KNEE_SIZE) for leg in anatomy.legs]
        self._shift = ZERO

    def hold_body_back(self, rigging: Rigging, scene: Scene, pose: Pose, dt: float) -> None:
        if self._shift is ZERO and pose.state not in SPRAWLING:
            return
        self._shift *= 1.0 - half_life_fraction(dt, RELEASE_HALF_LIFE)
        if pose.state in SPRAWLING:
            for joint, size in self._ends:
                self._shift += way_out(rigging, scene, rigging.place(joint) + self._shift, size)
        elif self._shift.length() < 1e-6:
            self._shift = ZERO
        rigging.shift += self._shift

    def hold_hands_back(self, rigging: Rigging, scene: Scene, pose: Pose) -> None:
        if pose.state in SPRAWLING or pose.state == "slide":
            for arm in self._arms:
                wrist = rigging.place(arm.end)
                if (back := way_out(rigging, scene, wrist, HAND_SIZE)) != ZERO:
                    rigging.reach(arm, wrist + back, Vec3(0.0, -0.3, 0.0), None)


def way_out(rigging: Rigging, scene: Scene, point: VectorLike, size: float) -> Vec3:
    """How far back toward the body's axis a point must come to be `size` from any wall."""
    x, y, z = point
    distance = math.hypot(x, z)
    if distance < 0.01 or distance + size < CLEAR_RADIUS:
        return ZERO
    x, y, z = x * (1.0 + size / distance), max(y, ABOVE_STAIRS), z * (1.0 + size / distance)
    hit = scene.sweep(rigging.space.to_world((0.0, y, 0.0)), rigging.space.to_world((x, y, z)))
    return ZERO if hit is None else Vec3(x, 0.0, z) * (hit.fraction - 1.0)
