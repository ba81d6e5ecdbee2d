"""Figures that overhang the body's capsule: a big head is kept out of walls, and an animal tips with the ground."""

from __future__ import annotations

import math

from game.animation.rigging import Space
from game.animation.sizing import Build
from game.animation.walls import ABOVE_STAIRS, CLEAR_RADIUS
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction, smoothstep
from game.pose import Pose
from game.vec3 import ZERO, Vec3

REARED = math.radians(85)
LEVELLING = (0.3, 0.8)  # in a climb's progress
PAWS = 0.5  # of the way to the nose
PITCH_HALF_LIFE, SHIFT_HALF_LIFE = 0.06, 0.03


class Bulk:
    def __init__(self, build: Build) -> None:
        self._build = build
        self.pitch = 0.0  # nose up
        self.shift = ZERO

    def update(self, space: Space, scene: Scene, pose: Pose, dt: float) -> None:
        if self._build.nose.z < CLEAR_RADIUS:
            return
        pitch, ahead = 0.0, 0.0
        if self._build.is_long and pose.ledge is not None and pose.state != "vault":
            reared = 1.0 - smoothstep(pose.progress, *LEVELLING) if pose.state == "pull_up" else 1.0
            pitch, ahead = REARED * reared, CLEAR_RADIUS * reared  # all four feet on the wall
        else:
            if self._build.is_long and (pose.grounded or pose.state == "slide"):
                pitch = self._slope(space, scene)
            ahead = -self._overlap(space, scene)
        self.pitch += (pitch - self.pitch) * half_life_fraction(dt, PITCH_HALF_LIFE)
        self.shift = self.shift.lerp((0.0, 0.0, ahead), half_life_fraction(dt, SHIFT_HALF_LIFE))

    def _slope(self, space: Space, scene: Scene) -> float:
        """From the floor under the hind feet to that under the fore feet. Level at a wall or a drop."""
        paws, heights = PAWS * self._build.nose.z, []
        for z in (paws, -paws):
            above = scene.reach(space.to_world(Vec3(0.0, 1.0, 0.0)), space.to_world(Vec3(0.0, 1.0, z)), 0.05)
            hit = scene.sweep(above, above - (0.0, 2.2, 0.0))
            if hit is None:
                return 0.0
            heights.append(hit.centre.y)
        return math.atan2(heights[0] - heights[1], 2 * paws)

    def _overlap(self, space: Space, scene: Scene) -> float:
        _, height, length = self._build.nose
        start = Vec3(0.0, max(height, ABOVE_STAIRS), 0.0)
        nose = start + Vec3(0.0, math.sin(self.pitch), math.cos(self.pitch)) * length
        hit = scene.sweep(space.to_world(start), space.to_world(nose))
        return 0.0 if hit is None else length * (1.0 - hit.fraction)
