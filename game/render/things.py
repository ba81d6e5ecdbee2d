"""What the renderer is given to draw: a view's matrices, movable objects, lights and a quality."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.maths.functions import OURS, Functions
from game.maths.transform import Transform, view_matrix
from game.render.mesh import Mesh, Sphere
from game.rig.view import View

Part = tuple[float, float, float, float]
"""A rectangle's left, bottom, width and height, as fractions of the whole picture."""
WHOLE: Part = (0.0, 0.0, 1.0, 1.0)


class Matrices(NamedTuple):
    """A view in the form that glLoadMatrixf takes, and the part of the picture that it fills."""

    view: View
    view_matrix: Floats  # 16 column-major floats, from world space to camera space
    projection: Floats  # 16 column-major floats, from camera space to clip space
    part: Part
    functions: Functions = OURS  # the quaternion functions that will make the model matrices


def matrices_of(view: View, size: tuple[int, int], part: Part = WHOLE, functions: Functions = OURS) -> Matrices:
    """Return the matrices that show `view` in `part` of a picture whose width and height in pixels are `size`."""
    picture_width, picture_height = size
    _, _, width_fraction, height_fraction = part
    width = max(1, round(width_fraction * picture_width))
    height = max(1, round(height_fraction * picture_height))
    world_to_camera = view_matrix(view.position, view.orientation, functions)
    projection = view.projection(width / height)
    return Matrices(view, world_to_camera, projection, part, functions)


class MeshInstance(NamedTuple):
    """A movable mesh, placed in the world for one frame."""

    mesh: Mesh
    transform: Transform
    palette: Floats | None = None  # for a skinned mesh, the top three rows of each joint's matrix: (joints, 3, 4)
    light: tuple[float, ...] | None = None  # replaces the baked light: red, green, blue, and the fraction of open sky
    opacity: float = 1.0
    has_silhouette: bool = False  # whether its hidden parts are drawn as a silhouette

    def bounding_sphere(self) -> Sphere:
        """Return a sphere in world space that contains the whole mesh."""
        if self.palette is None:
            return Sphere(self.transform.translation, self.mesh.radius * max(self.transform.scale))
        # A skinned mesh may be stored in any units, so its size is known only after it is posed.
        posed = self.mesh.posed_bounding_sphere(self.palette)
        largest_scale = max(map(abs, self.transform.scale))
        return Sphere(self.transform.apply(posed.centre), posed.radius * largest_scale)


GLOW_COLUMNS = 8
NO_GLOWS: Floats = np.zeros((0, GLOW_COLUMNS))
NO_QUADS: Floats = np.zeros((0, 4, GLOW_COLUMNS))


class Lights(NamedTuple):
    """The flames, sparks and beams of one view.

    A glow is a soft disc that faces the camera. Its row is x, y, z, radius, red, green, blue, alpha. Alpha dims the
    background, and then the colour is added to it. A negative radius makes it a flame (see shaders/glow.frag).

    A quad is an unlit face with four corners, and quads are drawn in the order given. A corner's row is like a glow's,
    except that the radius is replaced by a coordinate across the quad. The quad fades out where that reaches -1 or 1.
    """

    glows: Floats = NO_GLOWS  # (n, 8)
    quads: Floats = NO_QUADS  # (n, 4, 8)


class Quality(NamedTuple):
    """The choices that trade the picture's quality against speed."""

    shadow_size: int  # texels along each side of the shadow map
    shadow_taps: int  # shadow map lookups for each pixel: 1 or 4
    samples: int  # for multisample anti-aliasing, or 0 for none
    smooth_textures: bool  # whether to blend between mipmap levels


QUALITIES = {
    "low": Quality(shadow_size=3072, shadow_taps=1, samples=0, smooth_textures=False),
    "medium": Quality(shadow_size=4096, shadow_taps=1, samples=2, smooth_textures=True),
    "high": Quality(shadow_size=4096, shadow_taps=4, samples=4, smooth_textures=True),
}
