"""Everything solid in a level, and the queries that can be made about it. Lengths are in metres."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.collision.mesh import TriangleMesh
from game.collision.patch import NOWHERE, Array, Box, Patch, box_around, encloses, grown, triangle_rows
from game.collision.plan import height_at, inset
from game.collision.triangle import NORMAL_Y, SEAM, Triangle, closest_point, normal_of, sweep_sphere
from game.maths.transform import Transform
from game.quat import quat_to_matrix
from game.vec3 import Vec3

NEIGHBOURHOOD_MARGINS = (2.0,) * 6  # how far the cached part of the mesh extends beyond the query that made it
QUERY_MARGIN = 1e-6  # added around a query's box, so that rounding cannot exclude a triangle that it touches
FLOAT32_MARGIN = 1e-3  # the same, for a box that has been rotated by a float32 matrix
LEAST_NORMAL_Y = 1e-3  # a triangle whose normal has a smaller y than this is vertical


class Hit(NamedTuple):
    """Where a ray or a swept sphere first touched a triangle."""

    fraction: float  # of the way from the start to the end
    centre: Vec3  # where the ray, or the centre of the sphere, stopped
    triangle: Triangle

    @property
    def face_normal(self) -> Vec3:
        """The triangle's unit normal, which may point to either side."""
        return normal_of(self.triangle)

    @property
    def contact(self) -> Vec3:
        """The point of the triangle that was touched."""
        return closest_point(self.triangle, self.centre)


class Solid:
    """A rigid part that moves, such as a gate or a platform.

    `corners` has shape (n, 3, 3), in the solid's own (local) space, and `pose` places that space in the world. The
    triangles are only transformed into world space when a query comes near them.
    """

    def __init__(self, corners: ArrayLike, pose: Transform, always_moves: bool = False) -> None:
        self.always_moves = always_moves  # True if it moves in every step, like a revolving door
        self.rows = triangle_rows(corners)  # in local space
        corner_distances = np.linalg.norm(self.rows[:, :9].reshape(-1, 3), axis=1)
        self.reach = float(corner_distances.max(initial=-np.inf))  # from the pivot to the furthest corner
        self._pose = pose
        self._world_patch: Patch | None = None  # computed when it is needed
        self._world_patch_pose: Transform | None = None  # the pose that it was computed for
        self._rotation_matrix: NDArray[np.float32] | None = None  # computed when it is needed
        self._rotation_matrix_pose: Transform | None = None  # the pose that it was computed for
        self._update_bounds()

    @property
    def pose(self) -> Transform:
        """The transform from local space to world space."""
        return self._pose

    @pose.setter
    def pose(self, pose: Transform) -> None:
        has_moved = pose.translation is not self._pose.translation
        self._pose = pose
        if has_moved:
            self._update_bounds()

    def _update_bounds(self) -> None:
        """Set the six sides of a box that contains the solid at any rotation."""
        x, y, z = self._pose.translation
        self.low_x = x - self.reach
        self.low_y = y - self.reach
        self.low_z = z - self.reach
        self.high_x = x + self.reach
        self.high_y = y + self.reach
        self.high_z = z + self.reach

    @cached_property
    def local_patch(self) -> Patch:
        """The triangles in local space."""
        return Patch(self.rows)

    def world_patch(self) -> Patch:
        """The triangles in world space, at the current pose."""
        if self._world_patch is None or self._world_patch_pose is not self._pose:
            linear = self._pose.matrix()[:3, :3]
            rows = (self.rows.reshape(-1, 3) @ linear.T).reshape(-1, 4, 3)  # three corners and a normal
            rows[:, :3] += self._pose.translation
            self._world_patch = Patch(rows.reshape(-1, 12), keeps_a_shortlist=not self.always_moves)
            self._world_patch_pose = self._pose
        return self._world_patch

    def rays_to_local(self, rays: Array) -> Array:
        """Transform rays of shape (k, 6) into local space. That is cheaper than transforming the triangles."""
        from_pivot = rays - (*self._pose.translation, 0.0, 0.0, 0.0)
        return (from_pivot.reshape(-1, 3) @ self._rotation()).reshape(-1, 6)

    def may_meet(self, box: Box) -> bool:
        """False if the solid is certainly outside `box`.

        A solid that moves in every step would need a new world patch in every step. This test avoids most of those,
        by taking the box into local space instead.
        """
        if not self.always_moves or self._world_patch_pose is self._pose:
            return True
        high_x, high_y, high_z, minus_low_x, minus_low_y, minus_low_z = box
        pivot = self._pose.translation
        centre_x = (high_x - minus_low_x) / 2 - pivot.x
        centre_y = (high_y - minus_low_y) / 2 - pivot.y
        centre_z = (high_z - minus_low_z) / 2 - pivot.z
        half_width = (high_x + minus_low_x) / 2
        half_height = (high_y + minus_low_y) / 2
        half_depth = (high_z + minus_low_z) / 2

        # Project the box onto each of the solid's axes.
        highs = []
        minus_lows = []
        for axis_x, axis_y, axis_z in self._rotation().T.tolist():
            centre = axis_x * centre_x + axis_y * centre_y + axis_z * centre_z
            half = abs(axis_x) * half_width + abs(axis_y) * half_height + abs(axis_z) * half_depth + FLOAT32_MARGIN
            highs.append(half + centre)
            minus_lows.append(half - centre)
        return bool(self.local_patch.inside((*highs, *minus_lows)))

    def _rotation(self) -> NDArray[np.float32]:
        """The pose's rotation as a 3x3 matrix, indexed [row, column]."""
        if self._rotation_matrix is None or self._rotation_matrix_pose is not self._pose:
            self._rotation_matrix = quat_to_matrix(self._pose.rotation).reshape(4, 4)[:3, :3].T
            self._rotation_matrix_pose = self._pose
        return self._rotation_matrix


