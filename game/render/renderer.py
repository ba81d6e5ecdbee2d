"""One view of one scene, from the camera's quaternion to pixels."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats, Primitive
from game.render.canvas import Canvas, has_framebuffers
from game.render.glows import Glows
from game.render.mesh import Batch, Mesh, Run, unbind_buffers
from game.render.shadows import ShadowMap
from game.render.sky import Sky
from game.render.surfaces import Surfaces
from game.render.things import NO_GLOWS, Atmosphere, Matrices, Quality, Thing, matrices_of
from game.rig.view import View

Drawn = TypeVar("Drawn", Run, Batch)
SMALLEST_CASTER = 0.04  # as a share of the picture's height. The shadow of anything smaller is not missed
SHADOW_OF_UNSEEN = 6.0  # metres outside the view from which a thing's shadow may still fall into it


class Renderer:
    """Needs a current OpenGL context. Call `begin`, then `draw` for each view, then `finish`.

    After a change of `quality`, upload everything again.
    """

    def __init__(self, quality: Quality) -> None:
        self.quality = quality
        self._atmosphere = Atmosphere()
        self._has_framebuffers = has_framebuffers()
        self.canvas, self._canvas_is = Canvas(0), (0, 1.0)
        self._surfaces, self._sky, self._glows = Surfaces(), Sky(self._atmosphere), Glows()
        self._scenery = self.upload([])
        self._shadows: ShadowMap | None = None

    def begin(self, size: tuple[int, int], scale: float = 1.0) -> None:
        """A `scale` below 1 draws fewer pixels, and stretches them to `size`."""
        wanted = (self.quality.samples, scale) if self._has_framebuffers else (0, 1.0)
        if wanted != self._canvas_is:
            self.canvas.delete()
            self.canvas, self._canvas_is = Canvas(*wanted), wanted
        self.canvas.begin(size)

    def finish(self) -> None:
        self.canvas.finish()

    def rehearse(self, view: View, things: Sequence[Thing]) -> None:
        """Draw a little of everything where it won't show, so that no shader is compiled in the middle of play."""
        self.begin(self.canvas.window_size)
        self.draw(matrices_of(view, (1, 1), part=(0.0, 0.0, 0.0, 0.0)), things, np.ones((1, 8)), culls=False)
        self.finish()

    def upload(self, primitives: Sequence[Primitive]) -> Mesh:
        return Mesh(primitives, self.quality.smooth_textures, self._surfaces.most_joints)

    def set_scenery(self, primitives: Sequence[Primitive]) -> None:
        """What never moves, in the world's space."""
        self._scenery.delete()
        if self._shadows:
            self._shadows.delete()
        self._scenery = self.upload(primitives)
        if self._has_framebuffers:
            self._shadows = ShadowMap(self.quality.shadow_size, self._scenery, self._atmosphere.to_sun)

    def draw(
        self,
        matrices: Matrices,
        things: Sequence[Thing] = (),
        glows: Floats = NO_GLOWS,
        time: float = 0.0,
        culls: bool = True,
    ) -> None:
        view, view_matrix, projection, part = matrices
        left, bottom, width, height = (
            round(share * side) for share, side in zip(part, self.canvas.size * 2, strict=True)
        )
        viewport = left, bottom, max(1, width), max(1, height)
        planes = _side_planes(view_matrix, projection) * culls
        balls = np.array([(*thing.transform.translation, 1.0, thing.radius) for thing in things]).reshape(-1, 5)
        outside = (-(balls[:, :4] @ planes.T).min(axis=1) - balls[:, 4]).tolist()
        half_height = math.tan(view.fov_y / 2) * np.linalg.norm(balls[:, :3] - np.array(view.position), axis=1)
        sizes = (balls[:, 4] / (half_height + 1e-9)).tolist()
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthFunc(GL.GL_LEQUAL)
        if self._shadows:
            casters = [
                thing
                for thing, gap, size in zip(things, outside, sizes, strict=True)
                if gap < SHADOW_OF_UNSEEN and size >= SMALLEST_CASTER and thing.mesh.casts_shadow
            ]
            self._shadows.update(self._surfaces, view.position, casters)
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.canvas.framebuffer)
        GL.glViewport(*viewport)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadMatrixf(projection)
        GL.glMatrixMode(GL.GL_MODELVIEW)
        self._begin_lit_pass(view_matrix, time)
        seen = [thing for thing, gap in zip(things, outside, strict=True) if gap < 0.0]
        scenery = self._scenery.batches_in_view(planes, view.position)
        self._draw_solid(scenery, seen)
        GL.glLoadMatrixf(view_matrix)
        self._sky.draw(time)
        self._surfaces.forget_program()
        self._draw_see_through(scenery, seen, glows)
        GL.glUseProgram(0)
        unbind_buffers()

    def _draw_solid(self, scenery: list[Batch], things: list[Thing]) -> None:
        GL.glEnable(GL.GL_CULL_FACE)
        for thing in things:
            if thing.opacity == 1.0 and not thing.shows_through:
                self._surfaces.draw_thing(thing, _opaque(thing.mesh.runs))
        self._scenery.buffers.bind()
        self._surfaces.draw_in_world(_opaque(scenery))
        for thing in things:
            if thing.shows_through and thing.opacity == 1.0:
                self._draw_silhouette(thing)
                self._surfaces.draw_thing(thing, _opaque(thing.mesh.runs))

    def _draw_silhouette(self, thing: Thing) -> None:
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthFunc(GL.GL_GREATER)
        GL.glDepthMask(False)
        self._surfaces.draw_thing(thing, thing.mesh.runs, ("SILHOUETTE", "DEPTH_ONLY"))
        GL.glDepthMask(True)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glDisable(GL.GL_BLEND)

    def _draw_see_through(self, scenery: list[Batch], things: list[Thing], glows: Floats) -> None:
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthMask(False)
        for thing in things:
            if thing.opacity == 1.0 and (runs := _blended(thing.mesh.runs)):
                self._surfaces.draw_thing(thing, runs)
        self._scenery.buffers.bind()
        self._surfaces.draw_in_world(reversed(_blended(scenery)))
        if len(glows):
            self._glows.draw(glows)
            self._surfaces.forget_program()
        GL.glDepthMask(True)
        for thing in things:
            if 0.0 < thing.opacity < 1.0:
                self._draw_faded(thing)
        self._surfaces.draw_in_world(())  # leaves the view as the model-view, for whoever draws next
        GL.glDisable(GL.GL_BLEND)

    def _draw_faded(self, thing: Thing) -> None:
        """Depth first and colour second, so that only the outside shows and not the teeth behind the face."""
        GL.glBlendFunc(GL.GL_CONSTANT_ALPHA, GL.GL_ONE_MINUS_CONSTANT_ALPHA)
        for opacity in (0.0, thing.opacity):
            GL.glBlendColor(0.0, 0.0, 0.0, opacity)
            self._surfaces.draw_thing(thing, thing.mesh.runs)

    def _begin_lit_pass(self, view_matrix: Floats, time: float) -> None:
        air, shadows, to_eye = self._atmosphere, self._shadows, view_matrix.reshape(4, 4).T.astype(np.float64)
        flicker = 1.0 + 0.05 * math.sin(time * 11.0) + 0.04 * math.sin(time * 17.3)
        to_sun = to_eye[:3, :3] @ air.to_sun
        frame = np.zeros((11, 4), dtype=np.float32)  # as shaders/frame.glsl names it
        frame[:7, :3] = (
            to_sun,
            to_eye[:3, 1],
            air.sun,
            air.skylight,
            air.bounce,
            air.haze,
            to_eye[:3, :3] @ air.to_sun.flat().normalised(),
        )
        frame[:6, 3] = (
            flicker,
            1.5 * shadows.texel_metres if shadows else 0.0,
            time,
            1 / shadows.size if shadows else 0.0,
            0.0,
            air.haze_per_metre,
        )
        frame[7:] = (shadows.from_world @ np.linalg.inv(to_eye)).T if shadows else 0.0
        if shadows:
            GL.glActiveTexture(GL.GL_TEXTURE1)
            GL.glBindTexture(GL.GL_TEXTURE_2D, shadows.texture)
            GL.glActiveTexture(GL.GL_TEXTURE0)
        defines = (f"SHADOW_TAPS {self.quality.shadow_taps}",) if shadows else ()
        self._surfaces.begin(view_matrix, defines, lambda program: GL.glUniform4fv(program["frame"], len(frame), frame))


def _side_planes(view: Floats, projection: Floats) -> Floats:
    """The view's left, right, bottom and top as (normal, offset) in the world, facing inward."""
    x, y, _, w = (view.reshape(4, 4) @ projection.reshape(4, 4)).T
    planes = np.array([w + x, w - x, w + y, w - y])
    unit: Floats = planes / np.linalg.norm(planes[:, :3], axis=1, keepdims=True)
    return unit


def _opaque(runs: list[Drawn]) -> list[Drawn]:
    return [run for run in runs if "BLEND" not in run.style.defines]


def _blended(runs: list[Drawn]) -> list[Drawn]:
    return [run for run in runs if "BLEND" in run.style.defines]


def is_software() -> bool:
    """Whether the processor is doing the graphics card's work."""
    name = GL.glGetString(GL.GL_RENDERER).decode(errors="replace").lower()
    return any(word in name for word in ("llvmpipe", "softpipe", "swrast", "software", "basic render"))
