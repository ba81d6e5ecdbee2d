"""Drawing with the surface shader. `load_the_view` and `draw_thing` hand each model-view to glLoadMatrixf."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.maths.functions import OURS, Functions
from game.render.buffers import Buffers, draw_triangles
from game.render.driver import unwrapped
from game.render.mesh import Run
from game.render.program import ATTRIBUTES, Program
from game.render.things import Thing

LIGHT = ATTRIBUTES.index("light")
OTHER_UNIFORMS = 48  # vectors that the shader and the driver need beside the joints
_set_vectors = unwrapped("glUniform4fv", ctypes.c_int, ctypes.c_int, ctypes.c_void_p)


class Surfaces:
    def __init__(self) -> None:
        vectors = int(GL.glGetIntegerv(GL.GL_MAX_VERTEX_UNIFORM_COMPONENTS)) // 4
        self.most_joints = min(64, (vectors - OTHER_UNIFORMS) // 3)
        self._skinned = (f"JOINTS {self.most_joints}",)
        self._programs: dict[tuple[str, ...], Program] = {}
        self._constants: tuple[str, ...] = ()
        self._matrix = np.zeros((4, 4), np.float32)
        self._matrix_for_gl = (ctypes.c_float * 16).from_buffer(self._matrix.data)  # the same memory
        self.begin(np.zeros(16), ())

    def set_constants(self, constants: tuple[str, ...]) -> None:
        """What is the same for a whole level is compiled in: a software renderer reloads a uniform for every pixel."""
        if constants != self._constants:
            self._constants = constants
            for defines in [each for each in self._programs if "DEPTH_ONLY" not in each]:
                GL.glDeleteProgram(self._programs.pop(defines).id)

    def begin(self, view: Floats, defines: tuple[str, ...], frame: bytes = b"", functions: Functions = OURS) -> None:
        """Start a pass. `frame` is the array that shaders/frame.glsl describes."""
        self._view, self._defines, self._frame, self._functions = view.reshape(4, 4), defines, frame, functions
        self._prepared: set[Program] = set()
        self._current: Program | None = None
        self._has_the_view = False

    def load_the_projection(self, projection: Floats) -> None:
        GL.glMatrixMode(GL.GL_PROJECTION)
        self._matrix[:] = projection.reshape(4, 4)
        GL.glLoadMatrixf(self._matrix_for_gl)
        GL.glMatrixMode(GL.GL_MODELVIEW)

    def load_the_view(self) -> None:
        """For what is already in the world's space, the model-view is the view."""
        if not self._has_the_view:
            self._has_the_view = True
            self._matrix[:] = self._view
            GL.glLoadMatrixf(self._matrix_for_gl)

    def draw_in_world(self, buffers: Buffers, runs: Sequence[Run]) -> None:
        if runs:
            self.load_the_view()
            buffers.bind()
            self._draw(runs, None)

    def draw_thing(self, thing: Thing, runs: Sequence[Run]) -> None:
        if not runs:
            return
        # Column-major floats read in numpy's row order are the transpose, so this product is view x model.
        thing.mesh.model_matrix(thing.transform, self._functions).dot(self._view, out=self._matrix)
        GL.glLoadMatrixf(self._matrix_for_gl)
        self._has_the_view = False
        thing.mesh.buffers.bind()
        if thing.light is not None:
            GL.glDisableVertexAttribArray(LIGHT)
            GL.glVertexAttrib4f(LIGHT, *thing.light)
        self._draw(runs, thing.palette)

    def forget_program(self) -> None:
        """Call after drawing with any other program."""
        self._current = None

    def _draw(self, runs: Sequence[Run], palette: Floats | None) -> None:
        shared = self._defines if palette is None else self._defines + self._skinned
        for defines, texture, cutoff, first, triangles, joints in runs:
            program = self._use(shared + defines)
            if "TEXTURED" in defines:
                GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
            if "MASK" in defines:
                GL.glUniform1f(program["cutoff"], cutoff)
            if palette is not None and joints is not None:
                rows = palette.take(joints, axis=0).astype(np.float32, copy=False)
                _set_vectors(program["palette"], 3 * len(joints), rows.tobytes())
            draw_triangles(first, triangles)

    def _use(self, defines: tuple[str, ...]) -> Program:
        program = self._programs.get(defines)
        if program is None:
            constants = () if "DEPTH_ONLY" in defines else self._constants
            program = self._programs[defines] = Program("surface", constants + defines)
            GL.glUseProgram(program.id)
            GL.glUniform1i(program["shadow_map"], 1)
        if program is not self._current:
            self._current = program
            GL.glUseProgram(program.id)
            if self._frame and program not in self._prepared:
                self._prepared.add(program)
                _set_vectors(program["frame"], len(self._frame) // 16, self._frame)
        return program
