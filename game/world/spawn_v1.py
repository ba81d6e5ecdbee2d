"""Where release 0983795 started in a level with no spawn. Version 1 replays depend on its exact answers."""

from __future__ import annotations

import math

import numpy as np

from game.collision.ground import WALKABLE
from game.collision.mesh import TriangleMesh
from game.collision.patch import box_around
from game.collision.scene import Scene
from game.moves.body import Body
from game.vec3 import UP, ZERO, Vec3
from game.world.spawn import CROWDED, Place

CANDIDATES = 32
ROOMY = 6.0  # metres; more room than this is no better
FAR = 25.0


def find_spawn_v1(mesh: TriangleMesh) -> Place | None:
    scene = Scene(mesh)
    origin = scene.sweep(UP * 0.5, UP * -0.5)
    points = [origin.centre] if origin and abs(origin.face_normal.y) >= WALKABLE else []
    rated = [_rate(scene, point) for point in points + _spread_over_floors(mesh)]
    return max(filter(None, rated), key=lambda each: each[0], default=(0.0, None))[1]


def _spread_over_floors(mesh: TriangleMesh) -> list[Vec3]:
    floors = mesh.rows[np.abs(mesh.rows[:, 10]) >= WALKABLE]
    if len(floors) == 0:
        return []
    corners = floors[:, :9].reshape(-1, 3, 3)
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    # Faces that point down are ceilings, unless the file is wound carelessly and there are no others.
    shares = np.cumsum(areas * np.where(floors[:, 10] > 0.0, 1.0, 0.01))
    picks = np.searchsorted(shares, (np.arange(CANDIDATES) + 0.5) / CANDIDATES * shares[-1])
    return [Vec3(*centre) for centre in corners[sorted(set(picks.tolist()))].mean(axis=1).tolist()]


def _rate(scene: Scene, point: Vec3) -> tuple[float, Place] | None:
    if len(scene.mesh.rows_in(box_around(point, point + UP * 1.5, 0.4))) > CROWDED:
        return None
    body = Body(scene, point, 0.0)
    if body.ground is None or (body.position - point).flat() != ZERO or not body.fits(body.position):
        return None
    eye = body.position + UP * 1.5
    rooms, score = [], 0.0
    for eighth in range(8):
        direction = Vec3(math.sin(eighth * math.pi / 4), 0.0, math.cos(eighth * math.pi / 4))
        wall = scene.sweep(eye, eye + direction * FAR)
        room = ROOMY if wall is None else min(ROOMY, wall.fraction * FAR)
        if wall is not None:
            # The fronts of walls mean that we are inside the level. Their backs mean outside it, or inside a rock.
            score += 2.0 if wall.face_normal.dot(direction) < 0.0 else -4.0
        ahead = eye + direction * min(room * 0.9, 2.5)
        rooms.append(room if scene.sweep(ahead, ahead - UP * 2.0) else 0.0)
    roof = scene.sweep(eye, eye + UP * FAR)
    if roof is not None and (roof.face_normal.y > 0.0 or roof.fraction * FAR < 1.0):
        score -= 20.0
    if point.flat().length() < 1e-6:
        score += 20.0  # people build around the origin
    facing = max(range(8), key=lambda eighth: round(rooms[eighth] + min(rooms[eighth - 4], 4.5), 3))
    return score + sum(rooms) + 2 * min(rooms), Place(body.position, facing * math.pi / 4)
