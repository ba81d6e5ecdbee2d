"""Drawing flames, sparks, halos, beams and ribbons, all in one draw call."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from game.render.batching import COLOUR, POSITION
from game.render.buffers import Buffers, draw_triangles
from game.render.program import Program
from game.render.things import Lights

MAX_QUADS = 2048
TINY_RADIUS = 1e-4  # the shader then leaves a corner where it is. Zero would cause a division by zero
QUAD_TRIANGLES = np.array([0, 1, 2, 0, 2, 3])
DISC_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], np.float32)

# shaders/glow.vert reads these from the columns that usually hold a vertex's normal.
CORNER = slice(3, 5)
CORNER_X = 3
RADIUS = 5
VERTEX_COLUMNS = COLOUR.stop


class Glows:
    """Draws the glows and quads of a `Lights`. A glow becomes a quad that the vertex shader turns to the camera."""

    def __init__(self) -> None:
        self._program = Program("glow")
        first_vertices = 4 * np.arange(MAX_QUADS)[:, None]
        triangles = (first_vertices + QUAD_TRIANGLES).reshape(-1, 3)
        self._buffers = Buffers(np.zeros((4, VERTEX_COLUMNS)), triangles)

    def draw(self, lights: Lights) -> None:
        """Draw the quads and then the glows, up to MAX_QUADS. The view matrix must be loaded, and blending on."""
        glows, quads = lights
        vertices = np.zeros((len(quads) + len(glows), 4, VERTEX_COLUMNS), np.float32)
        if len(quads):
            quad_vertices = vertices[: len(quads)]
            quad_vertices[..., POSITION] = quads[..., :3]
            quad_vertices[..., CORNER_X] = quads[..., 3]
            quad_vertices[..., RADIUS] = TINY_RADIUS
            quad_vertices[..., COLOUR] = quads[..., 4:]
        glow_vertices = vertices[len(quads) :]
        glow_vertices[..., POSITION] = glows[:, None, :3]
        glow_vertices[..., CORNER] = DISC_CORNERS
        glow_vertices[..., RADIUS] = glows[:, None, 3]
        glow_vertices[..., COLOUR] = glows[:, None, 4:]

        vertices = vertices[:MAX_QUADS]
        self._buffers.set_vertices(vertices, GL.GL_STREAM_DRAW)
        self._buffers.bind()
        GL.glUseProgram(self._program.id)
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)  # premultiplied alpha
        draw_triangles(0, 2 * len(vertices))
