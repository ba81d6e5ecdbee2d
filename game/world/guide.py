"""Choosing the waypoint that the player should go to next.

The waypoints form one route. A waypoint with the option `until` ends a leg of that route, and the next leg starts
when the named achievement has been made.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from game.maths.directions import yaw_quat
from game.vec3 import Z_AXIS, Vec3
from game.world.level import Marker
from game.world.nearby import NearbyMarkers
from game.world.spawn import Place

NEAR_THE_START = 15.0  # metres from a leg's first waypoint within which the player starts from there
JUST_PASSED = 4.0  # metres behind a checkpoint within which a waypoint counts as passed
HEIGHT_WEIGHT = 4.0  # a metre of height counts as this many, because reaching another floor takes a detour
TIE_BREAK = 0.25  # of two waypoints equally far along the route from the goal, this prefers the earlier


class Guide:
    """Follows the player's progress along the waypoints, and names the next one as `goal`."""

    def __init__(self, waypoints: list[Marker]) -> None:
        self.goal: Marker | None = None
        self._legs: list[list[Marker]] = [[]]
        for waypoint in sorted(waypoints, key=lambda each: each.number("order", 0.0)):
            self._legs[-1].append(waypoint)
            if waypoint.text("until"):
                self._legs.append([])
        self._leg: list[Marker] = []  # the current one
        self._nearby = NearbyMarkers(self._leg)
        self._achieved: frozenset[str] | None = None  # the achievements at the time when the leg was chosen

    def step(self, feet: Vec3, achieved: set[str]) -> None:
        """Update `goal` for the character's position and the achievements so far."""
        if self._achieved is None or self._achieved != achieved:
            self._choose_leg(feet, achieved)
        touched = self._nearby.touched_by(feet)
        if touched and self.goal is not None:
            self.goal = self._waypoint_after(touched, self._leg.index(self.goal))

    def join_at(self, place: Place, achieved: set[str]) -> None:
        """Choose the goal for a saved game that resumes at the checkpoint `place`.

        A checkpoint faces along the route, so a waypoint behind it has usually been passed. The exception is a
        distant waypoint from which the route continues, because the player may have walked back to the checkpoint.
        """
        feet = place.position
        self.step(feet, achieved)
        ahead = yaw_quat(place.yaw).rotate(Z_AXIS)
        for waypoint, following in pairwise(self._leg):
            offset = waypoint.position - feet
            if waypoint is self.goal and offset.dot(ahead) < 0.0:
                is_a_detour = _distance(following, feet) < _distance(following, waypoint.position)
                if is_a_detour or offset.length() < JUST_PASSED:
                    self.goal = following

    def _waypoint_after(self, touched: Sequence[int], goal_index: int) -> Marker:
        # Touching an earlier waypoint counts too, so that after a fall the guide leads the player back up.
        reached = min(touched, key=lambda index: abs(index + TIE_BREAK - goal_index))
        return self._leg[min(reached + 1, len(self._leg) - 1)]

    def _choose_leg(self, feet: Vec3, achieved: set[str]) -> None:
        self._achieved = frozenset(achieved)
        first_unfinished = next(leg for leg in self._legs if not leg or leg[-1].text("until") not in achieved)
        if first_unfinished is self._leg:
            return
        self._leg = first_unfinished
        self._nearby = NearbyMarkers(self._leg)
        if not self._leg:
            self.goal = None
        elif _distance(self._leg[0], feet) < NEAR_THE_START:
            self.goal = self._leg[0]
        else:  # the player has left the route, and joins it again at the nearest waypoint
            self.goal = min(self._leg, key=lambda waypoint: _distance(waypoint, feet))


def _distance(waypoint: Marker, feet: Vec3) -> float:
    offset = waypoint.position - feet
    return offset.flat().length() + HEIGHT_WEIGHT * abs(offset.y)
