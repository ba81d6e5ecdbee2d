"""The sun's shadow map. The scenery's part is drawn once; each frame only the squares under moving things change."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.maths.directions import look_rotation
from game.maths.transform import view_matrix
from game.render.canvas import Canvas
from game.render.driver import accepts, has_framebuffers, is_software, step_down
from game.render.mesh import Mesh
from game.render.surfaces import Surfaces
from game.render.things import Thing
from game.vec3 import ZERO, Vec3

Square = tuple[int, int, int, int]  # left, bottom, right and top, in texels
WIDEST = 120.0  # metres. In a larger level the map covers this much around the explorer, and moves on in jumps
MOST_TILES = 9  # places to which it is moved at the start, to find what is always in the sun or the shade
UNNOTICED = 0.003  # radians: two pixels at 1280×720
HEADROOM = 4.0  # metres around the scenery, for things that stand on its edge


Caster = tuple[float, ...]  # its shadow may fall in a box whose footprint is nowhere greater than this


class ShadowMap:
    def __init__(self, size: int, corners: Floats, to_sun: Vec3, draw_scenery: Callable[[], None]) -> None:
        """`corners` are those of the scenery that casts shadows, with x, y and z first."""
        self.size = min(size, int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE)))
        self._draw_scenery = draw_scenery
        self._sun_view = view_matrix(ZERO, look_rotation(-to_sun))
        self._to_sun_space = self._sun_view.reshape(4, 4).T[:3, :3].astype(np.float64)
        self._axes = [Vec3(*row) for row in self._to_sun_space.tolist()]
        self._still, self._live = _DepthTarget(), _DepthTarget()
        self.texture = self._live.texture
        self._drawn: dict[Mesh, tuple[Thing, Caster, Square]] = {}  # what is in the live map, and where
        points = self._to_sun_space @ corners.reshape(3, -1) if corners.size else np.zeros((3, 1))
        self._low, self._high = points.min(axis=1) - HEADROOM, points.max(axis=1) + HEADROOM
        self._span = np.minimum(self._high - self._low, (WIDEST, WIDEST, np.inf))
        self.covers_all = bool((self._high - self._low)[:2].max() <= WIDEST)
        self.offset = 1.5 * float(self._span[:2].max()) / self.size  # metres off a surface at which to look it up
        self._focus, self._stale = Vec3(math.inf, 0.0, 0.0), list[Square]()
        self._cover(self._low)

    def allocate(self) -> bool:
        """False if the driver cannot."""
        is_made = all(accepts(lambda each=each: each.allocate(self.size)) for each in (self._still, self._live))  # type: ignore[misc]
        is_made = is_made and accepts(lambda: self._restore([(0, 0, 1, 1)]))
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
        return is_made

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
            GL.glBindTexture(GL.GL_TEXTURE_2D, self._still.texture)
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
        stale, self._stale = self._stale, []
        changed = self._note_changes(casters, focus, stale)
        if not (changed or stale):
            return
        self._restore(stale)
        self._begin_pass(surfaces)
        for mesh, (thing, _, square) in self._drawn.items():
            if mesh in changed or _overlaps(square, stale):
                surfaces.draw_thing(thing, mesh.shadow)
        GL.glDisable(GL.GL_POLYGON_OFFSET_FILL)
        if is_software():  # Mesa would otherwise cut the picture that reads the map into several passes
            GL.glFinish()

    def delete(self) -> None:
        for target in (self._still, self._live):
            GL.glDeleteFramebuffers(1, [target.framebuffer])
            GL.glDeleteTextures([target.texture])

    def _cover(self, corner: Floats) -> None:
        self._corner, self._is_drawn = np.append(corner[:2], self._low[2]), False
        self.from_world = np.identity(4)  # to the map's x, y and depth, each from 0 to 1
        self.from_world[:3, :3] = self._to_sun_space / self._span[:, None]
        self.from_world[:3, 3] = -self._corner / self._span
        self.from_world[2] = (0, 0, 0, 1) - self.from_world[2]  # depth grows away from the sun
        (left, bottom, far), (right, top, near) = self._corner.tolist(), (self._corner + self._span).tolist()
        self._sides = left, right, bottom, top, -near, -far

    def _draw_still(self, surfaces: Surfaces) -> None:
        self._is_drawn, self._drawn, self._stale = True, {}, [(0, 0, self.size, self.size)]
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._still.framebuffer)
        self._begin_pass(surfaces)
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT)
        self._draw_scenery()
        GL.glDisable(GL.GL_POLYGON_OFFSET_FILL)

    def _note_changes(self, casters: Sequence[tuple[Thing, Caster]], eye: Vec3, stale: list[Square]) -> set[Mesh]:
        """Which things have moved or come. The squares of those that have moved or gone are added to `stale`."""
        before, self._drawn, changed = self._drawn, {}, set()
        for thing, caster in casters:
            was = before.get(thing.mesh)
            if was and (was[0] is thing or self._is_unnoticed(was[0], thing, eye)):
                self._drawn[thing.mesh] = before.pop(thing.mesh)
            else:
                square = was[2] if was and was[1] is caster else self._square_under(caster)
                self._drawn[thing.mesh] = thing, caster, square
                changed.add(thing.mesh)
        stale += [square for _, _, square in before.values()]
        return changed

    def _is_unnoticed(self, before: Thing, now: Thing, eye: Vec3) -> bool:
        """Whether it has moved too little to be seen from here, or to shade itself."""
        a, b = before.transform, now.transform
        if now.palette is not None or a.scale != b.scale:
            return False
        moved = math.dist(a.translation, b.translation) + 2 * math.dist(a.rotation, b.rotation) * now.ball()[1]
        return moved < min(self.offset, UNNOTICED * math.dist(b.translation, eye))

    def _restore(self, squares: list[Square]) -> None:
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self._still.framebuffer)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, self._live.framebuffer)
        for square in squares:
            GL.glBlitFramebuffer(*square, *square, GL.GL_DEPTH_BUFFER_BIT, GL.GL_NEAREST)

    def _begin_pass(self, surfaces: Surfaces) -> None:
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

    def _square_under(self, caster: Caster) -> Square:
        (left, right, bottom, top, _, _), size = self._sides, self.size
        high_x, high_y, _, low_x, low_y = caster
        across, up = size / (right - left), size / (top - bottom)
        lows = (-low_x - left) * across - 2, (-low_y - bottom) * up - 2
        highs = (high_x - left) * across + 3, (high_y - bottom) * up + 3
        a, b, c, d = (max(0, min(size, int(edge))) for edge in lows + highs)
        return a, b, c, d


def make_shadow_map(size: int, corners: Floats, to_sun: Vec3, draw_scenery: Callable[[], None]) -> ShadowMap | None:
    if has_framebuffers():
        shadows = ShadowMap(size, corners, to_sun, draw_scenery)
        if shadows.allocate():
            return shadows
        shadows.delete()
    step_down("a shadow map", "there are no shadows")
    return None


def _overlaps(square: Square, others: list[Square]) -> bool:
    left, bottom, right, top = square
    return any(left < c and a < right and bottom < d and b < top for a, b, c, d in others)


class _DepthTarget:
    def __init__(self) -> None:
        self.texture, self.framebuffer = int(GL.glGenTextures(1)), int(GL.glGenFramebuffers(1))

    def allocate(self, size: int) -> None:
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
        depth = GL.GL_DEPTH_COMPONENT
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_DEPTH_COMPONENT16, size, size, 0, depth, GL.GL_UNSIGNED_SHORT, None)
        for parameter, value in (
            (GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR),
            (GL.GL_TEXTURE_MAG_FILTER, GL.GL_LINEAR),
            (GL.GL_TEXTURE_WRAP_S, GL.GL_CLAMP_TO_BORDER),
            (GL.GL_TEXTURE_WRAP_T, GL.GL_CLAMP_TO_BORDER),
            (GL.GL_TEXTURE_COMPARE_MODE, GL.GL_COMPARE_R_TO_TEXTURE),
        ):
            GL.glTexParameteri(GL.GL_TEXTURE_2D, parameter, value)
        GL.glTexParameterfv(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_BORDER_COLOR, (1.0, 1.0, 1.0, 1.0))  # sun beyond the map
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_DEPTH_ATTACHMENT, GL.GL_TEXTURE_2D, self.texture, 0)
        GL.glDrawBuffer(GL.GL_NONE)
        GL.glReadBuffer(GL.GL_NONE)
