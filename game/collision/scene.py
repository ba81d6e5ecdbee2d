"""Everything solid, and the questions that can be asked of it."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, Box, Patch, box_around, triangle_rows
from game.collision.triangle import Triangle, closest_point, sweep_sphere
from game.maths.transform import Transform, gl_matrix
from game.vec3 import Vec3

REMEMBERED_MARGIN = 1.5  # metres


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

    def __init__(self, corners: ArrayLike, pose: Transform, is_restless: bool = False) -> None:
        self.is_restless = is_restless  # it moves all the time, and not just now and then
        self.rows = triangle_rows(corners)
        self.reach = float(np.linalg.norm(self.rows[:, :9].reshape(-1, 3), axis=1).max(initial=-np.inf))
        self.pose = pose
        self._placed: tuple[Transform, Patch] | None = None

    def is_near(self, box: Box) -> bool:
        (x, y, z), reach = self.pose.translation, self.reach
        return -box[3] - reach <= x <= box[0] + reach and (
            -box[5] - reach <= z <= box[2] + reach and -box[4] - reach <= y <= box[1] + reach
        )

    def shorten(self, reaches: Array, rays: Array) -> None:
        """As Patch.shorten. It is cheaper to take the rays to the solid's own space than to bring it here."""
        x, y, z = self.pose.translation
        turn = gl_matrix(self.pose).reshape(4, 4)[:3, :3].T
        self._at_home.shorten(reaches, ((rays - (x, y, z, 0, 0, 0)).reshape(-1, 3) @ turn).reshape(-1, 6))

    @cached_property
    def _at_home(self) -> Patch:
        return Patch(self.rows)

    def patch(self) -> Patch:
        if self._placed is None or self._placed[0] is not self.pose:
            rows = (self.rows.reshape(-1, 3) @ self.pose.matrix()[:3, :3].T).reshape(-1, 4, 3)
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

    def cast(self, rays: Array, lengths: Array) -> list[float]:
        """How far each of many rays gets, up to its length. They are (k, 6): an origin, then a unit direction."""
        origins = rays[:, :3]
        points = np.concatenate([origins, origins + rays[:, 3:] * lengths[:, None]])
        box = box_around(points.min(axis=0).tolist(), points.max(axis=0).tolist(), 0.0)
        reaches = lengths.copy()
        self._neighbourhood(box).shorten(reaches, rays, box)
        for solid in self.solids:
            if solid.is_near(box):
                solid.shorten(reaches, rays)
        found: list[float] = reaches.tolist()
        return found

    def _patches(self, box: Box) -> list[tuple[Patch, Solid | None]]:
        moving = [(solid.patch(), solid) for solid in self.solids if solid.is_near(box)]
        return [(self._neighbourhood(box), None), *moving]

    def _neighbourhood(self, box: Box) -> Patch:
        if self._remembered is None or not all(map(operator.le, box, self._remembered[0])):
            a, b, c, d, e, f = (side + REMEMBERED_MARGIN for side in box)
            self._remembered = (a, b, c, d, e, f), Patch(self.mesh.rows_in((a, b, c, d, e, f)))
        return self._remembered[1]
