"""Everything solid, and the questions that can be asked of it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.collision.mesh import TriangleMesh
from game.collision.patch import NOWHERE, Array, Box, Patch, box_around, grown, triangle_rows
from game.collision.plan import height_at, inset
from game.collision.triangle import SEAM, Triangle, closest_point, sweep_sphere
from game.maths.transform import Transform
from game.quat import quat_to_matrix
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
        self._pose = self._bounded(pose)
        self._placed: tuple[Transform, Patch] | None = None
        self._turned: tuple[Transform, NDArray[np.float32]] | None = None

    @property
    def pose(self) -> Transform:
        return self._pose

    @pose.setter
    def pose(self, pose: Transform) -> None:
        self._pose = pose if pose.translation is self._pose.translation else self._bounded(pose)

    def _bounded(self, pose: Transform) -> Transform:
        (x, y, z), reach = pose.translation, self.reach
        self.low_x, self.low_y, self.low_z = x - reach, y - reach, z - reach
        self.high_x, self.high_y, self.high_z = x + reach, y + reach, z + reach
        return pose

    def taken_home(self, rays: Array) -> Array:
        """(k, 6) rays in the solid's own space. It is cheaper to take them there than to bring it here."""
        return ((rays - (*self._pose.translation, 0.0, 0.0, 0.0)).reshape(-1, 3) @ self._turn()).reshape(-1, 6)

    def _turn(self) -> NDArray[np.float32]:
        if self._turned is None or self._turned[0] is not self._pose:
            self._turned = self._pose, quat_to_matrix(self._pose.rotation).reshape(4, 4)[:3, :3].T
        return self._turned[1]

    @cached_property
    def at_home(self) -> Patch:
        return Patch(self.rows)

    def may_meet(self, box: Box) -> bool:
        """A restless one is seldom worth bringing here. It is asked first about the box, as seen from its own space."""
        if not self.is_restless or (self._placed and self._placed[0] is self._pose):
            return True
        (x, y, z), (east, top, north, west, bottom, south) = self._pose.translation, box
        x, y, z = (east - west) / 2 - x, (top - bottom) / 2 - y, (north - south) / 2 - z
        wide, high, deep = (east + west) / 2, (top + bottom) / 2, (north + south) / 2
        highs, lows = [], []
        for a, b, c in self._turn().T.tolist():
            middle, half = a * x + b * y + c * z, abs(a) * wide + abs(b) * high + abs(c) * deep + 1e-3
            highs.append(half + middle)
            lows.append(half - middle)
        return bool(self.at_home.inside((*highs, *lows)))

    def patch(self) -> Patch:
        if self._placed is None or self._placed[0] is not self.pose:
            rows = (self.rows.reshape(-1, 3) @ self.pose.matrix()[:3, :3].T).reshape(-1, 4, 3)
            rows[:, :3] += self.pose.translation
            self._placed = self.pose, Patch(rows.reshape(-1, 12), keeps_a_shortlist=not self.is_restless)
        return self._placed[1]


def solids_near(solids: Sequence[Solid], box: Box) -> list[Solid]:
    """Those that might overlap the box, however they are turned."""
    east, top, north, west, bottom, south = box
    west, bottom, south, near = -west, -bottom, -south, []
    for each in solids:
        if each.low_z <= north and each.high_z >= south and each.low_x <= east and each.high_x >= west:  # noqa: SIM102
            if each.low_y <= top and each.high_y >= bottom:
                near.append(each)
    return near


class Scene:
    """A fixed mesh and some moving solids. It remembers the last neighbourhood asked about, so give each user one."""

    def __init__(self, mesh: TriangleMesh, solids: Sequence[Solid] = ()) -> None:
        self.mesh = mesh
        self.solids = solids
        self._remembered = NOWHERE

    def patches_in(self, box: Box) -> list[tuple[Patch, Solid | None]]:
        """Where to look for what is in the box: the mesh's neighbourhood, and each solid that may reach into it."""
        found: list[tuple[Patch, Solid | None]] = [(self.neighbourhood(box), None)]
        for solid in solids_near(self.solids, box) if self.solids else ():
            if solid.may_meet(box):
                found.append((solid.patch(), solid))
        return found

    def triangles_in(self, box: Box) -> list[Triangle]:
        """All that are in the box, and some others whose bounds overlap it."""
        found = self.neighbourhood(box).inside(box)
        for solid in solids_near(self.solids, box) if self.solids else ():
            if solid.may_meet(box):
                found += solid.patch().inside(box)
        return found

    def floor_under(self, x: float, z: float, high: float, low: float) -> tuple[float, Triangle] | None:
        """The height at which a ray straight down first meets a triangle. It is much quicker than `sweep`."""
        found = None
        for triangle in self.triangles_in((x + 1e-6, high, z + 1e-6, 1e-6 - x, -low, 1e-6 - z)):
            is_met = abs(triangle[10]) > 1e-3 and inset(triangle, x, z) >= -SEAM
            if is_met and low < (y := height_at(triangle, x, z)) <= high:
                low, found = y, (y, triangle)
        return found

    def sweep(self, start: Vec3, end: Vec3, radius: float = 0.0) -> Hit | None:
        """The first thing that a sphere touches on its way. With no radius it is a ray."""
        box, travel = box_around(start, end, radius + 1e-6), end - start
        first, struck = 1.0, None
        for patch, _ in self.patches_in(box):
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
        self.neighbourhood(box).shorten(reaches, rays, box)
        for solid in solids_near(self.solids, box):
            solid.at_home.shorten(reaches, solid.taken_home(rays))
        found: list[float] = reaches.tolist()
        return found

    def neighbourhood(self, box: Box) -> Patch:
        """Of the fixed mesh."""
        (a, b, c, d, e, f), (g, h, i, j, k, m) = box, self._remembered
        if not (a <= g and b <= h and c <= i and d <= j and e <= k and f <= m):
            self._remembered = grown(box, REMEMBERED_MARGINS)
            self._patch = Patch(self.mesh.rows_in(self._remembered))
        return self._patch
