"""Everything solid, and the questions that can be asked of it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.collision.mesh import TriangleMesh
from game.collision.patch import NOWHERE, Array, Box, Patch, box_around, grown, is_within, triangle_rows
from game.collision.plan import height_at, inset
from game.collision.triangle import SEAM, Triangle, closest_point, sweep_sphere
from game.maths.transform import Transform, gl_matrix
from game.vec3 import Vec3

REMEMBERED_MARGINS = (2.0,) * 6  # metres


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

    @property
    def pose(self) -> Transform:
        return self._pose

    @pose.setter
    def pose(self, pose: Transform) -> None:
        (x, y, z), reach = pose.translation, self.reach
        self._pose, self.bounds = pose, (x - reach, y - reach, z - reach, -x - reach, -y - reach, -z - reach)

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


def solids_near(solids: Sequence[Solid], box: Box) -> list[Solid]:
    """Those that might overlap the box, however they are turned."""
    g, h, i, j, k, m = box
    near = []
    for solid in solids:
        a, b, c, d, e, f = solid.bounds
        if a <= g and d <= j and c <= i and f <= m and b <= h and e <= k:
            near.append(solid)
    return near


class Scene:
    """A fixed mesh and some moving solids. It remembers the last neighbourhood asked about, so give each user one."""

    def __init__(self, mesh: TriangleMesh, solids: Sequence[Solid] = ()) -> None:
        self.mesh = mesh
        self.solids = solids
        self._remembered = NOWHERE

    def triangles_in(self, box: Box) -> list[tuple[Triangle, Solid | None]]:
        """The triangles whose bounds overlap the box, each with the solid that it belongs to."""
        found: list[tuple[Triangle, Solid | None]] = [(each, None) for each in self._neighbourhood(box).inside(box)]
        for solid in solids_near(self.solids, box):
            found += [(each, solid) for each in solid.patch().inside(box)]
        return found

    def floor_under(self, x: float, z: float, high: float, low: float) -> tuple[float, Triangle] | None:
        """The height at which a ray straight down first meets a triangle. It is much quicker than `sweep`."""
        found = None
        for triangle, _ in self.triangles_in((x + 1e-6, high, z + 1e-6, 1e-6 - x, -low, 1e-6 - z)):
            is_met = abs(triangle[10]) > 1e-3 and inset(triangle, x, z) >= -SEAM
            if is_met and low < (y := height_at(triangle, x, z)) <= high:
                low, found = y, (y, triangle)
        return found

    def sweep(self, start: Vec3, end: Vec3, radius: float = 0.0) -> Hit | None:
        """The first thing that a sphere touches on its way. With no radius it is a ray."""
        box, travel = box_around(start, end, radius + 1e-6), end - start
        first, struck = 1.0, None
        for patch in (self._neighbourhood(box), *map(Solid.patch, solids_near(self.solids, box))):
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
        for solid in solids_near(self.solids, box):
            solid.shorten(reaches, rays)
        found: list[float] = reaches.tolist()
        return found

    def _neighbourhood(self, box: Box) -> Patch:
        if not is_within(box, self._remembered):
            self._remembered = grown(box, REMEMBERED_MARGINS)
            self._patch = Patch(self.mesh.rows_in(self._remembered))
        return self._patch
