"""Figures that reach beyond the collision capsule. A big head is kept out of walls, and an animal tilts on slopes."""

from __future__ import annotations

import math

from game.animation.corrections import FigureSpace
from game.animation.sizing import BodyShape
from game.animation.walls import CAPSULE_RADIUS, MIN_WALL_HEIGHT
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction, smoothstep
from game.pose import Pose
from game.vec3 import ZERO, Vec3

HANGING_PITCH = math.radians(85)  # of an animal that hangs from a ledge
LEVELLING_START = 0.3  # the progress through a pull-up at which it starts to become level again
LEVELLING_END = 0.8
PAW_POSITION = 0.5  # as a fraction of the distance from the figure's origin to its nose
PROBE_HEIGHT = 1.0  # metres above the feet, from which the floor under a paw is looked for
PROBE_DEPTH = 2.2  # metres down from there
PROBE_RADIUS = 0.05  # metres by which the probe stays clear of walls
PITCH_HALF_LIFE = 0.06  # seconds
SHIFT_HALF_LIFE = 0.03  # seconds


class Overhang:
    """The smoothed pitch and shift of a figure whose nose is outside the capsule. For other figures, both stay 0."""

    def __init__(self, shape: BodyShape) -> None:
        self._shape = shape
        self.pitch = 0.0  # radians, with the nose up
        self.shift = ZERO  # in figure space

    def update(self, space: FigureSpace, scene: Scene, pose: Pose, dt: float) -> None:
        """Advance `pitch` and `shift` by `dt` seconds."""
        if self._shape.nose.z < CAPSULE_RADIUS:
            return
        if self._shape.is_long and pose.ledge is not None and pose.state != "vault":
            # An animal hangs upright, with all four feet on the wall.
            upright = 1.0
            if pose.state == "pull_up":
                upright = 1.0 - smoothstep(pose.progress, LEVELLING_START, LEVELLING_END)
            pitch = HANGING_PITCH * upright
            forward = CAPSULE_RADIUS * upright
        else:
            follows_slope = self._shape.is_long and (pose.grounded or pose.state == "slide")
            pitch = self._slope(space, scene) if follows_slope else 0.0
            forward = -self._depth_in_wall(space, scene)
        self.pitch += (pitch - self.pitch) * half_life_fraction(dt, PITCH_HALF_LIFE)
        self.shift = self.shift.lerp((0.0, 0.0, forward), half_life_fraction(dt, SHIFT_HALF_LIFE))

    def _slope(self, space: FigureSpace, scene: Scene) -> float:
        """Return the angle from the floor under the back paws to that under the front paws, or 0 beside a drop."""
        paw_distance = PAW_POSITION * self._shape.nose.z
        centre = space.to_world(Vec3(0.0, PROBE_HEIGHT, 0.0))
        heights = []
        for z in (paw_distance, -paw_distance):
            above_paw = scene.reach(centre, space.to_world(Vec3(0.0, PROBE_HEIGHT, z)), PROBE_RADIUS)
            hit = scene.sweep(above_paw, above_paw - (0.0, PROBE_DEPTH, 0.0))
            if hit is None:
                return 0.0
            heights.append(hit.centre.y)
        front, back = heights
        return math.atan2(front - back, 2 * paw_distance)

    def _depth_in_wall(self, space: FigureSpace, scene: Scene) -> float:
        """Return how far the nose would be inside a wall, in metres."""
        _, height, length = self._shape.nose
        start = Vec3(0.0, max(height, MIN_WALL_HEIGHT), 0.0)
        nose = start + Vec3(0.0, math.sin(self.pitch), math.cos(self.pitch)) * length
        hit = scene.sweep(space.to_world(start), space.to_world(nose))
        return 0.0 if hit is None else length * (1.0 - hit.fraction)
