"""Finding the top of a wall that is too thin to have a floor under the hands, down to a single sheet."""

from __future__ import annotations

import math
from collections.abc import Iterator

from game.collision.ground import STEP_HEIGHT, WALKABLE
from game.collision.ledge import FACING, HAND, HAND_HEIGHT, MOST_CANDIDATES, Ledge
from game.collision.plan import corners_of
from game.collision.scene import Scene
from game.collision.triangle import NORMAL_Y, Triangle
from game.vec3 import UP, Vec3

THICKEST = 0.15  # metres. `find_ledge` finds the top of a thicker wall
STEEPEST_EDGE = 0.3  # rise over run
ROUNDING = 1e-6  # metres


def find_thin_ledge(scene: Scene, feet: Vec3, forward: Vec3, low: float, high: float, reach: float) -> Ledge | None:
    """The nearest top of a thin wall ahead, or None. The arguments are those of `find_ledge`."""
    x, y, z = feet
    box = (x + reach, y + high, z + reach, reach - x, -y - low, reach - z)
    candidates = set()
    for triangle in scene.neighbourhood(box).inside(box):
        if abs(triangle[NORMAL_Y]) >= WALKABLE:
            continue
        for start, end in _upper_edges(triangle, y + low - ROUNDING, y + high + ROUNDING):
            point = _nearest_in_plan(start, end, feet)
            offset = point - feet
            distance = offset.flat().length()
            if HAND < distance <= reach and low <= offset.y <= high and offset.dot(forward) >= FACING * distance:
                # The distance is rounded so that, of several edges in one face of a wall, the highest comes first.
                candidates.add((round(distance, 3), -offset.y, point))

    for _, _, point in sorted(candidates)[:MOST_CANDIDATES]:
        inward = (point - feet).flat().normalised()
        if _can_be_held(scene, feet, point, inward):
            return Ledge(point, inward, is_thin=True)
    return None


def _upper_edges(triangle: Triangle, lowest_y: float, highest_y: float) -> Iterator[tuple[Vec3, Vec3]]:
    """Yield the triangle's edges that are nearly level, are above its third corner, and pass between two heights."""
    a, b, c = corners_of(triangle)
    for start, end, third in ((a, b, c), (b, c, a), (c, a, b)):
        start_x, start_y, start_z = start
        end_x, end_y, end_z = end
        _, third_y, _ = third
        top_y = max(start_y, end_y)
        if third_y >= top_y or top_y < lowest_y or min(start_y, end_y) > highest_y:
            continue
        if abs(end_y - start_y) < STEEPEST_EDGE * math.hypot(end_x - start_x, end_z - start_z):
            yield Vec3(*start), Vec3(*end)


def _nearest_in_plan(start: Vec3, end: Vec3, point: Vec3) -> Vec3:
    """The point of an edge that is nearest to `point` when seen from above. The edge must not be vertical."""
    along = (end - start).flat()
    fraction = (point - start).dot(along) / along.dot(along)
    return start.lerp(end, min(max(fraction, 0.0), 1.0))


def _can_be_held(scene: Scene, feet: Vec3, edge: Vec3, inward: Vec3) -> bool:
    """Whether there is room above the edge, a drop on this side of it, and no steep slope just beyond it."""
    above_edge = edge + UP * HAND_HEIGHT
    near_side = above_edge - inward * HAND
    far_side = above_edge + inward * THICKEST
    if scene.sweep(Vec3(feet.x, above_edge.y, feet.z), far_side):
        return False
    if scene.sweep(near_side, near_side - UP * (HAND_HEIGHT + STEP_HEIGHT)):
        return False
    beyond = scene.sweep(far_side, far_side - UP * (2 * HAND_HEIGHT))
    return beyond is None or abs(beyond.face_normal.y) >= WALKABLE  # the wall may be the low rim of a floor
