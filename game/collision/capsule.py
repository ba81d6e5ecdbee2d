"""An upright capsule against walls and ceilings.

Only the part above the knee is tested here. It is a cylinder, the shaft, with half a sphere on top, the head.
Whatever lies below the knee is ground, which the character stands on or steps over: see ground.py.
"""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

from game.collision.plan import nearest_in_plan, slice_between
from game.collision.scene import Scene
from game.collision.triangle import Triangle, closest_point
from game.vec3 import Vec3

TOUCH = 1e-4  # metres of overlap that count as only touching
ROUNDING = 1e-9  # metres. A smaller distance may be a rounding error
LEAST_STEEPNESS = 1e-3  # a triangle whose normal has a smaller horizontal part than this is level
LEAST_SINE = 1e-6  # two walls are parallel if the sine of the angle between them is smaller than this
MOST_PUSHES = 6  # how often `push_out` moves the capsule and tests again before it gives up
MOST_CONTACTS = 12  # only this many of the deepest contacts are tried in pairs


class Contact(NamedTuple):
    """An overlap with a triangle: the capsule must move `depth` metres along the horizontal unit vector (x, z)."""

    depth: float
    x: float
    z: float
    triangle: Triangle


class Pushed(NamedTuple):
    """The result of `Capsule.push_out`: a free position, and what the capsule touched on the way there."""

    feet: Vec3
    contacts: list[Contact]


class Capsule(NamedTuple):
    """The shape of an upright capsule, in metres. Its position is that of its lowest point, the feet."""

    radius: float
    height: float

    def contacts(self, scene: Scene, feet: Vec3, knee_y: float) -> list[Contact]:
        """Every overlap between the scene and the part of the capsule above the height `knee_y`."""
        x, y, z = feet
        radius, height = self
        head_y = y + height - radius  # the centre of the head
        reach = radius - TOUCH / 2
        box = (x + radius, y + height, z + radius, radius - x, -knee_y, radius - z)
        found: list[Contact] = []

        # This is the hottest loop of a world step. Cheap tests rule out most triangles before the two exact ones.
        for triangle in scene.triangles_in(box):
            ax, ay, az, bx, by, bz, cx, cy, cz, nx, ny, nz = triangle
            steepness = math.hypot(nx, nz)  # 0 for a floor, and 1 for a wall

            # If the whole triangle is to one side of the capsule's axis, less of the radius is left to reach it.
            remaining_reach = reach
            if steepness > LEAST_STEEPNESS:
                a_side = (ax - x) * nz - (az - z) * nx
                b_side = (bx - x) * nz - (bz - z) * nx
                c_side = (cx - x) * nz - (cz - z) * nx
                if a_side * b_side > 0.0 and a_side * c_side > 0.0:
                    sideways = min(abs(a_side), abs(b_side), abs(c_side)) / steepness
                    if sideways >= reach:
                        continue
                    remaining_reach = math.sqrt(reach * reach - sideways * sideways)

            # The signed distances from the triangle's plane to the two ends of the shaft's axis.
            horizontal_part = (x - ax) * nx + (z - az) * nz
            knee = horizontal_part + (knee_y - ay) * ny
            head = horizontal_part + (head_y - ay) * ny

            clearance = remaining_reach * steepness + ROUNDING
            shaft_is_clear = (knee > clearance and head > clearance) or (knee < -clearance and head < -clearance)
            if not shaft_is_clear:
                found += _shaft_contacts(triangle, x, z, knee_y, head_y, radius)

            if remaining_reach == reach:
                head_reach = radius - TOUCH / 2 * steepness
            else:
                head_reach = math.sqrt(remaining_reach * remaining_reach + radius * TOUCH)
            if abs(head) < head_reach and (ay >= head_y or by >= head_y or cy >= head_y):
                found += _head_contacts(triangle, x, head_y, z, radius)
        return found

    def push_out(self, scene: Scene, feet: Vec3, knee_y: float, limit: float) -> Pushed | None:
        """The nearest free position at the same height as `feet`, or None if there is none within `limit` metres.

        All contacts are solved together. Solving them one at a time would bounce between the walls of a corner.
        """
        place = feet
        touched: list[Contact] = []
        for _ in range(MOST_PUSHES):
            contacts = self.contacts(scene, place, knee_y)
            if not contacts:
                return Pushed(place, touched)
            moved = place - feet
            for contact in contacts:
                depth_from_start = contact.depth + moved.x * contact.x + moved.z * contact.z
                touched.append(Contact(depth_from_start, contact.x, contact.z, contact.triangle))
            push = _smallest_push(touched)
            if push is None or push.length() > limit:
                return None
            place = feet + push
        return None


def _shaft_contacts(triangle: Triangle, x: float, z: float, low: float, high: float, radius: float) -> list[Contact]:
    """The triangle's contact, if it has one, with an upright cylinder between two heights."""
    polygon = slice_between(triangle, low, high)
    if not polygon:
        return []
    near_x, near_z = nearest_in_plan(polygon, x, z)
    return _circle_contacts(x - near_x, z - near_z, radius, triangle)


def _head_contacts(triangle: Triangle, x: float, y: float, z: float, radius: float) -> list[Contact]:
    """The triangle's contact, if it has one, with the upper half of a sphere whose centre is (x, y, z)."""
    near = closest_point(triangle, (x, y, z))
    rise = near.y - y
    if not 0.0 <= rise < radius:
        return []
    radius_at_that_height = math.sqrt(radius**2 - rise**2)
    return _circle_contacts(x - near.x, z - near.z, radius_at_that_height, triangle)


def _circle_contacts(away_x: float, away_z: float, radius: float, triangle: Triangle) -> list[Contact]:
    """The contact, if there is one, of a horizontal circle whose centre is (away_x, away_z) from the triangle."""
    distance = math.hypot(away_x, away_z)
    depth = radius - distance
    if depth <= TOUCH:
        return []
    if distance < ROUNDING:
        return [Contact(radius, 0.0, 0.0, triangle)]  # the triangle crosses the axis, so no direction leads out
    return [Contact(depth, away_x / distance, away_z / distance, triangle)]


def _smallest_push(contacts: list[Contact]) -> Vec3 | None:
    """The shortest horizontal movement that clears all the contacts, or None if there is none.

    In two dimensions the answer rests against one wall or against two. So try the deepest wall, and then each pair.
    """
    deepest = sorted(contacts, key=lambda contact: -contact.depth)[:MOST_CONTACTS]
    first = deepest[0]
    push = Vec3(first.x * first.depth, 0.0, first.z * first.depth)
    if _clears_all(push, contacts):
        return push

    pushes = []
    for a, b in itertools.combinations(deepest, 2):
        # Solve push · a = a.depth and push · b = b.depth, by Cramer's rule.
        sine = a.x * b.z - a.z * b.x
        if abs(sine) > LEAST_SINE:
            push_x = (a.depth * b.z - b.depth * a.z) / sine
            push_z = (b.depth * a.x - a.depth * b.x) / sine
            pushes.append(Vec3(push_x, 0.0, push_z))
    for push in sorted(pushes, key=lambda each: math.hypot(each.x, each.z)):
        if _clears_all(push, contacts):
            return push
    return None


def _clears_all(push: Vec3, contacts: list[Contact]) -> bool:
    return all(push.x * contact.x + push.z * contact.z >= contact.depth - TOUCH / 2 for contact in contacts)
