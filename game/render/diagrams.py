"""Drawing a lesson's 3D diagram, made of shaded solids and smooth thick lines, into one part of the window."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats, Indices
from game.render.batching import ALPHA, COLOUR, NORMAL, POSITION
from game.render.buffers import Buffers, draw_triangles, unbind_buffers
from game.render.canvas import Canvas
from game.render.driver import raw_glLoadMatrixf
from game.render.program import Program
from game.render.sketch import Box, Rgba, Shape, Solid, Strokes
from game.rig.view import View

VARIANT_DEFINES = {"lit": (), "flat": ("FLAT",), "glass": ("GLASS",), "lines": ("LINES",)}
QUAD_TRIANGLES = np.array([(0, 1, 2), (0, 2, 3)], np.uint32)
VERTEX_COLUMNS = COLOUR.stop
NO_CULLING = 0

# For a stroke, shaders/diagram.vert reads these from the columns that usually hold the normal and the uv.
OTHER_END = NORMAL
CORNER_CODE = 6
HALF_WIDTH = 7
CORNER_CODES = np.array([1, -1, 2, -2])  # the sign is the side of the line. The size is 1 at its start and 2 at its end


class _PlacedSolid(NamedTuple):
    """A solid as the camera sees it."""

    solid: Solid
    model_view: bytes  # 16 column-major floats
    is_mirrored: bool  # a mirror reverses the winding of triangles
    z: float  # of its origin in camera space, so further away is more negative


class _Passes(NamedTuple):
    """A diagram's solids, in the order of drawing."""

    shadows: list[_PlacedSolid]
    opaque: list[_PlacedSolid]  # grouped by shape, so that buffers are bound less often
    translucent: list[_PlacedSolid]  # from far to near


