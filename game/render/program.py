"""Shader programs, compiled from the files in game/render/shaders/ with a set of #defines."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache
from pathlib import Path

from OpenGL import GL

from game.formats.errors import InputError
from game.render.batching import COLUMNS

ATTRIBUTES = tuple(COLUMNS)  # the names of the vertex attributes, in the order of their locations
SHADERS = Path(__file__).with_name("shaders")


class Program:
    """The shaders NAME.vert and NAME.frag, compiled and linked."""

    def __init__(self, name: str, defines: Collection[str] = ()) -> None:
        """Compile with a #define for each of `defines`. Raise InputError if the driver refuses."""
        self.id = GL.glCreateProgram()
        self._uniform_locations: dict[str, int] = {}

        # GLSL 1.20 has no #include, so shared code is pasted in front of the files that need it.
        header = "#version 120\n" + "".join(f"#define {define}\n" for define in defines)
        if name == "surface":
            header += _source("frame.glsl")
        fragment_header = header
        if "DISSOLVE" in defines:
            fragment_header += _source("dissolve.glsl")
        vertex_shader = _compile(GL.GL_VERTEX_SHADER, header, f"{name}.vert")
        fragment_shader = _compile(GL.GL_FRAGMENT_SHADER, fragment_header, f"{name}.frag")
        self._link(name, [vertex_shader, fragment_shader])

    def __getitem__(self, uniform: str) -> int:
        """Return a uniform's location. If this variant does not use it, that is -1, which OpenGL ignores."""
        if uniform not in self._uniform_locations:
            self._uniform_locations[uniform] = int(GL.glGetUniformLocation(self.id, uniform))
        return self._uniform_locations[uniform]

    def _link(self, name: str, shaders: list[int]) -> None:
        for shader in shaders:
            GL.glAttachShader(self.id, shader)
        for location, attribute in enumerate(ATTRIBUTES):
            GL.glBindAttribLocation(self.id, location, attribute)
        GL.glLinkProgram(self.id)
        if not GL.glGetProgramiv(self.id, GL.GL_LINK_STATUS):
            raise _shader_error(name, GL.glGetProgramInfoLog(self.id))
        for shader in shaders:
            GL.glDetachShader(self.id, shader)
            GL.glDeleteShader(shader)


def _compile(stage: int, header: str, file_name: str) -> int:
    shader: int = GL.glCreateShader(stage)
    GL.glShaderSource(shader, header + _source(file_name))
    GL.glCompileShader(shader)
    if not GL.glGetShaderiv(shader, GL.GL_COMPILE_STATUS):
        raise _shader_error(file_name, GL.glGetShaderInfoLog(shader))
    return shader


@cache
def _source(file_name: str) -> str:
    return (SHADERS / file_name).read_text(encoding="utf-8")


def _shader_error(name: str, log: bytes) -> InputError:
    return InputError(f"the graphics driver refused the shader {name}: {log.decode(errors='replace').strip()}")
