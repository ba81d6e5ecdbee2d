"""The eye as a ball that holds the near plane. It rolls from place to place, so it is never in or through anything."""

from __future__ import annotations

from game.collision.patch import box_around
from game.collision.scene import Scene
from game.collision.triangle import closest_point
from game.rig.view import CLEARANCE
from game.vec3 import Vec3

RADIUS = CLEARANCE + 0.03
SKIN = 1e-4  # metres by which a slide leans away from a surface, so that rounding doesn't catch it there


def roll(scene: Scene, start: Vec3, goal: Vec3) -> Vec3:
    """As far toward `goal` as the ball gets, sliding along what it meets."""
    place, last_normal = start, None
    for _ in range(3):
        hit = scene.sweep(place, goal, RADIUS)
        if hit is None:
            return goal
        place, normal = hit.centre, (hit.centre - closest_point(hit.triangle, hit.centre)) / RADIUS
        left = goal - place
        left -= normal * (left.dot(normal) - SKIN)
        if last_normal and left.dot(last_normal) < 0.0 and (crease := normal.cross(last_normal)).length() > 1e-3:
            left = crease * (left.dot(crease) / crease.dot(crease)) + (normal + last_normal) * SKIN
        goal, last_normal = place + left, normal
    return place


def give_way(scene: Scene, place: Vec3) -> Vec3 | None:
    """Where the ball is pushed by whatever has moved into it. None if it is being squeezed."""
    for _ in range(4):
        box = box_around(place, place, RADIUS)
        if not any(solid.is_near(box) for solid in scene.solids):
            return place
        ways_out = [place - closest_point(triangle, place) for triangle, _ in scene.triangles_in(box)]
        away = min(ways_out, key=Vec3.length, default=None)
        if away is None or away.length() > RADIUS - 0.01:
            return place
        if away.length() < 1e-6:
            break
        place = roll(Scene(scene.mesh), place, place + away * (RADIUS / away.length() - 1))
    return None