class Diagrams:
    """Draws diagrams. A frame is `begin`, one `draw` for each viewport, and `finish`."""

    def __init__(self, samples: int) -> None:
        self._canvas = Canvas(samples)
        self._programs = {variant: Program("diagram", defines) for variant, defines in VARIANT_DEFINES.items()}
        self._current_program: Program | None = None
        self._culled_faces = NO_CULLING  # or GL_FRONT or GL_BACK
        self._uploaded: dict[Shape, Buffers] = {}
        self._used_this_frame: set[Shape] = set()
        self._spare_buffers: list[Buffers] = []  # for reuse, because a shape that bends is a new Shape in each frame
        self._stroke_buffers = _empty_buffers()

    def begin(self, size: tuple[int, int], background: Rgba) -> None:
        """Clear a window of `size` pixels. If this is not called, `draw` draws over what the window already holds."""
        GL.glDisable(GL.GL_SCISSOR_TEST)
        GL.glDepthMask(True)
        GL.glClearColor(*background)
        self._canvas.begin(size)

    def draw(
        self, viewport: Box, background: Rgba, view: View, solids: Sequence[Solid], strokes: Sequence[Strokes]
    ) -> None:
        """Fill `viewport` with `background`, and draw one diagram there as seen from `view`."""
        self._begin_viewport(viewport, background, view)
        view_matrix = view.matrix()
        passes = _sort_into_passes(solids, view_matrix)

        GL.glDisable(GL.GL_DEPTH_TEST)  # shadows lie on the ground, under everything else
        for placed in passes.shadows:
            self._draw_solid(placed)
        GL.glEnable(GL.GL_DEPTH_TEST)
        for placed in passes.opaque:
            self._draw_solid(placed)

        GL.glEnable(GL.GL_BLEND)
        GL.glDepthMask(False)
        self._draw_strokes(strokes, view_matrix, viewport)
        for placed in passes.translucent:
            if placed.solid.finish == "lit":
                self._draw_depth_only(placed)  # so that only its outer surface shows
            self._draw_solid(placed)

        self._set_culling(NO_CULLING)
        GL.glDepthMask(True)
        GL.glDisable(GL.GL_BLEND)
        GL.glDisable(GL.GL_SCISSOR_TEST)
        GL.glFlush()  # a software renderer can now fill these pixels on another core

    def finish(self) -> None:
        """End the frame, leaving its picture in the window. Shapes that the frame did not use are forgotten."""
        GL.glUseProgram(0)
        unbind_buffers()
        self._canvas.finish()
        for buffers in self._spare_buffers:
            buffers.delete()
        unused = self._uploaded.keys() - self._used_this_frame
        self._spare_buffers = [self._uploaded.pop(shape) for shape in unused]
        self._used_this_frame.clear()

    def delete(self) -> None:
        """Free the driver's memory. It is safe to call this twice."""
        if self._programs:
            for buffers in (*self._uploaded.values(), *self._spare_buffers, self._stroke_buffers):
                buffers.delete()
            for program in self._programs.values():
                GL.glDeleteProgram(program.id)
            self._programs = {}
        self._canvas.delete()
        GL.glClearColor(0.0, 0.0, 0.0, 0.0)

    def _begin_viewport(self, viewport: Box, background: Rgba, view: View) -> None:
        _, _, width, height = viewport
        wipe(viewport, background, GL.GL_DEPTH_BUFFER_BIT)
        GL.glViewport(*viewport)
        GL.glEnable(GL.GL_SCISSOR_TEST)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glDisable(GL.GL_BLEND)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glMatrixMode(GL.GL_PROJECTION)
        raw_glLoadMatrixf(view.projection(width / height).tobytes())
        GL.glMatrixMode(GL.GL_MODELVIEW)
        self._current_program = None
        self._culled_faces = NO_CULLING

    def _draw_solid(self, placed: _PlacedSolid) -> None:
        solid = placed.solid
        program = self._use("flat" if solid.finish == "shadow" else solid.finish)
        if not solid.shape.is_closed:
            self._set_culling(NO_CULLING)
        elif placed.is_mirrored:
            self._set_culling(GL.GL_FRONT)
        else:
            self._set_culling(GL.GL_BACK)
        GL.glUniform4f(program["tint"], *solid.colour)
        raw_glLoadMatrixf(placed.model_view)
        self._buffers_of(solid.shape).bind()
        draw_triangles(0, len(solid.shape.triangles))

    def _draw_depth_only(self, placed: _PlacedSolid) -> None:
        GL.glDepthMask(True)
        GL.glColorMask(False, False, False, False)
        self._draw_solid(placed)  # with its usual shader, because another might round the depths differently
        GL.glColorMask(True, True, True, True)
        GL.glDepthMask(False)

    def _draw_strokes(self, strokes: Sequence[Strokes], view_matrix: Floats, viewport: Box) -> None:
        segment_count = sum(len(each.segments) for each in strokes)
        if segment_count == 0:
            return
        _, _, width, height = viewport
        self._set_culling(NO_CULLING)
        program = self._use("lines")
        GL.glUniform2f(program["half_viewport"], width / 2, height / 2)
        raw_glLoadMatrixf(view_matrix.tobytes())
        next_power_of_two = 1 << segment_count.bit_length()  # so that few different lists are cached
        triangles = _triangles_of_quads(next_power_of_two)[: 2 * segment_count]
        self._stroke_buffers.set_vertices(_stroke_vertices(strokes))
        self._stroke_buffers.set_triangles(triangles.tobytes())
        draw_triangles(0, len(triangles))

    def _buffers_of(self, shape: Shape) -> Buffers:
        self._used_this_frame.add(shape)
        if shape not in self._uploaded:
            vertices = np.zeros((len(shape.positions), VERTEX_COLUMNS), np.float32)
            vertices[:, POSITION] = shape.positions
            vertices[:, NORMAL] = shape.normals
            vertices[:, COLOUR] = shape.colours
            buffers = self._spare_buffers.pop() if self._spare_buffers else _empty_buffers()
            buffers.set_vertices(vertices)
            buffers.set_triangles(shape.triangles.astype(np.uint32).tobytes(), GL.GL_STATIC_DRAW)
            self._uploaded[shape] = buffers
        return self._uploaded[shape]

    def _use(self, variant: str) -> Program:
        program = self._programs[variant]
        if program is not self._current_program:
            self._current_program = program
            GL.glUseProgram(program.id)
        return program

    def _set_culling(self, faces: int) -> None:
        if faces == self._culled_faces:
            return
        self._culled_faces = faces
        if faces == NO_CULLING:
            GL.glDisable(GL.GL_CULL_FACE)
            GL.glCullFace(GL.GL_BACK)  # the default, which the game's renderer relies on
        else:
            GL.glEnable(GL.GL_CULL_FACE)
            GL.glCullFace(faces)


