"""Flames, sparks and halos: soft discs that face the camera. These, beams and ribbons are all drawn by one call."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats
from game.render.buffers import Buffers, draw_triangles
from game.render.program import Program

MOST = 2048
CORNERS = (-1, -1), (1, -1), (1, 1), (-1, 1)
NO_RADIUS = 1e-4  # which leaves a corner where it is


class Glows:
    def __init__(self) -> None:
        self._program = Program("glow")
        triangles = (np.arange(MOST)[:, None] * 4 + np.array([0, 1, 2, 0, 2, 3])).reshape(-1, 3)
        self._buffers = Buffers(np.zeros((4, 12)), triangles)

    def draw(self, glows: Floats, quads: Floats) -> None:
        vertices = np.zeros((len(quads) + len(glows), 4, 12), dtype=np.float32)
        faces, discs = vertices[: len(quads)], vertices[len(quads) :]
        faces[:, :, [0, 1, 2, 3, 8, 9, 10, 11]], faces[:, :, 5] = quads, NO_RADIUS
        discs[:, :, [0, 1, 2, 5, 8, 9, 10, 11]], discs[:, :, 3:5] = glows.reshape(-1, 1, 8), CORNERS
        vertices = vertices[:MOST]
        self._buffers.refill(vertices)
        self._buffers.bind()
        GL.glUseProgram(self._program.id)
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
        draw_triangles(0, 2 * len(vertices))
