"""A small test frame for --doctor. It needs what the game needs: glLoadMatrixf, GLSL 1.20 and a depth buffer."""

from __future__ import annotations

import math

from OpenGL import GL

from game.quat import Quat, quat_to_matrix

RED = (255, 0, 0)
BLUE = (0, 0, 255)
_SHADERS = {
    GL.GL_VERTEX_SHADER: "void main() { gl_Position = gl_ModelViewMatrix * gl_Vertex; gl_FrontColor = gl_Color; }",
    GL.GL_FRAGMENT_SHADER: "void main() { gl_FragColor = gl_Color; }",
}


def draws_correctly(width: int, height: int) -> bool:
    """Draw the test frame in a window of this many pixels, and return whether it looks as it should.

    A red rectangle fills the right half, and is rotated by 90° so that it fills the top half instead. A blue one is
    then drawn over the whole window, but further away. The top should stay red, and the bottom should become blue.
    """
    program = GL.glCreateProgram()
    for stage, source in _SHADERS.items():
        shader = GL.glCreateShader(stage)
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
    _draw_rectangle(RED, left=0.0, depth=0.0)
    _draw_rectangle(BLUE, left=-1.0, depth=0.5)

    top = _pixel_at(width // 4, 3 * height // 4)
    bottom = _pixel_at(width // 4, height // 4)
    return top == RED and bottom == BLUE


def _draw_rectangle(colour: tuple[int, int, int], left: float, depth: float) -> None:
    GL.glColor3ub(*colour)
    GL.glBegin(GL.GL_QUADS)
    for x, y in ((left, -1), (1, -1), (1, 1), (left, 1)):
        GL.glVertex3f(x, y, depth)
    GL.glEnd()


def _pixel_at(x: int, y: int) -> tuple[int, ...]:
    return tuple(GL.glReadPixels(x, y, 1, 1, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)[:3])
