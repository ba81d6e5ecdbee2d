"""Which waypoint to head for. They make one tour, cut into legs by those that wait `until` something is achieved."""

from __future__ import annotations

from itertools import pairwise

from game.maths.directions import yaw_quat
from game.vec3 import Z_AXIS, Vec3
from game.world.level import Marker, Underfoot
from game.world.spawn import Place


class Guide:
    def __init__(self, waypoints: list[Marker]) -> None:
        self._legs: list[list[Marker]] = [[]]
        for waypoint in sorted(waypoints, key=lambda each: each.number("order", 0.0)):
            self._legs[-1].append(waypoint)
            if waypoint.text("until"):
                self._legs.append([])
        self._leg: list[Marker] = []
        self._achieved: frozenset[str] | None = None  # when the leg was chosen
        self.goal: Marker | None = None

    def step(self, feet: Vec3, achieved: set[str]) -> None:
        if self._achieved is None or self._achieved != achieved:
            self._choose_leg(feet, achieved)
        # Touching an earlier one counts too, so that after a fall the way leads back up.
        leg, touched = self._leg, self._underfoot.touched_by(feet)
        if touched and self.goal is not None:
            now = leg.index(self.goal)
            last = min(touched, key=lambda index: abs(index + 0.25 - now)) if len(touched) > 1 else touched[0]
            self.goal = leg[min(last + 1, len(leg) - 1)]

    def _choose_leg(self, feet: Vec3, achieved: set[str]) -> None:
        self._achieved = frozenset(achieved)
        leg = next(leg for leg in self._legs if not leg or leg[-1].text("until") not in achieved)
        if leg is not self._leg:
            # A player who follows the tour is at the start of the new leg. Any other joins it where it is nearest.
            self._leg, self._underfoot = leg, Underfoot(leg)
            self.goal = leg[0] if leg and self._distance(leg[0], feet) < 15.0 else None
            self.goal = self.goal or min(leg, key=lambda each: self._distance(each, feet), default=None)

    def join_at(self, place: Place, achieved: set[str]) -> None:
        """For a resumed game. A checkpoint faces the way on, so a waypoint behind it has been passed, unless it is
        some way off and the tour goes on from there: she may have come back to this checkpoint."""
        self.step(feet := place.position, achieved)
        ahead = yaw_quat(place.yaw).rotate(Z_AXIS)
        for waypoint, following in pairwise(self._leg):
            offset = waypoint.position - feet
            if waypoint is self.goal and offset.dot(ahead) < 0.0:
                is_a_detour = self._distance(following, feet) < self._distance(following, waypoint.position)
                self.goal = following if is_a_detour or offset.length() < 4.0 else waypoint

    @staticmethod
    def _distance(waypoint: Marker, feet: Vec3) -> float:
        offset = waypoint.position - feet
        return offset.flat().length() + 4.0 * abs(offset.y)  # another floor is further than it looks
