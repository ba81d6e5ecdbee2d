"""One view of one scene, from the camera's quaternion to pixels."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.formats.gltf.model import Floats, Primitive
from game.maths.functions import Functions
from game.render.batching import Dissolvable
from game.render.canvas import Canvas, has_framebuffers
from game.render.clearing import Clearing
from game.render.glows import Glows
from game.render.mesh import Batch, Mesh, Run, unbind_buffers
from game.render.shadows import ShadowMap
from game.render.sky import Sky
from game.render.surfaces import Surfaces
from game.render.things import NO_GLOWS, NO_QUADS, Matrices, Quality, Thing, matrices_of
from game.rig.view import View
from game.vec3 import Vec3
from game.world.atmosphere import Atmosphere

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
        GL.glClearColor(*(self._atmosphere.haze if self._atmosphere.is_indoors else (0.0, 0.0, 0.0)), 1.0)
        self.canvas.begin(size)

    def finish(self) -> None:
        self.canvas.finish()

    def rehearse(self, view: View, things: Sequence[Thing]) -> None:
        """Draw a little of everything where it won't show, so that no shader is compiled in the middle of play."""
        self.begin(self.canvas.window_size)
        matrices = matrices_of(view, (1, 1), part=(0.0, 0.0, 0.0, 0.0))
        self.draw(matrices, things, np.ones((1, 8)), culls=False)
        self.draw(matrices, things, clearing=_Everywhere(), culls=False)
        self.finish()

    def upload(self, primitives: Sequence[Primitive], dissolvable: Dissolvable | None = None) -> Mesh:
        return Mesh(primitives, self.quality.smooth_textures, self._surfaces.most_joints, dissolvable or {})

    def set_atmosphere(self, atmosphere: Atmosphere) -> None:
        """Before `set_scenery`, whose shadows depend on it."""
        self._atmosphere = atmosphere
        self._sky.recolour(atmosphere)

    def set_scenery(self, primitives: Sequence[Primitive], dissolvable: Dissolvable | None = None) -> None:
        """What never moves, in the world's space."""
        self._scenery.delete()
        if self._shadows:
            self._shadows.delete()
        self._scenery = self.upload(primitives, dissolvable)
        if self._has_framebuffers:
            self._shadows = ShadowMap(self.quality.shadow_size, self._scenery, self._atmosphere.to_sun)

    def draw(
        self,
        matrices: Matrices,
        things: Sequence[Thing] = (),
        glows: Floats = NO_GLOWS,
        time: float = 0.0,
        culls: bool = True,
        clearing: Clearing | None = None,
        quads: Floats = NO_QUADS,
    ) -> None:
        view, view_matrix, projection, part, functions = matrices
        left, bottom, width, height = (
            round(share * side) for share, side in zip(part, self.canvas.size * 2, strict=True)
        )
        viewport = left, bottom, max(1, width), max(1, height)
        planes = _side_planes(view_matrix, projection)
        if self._atmosphere.is_indoors:
            planes = np.vstack([planes, (*-view.forward, view.forward.dot(view.position) + self._atmosphere.sight)])
        planes *= culls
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
        self._begin_lit_pass(view_matrix, time, clearing or Clearing(), functions)
        seen = [thing for thing, gap in zip(things, outside, strict=True) if gap < 0.0]
        posed = _with_runs(seen, view.position, clearing)
        scenery = self._scenery.batches_in_view(planes, view.position, clearing)
        self._draw_solid(scenery, posed)
        GL.glLoadMatrixf(view_matrix)
        if not self._atmosphere.is_indoors:
            self._sky.draw(time)
        self._surfaces.forget_program()
        self._draw_see_through(scenery, posed, glows, quads)
        GL.glUseProgram(0)
        unbind_buffers()

    def _draw_solid(self, scenery: list[Batch], things: list[tuple[Thing, list[Run]]]) -> None:
        GL.glEnable(GL.GL_CULL_FACE)
        for thing, runs in things:
            if thing.opacity == 1.0 and not thing.shows_through:
                self._surfaces.draw_thing(thing, _opaque(runs))
        self._scenery.buffers.bind()
        self._surfaces.draw_in_world(_opaque(scenery))
        self._draw_dissolving(scenery, things)
        for thing, runs in things:
            if thing.shows_through and thing.opacity == 1.0:
                self._draw_silhouette(thing)
                self._surfaces.draw_thing(thing, _opaque(runs))

    def _draw_dissolving(self, scenery: list[Batch], things: list[tuple[Thing, list[Run]]]) -> None:
        """With multisampling, alpha says how many of a pixel's samples to draw, which makes the pattern finer."""
        near = [(thing, _dissolving(runs)) for thing, runs in things if runs is not thing.mesh.runs]
        batches = _dissolving(scenery)
        if not near and not batches:
            return
        switches = (GL.GL_SAMPLE_ALPHA_TO_COVERAGE, GL.GL_SAMPLE_ALPHA_TO_ONE) if self.canvas.samples else ()
        for switch in switches:
            GL.glEnable(switch)
        self._scenery.buffers.bind()
        self._surfaces.draw_in_world(batches)
        for thing, runs in near:
            self._surfaces.draw_thing(thing, runs)
        for switch in switches:
            GL.glDisable(switch)

    def _draw_silhouette(self, thing: Thing) -> None:
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthFunc(GL.GL_GREATER)
        GL.glDepthMask(False)
        self._surfaces.draw_thing(thing, thing.mesh.runs, ("SILHOUETTE", "DEPTH_ONLY"))
        GL.glDepthMask(True)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glDisable(GL.GL_BLEND)

    def _draw_see_through(
        self, scenery: list[Batch], things: list[tuple[Thing, list[Run]]], glows: Floats, quads: Floats
    ) -> None:
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthMask(False)
        for thing, runs in things:
            if thing.opacity == 1.0 and (blended := _blended(runs)):
                self._surfaces.draw_thing(thing, blended)
        self._scenery.buffers.bind()
        self._surfaces.draw_in_world(reversed(_blended(scenery)))
        if len(glows) or len(quads):
            self._glows.draw(glows, quads)
            self._surfaces.forget_program()
        GL.glDepthMask(True)
        for thing, _ in things:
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

    def _begin_lit_pass(self, view_matrix: Floats, time: float, clearing: Clearing, functions: Functions) -> None:
        air, shadows, to_eye = self._atmosphere, self._shadows, view_matrix.reshape(4, 4).T.astype(np.float64)
        flicker = 1.0 + 0.05 * math.sin(time * 11.0) + 0.04 * math.sin(time * 17.3)
        to_sun = to_eye[:3, :3] @ air.to_sun
        frame = np.zeros((14, 4), dtype=np.float32)  # as shaders/frame.glsl names it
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
            max(1, self.canvas.samples),
            air.haze_per_metre,
        )
        frame[7:11] = (shadows.from_world @ np.linalg.inv(to_eye)).T if shadows else 0.0
        frame[11:] = clearing.uniforms(to_eye)
        if shadows:
            GL.glActiveTexture(GL.GL_TEXTURE1)
            GL.glBindTexture(GL.GL_TEXTURE_2D, shadows.texture)
            GL.glActiveTexture(GL.GL_TEXTURE0)
        defines = (f"SHADOW_TAPS {self.quality.shadow_taps}",) if shadows else ()
        self._surfaces.begin(
            view_matrix, defines, lambda program: GL.glUniform4fv(program["frame"], len(frame), frame), functions
        )


