"""Overlook: where the ground falls away ahead or below, the goal tilts down to show the drop or the slide."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.maths.damping import ease, smoothstep
from game.pose import Pose
from game.rig.limits import PATIENCE
from game.rig.timer import IDLE_INTERVAL, IntervalTimer

SHALLOWEST_DROP = 1.5  # metres. A jump rises less than this, so it does not count as a drop
DEEPEST_DROP = 6.0  # metres. A deeper drop gets no more tilt
TILT_AT_A_DROP = math.radians(38)
TILT_ON_STAIRS = math.radians(32)  # at most
TILT_BEFORE_A_SLIDE = math.radians(46)
STEEPEST_TILT = math.radians(60)
TILT_IN_A_FALL = math.radians(58)
STRIDES = (0.0, 0.8, 1.5)  # metres ahead: at the feet, and where the next two strides would land
SLOPE_SPACING = 0.6  # metres between the rays that look for a slide ahead
SLOPE_DISTANCES = [SLOPE_SPACING * count for count in range(1, 9)]
SLIDE_GRADIENTS = (1.0, 3.0)  # metres down for each metre ahead: from too steep to stand on, to nearly a wall
WAIST = 1.0  # metres above the feet, where the rays start


class Overlook:
    """Chooses the goal's tilt from the ground around the character."""

    def __init__(self, scene: Scene) -> None:
        self._lines = SightLines(scene)
        self.shows_slides = True  # False gives the milder framing of a slide that old replays were recorded with
        self._has_floors = False  # another game may give the camera only its walls
        self.cut()

    def cut(self) -> None:
        """Forget the past."""
        self.is_acting = False
        self._timer = IntervalTimer()
        self._slide_timer = IntervalTimer()
        self._is_slide_ahead = False
        self._descent = 0.0  # radians: the smoothed slope down which the character is walking
        self._drop_tilt = 0.0  # radians: the tilt for the drop that was last seen
        self._seconds_since_drop = math.inf

    def tilt(self, pose: Pose, usual: float, dt: float) -> float:
        """Advance by `dt` seconds, and return the radians to look below the horizon: `usual`, or more."""
        self._seconds_since_drop += dt
        if self._timer.is_due(dt):
            drop_tilt = self._tilt_for_a_drop(pose)
            if drop_tilt is not None:
                self._drop_tilt = drop_tilt
                self._seconds_since_drop = 0.0
        if self.shows_slides and self._slide_timer.is_due(dt, IDLE_INTERVAL):
            self._is_slide_ahead = self._is_before_a_slide(pose)
        self._follow_the_descent(pose, dt)

        tilt = max(usual, min(usual + self._descent / 2, TILT_ON_STAIRS))
        if pose.state == "slide":
            tilt = max(tilt, _tilt_on_a_slide(pose) if self.shows_slides else TILT_ON_STAIRS)
        elif self._is_slide_ahead:
            tilt = max(tilt, TILT_BEFORE_A_SLIDE)
        if self._seconds_since_drop < PATIENCE / 2:
            tilt = max(tilt, self._drop_tilt)
        self.is_acting = tilt > usual + 0.01
        return tilt

    def _follow_the_descent(self, pose: Pose, dt: float) -> None:
        """The slope is smoothed before the slerp smooths it again, or the view would nod on each step of a stair."""
        speed = math.hypot(pose.velocity.x, pose.velocity.z)
        is_walking = pose.grounded and speed > 1.0 and pose.state_time > 0.1
        slope = math.atan2(-pose.velocity.y, speed) if is_walking else 0.0
        self._descent = ease(self._descent, slope, dt, PATIENCE)

    def _tilt_for_a_drop(self, pose: Pose) -> float | None:
        """The tilt that shows the foot of a drop, or None if there is no drop to show."""
        if pose.state in ("hang", "shimmy"):
            return TILT_AT_A_DROP
        is_running = pose.state == "run"  # a player who runs at a gap means to jump it, and must see the far side
        if is_running and self._has_floors:
            return None
        is_open_ahead, (below, near, far) = self._measure_the_ground(pose, STRIDES)
        if below < SHALLOWEST_DROP:
            self._has_floors = True
        if is_running or not self._has_floors:
            return None
        if pose.grounded:
            is_at_an_edge = is_open_ahead and min(near, far) > SHALLOWEST_DROP
            return TILT_AT_A_DROP if is_at_an_edge else None
        depth = min(below, far) if is_open_ahead else below
        if depth < SHALLOWEST_DROP or pose.velocity.y > 0.0:
            return None
        steepness = smoothstep(depth, SHALLOWEST_DROP, DEEPEST_DROP)
        return TILT_ON_STAIRS + (TILT_IN_A_FALL - TILT_ON_STAIRS) * steepness

    def _is_before_a_slide(self, pose: Pose) -> bool:
        """Whether the ground ahead goes down steeply and evenly, as it does on a slide but not at an edge."""
        if not self._has_floors or not (pose.grounded or self._is_slide_ahead):  # a run leaves the top through the air
            return False
        is_open_ahead, depths = self._measure_the_ground(pose, SLOPE_DISTANCES)
        if not is_open_ahead or depths[-1] < SHALLOWEST_DROP / 2:
            return False
        gradients = [(far - near) / SLOPE_SPACING for near, far in pairwise(depths)]
        gentlest, steepest = SLIDE_GRADIENTS
        return any(gentlest < first < steepest and abs(first - second) < 0.1 for first, second in pairwise(gradients))

    def _measure_the_ground(self, pose: Pose, distances: Sequence[float]) -> tuple[bool, list[float]]:
        """Whether the way ahead is open, and how many metres below the feet the ground is at each distance ahead."""
        x, feet_y, z = pose.position
        y = feet_y + WAIST
        ahead_x = math.sin(pose.yaw)
        ahead_z = math.cos(pose.yaw)
        reach = WAIST + DEEPEST_DROP
        forward = (x, y, z, ahead_x * distances[-1], 0.0, ahead_z * distances[-1])
        downward = [(x + ahead_x * distance, y, z + ahead_z * distance, 0.0, -reach, 0.0) for distance in distances]
        self._lines.focus(pose.position, DEEPEST_DROP)
        clear_ahead, *clear_below = self._lines.clear([forward, *downward], exact=True)
        return clear_ahead >= 1.0, [fraction * reach - WAIST for fraction in clear_below]


def _tilt_on_a_slide(pose: Pose) -> float:
    """The camera must look down more steeply than the slope falls, or it would see the slope only edge-on."""
    slope = math.atan2(-pose.velocity.y, math.hypot(pose.velocity.x, pose.velocity.z))
    return max(TILT_BEFORE_A_SLIDE, min(STEEPEST_TILT, slope + math.radians(8)))
