"""An upright capsule against walls and ceilings.

Only the part above the knee is tested here. What lies below is ground, to be stood on or stepped over.
"""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

from game.collision.plan import nearest_in_plan, slice_between
from game.collision.scene import Scene
from game.collision.triangle import Triangle, closest_point
from game.vec3 import Vec3

TOUCH = 1e-4  # metres of overlap that count as merely touching


class Contact(NamedTuple):
    """The capsule must move `depth` along the horizontal unit vector (x, z) to clear the triangle."""

    depth: float
    x: float
    z: float
    triangle: Triangle


class Capsule(NamedTuple):
    radius: float
    height: float

    def contacts(self, scene: Scene, feet: Vec3, knee_y: float) -> list[Contact]:
        (x, y, z), (radius, height) = feet, self
        head_y, reach, found = y + height - radius, radius - TOUCH / 2, []
        for triangle in scene.triangles_in((x + radius, y + height, z + radius, radius - x, -knee_y, radius - z)):
            ax, ay, az, bx, by, bz, cx, cy, cz, nx, ny, nz = triangle
            # Most are ruled out by how far the knee and the head are from the triangle's plane, and to one side of it.
            across, lean, room = (x - ax) * nx + (z - az) * nz, math.hypot(nx, nz), reach
            knee, head = across + (knee_y - ay) * ny, across + (head_y - ay) * ny
            if lean > 1e-3:
                a, b, c = (ax - x) * nz - (az - z) * nx, (bx - x) * nz - (bz - z) * nx, (cx - x) * nz - (cz - z) * nx
                if a * b > 0.0 and a * c > 0.0:
                    aside = min(abs(a), abs(b), abs(c)) / lean
                    if aside >= reach:
                        continue
                    room = math.sqrt(reach * reach - aside * aside)
            clear = room * lean + 1e-9
            is_clear = (knee > clear and head > clear) or (knee < -clear and head < -clear)
            if not is_clear and (shaft := slice_between(triangle, knee_y, head_y)):
                near_x, near_z = nearest_in_plan(shaft, x, z)
                found += _contact(x - near_x, z - near_z, radius, triangle)
            most = radius - TOUCH / 2 * lean if room == reach else math.sqrt(room * room + radius * TOUCH)
            if abs(head) < most and (ay >= head_y or by >= head_y or cy >= head_y):
                near_x, near_y, near_z = closest_point(triangle, (x, head_y, z))
                if 0.0 <= (rise := near_y - head_y) < radius:
                    found += _contact(x - near_x, z - near_z, math.sqrt(radius**2 - rise**2), triangle)
        return found

    def push_out(self, scene: Scene, feet: Vec3, knee_y: float, limit: float) -> tuple[Vec3, list[Contact]] | None:
        """The nearest free place at the same height and what was touched, or None if there is none within `limit`.

        All contacts are solved together. Pushing out of each in turn would bounce between the walls of a corner.
        """
        place = feet
        touched: list[Contact] = []
        for _ in range(6):
            contacts = self.contacts(scene, place, knee_y)
            if not contacts:
                return place, touched
            moved_x, _, moved_z = place - feet
            touched += [Contact(depth + moved_x * x + moved_z * z, x, z, face) for depth, x, z, face in contacts]
            push = _smallest_push(touched)
            if push is None or push.length() > limit:
                return None
            place = feet + push
        return None


def _contact(away_x: float, away_z: float, radius: float, triangle: Triangle) -> list[Contact]:
    """One, or none if it does no more than touch."""
    distance = math.hypot(away_x, away_z)
    if radius - distance <= TOUCH:
        return []
    if distance < 1e-9:
        return [Contact(radius, 0.0, 0.0, triangle)]  # straight overhead or right through: no sideways way out
    return [Contact(radius - distance, away_x / distance, away_z / distance, triangle)]


def _smallest_push(contacts: list[Contact]) -> Vec3 | None:
    """In a plane the answer rests against one wall or two, so try each wall and each pair."""

    def clears_all(push: tuple[float, float]) -> bool:
        return all(push[0] * x + push[1] * z >= depth - TOUCH / 2 for depth, x, z, _ in contacts)

    deepest = sorted(contacts, key=lambda contact: -contact.depth)[:12]
    depth, x, z, _ = deepest[0]
    if clears_all((x * depth, z * depth)):
        return Vec3(x * depth, 0.0, z * depth)
    pushes = [
        ((a.depth * b.z - b.depth * a.z) / sine, (b.depth * a.x - a.depth * b.x) / sine)
        for a, b in itertools.combinations(deepest, 2)
        if abs(sine := a.x * b.z - a.z * b.x) > 1e-6
    ]
    best = next(filter(clears_all, sorted(pushes, key=lambda push: math.hypot(*push))), None)
    return None if best is None else Vec3(best[0], 0.0, best[1])
