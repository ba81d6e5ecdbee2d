"""What a pair of feet would stand on."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.plan import corners_of, height_at, inset, nearest_in_plan
from game.collision.scene import Scene, Solid
from game.vec3 import Vec3, as_vec3

STEP_HEIGHT = 0.405  # 0.4 m, and a little for rounding in the level's file
WALKABLE = math.cos(math.radians(45.5))  # the least upward part of a floor's normal
FOOT_RADIUS = 0.25  # less than the body's, so that the seams of a wall are no footholds
ON_AN_EDGE = 1e-6  # an `inset` this small is left to the exact test


class Ground(NamedTuple):
    feet_y: float
    point: Vec3  # where the weight rests: under the feet, or on a nearby edge
    solid: Solid | None = None
    overhang: float = 0.0  # how far the feet are out over a drop


def find_ground(scene: Scene, x: float, z: float, low: float, high: float) -> Ground | None:
    """The floor between two heights, under (x, z) or within a foot's reach of it."""
    box = (x + FOOT_RADIUS, high, z + FOOT_RADIUS, FOOT_RADIUS - x, -low, FOOT_RADIUS - z)
    floors = []
    underfoot = -math.inf  # the highest floor straight below
    for patch, solid in scene.patches_in(box):
        for triangle in patch.inside(box):
            if abs(triangle[10]) >= WALKABLE:
                inside = inset(triangle, x, z)
                floors.append((triangle, solid, inside))
                if inside > ON_AN_EDGE and low <= (y := height_at(triangle, x, z)) <= high and y > underfoot:
                    underfoot = y
    best: Ground | None = None
    nearest = math.inf
    for triangle, solid, inside in floors:
        if inside < -ON_AN_EDGE and triangle[1] <= underfoot and triangle[4] <= underfoot and triangle[7] <= underfoot:
            continue  # beside the feet and no higher, as most are
        near_x, near_z = (x, z) if inside > ON_AN_EDGE else nearest_in_plan(corners_of(triangle), x, z)
        distance, y = math.hypot(near_x - x, near_z - z), height_at(triangle, near_x, near_z)
        if distance <= FOOT_RADIUS and low <= y <= high:
            nearest = min(nearest, distance)
            feet_y = y - _sag(distance)
            if best is None or feet_y > best.feet_y:
                best = Ground(feet_y, as_vec3((near_x, y, near_z)), solid)
    if best is not None and nearest > 1e-6:
        return Ground(best.point.y, best.point, best.solid, nearest)  # at a brink there is nothing to ramp down to
    return best


def _sag(distance: float) -> float:
    """How far below an edge the feet are, at a distance from it. This turns each step into a short ramp.

    It starts at 45°, so that on any walkable slope the point straight below wins, and it reaches a whole step.
    """
    return distance + (STEP_HEIGHT - FOOT_RADIUS) * (distance / FOOT_RADIUS) ** 2
