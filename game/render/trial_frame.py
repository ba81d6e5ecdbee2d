"""A small frame for --doctor, which needs what the game does: glLoadMatrixf, GLSL 1.20 and a depth buffer."""

from __future__ import annotations

import math

from OpenGL import GL

from game.quat import Quat, quat_to_matrix

RED, BLUE = (255, 0, 0), (0, 0, 255)
_SHADERS = {
    GL.GL_VERTEX_SHADER: "void main() { gl_Position = gl_ModelViewMatrix * gl_Vertex; gl_FrontColor = gl_Color; }",
    GL.GL_FRAGMENT_SHADER: "void main() { gl_FragColor = gl_Color; }",
}


def driver_name() -> str:
    return ", ".join(GL.glGetString(name).decode(errors="replace") for name in (GL.GL_RENDERER, GL.GL_VERSION))


def draws_correctly(width: int, height: int) -> bool:
    """A red right half, turned a quarter, should cover the top, in front of a blue whole that is drawn after it."""
    program = GL.glCreateProgram()
    for kind, source in _SHADERS.items():
        shader = GL.glCreateShader(kind)
        GL.glShaderSource(shader, f"#version 120\n{source}")
        GL.glCompileShader(shader)
        GL.glAttachShader(program, shader)
    GL.glLinkProgram(program)
    if not GL.glGetProgramiv(program, GL.GL_LINK_STATUS):
        return False
    GL.glUseProgram(program)
    GL.glViewport(0, 0, width, height)
    GL.glEnable(GL.GL_DEPTH_TEST)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    GL.glLoadMatrixf(quat_to_matrix(Quat.from_axis_angle((0, 0, 1), math.pi / 2)))
    for colour, left, depth in ((RED, 0, 0.0), (BLUE, -1, 0.5)):
        GL.glColor3ub(*colour)
        GL.glBegin(GL.GL_QUADS)
        for x, y in ((left, -1), (1, -1), (1, 1), (left, 1)):
            GL.glVertex3f(x, y, depth)
        GL.glEnd()
    rows = (3 * height // 4, height // 4)
    seen = [tuple(GL.glReadPixels(width // 4, y, 1, 1, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)[:3]) for y in rows]
    return seen == [RED, BLUE]
