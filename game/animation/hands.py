"""Hands on the ledge, and the body hung from them."""

from __future__ import annotations

import math

from game.animation.figure import Figure
from game.animation.rigging import Rigging
from game.maths.damping import half_life_fraction, smoothstep
from game.pose import Pose
from game.vec3 import UP, ZERO, Vec3

HANGING_LEDGE = Vec3(0.0, 2.0, 0.31)  # from the feet
WRIST = Vec3(0.0, 0.0, -0.035)  # from the edge
HAND_LENGTH = 0.12
MOST_REACH = 0.85  # of an arm's length, straight ahead
HAND_LIFT = 0.04  # how far a shimmying hand may come off the ledge
LETTING_GO = {"pull_up": (0.62, 0.76), "vault": (0.45, 0.65)}  # in progress
GRASP_HALF_LIFE = 0.025


def usual_ledge(progress: float) -> Vec3:
    """Where the ledge is, from the feet, part of the way through a pull-up from a full hang."""
    return Vec3(
        0.0,
        HANGING_LEDGE.y * (1.0 - smoothstep(progress, 0.0, 0.65)),
        HANGING_LEDGE.z - 0.55 * smoothstep(progress, 0.55),
    )


class Hands:
    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self._grasp = 0.0  # 0 to 1
        self._ledge = HANGING_LEDGE
        self._shift = ZERO

    def hang_body(self, rigging: Rigging, pose: Pose, dt: float) -> None:
        """Shift the body to where the clip expects the ledge, and then up until the arms are long enough."""
        if pose.ledge is None and self._grasp < 1e-6 and self._shift.length() < 1e-6:
            return
        closing = half_life_fraction(dt, GRASP_HALF_LIFE)
        grasp, shift = 0.0, ZERO
        if pose.ledge is not None:
            self._ledge = rigging.space.from_world(pose.ledge)
            grasp = 1.0 - smoothstep(pose.progress, *LETTING_GO[pose.state]) if pose.state in LETTING_GO else 1.0
            if pose.state == "pull_up":
                shift = UP * ((self._ledge - usual_ledge(pose.progress)).y * (1.0 - smoothstep(pose.progress, 0.65)))
            if pose.state != "vault":
                closer = self._too_far_back(rigging)
                shift += Vec3(0.0, max(self._shortfall(rigging, closer) - shift.y, 0.0), closer) * grasp
        self._grasp += (float(pose.ledge is not None) - self._grasp) * closing
        self._grasp = min(self._grasp, grasp) if pose.ledge else self._grasp
        self._shift = self._shift.lerp(shift, closing)
        rigging.shift += self._shift

    def hold_on(self, rigging: Rigging, pose: Pose) -> None:
        if self._grasp < 0.01:
            return
        for arm, side in zip(self._figure.anatomy.arms, (1.0, -1.0), strict=False):
            wrist, hold = rigging.place(arm.end), self._ledge + WRIST
            lift = min(max(wrist.y - hold.y, 0.0), HAND_LIFT) if pose.state == "shimmy" else 0.0
            target = wrist.lerp(hold + Vec3(wrist.x, lift, 0.0), self._grasp)
            if target.y < hold.y:  # on its way up, a hand keeps clear of the wall
                target = target._replace(z=min(target.z, hold.z - min(2.0 * (hold.y - target.y), HAND_LENGTH)))
            rigging.reach(arm, target, Vec3(0.1 * side, 0.0, -0.1))

    def _too_far_back(self, rigging: Rigging) -> float:
        """Short arms can't span the gap at which a big head is held from the wall."""
        hold, arms = (self._ledge + WRIST).z, self._figure.anatomy.arms
        return max([0.0, *(hold - rigging.place(arm.root).z - MOST_REACH * rigging.length_of(arm) for arm in arms)])

    def _shortfall(self, rigging: Rigging, closer: float) -> float:
        if not self._figure.anatomy.arms:
            build = self._figure.build
            return self._ledge.y - (0.6 * build.nose.z if build.is_long else 0.8 * build.top)
        needs = []
        for arm in self._figure.anatomy.arms:
            gap = self._ledge + WRIST - rigging.place(arm.root)
            needs.append(gap.y - math.sqrt(max(rigging.length_of(arm) ** 2 - (gap.z - closer) ** 2 - 0.08**2, 0.0)))
        return max(needs)
