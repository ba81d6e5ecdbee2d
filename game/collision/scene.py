"""Everything solid, and the questions that can be asked of it."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.collision.mesh import TriangleMesh
from game.collision.patch import Box, Patch, box_around, triangle_rows
from game.collision.triangle import Triangle, closest_point, sweep_sphere
from game.maths.transform import Transform
from game.vec3 import Vec3


class Hit(NamedTuple):
    fraction: float  # of the way from start to end
    centre: Vec3  # where the sphere, or the ray, stopped
    triangle: Triangle

    @property
    def face_normal(self) -> Vec3:
        return Vec3(*self.triangle[9:])

    @property
    def contact(self) -> Vec3:
        return closest_point(self.triangle, self.centre)


class Solid:
    """A rigid part that moves. Its triangles are only brought into the world when something comes near."""

    def __init__(self, corners: ArrayLike, pose: Transform) -> None:
        self._rows = triangle_rows(corners)
        self._reach = float(np.linalg.norm(self._rows[:, :9].reshape(-1, 3), axis=1).max(initial=-np.inf))
        self.pose = pose
        self._placed: tuple[Transform, Patch] | None = None

    def is_near(self, box: Box) -> bool:
        (x, y, z), reach = self.pose.translation, self._reach
        return -box[3] - reach <= x <= box[0] + reach and (
            -box[5] - reach <= z <= box[2] + reach and -box[4] - reach <= y <= box[1] + reach
        )

    def patch(self) -> Patch:
        if self._placed is None or self._placed[0] is not self.pose:
            rows = (self._rows.reshape(-1, 3) @ self.pose.matrix()[:3, :3].T).reshape(-1, 4, 3)
            rows[:, :3] += self.pose.translation
            self._placed = self.pose, Patch(rows.reshape(-1, 12))
        return self._placed[1]


class Scene:
    """A fixed mesh and some moving solids. It remembers the last neighbourhood asked about, so give each user one."""

    def __init__(self, mesh: TriangleMesh, solids: Sequence[Solid] = ()) -> None:
        self.mesh = mesh
        self.solids = solids
        self._remembered: tuple[Box, Patch] | None = None

    def triangles_in(self, box: Box) -> list[tuple[Triangle, Solid | None]]:
        """The triangles whose bounds overlap the box, each with the solid that it belongs to."""
        return [(triangle, solid) for patch, solid in self._patches(box) for triangle in patch.inside(box)]

    def sweep(self, start: Vec3, end: Vec3, radius: float = 0.0) -> Hit | None:
        """The first thing that a sphere touches on its way. With no radius it is a ray."""
        box, travel = box_around(start, end, radius + 1e-6), end - start
        first, struck = 1.0, None
        for patch, _ in self._patches(box):
            for triangle in patch.along(box, start, travel, radius):
                fraction = sweep_sphere(triangle, start, travel, radius, first)
                if fraction < first:
                    first, struck = fraction, triangle
        return None if struck is None else Hit(first, start + travel * first, struck)

    def reach(self, start: Vec3, end: Vec3, radius: float = 0.0) -> Vec3:
        """How far toward `end` a sphere gets."""
        hit = self.sweep(start, end, radius)
        return end if hit is None else hit.centre

    def _patches(self, box: Box) -> list[tuple[Patch, Solid | None]]:
        if self._remembered is None or not all(map(operator.le, box, self._remembered[0])):
            margin = min(1.0 + max(box[0] + box[3], box[2] + box[5]), 7.0)
            a, b, c, d, e, f = (side + margin for side in box)
            self._remembered = (a, b, c, d, e, f), Patch(self.mesh.rows_in((a, b, c, d, e, f)))
        patches: list[tuple[Patch, Solid | None]] = [(self._remembered[1], None)]
        return patches + [(solid.patch(), solid) for solid in self.solids if solid.is_near(box)]
