"""Collider: the camera is a sphere that holds the near plane, and it slides along surfaces without entering them."""

from __future__ import annotations

import math

from game.collision.patch import box_around
from game.collision.scene import Scene, solids_near
from game.collision.triangle import closest_point
from game.rig.arm import Arm
from game.rig.context import Context
from game.rig.limits import CAMERA_RADIUS, MAX_ARM_SPEED
from game.rig.stage import Placement, Stage
from game.settings import CameraSettings
from game.vec3 import Vec3

SKIN = 1e-4  # metres by which a slide leans away from a surface, so that rounding does not catch the sphere on it
MOST_SLIDES = 3  # in one frame: enough for a corner of two walls and a roof
MOST_PUSHES = 4


class Collider(Stage):
    """Moves the camera from its last position toward the end of the arm, as far as solid things allow."""

    name = "Collider"
    setting = "collision"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._distance = 0.0  # metres from the camera to the chest, in the last frame

    def apply(self, placement: Placement, context: Context) -> Placement:
        destination = context.end_of(placement.arm)
        start = None if context.is_cut else pushed_clear(context.scene, context.last_position)
        if start is None or not self.settings.damping:
            # The camera has nowhere to travel from, or is not meant to travel, so it comes out from the neck.
            reached = context.scene.reach(context.neck, destination, CAMERA_RADIUS)
        else:
            is_shortened = abs(placement.arm.length - placement.wanted.length) > 1e-6
            reached = self._travel(start, destination, is_shortened, context)
        self._distance = math.dist(reached, context.pose.chest)
        if reached == destination:
            return placement
        return placement.with_arm(Arm.of(reached - context.neck))

    def _travel(self, start: Vec3, destination: Vec3, is_shortened: bool, context: Context) -> Vec3:
        """Slide toward the destination, without changing the distance to the chest uncomfortably fast."""
        chest = context.pose.chest
        max_change = 1.03 * MAX_ARM_SPEED * context.dt  # a little above the damping's limit, so the two do not fight
        distance = math.dist(destination, chest) + 1e-12  # it is a divisor
        change = distance - self._distance
        if is_shortened and abs(change) > max_change:
            destination = chest.lerp(destination, (self._distance + math.copysign(max_change, change)) / distance)
        reached = slide(context.scene, start, destination)

        # A wall can deflect a quick move around the character into a quick move toward it. If so, go less far.
        start_distance = math.dist(start, chest)
        end_distance = math.dist(reached, chest)
        if reached != destination and end_distance < self._distance - max_change < start_distance:
            fraction = (start_distance - self._distance + max_change) / (start_distance - end_distance)
            reached = slide(context.scene, start, start.lerp(reached, fraction))
        return reached


def slide(scene: Scene, start: Vec3, destination: Vec3) -> Vec3:
    """How far the camera's sphere gets toward the destination, sliding along whatever it meets."""
    position = start
    last_normal: Vec3 | None = None
    for _ in range(MOST_SLIDES):
        hit = scene.sweep(position, destination, CAMERA_RADIUS)
        if hit is None:
            return destination
        position = hit.centre
        normal = (position - closest_point(hit.triangle, position)) / CAMERA_RADIUS
        remaining = destination - position
        remaining -= normal * (remaining.dot(normal) - SKIN)
        if last_normal is not None and remaining.dot(last_normal) < 0.0:
            # Sliding along this surface leads back into the last one, so follow the crease between them.
            crease = normal.cross(last_normal)
            if crease.length() > 1e-3:
                remaining = crease * (remaining.dot(crease) / crease.dot(crease)) + (normal + last_normal) * SKIN
        destination = position + remaining
        last_normal = normal
    return position


def pushed_clear(scene: Scene, position: Vec3) -> Vec3 | None:
    """Where the sphere is pushed by any machine that has moved into it. None means that it is being squeezed."""
    if not scene.solids:
        return position
    for _ in range(MOST_PUSHES):
        box = box_around(position, position, CAMERA_RADIUS)
        if not any(solid.may_meet(box) for solid in solids_near(scene.solids, box)):
            return position
        gaps = [position - closest_point(triangle, position) for triangle in scene.triangles_in(box)]
        gap = min(gaps, key=Vec3.length, default=None)
        if gap is None or gap.length() > CAMERA_RADIUS - 0.01:
            return position
        if gap.length() < 1e-6:  # the centre is on the surface, so there is no direction to leave in
            return None
        push = gap * (CAMERA_RADIUS / gap.length() - 1)
        position = slide(Scene(scene.mesh), position, position + push)
    return None
