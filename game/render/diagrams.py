"""Drawing a diagram's lit solids and smooth thick lines into one part of the window."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.render.buffers import Buffers, draw_triangles, unbind_buffers
from game.render.canvas import Canvas
from game.render.program import Program
from game.render.sketch import Rgba, Shape, Solid, Strokes
from game.rig.view import View

_VARIANTS = {"lit": (), "flat": ("FLAT",), "glass": ("GLASS",), "lines": ("LINES",)}
_QUAD = np.array([(0, 1, 2), (0, 2, 3)])


class Diagrams:
    """Call `begin`, then `draw` for each viewport, then `finish`. A shape that a frame leaves unused is freed."""

    def __init__(self, samples: int) -> None:
        self._canvas = Canvas(samples)
        self._programs = {name: Program("diagram", defines) for name, defines in _VARIANTS.items()}
        self._kept: dict[Shape, Buffers] = {}
        self._used: set[Shape] = set()

    def begin(self, size: tuple[int, int], background: Rgba) -> None:
        GL.glDisable(GL.GL_SCISSOR_TEST)
        GL.glDepthMask(True)
        GL.glClearColor(*background)
        self._canvas.begin(size)

    def draw(
        self,
        viewport: tuple[int, int, int, int],
        background: Rgba,
        view: View,
        solids: Sequence[Solid],
        strokes: Sequence[Strokes],
    ) -> None:
        """`viewport` is left, bottom, width and height, in pixels."""
        GL.glViewport(*viewport)
        GL.glScissor(*viewport)
        for feature in (GL.GL_SCISSOR_TEST, GL.GL_DEPTH_TEST):
            GL.glEnable(feature)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glDisable(GL.GL_BLEND)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glClearColor(*background)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadMatrixf(view.projection(viewport[2] / viewport[3]))
        GL.glMatrixMode(GL.GL_MODELVIEW)
        to_eye = view.matrix().reshape(4, 4).T

        for solid in solids:
            if solid.colour[3] >= 1:
                GL.glDepthMask(solid.finish != "shadow")
                self._draw_solid(solid, to_eye)
        GL.glEnable(GL.GL_BLEND)
        GL.glDepthMask(False)
        self._draw_strokes(strokes, to_eye, viewport)
        see_through = [solid for solid in solids if solid.colour[3] < 1]
        for solid in sorted(see_through, key=lambda each: float(to_eye[2] @ each.matrix[:, 3])):
            if solid.finish == "lit":  # depth first, so that a ghost shows its outside only
                GL.glDepthMask(True)
                self._draw_solid(solid._replace(colour=(0.0, 0.0, 0.0, 0.0)), to_eye)
                GL.glDepthMask(False)
            self._draw_solid(solid, to_eye)
        GL.glDepthMask(True)
        GL.glDisable(GL.GL_BLEND)
        GL.glDisable(GL.GL_SCISSOR_TEST)

    def finish(self) -> None:
        GL.glUseProgram(0)
        unbind_buffers()
        self._canvas.finish()
        for shape in self._kept.keys() - self._used:
            self._kept.pop(shape).delete()
        self._used.clear()

    def delete(self) -> None:
        while self._kept:
            self._kept.popitem()[1].delete()
        while self._programs:
            GL.glDeleteProgram(self._programs.popitem()[1].id)
        self._canvas.delete()
        GL.glClearColor(0.0, 0.0, 0.0, 0.0)

    def _draw_solid(self, solid: Solid, to_eye: Floats) -> None:
        shape, program = solid.shape, self._programs["flat" if solid.finish == "shadow" else solid.finish]
        if shape not in self._kept:
            table = np.hstack([shape.positions, shape.normals, np.zeros((len(shape.positions), 2)), shape.colours])
            self._kept[shape] = Buffers(table, shape.triangles)
        self._used.add(shape)
        GL.glUseProgram(program.id)
        GL.glUniform4f(program["tint"], *solid.colour)
        GL.glLoadMatrixf((to_eye @ solid.matrix).T.astype(np.float32).ravel())
        self._kept[shape].bind()
        draw_triangles(0, len(shape.triangles))

    def _draw_strokes(self, strokes: Sequence[Strokes], to_eye: Floats, viewport: tuple[int, int, int, int]) -> None:
        count = sum(len(each.segments) for each in strokes)
        if count == 0:
            return
        corners = np.concatenate([_corners(each) for each in strokes]).reshape(-1, 12)
        buffers = Buffers(corners, (4 * np.arange(count)[:, None, None] + _QUAD).reshape(-1, 3))
        program = self._programs["lines"]
        GL.glUseProgram(program.id)
        GL.glUniform2f(program["half_viewport"], viewport[2] / 2, viewport[3] / 2)
        GL.glLoadMatrixf(to_eye.T.ravel())
        buffers.bind()
        draw_triangles(0, 2 * count)
        buffers.delete()


def _corners(strokes: Strokes) -> Floats:
    """Four vertices for each segment, as diagram.vert reads them."""
    table = np.empty((len(strokes.segments), 4, 12), dtype=np.float32)
    table[..., :3], table[..., 3:6] = strokes.segments[:, (0, 0, 1, 1)], strokes.segments[:, (1, 1, 0, 0)]
    table[..., 6], table[..., 7], table[..., 8:] = (1, -1, 2, -2), strokes.width / 2, strokes.colour
    if strokes.alphas is not None:
        table[..., 11] *= strokes.alphas[:, None]
    return table
