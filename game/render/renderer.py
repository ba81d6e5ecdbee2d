"""One view of one scene, from the camera's quaternion to pixels."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Primitive
from game.render.batching import Dissolvable
from game.render.buffers import unbind_buffers
from game.render.canvas import Canvas
from game.render.clearing import Clearing
from game.render.framebuffer import DepthMap
from game.render.glows import Glows
from game.render.lighting import Lighting
from game.render.mesh import Layers, Mesh
from game.render.plan import Plan
from game.render.scenery import Scenery
from game.render.shadows import depths_of_size
from game.render.sight import Sight, Viewpoint
from game.render.sketch import Box
from game.render.sky import Sky
from game.render.surfaces import Surfaces
from game.render.textures import Textures
from game.render.things import WHOLE, Lights, Matrices, Quality, Thing, matrices_of
from game.rig.view import View
from game.world.atmosphere import Atmosphere

Shown = list[tuple[Thing, Layers]]


class Renderer:
    """Needs a current OpenGL context. After `set_scenery`, a frame is `begin`, `draw` for each view, `finish`."""

    _scenery: Scenery
    _plan: Plan | None = None
    _viewpoint: Viewpoint | None = None
    _depths: DepthMap | None = None

    def __init__(self, quality: Quality) -> None:
        self.quality = quality
        self._atmosphere = Atmosphere()
        self._casting: set[Mesh] = set()  # in the last view that shared the window
        self.canvas, self._canvas_is = Canvas(0), (0, 1.0)
        self._surfaces, self._sky, self._glows = Surfaces(), Sky(self._atmosphere), Glows()
        self._textures = {smooth: Textures(smooth) for smooth in (False, True)}

    def begin(self, size: tuple[int, int], scale: float = 1.0, box: Box | None = None) -> None:
        """A `scale` below 1 draws fewer pixels, and stretches them to `size`. Outside a `box`, the window is kept."""
        if (wanted := (self.quality.samples, scale)) != self._canvas_is:
            self.canvas.delete()
            self.canvas, self._canvas_is = Canvas(*wanted), wanted
        self.canvas.box, self._is_blank = box, True
        self.canvas.fit(size)

    def finish(self) -> None:
        self.canvas.finish()

    def upload(self, primitives: Sequence[Primitive], dissolvable: Dissolvable | None = None) -> Mesh:
        """After a change of `quality`, upload everything again."""
        textures = self._textures[self.quality.smooth_textures]
        return Mesh(primitives, textures, self._surfaces.most_joints, dissolvable or {})

    def set_scenery(
        self, primitives: Sequence[Primitive], dissolvable: Dissolvable | None = None, air: Atmosphere | None = None
    ) -> None:
        """What never moves, in the world's space."""
        self.drop_scenery()
        self._atmosphere = air = air or Atmosphere()
        self._sky.recolour(air)
        textures = self._textures[self.quality.smooth_textures]
        self._depths = depths_of_size(self.quality.shadow_size, self._depths)
        self._scenery = Scenery(primitives, dissolvable or {}, textures, self._surfaces, self._depths, air.to_sun)
        self._lighting = Lighting(air, self._scenery.shadows)
        self._surfaces.set_constants(self._lighting.constants(self.quality.shadow_taps))

    def drop_scenery(self) -> None:
        if hasattr(self, "_scenery"):
            self._scenery.delete()
            del self._scenery, self._lighting
            self._casting = set()
            self._plan = None

    def draw(
        self,
        matrices: Matrices,
        things: Sequence[Thing] = (),
        lights: Callable[[Sight], Lights] = lambda _: Lights(),
        time: float = 0.0,
        clearing: Clearing | None = None,
    ) -> None:
        """`lights` is asked for those that are in sight."""
        scenery, plan, viewpoint = self._scenery, self._plan, Viewpoint(matrices.view_matrix, matrices.projection)
        if not (plan and plan.holds_for(viewpoint, things, clearing)):
            ahead = viewpoint.ahead_of(self._viewpoint or viewpoint)
            plan = self._plan = Plan(scenery, ahead, self._atmosphere.sight, things, clearing)
            if not self._atmosphere.is_indoors:
                self._sky.look(plan.sight)
        self._viewpoint = viewpoint
        if scenery.shadows:
            casters = [(things[at], caster) for at, caster in plan.casters.items()]
            if matrices.part != WHOLE:  # or each view would rub out the shadows that only the other one needs
                others = self._casting - (needed := {thing.mesh for thing, _ in casters})
                casters += [(each, scenery.shadows.caster(*each.ball())) for each in things if each.mesh in others]
                self._casting = needed
            scenery.shadows.update(self._surfaces, viewpoint.eye, casters)
        frame = self._lighting.frame(viewpoint, time, self.canvas.samples, clearing or Clearing())
        shown = [(things[at], layers) for at, layers in plan.shown.items()]
        self._draw_view(matrices, frame, plan.scenery, shown, lights(plan.sight), time)

    def rehearse(self, view: View, things: Sequence[Thing]) -> None:
        """Draw a little of everything where it won't show, so that no shader is compiled in the middle of play."""
        self.begin(self.canvas.window_size if all(self.canvas.window_size) else (1, 1))
        if shadows := self._scenery.shadows:
            shadows.update(self._surfaces, view.position, [(each, shadows.caster(*each.ball())) for each in things])
        shown = [(thing, layers) for thing in things for layers in (thing.mesh.whole, thing.mesh.in_clearing)]
        matrices, self._plan = matrices_of(view, (1, 1), part=(0.0, 0.0, 0.0, 0.0)), None
        self._draw_view(matrices, b"", self._scenery.samples(), shown, Lights(np.ones((1, 8))), 0.0)
        self.finish()

    def _draw_view(
        self, matrices: Matrices, frame: bytes, scenery: Layers, things: Shown, lights: Lights, time: float
    ) -> None:
        if self._scenery.shadows:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.canvas.framebuffer)
        if self._is_blank:  # only now, so that a software renderer clears each tile as it comes to draw in it
            self._is_blank = False
            GL.glClearColor(*self._atmosphere.haze, 1.0)
            self.canvas.begin(self.canvas.window_size)
        _, view_matrix, projection, part, functions = matrices
        left, bottom, width, height = map(round, map(operator.mul, part, self.canvas.size * 2))
        GL.glViewport(left, bottom, max(1, width), max(1, height))
        self._surfaces.load_the_projection(projection)
        if shadows := self._scenery.shadows:
            GL.glActiveTexture(GL.GL_TEXTURE1)
            GL.glBindTexture(GL.GL_TEXTURE_2D, shadows.texture)
            GL.glActiveTexture(GL.GL_TEXTURE0)
        self._surfaces.begin(view_matrix, (), frame, functions)
        self._draw_solid(scenery, things)
        if not self._atmosphere.is_indoors:
            self._surfaces.load_the_view()
            self._sky.draw(time)
            self._surfaces.forget_program()
        self._draw_see_through(scenery, things, lights)
        self._surfaces.load_the_view()  # for whoever draws next
        GL.glUseProgram(0)
        unbind_buffers()

    def _draw_solid(self, scenery: Layers, things: Shown) -> None:
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glEnable(GL.GL_CULL_FACE)
        for thing, layers in things:
            if thing.opacity == 1.0 and not thing.shows_through:
                self._surfaces.draw_thing(thing, layers.solid)
        self._surfaces.draw_in_world(self._scenery.buffers, scenery.solid)
        if scenery.dissolving or any(layers.dissolving for _, layers in things):
            self._draw_dissolving(scenery, things)
        for thing, layers in things:
            if thing.shows_through and thing.opacity == 1.0:
                self._draw_silhouette(thing)
                self._surfaces.draw_thing(thing, layers.solid)

    def _draw_dissolving(self, scenery: Layers, things: Shown) -> None:
        """With multisampling, alpha says how many of a pixel's samples to draw, which makes the pattern finer."""
        switches = (GL.GL_SAMPLE_ALPHA_TO_COVERAGE, GL.GL_SAMPLE_ALPHA_TO_ONE) if self.canvas.samples else ()
        for switch in switches:
            GL.glEnable(switch)
        self._surfaces.draw_in_world(self._scenery.buffers, scenery.dissolving)
        for thing, layers in things:
            self._surfaces.draw_thing(thing, layers.dissolving)
        for switch in switches:
            GL.glDisable(switch)

    def _draw_silhouette(self, thing: Thing) -> None:
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthFunc(GL.GL_GREATER)
        GL.glDepthMask(False)
        runs = [*thing.mesh.whole.solid, *thing.mesh.whole.blended]
        outlines = [run._replace(defines=("SILHOUETTE", *run.defines * ("MASK" in run.defines))) for run in runs]
        self._surfaces.draw_thing(thing, outlines)
        GL.glDepthMask(True)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glDisable(GL.GL_BLEND)

    def _draw_see_through(self, scenery: Layers, things: Shown, lights: Lights) -> None:
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthMask(False)
        for thing, layers in things:
            if layers.blended and thing.opacity == 1.0:
                self._surfaces.draw_thing(thing, layers.blended)
        self._surfaces.draw_in_world(self._scenery.buffers, scenery.blended[::-1])
        if len(lights.glows) or len(lights.quads):
            self._surfaces.load_the_view()
            self._glows.draw(*lights)
            self._surfaces.forget_program()
        GL.glDepthMask(True)
        for thing, layers in things:
            if 0.0 < thing.opacity < 1.0:
                self._draw_faded(thing, layers)
        GL.glDisable(GL.GL_BLEND)

    def _draw_faded(self, thing: Thing, layers: Layers) -> None:
        """Depth first and colour second, so that only the outside shows and not the teeth behind the face."""
        GL.glBlendFunc(GL.GL_CONSTANT_ALPHA, GL.GL_ONE_MINUS_CONSTANT_ALPHA)
        for opacity in (0.0, thing.opacity):
            GL.glBlendColor(0.0, 0.0, 0.0, opacity)
            self._surfaces.draw_thing(thing, layers.solid + layers.blended)
