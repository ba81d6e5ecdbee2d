"""A level's route: its waypoints, divided into legs.

A waypoint with the option `until` ends a leg, and that leg is finished when the named achievement has been made.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from game.vec3 import Vec3
from game.world.level import Level, Marker, relic_label

HEIGHT_WEIGHT = 4.0  # a metre of height counts as this many, because reaching another floor takes a detour
GATE_REACH = 2.5  # metres. A route that comes this near to a gate's origin goes through the gate


class Leg(NamedTuple):
    """The part of a route that leads to one achievement."""

    waypoints: tuple[Marker, ...]
    until: str  # the achievement that finishes it, or "" for a last leg, which never finishes
    needs: tuple[str, ...]  # the achievements that open its gates and release its relic

    def distance_from(self, feet: Vec3) -> float:
        """Return the walking distance to the nearest waypoint, in metres."""
        return min(walking_distance(waypoint, feet) for waypoint in self.waypoints)


def legs_of(level: Level) -> tuple[Leg, ...]:
    """Return the legs of the level's route, in order. None is empty."""
    legs = []
    approach: list[Vec3] = []  # where the previous leg ended
    for waypoints in _split(level.all("waypoint")):
        until = waypoints[-1].text("until")
        points = [waypoint.position for waypoint in waypoints]
        legs.append(Leg(tuple(waypoints), until, _needs(level, approach + points, until)))
        approach = points[-1:]
    return tuple(legs)


def walking_distance(waypoint: Marker, feet: Vec3) -> float:
    """Estimate how far the character must walk to a waypoint, in metres."""
    offset = waypoint.position - feet
    return offset.flat().length() + HEIGHT_WEIGHT * abs(offset.y)


def _split(waypoints: list[Marker]) -> Iterator[list[Marker]]:
    leg = []
    for waypoint in sorted(waypoints, key=lambda each: each.number("order", 0.0)):
        leg.append(waypoint)
        if waypoint.text("until"):
            yield leg
            leg = []
    if leg:
        yield leg


def _needs(level: Level, points: list[Vec3], until: str) -> tuple[str, ...]:
    needs = [relic.text("needs") for relic in level.all("relic") if relic_label(relic) == until]
    for gate in level.all("gate"):
        if any(_distance_to_segment(gate.position, start, end) < GATE_REACH for start, end in pairwise(points)):
            needs.append(gate.text("opens", "relics"))
    return tuple(need for need in needs if need and need != until)


def _distance_to_segment(point: Vec3, start: Vec3, end: Vec3) -> float:
    along = end - start
    squared_length = along.dot(along)
    if squared_length == 0.0:
        return math.dist(point, start)
    t = (point - start).dot(along) / squared_length
    return math.dist(point, start.lerp(end, min(max(t, 0.0), 1.0)))
