"""A belt from a body to the room: a path through the rotations that can be seen all at once."""

from __future__ import annotations

import numpy as np

from game.lessons.kit import shapes
from game.lessons.kit.scene import Scene
from game.maths import batch
from game.maths.batch import Floats
from game.ui.theme import Ink

INNER, OUTER, HALF_WIDTH, THICKNESS = 0.62, 2.0, 0.25, 0.012
_FACES: tuple[tuple[Ink, float], ...] = ("accent", THICKNESS), ("blue", -THICKNESS)


def draw_belt(scene: Scene, turns: Floats) -> None:
    """`turns` are quaternions, from the beam above to the body at the origin.

    Each turns one of a nest of spheres, so the belt can swing right round the body and never touch it.
    """
    across, up = np.meshgrid(np.linspace(-HALF_WIDTH, HALF_WIDTH, 7), np.linspace(OUTER, INNER, len(turns)))
    sheet = batch.rotate(turns[:, None], np.stack([across, up, np.zeros_like(up)], axis=-1))
    normals = np.cross(np.gradient(sheet, axis=0), np.gradient(sheet, axis=1))
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    for colour, depth in _FACES:
        sections = np.concatenate([sheet + normals * depth, sheet[:, ::-1]], axis=1)
        scene.solid(shapes.loft(sections), colour=colour, shadow=False)
    scene.box((0, OUTER + 0.05, 0), (1.2, 0.1, 0.3))
    scene.rod((0, 0, 0), (0, INNER, 0), radius=0.04)
