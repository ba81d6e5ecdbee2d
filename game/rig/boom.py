"""The arm from the explorer to the eye: a swept sphere, so the camera stays out of walls."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import half_life_fraction
from game.vec3 import UP, Vec3

RADIUS = 0.2
CHEST = 1.3
OUT_HALF_LIFE = 0.25


class Boom:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._length = math.inf

    def place_eye(self, feet: Vec3, pivot: Vec3, backward: Vec3, distance: float, dt: float) -> Vec3:
        pivot = self._scene.reach(feet + UP * CHEST, pivot, RADIUS + 0.02)
        room = (self._scene.reach(pivot, pivot + backward * distance, RADIUS) - pivot).length()
        self._length = min(self._length, room)
        self._length += (room - self._length) * half_life_fraction(dt, OUT_HALF_LIFE)
        return pivot + backward * self._length
