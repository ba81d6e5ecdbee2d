"""Edges that hands can take, found from the triangles alone, so that any level can be climbed."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.ground import STEP_HEIGHT, WALKABLE
from game.collision.plan import corners_of, height_at, nearest_in_plan
from game.collision.scene import Scene
from game.vec3 import UP, Vec3

FACING = math.cos(math.radians(55))  # an edge further to the side than this is being passed, not approached
HAND = 0.1  # metres of room that a hand needs, over the edge and in from it


class Ledge(NamedTuple):
    point: Vec3
    inward: Vec3  # horizontal, from the climber to the edge


def find_ledge(scene: Scene, feet: Vec3, forward: Vec3, low: float, high: float, reach: float) -> Ledge | None:
    """The nearest edge of a fixed floor ahead, between two heights above the feet."""
    x, y, z = feet
    edges = set()
    box = (x + reach, y + high, z + reach, reach - x, -y - low, reach - z)
    for triangle in scene.neighbourhood(box).inside(box):
        if abs(triangle[10]) >= WALKABLE:
            near_x, near_z = nearest_in_plan(corners_of(triangle), x, z)
            distance, rise = math.hypot(near_x - x, 0.0, near_z - z), height_at(triangle, near_x, near_z) - y
            if HAND < distance <= reach and low <= rise <= high:
                offset = Vec3(near_x - x, rise, near_z - z)
                if offset.dot(forward) >= FACING * distance:
                    edges.add((distance, offset))
    for distance, offset in sorted(edges)[:8]:
        if ledge := _graspable(scene, feet, feet + offset, offset.flat() / distance):
            return ledge
    return None


def _graspable(scene: Scene, feet: Vec3, edge: Vec3, inward: Vec3) -> Ledge | None:
    above = edge + UP * (HAND * 1.5)
    hand = above + inward * HAND
    if scene.sweep(Vec3(feet.x, above.y, feet.z), hand):
        return None  # a seam in a wall, or the underside of a slab
    top = scene.sweep(hand, hand - UP * (HAND * 3))
    if top is None or abs(top.face_normal.y) < WALKABLE:
        return None
    outside = above - inward * HAND
    if scene.sweep(outside, outside - UP * (HAND * 1.5 + STEP_HEIGHT)):
        return None  # a stair or a ramp, which legs can manage
    return Ledge(Vec3(edge.x, top.centre.y, edge.z), inward)
