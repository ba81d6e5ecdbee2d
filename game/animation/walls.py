"""Keeping the head, knees and hands out of walls.

The collision capsule keeps the trunk out, but in a roll or a jump other parts of the body reach beyond the capsule.
"""

from __future__ import annotations

import math

from game.animation.anatomy import Anatomy
from game.animation.corrections import Corrections
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction
from game.pose import Pose
from game.vec3 import ZERO, Vec3, VectorLike

OUTSTRETCHED_STATES = ("roll", "land", "jump", "side_jump", "back_jump", "fall")

# These are in metres.
CAPSULE_RADIUS = 0.3
HEAD_CLEARANCE = 0.28  # between the joint and a wall
KNEE_CLEARANCE = 0.07
HAND_CLEARANCE = 0.15
MIN_WALL_HEIGHT = 0.55  # walls are looked for at this height or above, because a foot steps onto anything lower
MIN_AXIS_DISTANCE = 0.01  # a point nearer than this to the body's axis has no reliable direction from it
NEGLIGIBLE_SHIFT = 1e-6

ELBOW_BEND = Vec3(0.0, -0.3, 0.0)  # an arm that is pushed back bends with its elbow down
RELEASE_HALF_LIFE = 0.06  # seconds


class WallAvoidance:
    """Shifts the body and bends the arms, so that they stay out of walls."""

    def __init__(self, anatomy: Anatomy) -> None:
        self._arms = anatomy.arms
        self._shift = ZERO  # of the whole body, in figure space
        self._clearances: dict[int, float] = {}  # the joints that push the whole body back
        if anatomy.head is not None:
            self._clearances[anatomy.head] = HEAD_CLEARANCE
        for leg in anatomy.legs:
            self._clearances.setdefault(leg.middle, KNEE_CLEARANCE)

    def push_body_out(self, corrections: Corrections, scene: Scene, pose: Pose, dt: float) -> None:
        """Shift the body until the head and knees are clear of walls. The shift decays when it is no longer needed."""
        is_outstretched = pose.state in OUTSTRETCHED_STATES
        if self._shift is ZERO and not is_outstretched:
            return
        self._shift *= 1.0 - half_life_fraction(dt, RELEASE_HALF_LIFE)
        if is_outstretched:
            for joint, clearance in self._clearances.items():
                position = corrections.position(joint) + self._shift
                self._shift += push_from_wall(corrections, scene, position, clearance)
        elif self._shift.length() < NEGLIGIBLE_SHIFT:
            self._shift = ZERO
        corrections.shift += self._shift

    def push_hands_out(self, corrections: Corrections, scene: Scene, pose: Pose) -> None:
        """Bend each arm whose hand would be in a wall."""
        if pose.state not in OUTSTRETCHED_STATES and pose.state != "slide":
            return
        for arm in self._arms:
            wrist = corrections.position(arm.end)
            push = push_from_wall(corrections, scene, wrist, HAND_CLEARANCE)
            if push != ZERO:
                corrections.reach(arm, wrist + push, ELBOW_BEND, end_rotation=None)


def push_from_wall(corrections: Corrections, scene: Scene, point: VectorLike, clearance: float) -> Vec3:
    """Return the move toward the body's vertical axis that leaves a point `clearance` metres short of any wall.

    The point and the result are in figure space.
    """
    x, y, z = point
    distance = math.hypot(x, z)
    if distance < MIN_AXIS_DISTANCE or distance + clearance < CAPSULE_RADIUS:
        return ZERO

    # Cast a horizontal ray from the axis, through the point, to `clearance` beyond it.
    extension = 1.0 + clearance / distance
    end_x = x * extension
    end_z = z * extension
    height = max(y, MIN_WALL_HEIGHT)
    space = corrections.space
    hit = scene.sweep(space.to_world((0.0, height, 0.0)), space.to_world((end_x, height, end_z)))
    if hit is None:
        return ZERO
    return Vec3(end_x, 0.0, end_z) * (hit.fraction - 1.0)
