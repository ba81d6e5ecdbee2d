"""Flames, sparks and halos: soft discs that face the camera, all drawn by one call."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.render.mesh import Buffers, draw_triangles
from game.render.program import Program

MOST = 1024


class Glows:
    def __init__(self) -> None:
        self._program = Program("glow")
        self._vertices = np.zeros((MOST, 4, 12), dtype=np.float32)
        self._vertices[:, :, 3:5] = (-1, -1), (1, -1), (1, 1), (-1, 1)
        triangles = (np.arange(MOST)[:, None] * 4 + np.array([0, 1, 2, 0, 2, 3])).reshape(-1, 3)
        self._buffers = Buffers(self._vertices[0], triangles)

    def draw(self, glows: Floats) -> None:
        rows = glows[:MOST]
        vertices = self._vertices[: len(rows)]
        vertices[:, :, [0, 1, 2, 5, 8, 9, 10, 11]] = rows.reshape(-1, 1, 8)
        self._buffers.refill(vertices)
        self._buffers.bind()
        GL.glUseProgram(self._program.id)
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
        draw_triangles(0, 2 * len(rows))
