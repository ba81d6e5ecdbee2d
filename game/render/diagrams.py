"""Drawing a diagram's lit solids and smooth thick lines into one part of the window."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats, Indices
from game.render.buffers import Buffers, draw_triangles, unbind_buffers
from game.render.canvas import Canvas
from game.render.driver import unwrapped
from game.render.program import Program
from game.render.sketch import Box, Rgba, Shape, Solid, Strokes
from game.rig.view import View

_VARIANTS = {"lit": (), "flat": ("FLAT",), "glass": ("GLASS",), "lines": ("LINES",)}
_QUAD = np.array([(0, 1, 2), (0, 2, 3)], np.uint32)
_WIDTH = 12  # floats in a vertex
_load_matrix = unwrapped("glLoadMatrixf", ctypes.c_void_p)


class Diagrams:
    """Call `begin`, then `draw` for each viewport, then `finish`. A shape that a frame leaves unused is let go."""

    def __init__(self, samples: int) -> None:
        self._canvas = Canvas(samples)
        self._programs = {name: Program("diagram", defines) for name, defines in _VARIANTS.items()}
        self._program: Program | None = None
        self._culled = 0  # the faces that are left out, if any
        self._kept: dict[Shape, Buffers] = {}
        self._used: set[Shape] = set()
        self._spare: list[Buffers] = []  # a shape that bends is a new one in each frame
        self._lines = _empty_buffers()

    def begin(self, size: tuple[int, int], background: Rgba) -> None:
        """Without this, it draws over what the window already holds."""
        GL.glDisable(GL.GL_SCISSOR_TEST)
        GL.glDepthMask(True)
        GL.glClearColor(*background)
        self._canvas.begin(size)

    def draw(
        self, viewport: Box, background: Rgba, view: View, solids: Sequence[Solid], strokes: Sequence[Strokes]
    ) -> None:
        wipe(viewport, background, GL.GL_DEPTH_BUFFER_BIT)
        GL.glViewport(*viewport)
        for feature in (GL.GL_SCISSOR_TEST, GL.GL_DEPTH_TEST):
            GL.glEnable(feature)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glDisable(GL.GL_BLEND)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glMatrixMode(GL.GL_PROJECTION)
        _load_matrix(view.projection(viewport[2] / viewport[3]).tobytes())
        GL.glMatrixMode(GL.GL_MODELVIEW)
        self._program, self._culled = None, 0
        view_matrix = view.matrix()
        shadows, opaque, see_through = _passes(solids, view_matrix.reshape(4, 4).T)

        GL.glDisable(GL.GL_DEPTH_TEST)  # shadows lie on the ground, under everything else
        for placed in shadows:
            self._draw_solid(*placed, "flat")
        GL.glEnable(GL.GL_DEPTH_TEST)
        for placed in opaque:
            self._draw_solid(*placed, placed[0].finish)
        GL.glEnable(GL.GL_BLEND)
        GL.glDepthMask(False)
        self._draw_strokes(strokes, view_matrix, viewport)
        for placed in see_through:
            if placed[0].finish == "lit":
                self._draw_depth(*placed)  # so that a ghost shows its outside only
            self._draw_solid(*placed, "flat" if placed[0].finish == "shadow" else placed[0].finish)
        self._cull(0)
        GL.glDepthMask(True)
        GL.glDisable(GL.GL_BLEND)
        GL.glDisable(GL.GL_SCISSOR_TEST)
        GL.glFlush()  # a software renderer can now fill this on another core, while we go on to the next

    def finish(self) -> None:
        GL.glUseProgram(0)
        unbind_buffers()
        self._canvas.finish()
        while self._spare:
            self._spare.pop().delete()
        self._spare = [self._kept.pop(shape) for shape in self._kept.keys() - self._used]
        self._used.clear()

    def delete(self) -> None:
        if self._programs:
            for buffers in (*self._kept.values(), *self._spare, self._lines):
                buffers.delete()
        while self._programs:
            GL.glDeleteProgram(self._programs.popitem()[1].id)
        self._canvas.delete()
        GL.glClearColor(0.0, 0.0, 0.0, 0.0)

    def _draw_solid(self, solid: Solid, model_view: bytes, is_mirrored: bool, variant: str) -> None:
        shape, program = solid.shape, self._use(variant)
        self._cull(0 if not shape.is_closed else GL.GL_FRONT if is_mirrored else GL.GL_BACK)
        GL.glUniform4f(program["tint"], *solid.colour)
        _load_matrix(model_view)
        self._buffers_of(shape).bind()
        draw_triangles(0, len(shape.triangles))

    def _draw_depth(self, solid: Solid, model_view: bytes, is_mirrored: bool) -> None:
        GL.glDepthMask(True)
        GL.glColorMask(False, False, False, False)
        self._draw_solid(solid, model_view, is_mirrored, "lit")  # another shader might round its depths differently
        GL.glColorMask(True, True, True, True)
        GL.glDepthMask(False)

    def _draw_strokes(self, strokes: Sequence[Strokes], view_matrix: Floats, viewport: Box) -> None:
        if count := sum(len(each.segments) for each in strokes):
            self._cull(0)
            GL.glUniform2f(self._use("lines")["half_viewport"], viewport[2] / 2, viewport[3] / 2)
            _load_matrix(view_matrix.tobytes())
            self._lines.refill(_corners(strokes))
            self._lines.refill_triangles(_quads(1 << count.bit_length())[: 2 * count].tobytes())
            draw_triangles(0, 2 * count)

    def _buffers_of(self, shape: Shape) -> Buffers:
        self._used.add(shape)
        if shape not in self._kept:
            table = np.zeros((len(shape.positions), _WIDTH), np.float32)
            table[:, :3], table[:, 3:6], table[:, 8:] = shape.positions, shape.normals, shape.colours
            self._kept[shape] = buffers = self._spare.pop() if self._spare else _empty_buffers()
            buffers.refill(table)
            buffers.refill_triangles(shape.triangles.astype(np.uint32).tobytes(), GL.GL_STATIC_DRAW)
        return self._kept[shape]

    def _use(self, variant: str) -> Program:
        program = self._programs[variant]
        if program is not self._program:
            self._program = program
            GL.glUseProgram(program.id)
        return program

    def _cull(self, faces: int) -> None:
        if faces != self._culled:
            self._culled = faces
            GL.glEnable(GL.GL_CULL_FACE) if faces else GL.glDisable(GL.GL_CULL_FACE)
            GL.glCullFace(faces or GL.GL_BACK)


def wipe(box: Box, colour: Rgba, also: int = 0) -> None:
    """On a software renderer this is far cheaper than a blended rectangle."""
    GL.glScissor(*box)
    GL.glEnable(GL.GL_SCISSOR_TEST)
    GL.glClearColor(*colour)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | also)
    GL.glDisable(GL.GL_SCISSOR_TEST)


def _passes(solids: Sequence[Solid], to_eye: Floats) -> list[list[tuple[Solid, bytes, bool]]]:
    """Shadows, opaque solids by shape, and the rest from far to near. Each has its model-view, and is it mirrored?"""
    matrices = to_eye @ np.array([solid.matrix for solid in solids]).reshape(-1, 4, 4)
    columns = np.ascontiguousarray(matrices.transpose(0, 2, 1), np.float32)
    mirrored, depths = (np.linalg.det(matrices[:, :3, :3]) < 0).tolist(), matrices[:, 2, 3].tolist()
    shadows, see_through = [], []
    by_shape: dict[Shape, list[tuple[Solid, bytes, bool]]] = {}
    for solid, matrix, is_mirrored, depth in zip(solids, columns, mirrored, depths, strict=True):
        placed = solid, matrix.tobytes(), is_mirrored
        if solid.colour[3] < 1:
            see_through.append((depth, placed))
        elif solid.finish == "shadow":
            shadows.append(placed)
        else:
            by_shape.setdefault(solid.shape, []).append(placed)
    see_through.sort(key=lambda each: each[0])
    return [shadows, [each for same in by_shape.values() for each in same], [each for _, each in see_through]]


def _corners(strokes: Sequence[Strokes]) -> Floats:
    """Four vertices for each segment, as diagram.vert reads them."""
    counts = [len(each.segments) for each in strokes]
    ends = np.concatenate([each.segments for each in strokes], dtype=np.float32)
    styles = [(0.0, -each.width / 2 if each.fades else each.width / 2, *each.colour) for each in strokes]
    table = np.empty((4, len(ends), _WIDTH), np.float32)
    table[0, :, :6], table[0, :, 6:] = ends.reshape(-1, 6), np.repeat(np.array(styles, np.float32), counts, axis=0)
    table[0, :, 11] *= np.concatenate([each.alphas for each in strokes])
    table[1:] = table[0]
    table[2:, :, :3], table[2:, :, 3:6] = ends[:, 1], ends[:, 0]
    table[:, :, 6] = (1,), (-1,), (2,), (-2,)
    return table.transpose(1, 0, 2).reshape(-1, _WIDTH)


@lru_cache(maxsize=16)
def _quads(count: int) -> Indices:
    triangles: Indices = (4 * np.arange(count, dtype=np.uint32)[:, None, None] + _QUAD).reshape(-1, 3)
    return triangles


def _empty_buffers() -> Buffers:
    return Buffers(np.zeros((0, _WIDTH)), np.zeros((0, 3), np.int64))
