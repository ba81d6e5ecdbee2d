"""Collider: the eye is a ball that holds the near plane, and rolls from place to place, never in or through a thing."""

from __future__ import annotations

import math

from game.collision.patch import box_around
from game.collision.scene import Scene, solids_near
from game.collision.triangle import closest_point
from game.rig.arm import Arm
from game.rig.situation import WIND_SPEED, Situation
from game.rig.view import CLEARANCE
from game.settings import CameraSettings
from game.vec3 import Vec3

RADIUS = CLEARANCE + 0.015
SKIN = 1e-4  # metres by which a slide leans away from a surface, so that rounding doesn't catch it there


class Collider:
    name = "collision"

    def __init__(self, settings: CameraSettings) -> None:
        self._settings, self._distance = settings, 0.0  # from the eye to her chest

    def apply(self, arm: Arm, now: Situation) -> Arm:
        goal, chest, step = now.neck + arm.offset, now.pose.chest, 1.03 * WIND_SPEED * now.dt
        eye = give_way(now.scene, now.eye) if now.dt < math.inf else None
        if eye is None or not self._settings.damping:  # it has nowhere to roll from, or is not meant to travel
            reached = now.scene.reach(now.neck, goal, RADIUS)
        else:
            distance = math.dist(goal, chest) + 1e-12
            if abs(distance - self._distance) > step and abs(arm.length - now.wanted.length) > 1e-6:
                goal = chest.lerp(goal, (self._distance + math.copysign(step, distance - self._distance)) / distance)
            reached = roll(now.scene, eye, goal)
            # A slide can turn a quick move round her into a quick one toward her. If so, go less far.
            start, end = math.dist(eye, chest), math.dist(reached, chest)
            if reached is not goal and end < self._distance - step < start:
                reached = roll(now.scene, eye, eye.lerp(reached, (start - self._distance + step) / (start - end)))
        self._distance = math.dist(reached, chest)
        return Arm.of(reached - now.neck)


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
    if not scene.solids:
        return place
    for _ in range(4):
        box = box_around(place, place, RADIUS)
        if not any(solid.may_meet(box) for solid in solids_near(scene.solids, box)):
            return place
        ways_out = [place - closest_point(triangle, place) for triangle in scene.triangles_in(box)]
        away = min(ways_out, key=Vec3.length, default=None)
        if away is None or away.length() > RADIUS - 0.01:
            return place
        if away.length() < 1e-6:
            break
        place = roll(Scene(scene.mesh), place, place + away * (RADIUS / away.length() - 1))
    return None
