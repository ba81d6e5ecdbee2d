"""Drawing one view of a scene: decide what is visible, update the shadows, and then draw the passes in order."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Primitive
from game.render.batching import Dissolvable
from game.render.buffers import unbind_buffers
from game.render.canvas import Canvas
from game.render.dissolve_zone import DissolveZone
from game.render.framebuffer import DepthMap
from game.render.glows import Glows
from game.render.lighting import Lighting
from game.render.mesh import DrawLists, Mesh
from game.render.passes import Passes, VisibleInstance
from game.render.scenery import Scenery
from game.render.shadows import ShadowMap, depth_map_of_size
from game.render.sight import Culler
from game.render.sketch import Box
from game.render.sky import Sky
from game.render.surface_shader import SHADOW_MAP_UNIT, SurfaceShader
from game.render.surfaces import Surfaces, load_projection_matrix, load_view_matrix
from game.render.textures import Textures
from game.render.things import GLOW_COLUMNS, WHOLE, Lights, Matrices, MeshInstance, Part, Quality, matrices_of
from game.render.viewpoint import Viewpoint
from game.render.visible_set import VisibleSet
from game.rig.view import View
from game.vec3 import Vec3
from game.world.atmosphere import Atmosphere


def _no_lights(culler: Culler) -> Lights:
    return Lights()


class Renderer:
    """Draws a level and the objects in it, in the current OpenGL context.

    Call `set_scenery` once for each level. A frame is then `begin`, one `draw` for each view, and `finish`.
    """

    def __init__(self, quality: Quality) -> None:
        self.quality = quality
        self.canvas = Canvas(samples=0)
        self._canvas_request = (0, 1.0)  # the samples and scale that were asked for, which the driver may have refused
        self._needs_clearing = False
        self._atmosphere = Atmosphere()
        self._shader = SurfaceShader()
        self._sky = Sky(self._atmosphere)
        self._glows = Glows()
        self._smooth_textures = Textures(smooth=True)
        self._fast_textures = Textures(smooth=False)
        self._depth_map: DepthMap | None = None  # the shadow map's texture, which is reused from level to level
        self._scenery: Scenery | None = None
        self._lighting: Lighting | None = None
        self._view_number = 0  # of the next view in this frame. The X-ray draws two
        self._visible_sets: dict[int, VisibleSet] = {}  # by view number. Each is reused for as long as it is valid
        self._last_viewpoints: dict[int, Viewpoint] = {}  # by view number
        self._uploaded: VisibleSet | None = None  # the one whose triangles are in the driver
        self._other_views_casters: set[Mesh] = set()  # when two views share the window

    def upload(self, primitives: Sequence[Primitive], dissolvable: Dissolvable | None = None) -> Mesh:
        """Send a movable mesh to the driver. After a change of `quality`, every mesh must be uploaded again."""
        return Mesh(primitives, self._textures, self._shader.max_joints, dissolvable or {})

    def set_scenery(
        self,
        primitives: Sequence[Primitive],
        dissolvable: Dissolvable | None = None,
        atmosphere: Atmosphere | None = None,
    ) -> None:
        """Replace the scenery, which is everything that never moves. The `primitives` are in world space."""
        self.drop_scenery()
        self._atmosphere = atmosphere or Atmosphere()
        self._sky.recolour(self._atmosphere)
        self._depth_map = depth_map_of_size(self.quality.shadow_size, self._depth_map)
        self._scenery = Scenery(
            primitives, dissolvable or {}, self._textures, self._shader, self._depth_map, self._atmosphere.to_sun
        )
        self._lighting = Lighting(self._atmosphere, self._scenery.shadows)
        self._shader.set_level_constants(self._lighting.level_constants(self.quality.shadow_taps))

    def drop_scenery(self) -> None:
        """Free the scenery's memory, if there is any scenery."""
        if self._scenery is not None:
            self._scenery.delete()
        self._scenery = None
        self._lighting = None
        self._visible_sets = {}
        self._uploaded = None
        self._other_views_casters = set()

    def begin(self, size: tuple[int, int], scale: float = 1.0, box: Box | None = None) -> None:
        """Start a frame for a window of `size` pixels.

        A `scale` below 1 draws fewer pixels and stretches them. With a `box`, no pixel outside it changes.
        """
        request = (self.quality.samples, scale)
        if request != self._canvas_request:
            self._canvas_request = request
            self.canvas.delete()
            self.canvas = Canvas(self.quality.samples, scale)
        self.canvas.box = box
        self.canvas.fit(size)
        self._needs_clearing = True
        self._view_number = 0

    def draw(
        self,
        matrices: Matrices,
        instances: Sequence[MeshInstance] = (),
        lights: Callable[[Culler], Lights] = _no_lights,
        time: float = 0.0,
        zone: DissolveZone | None = None,
    ) -> None:
        """Draw the scenery and `instances` in one view.

        `lights` is called with a culler, and returns the visible flames and beams. `time`, in seconds, animates water,
        clouds and lamplight. Without a `zone`, nothing dissolves.
        """
        assert self._scenery and self._lighting, "call set_scenery first"
        viewpoint = Viewpoint(matrices.view_matrix, matrices.projection)
        visible = self._visible_set(self._scenery, viewpoint, instances, zone)
        self._upload_visible(self._scenery, visible)
        if self._scenery.shadows:
            self._update_shadows(self._scenery.shadows, visible, instances, viewpoint.position, matrices.part)
        uniforms = self._lighting.frame_uniforms(viewpoint, time, self.canvas.samples, zone or DissolveZone())
        shown = [VisibleInstance(instances[index], calls) for index, calls in visible.instances.items()]
        self._draw_view(matrices, uniforms, visible.scenery_calls, shown, lights(visible.culler), time)
        self._view_number += 1

    def finish(self) -> None:
        """End the frame, leaving its picture in the window."""
        self.canvas.finish()

    def warm_up(self, view: View, instances: Sequence[MeshInstance]) -> None:
        """Draw a sample of everything into one pixel, so that no shader has to be compiled during play."""
        assert self._scenery, "call set_scenery first"
        has_size = all(self.canvas.window_size)
        self.begin(self.canvas.window_size if has_size else (1, 1))
        shadows = self._scenery.shadows
        if shadows:
            casters = [(instance, shadows.caster(instance.bounding_sphere())) for instance in instances]
            shadows.update(view.position, casters)
        shown = []
        for instance in instances:
            shown.append(VisibleInstance(instance, instance.mesh.calls))
            shown.append(VisibleInstance(instance, instance.mesh.calls_in_dissolve_zone))
        one_pixel = matrices_of(view, (1, 1), part=(0.0, 0.0, 0.0, 0.0))
        one_glow = Lights(np.ones((1, GLOW_COLUMNS)))
        self._uploaded = None  # the samples replace its triangles in the driver
        self._draw_view(one_pixel, b"", self._scenery.sample_every_variant(), shown, one_glow, 0.0)
        self.finish()

    @property
    def _textures(self) -> Textures:
        return self._smooth_textures if self.quality.smooth_textures else self._fast_textures

    def _visible_set(
        self, scenery: Scenery, viewpoint: Viewpoint, instances: Sequence[MeshInstance], zone: DissolveZone | None
    ) -> VisibleSet:
        """Return this view's last visible set if it is still valid, and otherwise compute a new one."""
        number = self._view_number
        visible = self._visible_sets.get(number)
        if visible is None or not visible.is_valid_for(viewpoint, instances, zone):
            predicted = viewpoint.predicted_from(self._last_viewpoints.get(number, viewpoint))
            visible = VisibleSet(scenery, predicted, self._atmosphere.sight, instances, zone)
            self._visible_sets[number] = visible
        self._last_viewpoints[number] = viewpoint
        return visible

    def _upload_visible(self, scenery: Scenery, visible: VisibleSet) -> None:
        """Give the driver the visible triangles of the scenery and the sky, unless it has them already."""
        if visible is self._uploaded:
            return
        scenery.upload(visible.scenery_triangles)
        if not self._atmosphere.is_indoors:
            self._sky.cull(visible.culler)
        self._uploaded = visible

    def _update_shadows(
        self, shadows: ShadowMap, visible: VisibleSet, instances: Sequence[MeshInstance], camera: Vec3, part: Part
    ) -> None:
        casters = [(instances[index], caster) for index, caster in visible.casters.items()]
        if part != WHOLE:
            # Two views share the shadow map. Each keeps the other's shadows, or they would be redrawn in every frame.
            needed_here = {instance.mesh for instance, _ in casters}
            needed_elsewhere = self._other_views_casters - needed_here
            for instance in instances:
                if instance.mesh in needed_elsewhere:
                    casters.append((instance, shadows.caster(instance.bounding_sphere())))
            self._other_views_casters = needed_here
        shadows.update(camera, casters)

    def _draw_view(
        self,
        matrices: Matrices,
        uniforms: bytes,
        scenery_calls: DrawLists,
        instances: Sequence[VisibleInstance],
        lights: Lights,
        time: float,
    ) -> None:
        assert self._scenery
        self._prepare_canvas(matrices.part, self._scenery.shadows)
        load_projection_matrix(matrices.projection)
        self._shader.begin_pass(frame_uniforms=uniforms)
        surfaces = Surfaces(self._shader, matrices.view_matrix, matrices.functions)
        passes = Passes(surfaces, self._scenery.buffers, scenery_calls, instances)

        passes.draw_opaque()
        passes.draw_dissolving(is_multisampled=self.canvas.samples > 0)
        passes.draw_with_silhouettes()
        if not self._atmosphere.is_indoors:
            load_view_matrix(matrices.view_matrix)
            self._sky.draw(time)
            self._shader.forget_current_program()

        GL.glEnable(GL.GL_BLEND)
        GL.glDepthMask(False)  # what is translucent must not hide what is drawn after it
        passes.draw_blended()
        if len(lights.glows) or len(lights.quads):
            load_view_matrix(matrices.view_matrix)
            self._glows.draw(lights)
            self._shader.forget_current_program()
        GL.glDepthMask(True)
        passes.draw_faded()
        GL.glDisable(GL.GL_BLEND)

        load_view_matrix(matrices.view_matrix)  # leave it loaded for whatever is drawn next
        GL.glUseProgram(0)
        unbind_buffers()

    def _prepare_canvas(self, part: Part, shadows: ShadowMap | None) -> None:
        """Direct drawing to `part` of the canvas, and let the shader read the shadow map."""
        if shadows:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.canvas.framebuffer)  # the shadow map's may still be bound
        if self._needs_clearing:
            # Clearing after the shadows are drawn lets a software renderer clear each tile just before it draws there.
            self._needs_clearing = False
            GL.glClearColor(*self._atmosphere.haze, 1.0)
            self.canvas.begin(self.canvas.window_size)
        left, bottom, width, height = part
        canvas_width, canvas_height = self.canvas.size
        GL.glViewport(
            round(left * canvas_width),
            round(bottom * canvas_height),
            max(1, round(width * canvas_width)),
            max(1, round(height * canvas_height)),
        )
        if shadows:
            GL.glActiveTexture(GL.GL_TEXTURE0 + SHADOW_MAP_UNIT)
            GL.glBindTexture(GL.GL_TEXTURE_2D, shadows.texture)
            GL.glActiveTexture(GL.GL_TEXTURE0)
