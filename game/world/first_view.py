"""Improving an automatic start, so that the character faces the level's main structure and not a drop.

Replays of version 3 depend on the exact result. Like `survey`, this uses only plain arithmetic and rounded scores.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from game.collision.ground import WALKABLE
from game.collision.mesh import TriangleMesh
from game.collision.patch import Array
from game.collision.scene import Scene
from game.moves.body import CAPSULE, STEEPEST_SLIDE
from game.vec3 import UP, Vec3
from game.world import survey
from game.world.spawn import CAMERA_ROOM, EYE_HEIGHT, Place, standing_position
from game.world.survey import COMPASS, FAR, NORMAL_X, NORMAL_Y, NORMAL_Z

SAMPLES = 128  # points on the walls
LARGEST_FACE = 100.0  # square metres. A larger triangle counts as this size, so that a backdrop does not win
LEAST_SHARE = 0.25  # of all the walls. A level with no cluster this large, such as a forest, has no main structure
ENCLOSED = 0.8  # a place is enclosed if this fraction of the directions ends at a wall

# These are in metres.
LOWEST_WALL = 0.5
SMALLEST_CLUSTER = 4.0  # its radius
GOOD_DISTANCE = 5.0  # from the structure, for it to be seen as a whole
VIEWING_DISTANCES = (7.0, 4.0)  # from the structure to the other places that are tried
SAFE_RUN = 8  # ahead of the start, in which there should be no drop
LARGEST_DROP = 1.0  # in one metre of that run
SAME_GROUND = 2.5  # the largest difference in height between the original start and another place

GOOD_ENOUGH = 0.9  # a view with this score is not compared with views from other places
MOVING_PENALTY = 0.05


class _Structure(NamedTuple):
    """The level's densest cluster of walls, seen from above."""

    centre: Array  # x and z
    points: Array  # (n, 2), on its walls
    normals: Array  # (n, 2), of those walls


def improve_start(mesh: TriangleMesh, start: Place) -> Place:
    """Return `start` with a better yaw, or a place with a better view. Indoors, only a view of a drop is changed."""
    distances, _ = survey.walls_around(mesh, start.position + UP * EYE_HEIGHT)
    is_enclosed = bool(np.mean(distances < FAR) > ENCLOSED)
    structure = None if is_enclosed and _is_roofed(mesh, start.position) else _main_structure(mesh)
    better = _facing_structure(mesh, structure, start.position, is_enclosed) if structure else None
    return better or _turned_from_drops(mesh, start, distances)


def _main_structure(mesh: TriangleMesh) -> _Structure | None:
    rows = mesh.rows
    areas = survey.areas_of(rows)
    floors = survey.floor_points(rows, areas, SAMPLES)
    if len(floors) == 0:
        return None
    heights = survey.tops_of(rows) - survey.ground_height(floors)
    is_wall = (np.abs(rows[:, NORMAL_Y]) < STEEPEST_SLIDE) & (heights > LOWEST_WALL)
    # A tall wall matters more than a low one of the same area.
    weights = np.where(is_wall, np.minimum(areas, LARGEST_FACE) * np.clip(heights, 0.0, FAR), 0.0)
    walls = rows[survey.sample_by_weight(weights, SAMPLES)]
    if len(walls) == 0:
        return None

    points = _points_on(walls)
    gaps = _lengths(points[:, None] - points)
    is_near = gaps < max(SMALLEST_CLUSTER, 0.2 * gaps.max())
    members = is_near[is_near.sum(axis=1).argmax()]
    if np.count_nonzero(members) < LEAST_SHARE * SAMPLES:
        return None
    return _Structure(points[members].mean(axis=0).round(2), points[members], walls[members][:, [NORMAL_X, NORMAL_Z]])


def _points_on(rows: Array) -> Array:
    """Return (x, z) for one point on each triangle. If a large triangle is listed often, its points cover it."""
    square = survey.spread_over_square(len(rows), offset=0.5)
    is_outside = square.sum(axis=1, keepdims=True) > 1.0
    weights = np.where(is_outside, 1.0 - square, square)  # folds the square into a triangle
    a = rows[:, [0, 2]]
    b = rows[:, [3, 5]]
    c = rows[:, [6, 8]]
    points: Array = a + (b - a) * weights[:, :1] + (c - a) * weights[:, 1:]
    return points.round(2)


def _facing_structure(mesh: TriangleMesh, structure: _Structure, feet: Vec3, is_enclosed: bool) -> Place | None:
    """Return the best place from which to face the structure, or None if there is a drop or a wall in every view."""
    scores = {feet: _score_view(mesh, structure, feet)}
    if scores[feet] < GOOD_ENOUGH:
        scene = Scene(mesh)
        for other in _places_around(mesh, structure, feet.y):
            # The other place must not be outside the walls of a yard.
            if not (is_enclosed and _is_wall_between(scene, feet, other)):
                scores[other] = _score_view(mesh, structure, other) - MOVING_PENALTY
    for place in sorted(scores, key=lambda place: -round(scores[place], 4)):
        yaw = _yaw_towards(structure, place)
        position = standing_position(Scene(mesh), place, yaw) if scores[place] > 0.0 else None
        if position is not None:
            return Place(position, yaw)
    return None


