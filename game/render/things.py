"""What the renderer is asked to draw."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.maths.functions import OURS, Functions
from game.maths.transform import Transform, view_matrix
from game.render.mesh import Mesh
from game.rig.view import View
from game.vec3 import Vec3

Part = tuple[float, float, float, float]
"""Left, bottom, width and height, as shares of the whole picture."""
WHOLE: Part = (0.0, 0.0, 1.0, 1.0)


class Matrices(NamedTuple):
    """A view as glLoadMatrixf takes it, and the part of the picture that it fills."""

    view: View
    view_matrix: Floats
    projection: Floats
    part: Part
    functions: Functions = OURS  # for the model matrices


def matrices_of(view: View, size: tuple[int, int], part: Part = WHOLE, functions: Functions = OURS) -> Matrices:
    width, height = max(1, round(part[2] * size[0])), max(1, round(part[3] * size[1]))
    to_eye = view_matrix(view.position, view.orientation, functions)
    return Matrices(view, to_eye, view.projection(width / height), part, functions)


class Thing(NamedTuple):
    """A mesh that moves."""

    mesh: Mesh
    transform: Transform
    palette: Floats | None = None  # (joints, 3, 4), if it is skinned
    light: tuple[float, ...] | None = None  # lamplight and sky where it stands, in place of what the mesh has baked
    opacity: float = 1.0
    shows_through: bool = False  # as a silhouette, where it is hidden

    def ball(self) -> tuple[Vec3, float]:
        """The centre and radius of one that holds it. A skin's mesh may be in any units until it is posed."""
        if self.palette is None:
            return self.transform.translation, self.mesh.radius * max(self.transform.scale)
        centre, radius = self.mesh.posed_ball(self.palette)
        return self.transform.apply(centre), radius * max(map(abs, self.transform.scale))


NO_GLOWS: Floats = np.zeros((0, 8))
"""Soft round lights that face the camera. A row is x, y, z, a radius, and a colour to add, whose alpha dims first."""

NO_QUADS: Floats = np.zeros((0, 4, 8))
"""Unlit faces, drawn in order. A corner is x, y, z, how far it is toward a soft edge (-1 to 1), and a glow's colour."""


class Lights(NamedTuple):
    glows: Floats = NO_GLOWS
    quads: Floats = NO_QUADS


class Quality(NamedTuple):
    shadow_size: int
    shadow_taps: int
    samples: int
    smooth_textures: bool


QUALITIES = {
    "low": Quality(shadow_size=3072, shadow_taps=1, samples=0, smooth_textures=False),
    "medium": Quality(shadow_size=4096, shadow_taps=1, samples=2, smooth_textures=True),
    "high": Quality(shadow_size=4096, shadow_taps=4, samples=4, smooth_textures=True),
}
