"""The sun's shadow map. The scenery's part is drawn once; each frame only the squares under moving things change."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from OpenGL import GL

from game.maths.directions import look_rotation
from game.maths.transform import Transform, view_matrix
from game.render.canvas import Canvas
from game.render.mesh import Mesh
from game.render.surfaces import Surfaces
from game.render.things import Thing
from game.vec3 import ZERO, Vec3

Square = tuple[int, int, int, int]  # left, bottom, right and top, in texels
WIDEST = 120.0  # metres. In a larger level the map covers this much around the explorer, and moves on in jumps
HEADROOM = 4.0  # metres around the scenery, for things that stand on its edge


class ShadowMap:
    def __init__(self, size: int, scenery: Mesh, to_sun: Vec3) -> None:
        self.size = min(size, int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE)))
        self._scenery = scenery
        self._sun_view = view_matrix(ZERO, look_rotation(-to_sun))
        self._to_sun_space = self._sun_view.reshape(4, 4).T[:3, :3].astype(np.float64)
        self._still, self._live = _DepthTarget(self.size), _DepthTarget(self.size)
        self.texture = self._live.texture
        self._drawn: dict[Mesh, tuple[Transform, Square]] = {}  # what is in the live map, and where
        casts = [run.style.casts_shadow for run in scenery.runs]
        centres = scenery.centres[casts] @ self._to_sun_space.T
        half_sizes = scenery.half_sizes[casts] @ np.abs(self._to_sun_space.T) + HEADROOM
        self._low = (centres - half_sizes).min(axis=0, initial=np.inf) if any(casts) else np.full(3, -HEADROOM)
        self._high = (centres + half_sizes).max(axis=0, initial=-np.inf) if any(casts) else np.full(3, HEADROOM)
        self._span = np.minimum(self._high - self._low, (WIDEST, WIDEST, np.inf))
        self._corner = np.full(3, np.inf)  # of the part that is covered
        self.texel_metres = float(self._span[:2].max()) / self.size
        self.from_world = np.identity(4)  # to the map's x, y and depth, each from 0 to 1

    def update(self, surfaces: Surfaces, focus: Vec3, things: Sequence[Thing]) -> None:
        corner = np.clip(self._to_sun_space @ focus - self._span / 2, self._low, self._high - self._span)
        moved = np.abs(corner - self._corner)[:2].max() > WIDEST / 4
        if moved:
            self._corner = np.append(corner[:2], self._low[2])
            self.from_world[:3, :3] = self._to_sun_space / self._span[:, None]
            self.from_world[:3, 3] = -self._corner / self._span
            self.from_world[2] = (0, 0, 0, 1) - self.from_world[2]  # depth grows away from the sun
        self._begin_pass(surfaces)
        if moved:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._still.framebuffer)
            GL.glClear(GL.GL_DEPTH_BUFFER_BIT)
            self._scenery.buffers.bind()
            surfaces.draw_in_world(run for run in self._scenery.runs if run.style.casts_shadow)
            self._drawn = {}
        stale = [(0, 0, self.size, self.size)] if moved else []
        changed = self._note_changes(things, stale)
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self._still.framebuffer)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, self._live.framebuffer)
        for square in stale:
            GL.glBlitFramebuffer(*square, *square, GL.GL_DEPTH_BUFFER_BIT, GL.GL_NEAREST)
        for thing in things:
            if thing.mesh in changed or any(_overlap(self._drawn[thing.mesh][1], square) for square in stale):
                surfaces.draw_thing(thing, (run for run in thing.mesh.runs if run.style.casts_shadow))
        GL.glDisable(GL.GL_POLYGON_OFFSET_FILL)

    def _note_changes(self, things: Sequence[Thing], stale: list[Square]) -> set[Mesh]:
        """Which things have moved or come. The squares of those that have moved or gone are added to `stale`."""
        before, self._drawn, changed = self._drawn, {}, set()
        for thing in things:
            if thing.palette is None and thing.mesh in before and before[thing.mesh][0] == thing.transform:
                self._drawn[thing.mesh] = before.pop(thing.mesh)
            else:
                self._drawn[thing.mesh] = thing.transform, self._square_under(thing)
                changed.add(thing.mesh)
        stale += [square for _, square in before.values()]
        return changed

    def delete(self) -> None:
        for target in (self._still, self._live):
            GL.glDeleteFramebuffers(1, [target.framebuffer])
            GL.glDeleteTextures([target.texture])

    def _begin_pass(self, surfaces: Surfaces) -> None:
        (left, bottom, far), (right, top, near) = self._corner, self._corner + self._span
        GL.glViewport(0, 0, self.size, self.size)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadIdentity()
        GL.glOrtho(left, right, bottom, top, -near, -far)
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glEnable(GL.GL_POLYGON_OFFSET_FILL)
        GL.glPolygonOffset(1.3, 3.0)
        surfaces.begin(self._sun_view, ("DEPTH_ONLY",))

    def _square_under(self, thing: Thing) -> Square:
        centre = (self.from_world @ (*thing.transform.translation, 1.0))[:2] * self.size
        half = thing.radius * self.size / self._span[:2] + 2
        left, bottom, right, top = np.clip((*(centre - half), *(centre + half)), 0, self.size).astype(int).tolist()
        return left, bottom, right, top


def _overlap(a: Square, b: Square) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


class _DepthTarget:
    def __init__(self, size: int) -> None:
        self.texture = int(GL.glGenTextures(1))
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
        self.framebuffer = int(GL.glGenFramebuffers(1))
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_DEPTH_ATTACHMENT, GL.GL_TEXTURE_2D, self.texture, 0)
        GL.glDrawBuffer(GL.GL_NONE)
        GL.glReadBuffer(GL.GL_NONE)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
