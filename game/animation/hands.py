"""Placing the hands on a ledge, and hanging the body from them. Distances are in metres, in figure space."""

from __future__ import annotations

import math

from game.animation.corrections import Corrections
from game.animation.figure import Figure
from game.maths.damping import half_life_fraction, smoothstep
from game.pose import Pose
from game.vec3 import UP, ZERO, Vec3

HANGING_LEDGE = Vec3(0.0, 2.0, 0.31)  # where the edge is during a hang
WRIST = Vec3(0.0, 0.0, -0.035)  # from the edge to a wrist that holds it
HAND_LENGTH = 0.12
HAND_SPREAD = 0.08  # the sideways distance allowed for, between a shoulder and its wrist
MAX_HAND_LIFT = 0.04  # how far a hand may rise from the ledge in a shimmy
MAX_FORWARD_REACH = 0.85  # as a fraction of the arm's length
WALL_CLEARANCE_SLOPE = 2.0  # a hand stays this many times further from the wall than it is below the edge
ELBOW_BENDS = (Vec3(0.1, 0.0, -0.1), Vec3(-0.1, 0.0, -0.1))  # left and right: each elbow points out and back

# A figure that has no arms hangs with the ledge at this fraction of its height, or of its length if it is an animal.
ARMLESS_GRIP_HEIGHT = 0.8
ANIMAL_GRIP_LENGTH = 0.6

# These are values of a move's progress, which runs from 0 to 1.
RELEASE_PERIODS = {"pull_up": (0.62, 0.76), "vault": (0.45, 0.65)}  # when the hands start and finish letting go
RISE_END = 0.65  # when a pull-up has brought the feet level with the ledge
STEP_START = 0.55  # when a pull-up starts to move forward

STEP_LENGTH = 0.55  # how far forward a pull-up moves
GRIP_HALF_LIFE = 0.025  # seconds
MIN_VISIBLE_GRIP = 0.01
NEGLIGIBLE = 1e-6


def usual_ledge(progress: float) -> Vec3:
    """Return where the edge is, relative to the feet, at some progress through a pull-up from a full hang."""
    height = HANGING_LEDGE.y * (1.0 - smoothstep(progress, 0.0, RISE_END))
    ahead = HANGING_LEDGE.z - STEP_LENGTH * smoothstep(progress, STEP_START)
    return Vec3(0.0, height, ahead)


class Hands:
    """Fits a figure of any proportions to the ledge that the character is holding."""

    def __init__(self, figure: Figure) -> None:
        self._arms = figure.anatomy.arms
        self._shape = figure.shape
        self._grip = 0.0  # 0 leaves the hands where the clip has them, and 1 puts them on the ledge
        self._ledge = HANGING_LEDGE  # the latest point on the edge between the hands
        self._shift = ZERO  # of the whole body

    def hang_body(self, corrections: Corrections, pose: Pose, dt: float) -> None:
        """Shift the whole body, so that the arms can reach the ledge. Call this before `grip_ledge`."""
        if pose.ledge is None and self._grip < NEGLIGIBLE and self._shift.length() < NEGLIGIBLE:
            return
        t = half_life_fraction(dt, GRIP_HALF_LIFE)
        if pose.ledge is None:
            self._grip -= self._grip * t
            shift = ZERO
        else:
            self._ledge = corrections.space.from_world(pose.ledge)
            max_grip = _max_grip(pose)
            self._grip = min(self._grip + (1.0 - self._grip) * t, max_grip)
            shift = self._wanted_shift(corrections, pose, max_grip)
        self._shift = self._shift.lerp(shift, t)
        corrections.shift += self._shift

    def grip_ledge(self, corrections: Corrections, pose: Pose) -> None:
        """Bend the arms to put the hands on the ledge."""
        if self._grip < MIN_VISIBLE_GRIP:
            return
        hold = self._ledge + WRIST
        for arm, elbow_bend in zip(self._arms, ELBOW_BENDS, strict=False):
            wrist = corrections.position(arm.end)
            lift = 0.0
            if pose.state == "shimmy":
                lift = min(max(wrist.y - hold.y, 0.0), MAX_HAND_LIFT)
            target = wrist.lerp(hold + Vec3(wrist.x, lift, 0.0), self._grip)
            if target.y < hold.y:  # the hand is still on its way up, so keep it clear of the wall
                clearance = min(WALL_CLEARANCE_SLOPE * (hold.y - target.y), HAND_LENGTH)
                target = Vec3(target.x, target.y, min(target.z, hold.z - clearance))
            corrections.reach(arm, target, elbow_bend)

    def _wanted_shift(self, corrections: Corrections, pose: Pose, grip: float) -> Vec3:
        """Shift the body so that the ledge is where the clip expects it, and further if the arms are too short."""
        if pose.state == "vault":
            return ZERO
        shift = ZERO
        if pose.state == "pull_up":
            extra_height = self._ledge.y - usual_ledge(pose.progress).y
            shift = UP * (extra_height * (1.0 - smoothstep(pose.progress, RISE_END)))
        forward = self._forward_shortfall(corrections)
        upward = max(self._upward_shortfall(corrections, forward) - shift.y, 0.0)
        return shift + Vec3(0.0, upward, forward) * grip

    def _forward_shortfall(self, corrections: Corrections) -> float:
        """Return how far forward the body must move. A big head can hold it too far from the wall for short arms."""
        hold = self._ledge + WRIST
        shortfall = 0.0
        for arm in self._arms:
            gap = hold.z - corrections.position(arm.root).z
            shortfall = max(shortfall, gap - MAX_FORWARD_REACH * corrections.limb_length(arm))
        return shortfall

    def _upward_shortfall(self, corrections: Corrections, forward: float) -> float:
        """Return how far the body must rise to reach the ledge, after it has moved `forward`."""
        if not self._arms:
            if self._shape.is_long:
                return self._ledge.y - ANIMAL_GRIP_LENGTH * self._shape.nose.z
            return self._ledge.y - ARMLESS_GRIP_HEIGHT * self._shape.height
        shortfalls = []
        for arm in self._arms:
            gap = self._ledge + WRIST - corrections.position(arm.root)
            squared_reach = corrections.limb_length(arm) ** 2 - (gap.z - forward) ** 2 - HAND_SPREAD**2
            upward_reach = math.sqrt(max(squared_reach, 0.0))
            shortfalls.append(gap.y - upward_reach)
        return max(shortfalls)


def _max_grip(pose: Pose) -> float:
    """Return 1 while the hands hold the ledge, falling to 0 as they let go at the end of a climb."""
    if pose.state not in RELEASE_PERIODS:
        return 1.0
    start, end = RELEASE_PERIODS[pose.state]
    return 1.0 - smoothstep(pose.progress, start, end)
