"""Choosing the waypoint that the player should go to next.

The guide suggests the route's legs in order. If the player takes another leg instead, and it is open, the guide
follows the player.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from game.maths.directions import yaw_quat
from game.vec3 import Z_AXIS, Vec3
from game.world.level import Level, Marker
from game.world.nearby import NearbyMarkers
from game.world.route import Leg, legs_of, walking_distance
from game.world.spawn import Place

NEAR_THE_START = 15.0  # metres from a leg's first waypoint within which the player starts from there
NEAR_A_LEG = 12.0  # metres from all of a leg's waypoints beyond which the player has left that leg
JUST_PASSED = 4.0  # metres behind a checkpoint within which a waypoint counts as passed
TIE_BREAK = 0.25  # of two waypoints equally far along the route from the goal, this prefers the earlier
RETEST_DISTANCE = 0.2  # metres that the character moves before the waypoints are tested again
UNTESTED = Vec3(math.inf, 0.0, 0.0)


class Guide:
    """Follows the player's progress along the waypoints, and names the next one as `goal`."""

    def __init__(self, level: Level) -> None:
        self.goal: Marker | None = None
        self.missing = ""  # if the player has taken a leg that is still locked, the achievement that opens it
        legs = legs_of(level)
        self._unfinished = legs  # in order
        self._leg: Leg | None = None  # the current one
        self._waypoints = tuple(waypoint for leg in legs for waypoint in leg.waypoints)
        self._nearby = NearbyMarkers(list(self._waypoints))
        self._achieved: frozenset[str] | None = None  # the achievements as of the last step
        self._tested_at = UNTESTED  # where the feet were when the waypoints were last tested

    def achievements_ahead(self) -> list[str]:
        """Return the achievements that finish the current leg and the unfinished legs after it."""
        if self._leg is None:
            return []
        return [leg.until for leg in self._unfinished[self._unfinished.index(self._leg) :]]

    def step(self, feet: Vec3, achieved: set[str]) -> None:
        """Update `goal` for the character's position and the achievements so far."""
        if self._achieved is None or self._achieved != achieved:
            self._achieved = frozenset(achieved)
            self._tested_at = UNTESTED
            self.missing = ""
            self._unfinished = tuple(leg for leg in self._unfinished if leg.until not in achieved)
            if self._leg not in self._unfinished:
                self._start_next_leg(feet, achieved)
        leg = self._leg
        if leg is None or self.goal is None or math.dist(feet, self._tested_at) < RETEST_DISTANCE:
            return

        self._tested_at = feet
        touched = [self._waypoints[index] for index in self._nearby.touched_by(feet)]
        on_this_leg = _indices_in(leg, touched)
        if on_this_leg:
            self.missing = ""
            self.goal = _waypoint_after(leg, on_this_leg, leg.waypoints.index(self.goal))
        elif touched or self.missing:
            if leg.distance_from(feet) > NEAR_A_LEG:
                self._follow_the_player(touched, achieved)
            else:
                self.missing = ""

    def join_at(self, place: Place, achieved: set[str]) -> None:
        """Choose the goal for a saved game that resumes at the checkpoint `place`.

        A checkpoint faces along the route, so a waypoint behind it has usually been passed. The exception is a
        distant waypoint from which the route continues, because the player may have walked back to the checkpoint.
        """
        feet = place.position
        self.step(feet, achieved)
        if self._leg is None:
            return
        ahead = yaw_quat(place.yaw).rotate(Z_AXIS)
        for waypoint, following in pairwise(self._leg.waypoints):
            offset = waypoint.position - feet
            if waypoint is self.goal and offset.dot(ahead) < 0.0:
                is_a_detour = walking_distance(following, feet) < walking_distance(following, waypoint.position)
                if is_a_detour or offset.length() < JUST_PASSED:
                    self.goal = following

    def _is_open(self, leg: Leg, achieved: set[str]) -> bool:
        """The first unfinished leg is always open. The leg to the ending waits for all the others."""
        if leg is self._unfinished[0]:
            return True
        return bool(leg.until) and achieved.issuperset(leg.needs)

    def _start_next_leg(self, feet: Vec3, achieved: set[str]) -> None:
        """Take the first open leg that passes near the character, or else the first unfinished one."""
        if not self._unfinished:
            self._leg = None
            self.goal = None
            return
        open_legs = [leg for leg in self._unfinished if self._is_open(leg, achieved)]
        nearby_legs = [leg for leg in open_legs if leg.distance_from(feet) <= NEAR_A_LEG]
        self._leg = nearby_legs[0] if nearby_legs else open_legs[0]
        waypoints = self._leg.waypoints
        if walking_distance(waypoints[0], feet) < NEAR_THE_START:
            self.goal = waypoints[0]
        else:  # the player has left the route, and joins it again at the waypoint whose edge is nearest
            self.goal = min(waypoints, key=lambda waypoint: walking_distance(waypoint, feet) - waypoint.radius)

    def _follow_the_player(self, touched: Sequence[Marker], achieved: set[str]) -> None:
        """Change to the first unfinished leg that has one of these waypoints. If it is locked, note what it needs."""
        for leg in self._unfinished:
            indices = _indices_in(leg, touched)
            if not indices:
                continue
            if self._is_open(leg, achieved):
                self._leg = leg
                self.goal = _waypoint_after(leg, indices, indices[-1])
                self.missing = ""
            else:
                self.missing = next((need for need in leg.needs if need not in achieved), "")
            return


def _indices_in(leg: Leg, waypoints: Sequence[Marker]) -> list[int]:
    return [leg.waypoints.index(waypoint) for waypoint in waypoints if waypoint in leg.waypoints]


def _waypoint_after(leg: Leg, touched: Sequence[int], goal_index: int) -> Marker:
    # Touching an earlier waypoint counts too, so that after a fall the guide leads the player back up.
    reached = min(touched, key=lambda index: abs(index + TIE_BREAK - goal_index))
    return leg.waypoints[min(reached + 1, len(leg.waypoints) - 1)]
