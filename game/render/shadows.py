"""The sun's shadow map: a picture of depths as seen from the sun.

The scenery is drawn into the map once. After that, only the regions under moving objects change.
"Sun space" is the sun's camera space: x and y run across the map, and z points towards the sun.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.maths.directions import look_rotation
from game.maths.transform import view_matrix
from game.render.boxes import CENTRE, HALF_SIZE
from game.render.canvas import Canvas
from game.render.driver import accepts, has_framebuffers, is_software, warn_of_fallback
from game.render.framebuffer import DepthMap
from game.render.mesh import Sphere
from game.render.moving_shadows import MovingShadows, Region, Shadow
from game.render.sunlight import MAX_DEPTH
from game.render.surface_shader import SurfaceShader
from game.render.surfaces import Surfaces
from game.render.things import MeshInstance
from game.vec3 import ZERO, Vec3

WIDEST = 120.0  # metres. In a larger level, the map covers this much around the camera, and follows it in jumps
MAX_OFF_CENTRE = WIDEST / 4  # how far the camera may be from the middle of the map before the map jumps
SMALLEST_MOVE = 1.0  # metres. A smaller movement of the camera or the map is ignored
SCAN_STRIDE = 0.8 * WIDEST  # between the map's positions in `scan_level`, which therefore overlap
MAX_SCAN_POSITIONS = 9
BORDER = 4.0  # metres around the scenery, for objects that stand on its edge
REGION_PADDING = 2  # texels around a moving shadow

# These stop a surface from shadowing itself in stripes ("shadow acne").
NORMAL_OFFSET_TEXELS = 1.5
SLOPE_BIAS = 1.3
CONSTANT_BIAS = 3.0


class ReadBackError(Exception):
    """The driver did not return the depths in the shadow map."""


class Caster(NamedTuple):
    """The bounds of a moving object in sun space.

    Two are negated so that one comparison tests all five: the object may shade a box if no number of the box's
    footprint (see `ShadowMap.footprints`) is greater than the matching number here.
    """

    max_x: float
    max_y: float
    max_z: float
    negated_min_x: float
    negated_min_y: float


class _Volume(NamedTuple):
    """The part of sun space that the map covers, as the arguments of glOrtho."""

    left: float
    right: float
    bottom: float
    top: float
    near: float
    far: float


class ShadowMap:
    """Keeps the sun's shadow map of one level up to date."""

    def __init__(
        self,
        depth_map: DepthMap,
        shader: SurfaceShader,
        casting_vertices: list[Floats],
        to_sun: Vec3,
        draw_scenery: Callable[[Surfaces], None],
    ) -> None:
        """`casting_vertices` are (n, 3) arrays that bound the scenery which `draw_scenery` draws."""
        self.size = depth_map.size  # texels along each side
        self.texture = depth_map.texture
        self._depth_map = depth_map
        self._shader = shader
        self._draw_scenery = draw_scenery

        sun_view_matrix = view_matrix(ZERO, look_rotation(-to_sun))
        self._surfaces = Surfaces(shader, sun_view_matrix)
        self._to_sun_space = sun_view_matrix.reshape(4, 4).T[:3, :3].astype(np.float64)
        self._sun_axes = [Vec3(*row) for row in self._to_sun_space.tolist()]

        # The level's bounds, and the size of the part that the map covers, in sun space.
        self._low, self._high = _bounds(casting_vertices, self._to_sun_space)
        level_size = self._high - self._low
        self._span = np.minimum(level_size, (WIDEST, WIDEST, np.inf))
        self.covers_level = bool(level_size[:2].max() <= WIDEST)
        # The map is read this many metres above a surface.
        self.normal_offset = NORMAL_OFFSET_TEXELS * float(self._span[:2].max()) / self.size

        self._moving = MovingShadows(depth_map, self.normal_offset)
        self._last_camera = Vec3(math.inf, 0.0, 0.0)  # where it was when a jump was last considered
        self._has_scenery = False  # whether the scenery has been drawn since the map last moved
        self._corner = self._low  # the low corner of the part that the map covers
        self._volume = self._volume_at(self._corner)
        self.world_to_map = self._matrix_at(self._corner)  # [row, column]. It gives x, y and depth, each from 0 to 1

    def caster(self, sphere: Sphere) -> Caster:
        """Return the bounds in sun space of an object's bounding sphere."""
        x, y, z = map(sphere.centre.dot, self._sun_axes)
        radius = sphere.radius
        return Caster(x + radius, y + radius, z + radius, radius - x, radius - y)

    def footprints(self, boxes: Floats) -> Floats:
        """Return a column for each of the (7, n) `boxes`: min x, min y, min z, -max x and -max y in sun space."""
        centres = self._to_sun_space @ boxes[CENTRE]
        half_sizes = np.abs(self._to_sun_space) @ boxes[HALF_SIZE] + 2 * self.normal_offset
        lows = centres - half_sizes
        highs = centres + half_sizes
        return np.vstack([lows, -highs[:2]]).astype(np.float32)

    def to_texels(self, points: Floats) -> Floats:
        """Convert world `points`, whose first axis is x, y, z, to texel coordinates and 16-bit depths."""
        matrix = (self.world_to_map[:3] * [[self.size], [self.size], [MAX_DEPTH]]).astype(np.float32)
        texels: Floats = (matrix[:, :3] @ points.reshape(3, -1) + matrix[:, 3:]).reshape(points.shape)
        return texels

    def scan_level(self) -> Iterator[NDArray[np.uint16]]:
        """Move the map over each part of the level, and yield the scenery's depths there.

        Nothing is yielded for a level that would need more than MAX_SCAN_POSITIONS. Raises ReadBackError if the
        driver does not return the depths.
        """
        travel = self._high - self._low - self._span
        columns, rows = np.ceil(travel[:2] / SCAN_STRIDE).astype(int) + 1
        if columns * rows > MAX_SCAN_POSITIONS:
            return
        last_corner = self._high - self._span
        xs = np.linspace(self._low[0], last_corner[0], columns)
        ys = np.linspace(self._low[1], last_corner[1], rows)
        depths = np.empty((self.size, self.size), np.uint16)
        for x, y in itertools.product(xs, ys):
            self._move_to(x, y)
            self._redraw_scenery()
            depths.fill(0)  # no real map is all zeros, so that means that the driver wrote nothing
            GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
            is_read = accepts(
                lambda: GL.glGetTexImage(GL.GL_TEXTURE_2D, 0, GL.GL_DEPTH_COMPONENT, GL.GL_UNSIGNED_SHORT, depths)
            )
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
            if not is_read or not depths.any():
                raise ReadBackError
            yield depths

    def update(self, camera: Vec3, casters: Sequence[tuple[MeshInstance, Caster]]) -> None:
        """Make the map hold the shadows of the scenery and `casters`. This may leave the map's framebuffer bound."""
        if not self.covers_level:
            self._follow(camera)
        if not self._has_scenery:
            self._redraw_scenery()
        shadows = [Shadow(instance, _region_under(caster, self._volume, self.size)) for instance, caster in casters]
        to_draw = self._moving.erase_outdated(shadows, camera)
        if to_draw:
            self._begin_pass()
            for instance in to_draw:
                self._surfaces.draw_instance(instance, instance.mesh.shadow_calls)
            self._end_pass()

    def delete(self) -> None:
        """Free everything except the depth map, which the next level will reuse."""
        self._moving.reset()

    def _follow(self, camera: Vec3) -> None:
        """Centre the map on the camera, if the camera is far from its middle and the level continues that way."""
        if math.dist(camera, self._last_camera) <= SMALLEST_MOVE:
            return
        self._last_camera = camera
        centred = self._to_sun_space @ camera - self._span / 2
        within_level = np.clip(centred, self._low, self._high - self._span)
        is_off_centre = abs(centred - self._corner) > MAX_OFF_CENTRE
        can_move = abs(within_level - self._corner) > SMALLEST_MOVE
        if (is_off_centre & can_move)[:2].any():
            x, y, _ = within_level
            self._move_to(x, y)

    def _move_to(self, x: float, y: float) -> None:
        self._has_scenery = False
        self._corner = np.array([x, y, self._low[2]])
        self._volume = self._volume_at(self._corner)
        self.world_to_map = self._matrix_at(self._corner)

    def _volume_at(self, corner: Floats) -> _Volume:
        left, bottom, min_z = corner.tolist()
        right, top, max_z = (corner + self._span).tolist()
        return _Volume(left, right, bottom, top, near=-max_z, far=-min_z)

    def _matrix_at(self, corner: Floats) -> Floats:
        matrix = np.identity(4)
        matrix[:3, :3] = self._to_sun_space / self._span[:, None]
        matrix[:3, 3] = -corner / self._span
        matrix[2] = (0, 0, 0, 1) - matrix[2]  # depth is 1 - z, because it grows away from the sun
        return matrix

    def _redraw_scenery(self) -> None:
        self._has_scenery = True
        self._moving.reset()
        self._begin_pass()
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT)
        self._draw_scenery(self._surfaces)
        self._end_pass()

    def _begin_pass(self) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._depth_map.id)
        GL.glViewport(0, 0, self.size, self.size)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadIdentity()
        GL.glOrtho(*self._volume)
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glEnable(GL.GL_POLYGON_OFFSET_FILL)
        GL.glPolygonOffset(SLOPE_BIAS, CONSTANT_BIAS)
        self._shader.begin_pass(defines=("DEPTH_ONLY",))

    def _end_pass(self) -> None:
        GL.glDisable(GL.GL_POLYGON_OFFSET_FILL)
        if is_software():  # otherwise Mesa would split the picture that reads the map into several passes
            GL.glFinish()


