"""Drawing meshes with the surface shader, changing as little OpenGL state as possible between runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.maths.functions import OURS, Functions
from game.maths.transform import gl_matrix
from game.render.mesh import Batch, Run
from game.render.program import ATTRIBUTES, Program
from game.render.things import Thing

LIGHT = ATTRIBUTES.index("light")
OTHER_UNIFORMS = 48  # vectors that the shader and the driver need beside the joints


class Surfaces:
    def __init__(self) -> None:
        vectors = int(GL.glGetIntegerv(GL.GL_MAX_VERTEX_UNIFORM_COMPONENTS)) // 4
        self.most_joints = min(64, (vectors - OTHER_UNIFORMS) // 3)
        self._programs: dict[tuple[str, ...], Program] = {}
        self.begin(np.zeros(16), ())

    def begin(
        self,
        view: Floats,
        defines: tuple[str, ...],
        prepare: Callable[[Program], None] | None = None,
        functions: Functions = OURS,
    ) -> None:
        """Start a pass. `prepare` sets its uniforms in each program, the first time that the program is needed."""
        self._view, self._defines, self._prepare, self._functions = view, defines, prepare, functions
        self._prepared: set[Program] = set()
        self._current: Program | None = None

    def draw_in_world(self, runs: Iterable[Run | Batch]) -> None:
        """Runs of the bound buffers that are already in the world's space: their model-view is the view."""
        GL.glLoadMatrixf(self._view)
        self._draw(runs, None, ())

    def draw_thing(self, thing: Thing, runs: Iterable[Run], defines: tuple[str, ...] = ()) -> None:
        # Column-major floats read in numpy's row order are the transpose, so this product is view x model.
        GL.glLoadMatrixf((gl_matrix(thing.transform, self._functions).reshape(4, 4) @ self._view.reshape(4, 4)).ravel())
        thing.mesh.buffers.bind()
        if thing.light is not None:
            GL.glDisableVertexAttribArray(LIGHT)
            GL.glVertexAttrib4f(LIGHT, *thing.light)
        self._draw(runs, thing.palette, defines)

    def forget_program(self) -> None:
        """Call after drawing with any other program."""
        self._current = None

    def _draw(self, runs: Iterable[Run | Batch], palette: Floats | None, defines: tuple[str, ...]) -> None:
        style = None
        defines += self._defines + (() if palette is None else (f"JOINTS {self.most_joints}",))
        for run in runs:
            if run.style is not style:
                style = run.style
                plain = "DEPTH_ONLY" in defines and "MASK" not in style.defines
                program = self._use(defines if plain else defines + style.defines)
                GL.glBindTexture(GL.GL_TEXTURE_2D, run.texture)
                if "MASK" in style.defines:
                    GL.glUniform1f(program["cutoff"], style.cutoff)
            if palette is not None and run.joints is not None:
                GL.glUniform4fv(program["palette"], 3 * len(run.joints), palette[run.joints])
            run.draw()

    def _use(self, defines: tuple[str, ...]) -> Program:
        program = self._programs.get(defines)
        if program is None:
            program = self._programs[defines] = Program("surface", defines)
            GL.glUseProgram(program.id)
            GL.glUniform1i(program["shadow_map"], 1)
        if program is not self._current:
            self._current = program
            GL.glUseProgram(program.id)
            if self._prepare and program not in self._prepared:
                self._prepared.add(program)
                self._prepare(program)
        return program
