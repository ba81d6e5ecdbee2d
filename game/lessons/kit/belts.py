"""The belt of the belt trick. It joins a body to the room, and shows a whole path of rotations at once."""

from __future__ import annotations

import numpy as np

from game.lessons.kit import shapes
from game.lessons.kit.scene import Scene
from game.maths import batch
from game.maths.batch import Floats
from game.ui.theme import Ink

INNER = 0.62  # the distance from the origin to the end that is fixed to the body
OUTER = 2.0  # the distance to the end that is fixed to the beam
HALF_WIDTH = 0.25
THICKNESS = 0.012
POINTS_ACROSS = 7

# The belt is two thin layers, so that its faces have different colours.
_LAYERS: tuple[tuple[Ink, float], ...] = (("accent", THICKNESS), ("blue", -THICKNESS))


def draw_belt(scene: Scene, turns: Floats) -> None:
    """Draw a belt along `turns`, an (n, 4) array of quaternions from the beam above to the body at the origin.

    Each quaternion rotates one of a set of concentric spheres. So the belt can pass round the body without touching it.
    """
    across, up = np.meshgrid(np.linspace(-HALF_WIDTH, HALF_WIDTH, POINTS_ACROSS), np.linspace(OUTER, INNER, len(turns)))
    flat_belt = np.stack([across, up, np.zeros_like(up)], axis=-1)
    surface = batch.rotate(turns[:, None], flat_belt)
    normals = np.cross(np.gradient(surface, axis=0), np.gradient(surface, axis=1))
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    for colour, depth in _LAYERS:
        cross_sections = np.concatenate([surface + normals * depth, surface[:, ::-1]], axis=1)
        scene.solid(shapes.loft(cross_sections), colour=colour, shadow=False)

    scene.box((0, OUTER + 0.05, 0), (1.2, 0.1, 0.3))  # the beam
    scene.rod((0, 0, 0), (0, INNER, 0), radius=0.04)  # joins the body to the belt