def depth_map_of_size(size: int, reusable: DepthMap | None) -> DepthMap | None:
    """Return a depth map with `size` texels a side or the most that the driver allows, or None if it allows none.

    The last level's map is passed as `reusable`, because a driver is slow to give back the memory of a deleted one.
    """
    if has_framebuffers():
        size = min(size, int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE)))
        depth_map = reusable or DepthMap()
        is_ready = depth_map.size == size or accepts(lambda: depth_map.allocate(size))
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
        if is_ready:
            return depth_map
        depth_map.delete()
    warn_of_fallback("a shadow map", "there are no shadows")
    return None


def _bounds(vertex_arrays: list[Floats], to_sun_space: Floats) -> tuple[Floats, Floats]:
    """The low and high corners of a box in sun space around all the vertices, with a border."""
    lows = []
    highs = []
    for vertices in vertex_arrays or [np.zeros((1, 3))]:
        points = to_sun_space @ vertices.T
        lows.append(points.min(axis=1))
        highs.append(points.max(axis=1))
    return np.min(lows, axis=0) - BORDER, np.max(highs, axis=0) + BORDER


@lru_cache(maxsize=256)  # every frame asks again about every caster, whose bounds change only with the visible set
def _region_under(caster: Caster, volume: _Volume, size: int) -> Region:
    """The texels that a caster's shadow may cover."""
    x_scale = size / (volume.right - volume.left)  # texels per metre
    y_scale = size / (volume.top - volume.bottom)
    left = (-caster.negated_min_x - volume.left) * x_scale - REGION_PADDING
    bottom = (-caster.negated_min_y - volume.bottom) * y_scale - REGION_PADDING
    right = (caster.max_x - volume.left) * x_scale + (REGION_PADDING + 1)  # 1 more, because int() rounds down
    top = (caster.max_y - volume.bottom) * y_scale + (REGION_PADDING + 1)
    return Region(*(max(0, min(size, int(edge))) for edge in (left, bottom, right, top)))
