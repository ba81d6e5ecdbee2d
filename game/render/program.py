"""Shader programs, compiled from game/render/shaders/ with a set of #defines."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache
from pathlib import Path

from OpenGL import GL

from game.formats.errors import InputError
from game.render.batching import COLUMNS

ATTRIBUTES = tuple(COLUMNS)
SHADERS = Path(__file__).with_name("shaders")


class Program:
    def __init__(self, name: str, defines: Collection[str] = ()) -> None:
        header = "#version 120\n" + "".join(f"#define {define}\n" for define in defines)
        header += _source("frame.glsl") if name == "surface" else ""
        self.id = GL.glCreateProgram()
        shaders = []
        for stage, suffix in ((GL.GL_VERTEX_SHADER, "vert"), (GL.GL_FRAGMENT_SHADER, "frag")):
            shader = GL.glCreateShader(stage)
            library = _source("dissolve.glsl") if suffix == "frag" and "DISSOLVE" in defines else ""
            GL.glShaderSource(shader, header + library + _source(f"{name}.{suffix}"))
            GL.glCompileShader(shader)
            if not GL.glGetShaderiv(shader, GL.GL_COMPILE_STATUS):
                raise _refusal(f"{name}.{suffix}", GL.glGetShaderInfoLog(shader))
            GL.glAttachShader(self.id, shader)
            shaders.append(shader)
        for location, attribute in enumerate(ATTRIBUTES):
            GL.glBindAttribLocation(self.id, location, attribute)
        GL.glLinkProgram(self.id)
        if not GL.glGetProgramiv(self.id, GL.GL_LINK_STATUS):
            raise _refusal(name, GL.glGetProgramInfoLog(self.id))
        for shader in shaders:
            GL.glDetachShader(self.id, shader)
            GL.glDeleteShader(shader)
        self._locations: dict[str, int] = {}

    def __getitem__(self, uniform: str) -> int:
        """A uniform's location: -1, which OpenGL ignores, if this variant doesn't use it."""
        if uniform not in self._locations:
            self._locations[uniform] = int(GL.glGetUniformLocation(self.id, uniform))
        return self._locations[uniform]


@cache
def _source(file: str) -> str:
    return (SHADERS / file).read_text(encoding="utf-8")


def _refusal(name: str, log: bytes) -> InputError:
    return InputError(f"the graphics driver refused the shader {name}: {log.decode(errors='replace').strip()}")