def _side_planes(view: Floats, projection: Floats) -> Floats:
    """The view's left, right, bottom and top as (normal, offset) in the world, facing inward."""
    x, y, _, w = (view.reshape(4, 4) @ projection.reshape(4, 4)).T
    planes = np.array([w + x, w - x, w + y, w - y])
    unit: Floats = planes / np.linalg.norm(planes[:, :3], axis=1, keepdims=True)
    return unit


class _Everywhere(Clearing):
    def reaches(self, eye: Vec3, centres: Floats, half_sizes: Floats) -> NDArray[np.bool_]:
        return np.ones(len(centres), dtype=np.bool_)


def _with_runs(things: list[Thing], eye: Vec3, clearing: Clearing | None) -> list[tuple[Thing, list[Run]]]:
    """Each thing with its runs: the dissolving ones if it can dissolve and is in the clearing."""
    reached = [False] * len(things)
    if clearing and any(thing.mesh.can_dissolve for thing in things):
        cubes = np.array([(*thing.transform.translation, thing.radius) for thing in things])
        reached = clearing.reaches(eye, cubes[:, :3], cubes[:, 3:]).tolist()
    return [
        (thing, thing.mesh.dissolving_runs() if is_reached and thing.mesh.can_dissolve else thing.mesh.runs)
        for thing, is_reached in zip(things, reached, strict=True)
    ]


def _opaque(runs: list[Drawn]) -> list[Drawn]:
    return [run for run in runs if "BLEND" not in run.style.defines and "DISSOLVE" not in run.style.defines]


def _dissolving(runs: list[Drawn]) -> list[Drawn]:
    return [run for run in runs if "BLEND" not in run.style.defines and "DISSOLVE" in run.style.defines]


def _blended(runs: list[Drawn]) -> list[Drawn]:
    return [run for run in runs if "BLEND" in run.style.defines]


def is_software() -> bool:
    """Whether the processor is doing the graphics card's work."""
    name = GL.glGetString(GL.GL_RENDERER).decode(errors="replace").lower()
    return any(word in name for word in ("llvmpipe", "softpipe", "swrast", "software", "basic render"))