def wipe(box: Box, colour: Rgba, other_buffers: int = 0) -> None:
    """Clear `box` to `colour`. On a software renderer this is much faster than drawing a rectangle.

    `other_buffers` holds any further bits for glClear, such as GL_DEPTH_BUFFER_BIT.
    """
    GL.glScissor(*box)
    GL.glEnable(GL.GL_SCISSOR_TEST)
    GL.glClearColor(*colour)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | other_buffers)
    GL.glDisable(GL.GL_SCISSOR_TEST)


def _sort_into_passes(solids: Sequence[Solid], view_matrix: Floats) -> _Passes:
    models = np.array([solid.matrix for solid in solids]).reshape(-1, 4, 4)
    model_views = view_matrix.reshape(4, 4).T @ models
    column_major = np.ascontiguousarray(model_views.transpose(0, 2, 1), np.float32)
    determinants = np.linalg.det(model_views[:, :3, :3]).tolist()
    origin_zs = model_views[:, 2, 3].tolist()

    passes = _Passes(shadows=[], opaque=[], translucent=[])
    opaque_by_shape: dict[Shape, list[_PlacedSolid]] = {}
    for solid, matrix, determinant, z in zip(solids, column_major, determinants, origin_zs, strict=True):
        placed = _PlacedSolid(solid, matrix.tobytes(), determinant < 0, z)
        _, _, _, alpha = solid.colour
        if alpha < 1:
            passes.translucent.append(placed)
        elif solid.finish == "shadow":
            passes.shadows.append(placed)
        else:
            opaque_by_shape.setdefault(solid.shape, []).append(placed)
    for same_shape in opaque_by_shape.values():
        passes.opaque.extend(same_shape)
    passes.translucent.sort(key=attrgetter("z"))
    return passes


def _stroke_vertices(strokes: Sequence[Strokes]) -> Floats:
    """Four vertices for each segment, as shaders/diagram.vert reads them."""
    counts = [len(each.segments) for each in strokes]
    segments = np.concatenate([each.segments for each in strokes], dtype=np.float32)
    half_widths = [-each.width / 2 if each.fades else each.width / 2 for each in strokes]  # negative means "fades"
    colours = [each.colour for each in strokes]

    vertices = np.empty((4, len(segments), VERTEX_COLUMNS), np.float32)
    first_corner = vertices[0]
    first_corner[:, POSITION] = segments[:, 0]
    first_corner[:, OTHER_END] = segments[:, 1]
    first_corner[:, HALF_WIDTH] = np.array(half_widths, np.float32).repeat(counts)
    first_corner[:, COLOUR] = np.array(colours, np.float32).repeat(counts, axis=0)
    first_corner[:, ALPHA] *= np.concatenate([each.alphas for each in strokes])
    vertices[1:] = first_corner
    vertices[2:, :, POSITION] = segments[:, 1]  # the last two corners are at the segment's other end
    vertices[2:, :, OTHER_END] = segments[:, 0]
    vertices[:, :, CORNER_CODE] = CORNER_CODES[:, None]
    return vertices.transpose(1, 0, 2).reshape(-1, VERTEX_COLUMNS)


@lru_cache(maxsize=16)
def _triangles_of_quads(count: int) -> Indices:
    first_vertices = 4 * np.arange(count, dtype=np.uint32)
    triangles: Indices = (first_vertices[:, None, None] + QUAD_TRIANGLES).reshape(-1, 3)
    return triangles


def _empty_buffers() -> Buffers:
    return Buffers(np.zeros((0, VERTEX_COLUMNS)), np.zeros((0, 3), np.int64))
