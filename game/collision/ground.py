"""Finding the floor that the character's feet would stand on."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.plan import corners_of, height_at, inset, nearest_in_plan
from game.collision.scene import Scene, Solid
from game.collision.triangle import NORMAL_Y
from game.vec3 import Vec3

STEP_HEIGHT = 0.405  # the highest step that can be walked up: 0.4 m, and a little for rounding in the level's file
WALKABLE = math.cos(math.radians(45.5))  # the least y of a floor's unit normal
FOOT_RADIUS = 0.25  # metres. It is less than the capsule's radius, so that the feet cannot stand on a seam in a wall
ON_AN_EDGE = 1e-6  # an `inset` nearer to 0 than this does not show on which side of an edge the point is
LEAST_OVERHANG = 1e-6  # metres. A smaller overhang may be a rounding error


class Ground(NamedTuple):
    """What the feet stand on."""

    feet_y: float  # the height of the feet
    point: Vec3  # where the weight rests: under the feet, or on a nearby edge
    solid: Solid | None = None  # the moving solid that the point belongs to, if any
    overhang: float = 0.0  # metres by which the feet are beyond an edge, over a drop


def find_ground(scene: Scene, x: float, z: float, low: float, high: float) -> Ground | None:
    """The ground for feet at (x, z), or None if no floor within FOOT_RADIUS is between the heights `low` and `high`.

    Of several floors, the one that holds the feet highest is chosen.
    """
    box = (x + FOOT_RADIUS, high, z + FOOT_RADIUS, FOOT_RADIUS - x, -low, FOOT_RADIUS - z)

    # Collect the walkable triangles, and find the highest one that is directly under the feet.
    floors = []
    y_underfoot = -math.inf
    for patch, solid in scene.patches_in(box):
        for triangle in patch.inside(box):
            if abs(triangle[NORMAL_Y]) < WALKABLE:
                continue
            how_far_inside = inset(triangle, x, z)
            floors.append((triangle, solid, how_far_inside))
            if how_far_inside > ON_AN_EDGE:
                y = height_at(triangle, x, z)
                if low <= y <= high and y > y_underfoot:
                    y_underfoot = y

    # The edge of a higher floor beside the feet may hold them higher still.
    best: Ground | None = None
    least_distance = math.inf
    for triangle, solid, how_far_inside in floors:
        _, ay, _, _, by, _, _, cy, _, _, _, _ = triangle
        if how_far_inside < -ON_AN_EDGE and ay <= y_underfoot and by <= y_underfoot and cy <= y_underfoot:
            continue  # it is beside the feet and no higher, as most triangles are
        near_x, near_z = (x, z) if how_far_inside > ON_AN_EDGE else nearest_in_plan(corners_of(triangle), x, z)
        distance = math.hypot(near_x - x, near_z - z)
        y = height_at(triangle, near_x, near_z)
        if distance <= FOOT_RADIUS and low <= y <= high:
            least_distance = min(least_distance, distance)
            feet_y = y - _depth_below_edge(distance)
            if best is None or feet_y > best.feet_y:
                best = Ground(feet_y, Vec3(near_x, y, near_z), solid)

    if best is not None and least_distance > LEAST_OVERHANG:
        # Nothing is directly under the feet, so there is no lower step to ramp down to. Stay level with the edge.
        return Ground(best.point.y, best.point, best.solid, overhang=least_distance)
    return best


def _depth_below_edge(distance: float) -> float:
    """How far below an edge the feet are when they are `distance` metres from it. This makes each step a short ramp.

    The ramp starts at 45°, so that on any walkable slope the point directly under the feet is the highest choice.
    At FOOT_RADIUS it has dropped by a whole STEP_HEIGHT.
    """
    return distance + (STEP_HEIGHT - FOOT_RADIUS) * (distance / FOOT_RADIUS) ** 2
