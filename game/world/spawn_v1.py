"""The older way to choose a start in a level that has no spawn marker.

Version 1 replays depend on its exact answers, so it must not change. It is also the fallback for `find_spawn`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.collision.ground import WALKABLE
from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene
from game.vec3 import UP, Vec3
from game.world.spawn import Place, standing_position
from game.world.survey import NORMAL_Y

CANDIDATES = 32
DIRECTIONS = 8
EYE_HEIGHT = 1.5  # metres
ENOUGH_ROOM = 6.0  # metres. More room than this does not improve the score
CAMERA_ROOM = 4.5  # metres that the camera needs behind the character
FAR = 25.0  # metres beyond which walls are ignored
AT_THE_ORIGIN = 1e-6  # metres


class _Candidate(NamedTuple):
    score: float
    place: Place


def find_spawn_v1(mesh: TriangleMesh) -> Place | None:
    """Return the best place to start, or None if no candidate has room for the character."""
    scene = Scene(mesh)
    points = _spread_over_floors(mesh)
    floor_at_origin = scene.sweep(UP * 0.5, UP * -0.5)
    if floor_at_origin and abs(floor_at_origin.face_normal.y) >= WALKABLE:
        points.insert(0, floor_at_origin.centre)
    scored = [_score(scene, point) for point in points]
    candidates = [candidate for candidate in scored if candidate is not None]
    if not candidates:
        return None
    return max(candidates, key=lambda candidate: candidate.score).place


def _spread_over_floors(mesh: TriangleMesh) -> list[Vec3]:
    floors = mesh.rows[np.abs(mesh.rows[:, NORMAL_Y]) >= WALKABLE]
    if len(floors) == 0:
        return []
    corners = floors[:, :9].reshape(-1, 3, 3)
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    # A face that points down is a ceiling. It keeps a small weight in case the file's floors are all inside out.
    running_totals = np.cumsum(areas * np.where(floors[:, NORMAL_Y] > 0.0, 1.0, 0.01))
    chosen = np.searchsorted(running_totals, (np.arange(CANDIDATES) + 0.5) / CANDIDATES * running_totals[-1])
    centres = corners[sorted(set(chosen.tolist()))].mean(axis=1)
    return [Vec3(*centre) for centre in centres.tolist()]


def _score(scene: Scene, point: Vec3) -> _Candidate | None:
    feet = standing_position(scene, point, yaw=0.0)
    if feet is None:
        return None
    head = feet + UP * EYE_HEIGHT
    score = 0.0
    rooms = []  # metres of free floor in each direction
    for index in range(DIRECTIONS):
        yaw = index * math.tau / DIRECTIONS
        direction = Vec3(math.sin(yaw), 0.0, math.cos(yaw))
        room = ENOUGH_ROOM
        wall = scene.sweep(head, head + direction * FAR)
        if wall is not None:
            room = min(ENOUGH_ROOM, wall.fraction * FAR)
            # The front of a wall is seen from inside the level. Its back is seen from outside, or from within a rock.
            score += 2.0 if wall.face_normal.dot(direction) < 0.0 else -4.0
        ahead = head + direction * min(room * 0.9, 2.5)
        floor_ahead = scene.sweep(ahead, ahead - UP * 2.0)
        rooms.append(room if floor_ahead else 0.0)
    roof = scene.sweep(head, head + UP * FAR)
    if roof is not None and (roof.face_normal.y > 0.0 or roof.fraction * FAR < 1.0):
        score -= 20.0  # under the ground, or under a low ceiling
    if point.flat().length() < AT_THE_ORIGIN:
        score += 20.0  # people usually build around the origin
    return _Candidate(score + sum(rooms) + 2 * min(rooms), Place(feet, _best_yaw(rooms)))


def _best_yaw(rooms: list[float]) -> float:
    """Choose the direction with the most room ahead for the character and behind for the camera."""

    def total_room(index: int) -> float:
        behind = rooms[index - DIRECTIONS // 2]
        return round(rooms[index] + min(behind, CAMERA_ROOM), 3)

    return max(range(DIRECTIONS), key=total_room) * math.tau / DIRECTIONS
