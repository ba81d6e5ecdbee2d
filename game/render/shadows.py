"""The sun's shadow map. The scenery's part is drawn once; each frame only the squares under moving things change."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.maths.directions import look_rotation
from game.maths.transform import view_matrix
from game.render.canvas import Canvas
from game.render.driver import accepts, has_framebuffers, is_software, step_down
from game.render.framebuffer import DepthMap
from game.render.moving_shadows import MovingShadows, Square
from game.render.surfaces import Surfaces
from game.render.things import Thing
from game.vec3 import ZERO, Vec3

WIDEST = 120.0  # metres. In a larger level the map covers this much around the explorer, and moves on in jumps
MOST_TILES = 9  # places to which it is moved at the start, to find what is always in the sun or the shade
HEADROOM = 4.0  # metres around the scenery, for things that stand on its edge
Caster = tuple[float, ...]  # its shadow may fall in a box whose footprint is nowhere greater than this


class ShadowMap:
    def __init__(self, depths: DepthMap, casting: list[Floats], to_sun: Vec3, draw_scenery: Callable[[], None]) -> None:
        """`casting` has the vertices of the scenery that casts shadows."""
        self._map, self.size, self.texture = depths, depths.size, depths.texture
        self._draw_scenery = draw_scenery
        self._sun_view = view_matrix(ZERO, look_rotation(-to_sun))
        self._to_sun_space = self._sun_view.reshape(4, 4).T[:3, :3].astype(np.float64)
        self._axes = [Vec3(*row) for row in self._to_sun_space.tolist()]
        seen = (self._to_sun_space @ each.T for each in casting or [np.zeros((1, 3))])
        extremes = np.array([(points.min(axis=1), points.max(axis=1)) for points in seen])
        self._low, self._high = extremes[:, 0].min(axis=0) - HEADROOM, extremes[:, 1].max(axis=0) + HEADROOM
        self._span = np.minimum(self._high - self._low, (WIDEST, WIDEST, np.inf))
        self.covers_all = bool((self._high - self._low)[:2].max() <= WIDEST)
        self.offset = 1.5 * float(self._span[:2].max()) / self.size  # metres off a surface at which to look it up
        self._focus, self._moving = Vec3(math.inf, 0.0, 0.0), MovingShadows(self._map, self.offset)
        self._cover(self._low)

    def caster(self, centre: Vec3, radius: float) -> Caster:
        x, y, z = map(centre.dot, self._axes)
        return x + radius, y + radius, z + radius, radius - x, radius - y

    def footprints(self, boxes: Floats) -> Floats:
        """In the sun's space, where z is towards it: each box's least x, y and z, and minus its greatest x and y."""
        centres, halves = self._to_sun_space @ boxes[:3], np.abs(self._to_sun_space) @ boxes[3:6] + 2 * self.offset
        return np.vstack([centres - halves, -(centres + halves)[:2]]).astype(np.float32)

    def in_texels(self, points: Floats) -> Floats:
        """With x, y and z first. The last is as `survey` has depths."""
        matrix = (self.from_world[:3] * [[self.size], [self.size], [0xFFFF]]).astype(np.float32)
        texels: Floats = (matrix[:, :3] @ points.reshape(3, -1) + matrix[:, 3:]).reshape(points.shape)
        return texels

    def survey(self, surfaces: Surfaces) -> Iterator[NDArray[np.uint16]]:
        """The scenery's depths, with the map over each part of the level in turn. None, if there are too many."""
        counts = np.ceil((self._high - self._low - self._span)[:2] / (0.8 * WIDEST)).astype(int) + 1
        if counts.prod() > MOST_TILES:
            return
        depths = np.empty((self.size, self.size), np.uint16)
        for corner in itertools.product(*map(np.linspace, self._low, self._high - self._span, counts)):
            self._cover(np.array(corner))
            self._draw_still(surfaces)
            GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
            GL.glGetTexImage(GL.GL_TEXTURE_2D, 0, GL.GL_DEPTH_COMPONENT, GL.GL_UNSIGNED_SHORT, depths)
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
            yield depths

    def update(self, surfaces: Surfaces, focus: Vec3, casters: Sequence[tuple[Thing, Caster]]) -> None:
        """It may leave another framebuffer bound."""
        if not self.covers_all and math.dist(focus, self._focus) > 1.0:
            self._focus, centred = focus, self._to_sun_space @ focus - self._span / 2
            corner = np.clip(centred, self._low, self._high - self._span)
            if ((abs(centred - self._corner) > WIDEST / 4) & (abs(corner - self._corner) > 1.0))[:2].any():
                self._cover(corner)
        if not self._is_drawn:
            self._draw_still(surfaces)
        if things := self._moving.make_way([(thing, self._square_under(each)) for thing, each in casters], focus):
            self._begin_pass(surfaces)
            for thing in things:
                surfaces.draw_thing(thing, thing.mesh.shadow)
            self._end_pass()

    def delete(self) -> None:
        self._moving.forget()

    def _cover(self, corner: Floats) -> None:
        self._corner, self._is_drawn = np.append(corner[:2], self._low[2]), False
        self.from_world = np.identity(4)  # to the map's x, y and depth, each from 0 to 1
        self.from_world[:3, :3] = self._to_sun_space / self._span[:, None]
        self.from_world[:3, 3] = -self._corner / self._span
        self.from_world[2] = (0, 0, 0, 1) - self.from_world[2]  # depth grows away from the sun
        (left, bottom, far), (right, top, near) = self._corner.tolist(), (self._corner + self._span).tolist()
        self._sides = left, right, bottom, top, -near, -far
        self._square_under = lru_cache(256)(self._find_square)

    def _draw_still(self, surfaces: Surfaces) -> None:
        self._is_drawn = True
        self._moving.forget()
        self._begin_pass(surfaces)
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT)
        self._draw_scenery()
        self._end_pass()

    def _begin_pass(self, surfaces: Surfaces) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._map.id)
        GL.glViewport(0, 0, self.size, self.size)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadIdentity()
        GL.glOrtho(*self._sides)
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glEnable(GL.GL_POLYGON_OFFSET_FILL)
        GL.glPolygonOffset(1.3, 3.0)
        surfaces.begin(self._sun_view, ("DEPTH_ONLY",))

    def _end_pass(self) -> None:
        GL.glDisable(GL.GL_POLYGON_OFFSET_FILL)
        if is_software():  # Mesa would otherwise cut the picture that reads the map into several passes
            GL.glFinish()

    def _find_square(self, caster: Caster) -> Square:
        (left, right, bottom, top, _, _), size = self._sides, self.size
        high_x, high_y, _, low_x, low_y = caster
        across, up = size / (right - left), size / (top - bottom)
        lows = (-low_x - left) * across - 2, (-low_y - bottom) * up - 2
        highs = (high_x - left) * across + 3, (high_y - bottom) * up + 3
        a, b, c, d = (max(0, min(size, int(edge))) for edge in lows + highs)
        return a, b, c, d


def depths_of_size(size: int, earlier: DepthMap | None) -> DepthMap | None:
    """None if the driver cannot. One serves level after level, since a driver is slow to let go of it."""
    if has_framebuffers():
        size, depths = min(size, int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))), earlier or DepthMap()
        is_made = depths.size == size or accepts(lambda: depths.allocate(size))
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
        if is_made:
            return depths
        depths.delete()
    step_down("a shadow map", "there are no shadows")
    return None
