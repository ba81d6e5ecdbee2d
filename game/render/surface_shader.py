"""The shader that draws the scenery, the machines and the character: shaders/surface.vert and surface.frag.

It is compiled in several variants, each selected by a tuple of #defines. shaders/frame.glsl lists them.
"""

from __future__ import annotations

import ctypes

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.render.driver import raw_function
from game.render.mesh import DrawCall
from game.render.program import ATTRIBUTES, Program

LIGHT_ATTRIBUTE = ATTRIBUTES.index("light")
SHADOW_MAP_UNIT = 1  # the texture unit that holds the shadow map. A material's texture is in unit 0
MAX_JOINTS = 64  # in one draw call, if the driver has room for them
VECTORS_PER_JOINT = 3  # the top three rows of its matrix
RESERVED_VECTORS = 48  # uniform vectors that the shader and the driver need for everything except joints
VECTOR_BYTES = 16

_set_uniform_vectors = raw_function("glUniform4fv", ctypes.c_int, ctypes.c_int, ctypes.c_void_p)


class SurfaceShader:
    """Compiles each variant of the surface shader when it is first needed, and sets its uniforms."""

    def __init__(self) -> None:
        available_vectors = int(GL.glGetIntegerv(GL.GL_MAX_VERTEX_UNIFORM_COMPONENTS)) // 4
        self.max_joints = min(MAX_JOINTS, (available_vectors - RESERVED_VECTORS) // VECTORS_PER_JOINT)
        self._skinning_defines = (f"JOINTS {self.max_joints}",)
        self._programs: dict[tuple[str, ...], Program] = {}  # by their defines
        self._level_constants: tuple[str, ...] = ()
        self._pass_defines: tuple[str, ...] = ()
        self._frame_uniforms = b""
        self._up_to_date: set[Program] = set()  # the programs that have been given this pass's frame uniforms
        self._current: Program | None = None  # the program in use, if it is known

    def set_level_constants(self, constants: tuple[str, ...]) -> None:
        """Set the #defines that hold for a whole level, such as the sun's colour.

        They are compiled in because a software renderer reloads a uniform for every pixel.
        """
        if constants == self._level_constants:
            return
        self._level_constants = constants
        outdated = [defines for defines in self._programs if "DEPTH_ONLY" not in defines]
        for defines in outdated:
            program = self._programs.pop(defines)
            GL.glDeleteProgram(program.id)

    def begin_pass(self, defines: tuple[str, ...] = (), frame_uniforms: bytes = b"") -> None:
        """Start drawing one view. `frame_uniforms` is the array that shaders/frame.glsl describes."""
        self._pass_defines = defines
        self._frame_uniforms = frame_uniforms
        self._up_to_date = set()
        self._current = None

    def prepare(self, call: DrawCall, palette: Floats | None = None) -> None:
        """Set the program, texture and uniforms for `call`. A skinned mesh needs its (joints, 3, 4) `palette`."""
        defines = self._pass_defines
        if palette is not None:
            defines += self._skinning_defines
        program = self._use(defines + call.defines)
        if "TEXTURED" in call.defines:
            GL.glBindTexture(GL.GL_TEXTURE_2D, call.texture)
        if "MASK" in call.defines:
            GL.glUniform1f(program["cutoff"], call.cutoff)
        if palette is not None and call.joints is not None:
            matrices = palette.take(call.joints, axis=0).astype(np.float32, copy=False)
            _set_uniform_vectors(program["palette"], VECTORS_PER_JOINT * len(call.joints), matrices.tobytes())

    def replace_baked_light(self, light: tuple[float, ...]) -> None:
        """Give every vertex of the bound buffers the same `light`, instead of the light stored with each vertex."""
        GL.glDisableVertexAttribArray(LIGHT_ATTRIBUTE)
        GL.glVertexAttrib4f(LIGHT_ATTRIBUTE, *light)

    def forget_current_program(self) -> None:
        """Call this after drawing with any other shader in the middle of a pass."""
        self._current = None

    def _use(self, defines: tuple[str, ...]) -> Program:
        program = self._programs.get(defines)
        if program is None:
            program = self._compile(defines)
            self._programs[defines] = program
        if program is not self._current:
            self._current = program
            GL.glUseProgram(program.id)
            if self._frame_uniforms and program not in self._up_to_date:
                self._up_to_date.add(program)
                vector_count = len(self._frame_uniforms) // VECTOR_BYTES
                _set_uniform_vectors(program["frame"], vector_count, self._frame_uniforms)
        return program

    def _compile(self, defines: tuple[str, ...]) -> Program:
        constants = () if "DEPTH_ONLY" in defines else self._level_constants
        program = Program("surface", constants + defines)
        GL.glUseProgram(program.id)
        GL.glUniform1i(program["shadow_map"], SHADOW_MAP_UNIT)
        return program
