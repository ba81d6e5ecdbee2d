"""Finding edges that the character can grab. They come from the triangles alone, so any level can be climbed."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.ground import STEP_HEIGHT, WALKABLE
from game.collision.plan import corners_of, height_at, nearest_in_plan
from game.collision.scene import Scene
from game.collision.triangle import NORMAL_Y
from game.vec3 import UP, Vec3

FACING = math.cos(math.radians(55))  # the character is passing an edge that is further to the side than this
HAND = 0.1  # metres of room that a hand needs, above the edge and inwards from it
HAND_HEIGHT = HAND * 1.5  # metres above the edge at which that room is tested
MOST_CANDIDATES = 8  # only this many of the nearest edges are tested


class Ledge(NamedTuple):
    """A place on an edge that the hands can hold."""

    point: Vec3
    inward: Vec3  # the horizontal unit vector from the climber towards the edge
    is_thin: bool = False  # whether it is the top of a thin wall, which may have nothing to stand on


class _Candidate(NamedTuple):
    """The nearest point of a floor, as its horizontal distance and its offset from the feet."""

    distance: float
    x: float
    y: float
    z: float


def find_ledge(scene: Scene, feet: Vec3, forward: Vec3, low: float, high: float, reach: float) -> Ledge | None:
    """The nearest ledge ahead, or None. Moving solids have no ledges.

    `forward` is a horizontal unit vector. The ledge is between `low` and `high` metres above the feet, and no more
    than `reach` metres away horizontally.
    """
    x, y, z = feet
    box = (x + reach, y + high, z + reach, reach - x, -y - low, reach - z)
    candidates = set()  # neighbouring triangles often share their nearest point
    for triangle in scene.neighbourhood(box).inside(box):
        if abs(triangle[NORMAL_Y]) < WALKABLE:
            continue
        near_x, near_z = nearest_in_plan(corners_of(triangle), x, z)
        distance = math.hypot(near_x - x, 0.0, near_z - z)
        rise = height_at(triangle, near_x, near_z) - y
        if HAND < distance <= reach and low <= rise <= high:
            offset = Vec3(near_x - x, rise, near_z - z)
            if offset.dot(forward) >= FACING * distance:
                candidates.add(_Candidate(distance, *offset))

    for candidate in sorted(candidates)[:MOST_CANDIDATES]:
        offset = Vec3(candidate.x, candidate.y, candidate.z)
        ledge = _ledge_at(scene, feet, edge=feet + offset, inward=offset.flat() / candidate.distance)
        if ledge is not None:
            return ledge
    return None


def _ledge_at(scene: Scene, feet: Vec3, edge: Vec3, inward: Vec3) -> Ledge | None:
    """The ledge at the point `edge`, or None if three rays show that a hand cannot hold it."""
    above_edge = edge + UP * HAND_HEIGHT
    hand = above_edge + inward * HAND
    if scene.sweep(Vec3(feet.x, above_edge.y, feet.z), hand):
        return None  # the hand cannot get there: this is a seam in a wall, or the underside of a slab

    top = scene.sweep(hand, hand - UP * (2 * HAND_HEIGHT))
    if top is None or abs(top.face_normal.y) < WALKABLE:
        return None  # there is no floor under the hand

    outside = above_edge - inward * HAND
    if scene.sweep(outside, outside - UP * (HAND_HEIGHT + STEP_HEIGHT)):
        return None  # there is no drop: this is a stair or a ramp, which the character can walk up
    return Ledge(Vec3(edge.x, top.centre.y, edge.z), inward)