def _places_around(mesh: TriangleMesh, structure: _Structure, height: float) -> Iterator[Vec3]:
    """Yield the floors under the open sky, at about `height`, on rings around the structure."""
    offsets = structure.points - structure.centre
    extents = (COMPASS[:, :1] * offsets[:, 0] + COMPASS[:, 1:] * offsets[:, 1]).max(axis=1, keepdims=True)
    spots = np.vstack([structure.centre + COMPASS * (extents + distance) for distance in VIEWING_DISTANCES]).round(2)
    for (x, z), surfaces in zip(spots.tolist(), survey.surfaces_at(mesh, spots), strict=True):
        if surfaces and surfaces[-1].normal_y >= WALKABLE and abs(surfaces[-1].height - height) < SAME_GROUND:
            yield Vec3(x, surfaces[-1].height, z)


def _score_view(mesh: TriangleMesh, structure: _Structure, feet: Vec3) -> float:
    """Score the view of the structure from `feet`, from 0 for a useless one to 1."""
    yaw = _yaw_towards(structure, feet)
    distances, is_back_face = survey.walls_around(mesh, feet + UP * EYE_HEIGHT)
    ahead = _compass_index(yaw)
    behind = _compass_index(yaw + math.pi)
    if is_back_face.all() or distances[ahead] < 1.0 or _has_drop(mesh, Place(feet, yaw), distances[ahead]):
        return 0.0
    to_structure = _lengths(structure.points - (feet.x, feet.z)).min()
    room_ahead = min(distances[ahead] / GOOD_DISTANCE, to_structure / GOOD_DISTANCE, 1.0)
    room_behind = min(distances[behind] / CAMERA_ROOM, 1.0)
    is_in_sight = distances[ahead] > min(to_structure, FAR) - SMALLEST_CLUSTER

    # A long wall faces only two ways. Compare the amount of wall that faces this way with the most that faces any.
    frontages = np.abs(COMPASS[:, :1] * structure.normals[:, 0] + COMPASS[:, 1:] * structure.normals[:, 1]).sum(axis=1)
    frontage = frontages[ahead] / frontages.max()
    return float(room_ahead * room_behind * frontage * (1.0 if is_in_sight else 0.3))


def _turned_from_drops(mesh: TriangleMesh, start: Place, distances: Array) -> Place:
    """If there is a drop ahead, return the start with the longest view that has none."""
    if not _has_drop(mesh, start, distances[_compass_index(start.yaw)]):
        return start
    for index in np.argsort(-distances.round(2), kind="stable").tolist():
        turned = Place(start.position, index * math.tau / len(COMPASS))
        if distances[index] > CAPSULE.height and not _has_drop(mesh, turned, distances[index]):
            return turned
    return start


def _has_drop(mesh: TriangleMesh, place: Place, wall_distance: float) -> bool:
    """Whether running straight ahead would end in a fall, before SAFE_RUN metres or the wall."""
    feet, yaw = place
    metres = np.arange(1, int(min(wall_distance, SAFE_RUN)) + 1)[:, None]
    if len(metres) == 0:
        return False
    spots = ((feet.x, feet.z) + metres * np.array([math.sin(yaw), math.cos(yaw)])).round(2)
    height = feet.y
    for surfaces in survey.surfaces_at(mesh, spots):
        within_reach = [each.height for each in surfaces if -LARGEST_DROP <= each.height - height <= EYE_HEIGHT]
        if not within_reach:
            return not any(0.0 < each.height - height < CAPSULE.height * 2 for each in surfaces)  # unless it rises
        height = min(within_reach, key=lambda each: abs(each - height))
    return False


def _is_roofed(mesh: TriangleMesh, feet: Vec3) -> bool:
    (surfaces,) = survey.surfaces_at(mesh, np.array([[feet.x, feet.z]]))
    return any(EYE_HEIGHT < surface.height - feet.y < FAR for surface in surfaces)


def _is_wall_between(scene: Scene, first: Vec3, second: Vec3) -> bool:
    return scene.sweep(first + UP * EYE_HEIGHT, second + UP * EYE_HEIGHT) is not None


def _yaw_towards(structure: _Structure, feet: Vec3) -> float:
    x, z = structure.centre.tolist()
    return round(math.atan2(x - feet.x, z - feet.z), 3)


def _compass_index(yaw: float) -> int:
    return round(yaw / math.tau * len(COMPASS)) % len(COMPASS)


def _lengths(offsets: Array) -> Array:
    lengths: Array = np.sqrt(offsets[..., 0] ** 2 + offsets[..., 1] ** 2).round(3)
    return lengths