def solids_near(solids: Sequence[Solid], box: Box) -> list[Solid]:
    """The solids that could overlap `box` at some rotation."""
    high_x, high_y, high_z, minus_low_x, minus_low_y, minus_low_z = box
    low_x = -minus_low_x
    low_y = -minus_low_y
    low_z = -minus_low_z
    near = []
    for solid in solids:
        if (
            solid.low_z <= high_z
            and solid.high_z >= low_z
            and solid.low_x <= high_x
            and solid.high_x >= low_x
            and solid.low_y <= high_y
            and solid.high_y >= low_y
        ):
            near.append(solid)
    return near


class Scene:
    """A fixed mesh and some moving solids, which can be tested with rays, spheres and boxes.

    A scene caches the part of the mesh around its last query. So the character and the camera, which are in different
    places, should each have their own Scene. They can share the mesh and the solids.
    """

    def __init__(self, mesh: TriangleMesh, solids: Sequence[Solid] = ()) -> None:
        self.mesh = mesh
        self.solids = solids
        self._cached_box = NOWHERE
        self._cached_patch: Patch | None = None  # the part of the mesh that overlaps that box

    def sweep(self, start: Vec3, end: Vec3, radius: float = 0.0) -> Hit | None:
        """The first hit of a sphere that moves from `start` to `end`, or None. A radius of 0 gives a ray."""
        box = box_around(start, end, radius + QUERY_MARGIN)
        travel = end - start
        first_fraction = 1.0
        first_triangle = None
        for patch, _ in self.patches_in(box):
            for triangle in patch.along(box, start, travel, radius):
                fraction = sweep_sphere(triangle, start, travel, radius, first_fraction)
                if fraction < first_fraction:
                    first_fraction = fraction
                    first_triangle = triangle
        if first_triangle is None:
            return None
        return Hit(first_fraction, start + travel * first_fraction, first_triangle)

    def reach(self, start: Vec3, end: Vec3, radius: float = 0.0) -> Vec3:
        """Where the centre of a sphere stops on its way from `start` to `end`. With no hit, that is `end`."""
        hit = self.sweep(start, end, radius)
        return end if hit is None else hit.centre

    def floor_under(self, x: float, z: float, high: float, low: float) -> tuple[float, Triangle] | None:
        """The height and the triangle that a ray at (x, z) hits first, going down from `high` to `low`, or None.

        This is much faster than `sweep`.
        """
        box = (x + QUERY_MARGIN, high, z + QUERY_MARGIN, QUERY_MARGIN - x, -low, QUERY_MARGIN - z)
        found = None
        for triangle in self.triangles_in(box):
            if abs(triangle[NORMAL_Y]) > LEAST_NORMAL_Y and inset(triangle, x, z) >= -SEAM:
                y = height_at(triangle, x, z)
                if low < y <= high:
                    found = (y, triangle)
                    low = y  # from now on, only a higher floor counts
        return found

    def cast(self, rays: Array, lengths: Array) -> list[float]:
        """The distance to the first hit of each of many rays, or the ray's length if that is less.

        `rays` has shape (k, 6): an origin, and then a unit direction. `lengths` has shape (k,).
        """
        origins = rays[:, :3]
        ends = origins + rays[:, 3:] * lengths[:, None]
        points = np.concatenate([origins, ends])
        box = box_around(points.min(axis=0).tolist(), points.max(axis=0).tolist(), 0.0)
        reaches = lengths.copy()
        self.neighbourhood(box).shorten(reaches, rays, box)
        for solid in solids_near(self.solids, box):
            solid.local_patch.shorten(reaches, solid.rays_to_local(rays))
        distances: list[float] = reaches.tolist()
        return distances

    def triangles_in(self, box: Box) -> list[Triangle]:
        """The triangles, fixed or moving, whose bounds overlap `box`."""
        found = self.neighbourhood(box).inside(box)
        for solid in solids_near(self.solids, box):
            if solid.may_meet(box):
                found += solid.world_patch().inside(box)
        return found

    def patches_in(self, box: Box) -> list[tuple[Patch, Solid | None]]:
        """The patches that may have triangles in `box`, each with its solid, or with None for the fixed mesh."""
        found: list[tuple[Patch, Solid | None]] = [(self.neighbourhood(box), None)]
        for solid in solids_near(self.solids, box):
            if solid.may_meet(box):
                found.append((solid.world_patch(), solid))
        return found

    def neighbourhood(self, box: Box) -> Patch:
        """A patch of the fixed mesh that includes every triangle in `box`."""
        if self._cached_patch is None or not encloses(self._cached_box, box):
            self._cached_box = grown(box, NEIGHBOURHOOD_MARGINS)
            self._cached_patch = Patch(self.mesh.rows_in(self._cached_box))
        return self._cached_patch
