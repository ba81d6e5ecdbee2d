"""Flames, sparks and halos: soft discs that face the camera. These, beams and ribbons are all drawn by one call."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.render.buffers import Buffers, draw_triangles
from game.render.program import Program

MOST = 2048
NO_RADIUS = 1e-4  # which leaves a corner where it is
# A vertex is a place; which corner it is, and the radius; two columns that are not used; and a colour.
_VERTEX = np.identity(12, np.float32)
_FROM_A_GLOW = np.tile(_VERTEX[[0, 1, 2, 5, 8, 9, 10, 11]], 4)
_CORNERS = (np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], np.float32) @ _VERTEX[3:5]).ravel()
_FROM_A_CORNER, _POINT = _VERTEX[[0, 1, 2, 3, 8, 9, 10, 11]], _VERTEX[5] * NO_RADIUS


class Glows:
    def __init__(self) -> None:
        self._program = Program("glow")
        triangles = (np.arange(MOST)[:, None] * 4 + np.array([0, 1, 2, 0, 2, 3])).reshape(-1, 3)
        self._buffers = Buffers(np.zeros((4, 12)), triangles)

    def draw(self, glows: Floats, quads: Floats) -> None:
        vertices = glows.dot(_FROM_A_GLOW) + _CORNERS
        if len(quads):
            vertices = np.concatenate([(quads.reshape(-1, 8).dot(_FROM_A_CORNER) + _POINT).reshape(-1, 48), vertices])
        self._buffers.refill(vertices[:MOST], GL.GL_STREAM_DRAW)
        self._buffers.bind()
        GL.glUseProgram(self._program.id)
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
        draw_triangles(0, 2 * min(len(vertices), MOST))
