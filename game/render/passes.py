"""The passes that draw a view's surfaces. A pass draws all the triangles that need the same depth and blend state."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from OpenGL import GL

from game.render.buffers import Buffers
from game.render.mesh import DrawCall, DrawLists
from game.render.surfaces import Surfaces
from game.render.things import MeshInstance


class VisibleInstance(NamedTuple):
    """An object that survived culling, with the draw calls that draw it in this view."""

    instance: MeshInstance
    calls: DrawLists


class Passes:
    """The visible surfaces of one view, with a method for each pass, in the order in which the passes must run."""

    def __init__(
        self, surfaces: Surfaces, scenery: Buffers, scenery_calls: DrawLists, instances: Sequence[VisibleInstance]
    ) -> None:
        self._surfaces = surfaces
        self._scenery = scenery
        self._scenery_calls = scenery_calls
        self._instances = instances

    def draw_opaque(self) -> None:
        """Draw what is opaque. Objects come first, so that the depth test skips the scenery's pixels behind them."""
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glEnable(GL.GL_CULL_FACE)
        for instance, calls in self._instances:
            if instance.opacity == 1.0 and not instance.has_silhouette:
                self._surfaces.draw_instance(instance, calls.opaque)
        self._surfaces.draw_scenery(self._scenery, self._scenery_calls.opaque)

    def draw_dissolving(self, is_multisampled: bool) -> None:
        """Draw the surfaces that may lose pixels because they are near the camera or in front of the character."""
        if not self._scenery_calls.dissolving and not any(calls.dissolving for _, calls in self._instances):
            return
        if is_multisampled:  # alpha then says how many of a pixel's samples to draw, which makes the pattern finer
            GL.glEnable(GL.GL_SAMPLE_ALPHA_TO_COVERAGE)
            GL.glEnable(GL.GL_SAMPLE_ALPHA_TO_ONE)
        self._surfaces.draw_scenery(self._scenery, self._scenery_calls.dissolving)
        for instance, calls in self._instances:
            if calls.dissolving:
                self._surfaces.draw_instance(instance, calls.dissolving)
        if is_multisampled:
            GL.glDisable(GL.GL_SAMPLE_ALPHA_TO_COVERAGE)
            GL.glDisable(GL.GL_SAMPLE_ALPHA_TO_ONE)

    def draw_with_silhouettes(self) -> None:
        """Draw the objects that appear as a silhouette where the earlier passes hide them, and normally elsewhere."""
        for instance, calls in self._instances:
            if instance.opacity == 1.0 and instance.has_silhouette:
                self._draw_silhouette(instance)
                self._surfaces.draw_instance(instance, calls.opaque)

    def draw_blended(self) -> None:
        """Draw translucent materials, such as water. Blending must be on, and depth writing off."""
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        for instance, calls in self._instances:
            if calls.blended and instance.opacity == 1.0:
                self._surfaces.draw_instance(instance, calls.blended)
        largest_first = self._scenery_calls.blended[::-1]  # a large surface is usually behind a small one
        self._surfaces.draw_scenery(self._scenery, largest_first)

    def draw_faded(self) -> None:
        """Draw the objects that are partly transparent as a whole. Blending and depth writing must be on."""
        for instance, calls in self._instances:
            if not 0.0 < instance.opacity < 1.0:
                continue
            # The first round writes only depth. The second then shows the outer surface, and nothing inside it.
            GL.glBlendFunc(GL.GL_CONSTANT_ALPHA, GL.GL_ONE_MINUS_CONSTANT_ALPHA)
            for opacity in (0.0, instance.opacity):
                GL.glBlendColor(0.0, 0.0, 0.0, opacity)
                self._surfaces.draw_instance(instance, calls.opaque + calls.blended)

    def _draw_silhouette(self, instance: MeshInstance) -> None:
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glDepthFunc(GL.GL_GREATER)  # only where something nearer has been drawn
        GL.glDepthMask(False)
        calls = instance.mesh.calls.opaque + instance.mesh.calls.blended
        self._surfaces.draw_instance(instance, [_as_silhouette(call) for call in calls])
        GL.glDepthMask(True)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glDisable(GL.GL_BLEND)


def _as_silhouette(call: DrawCall) -> DrawCall:
    """A silhouette ignores the material, unless its texture cuts holes in the surface."""
    if "MASK" in call.defines:
        return call._replace(defines=("SILHOUETTE", *call.defines))
    return call._replace(defines=("SILHOUETTE",))
