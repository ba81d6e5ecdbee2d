"""What a pair of feet would stand on."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.plan import corners_of, height_at, nearest_in_plan
from game.collision.scene import Scene, Solid
from game.vec3 import Vec3

STEP_HEIGHT = 0.405  # 0.4 m, and a little for rounding in the level's file
WALKABLE = math.cos(math.radians(45.5))  # the least upward part of a floor's normal
FOOT_RADIUS = 0.25  # less than the body's, so that the seams of a wall are no footholds


class Ground(NamedTuple):
    feet_y: float
    point: Vec3  # where the weight rests: under the feet, or on a nearby edge
    solid: Solid | None = None
    overhang: float = 0.0  # how far the feet are out over a drop


def find_ground(scene: Scene, x: float, z: float, low: float, high: float) -> Ground | None:
    """The floor between two heights, under (x, z) or within a foot's reach of it."""
    box = (x + FOOT_RADIUS, high, z + FOOT_RADIUS, FOOT_RADIUS - x, -low, FOOT_RADIUS - z)
    best: Ground | None = None
    nearest = math.inf
    for triangle, solid in scene.triangles_in(box):
        if abs(triangle[10]) < WALKABLE:
            continue
        near_x, near_z = nearest_in_plan(corners_of(triangle), x, z)
        distance, y = math.hypot(near_x - x, near_z - z), height_at(triangle, near_x, near_z)
        if distance <= FOOT_RADIUS and low <= y <= high:
            nearest = min(nearest, distance)
            feet_y = y - _sag(distance)
            if best is None or feet_y > best.feet_y:
                best = Ground(feet_y, Vec3(near_x, y, near_z), solid)
    if best is not None and nearest > 1e-6:
        return best._replace(feet_y=best.point.y, overhang=nearest)  # at a brink there is nothing to ramp down to
    return best


def _sag(distance: float) -> float:
    """How far below an edge the feet are, at a distance from it. This turns each step into a short ramp.

    It starts at 45°, so that on any walkable slope the point straight below wins, and it reaches a whole step.
    """
    return distance + (STEP_HEIGHT - FOOT_RADIUS) * (distance / FOOT_RADIUS) ** 2
