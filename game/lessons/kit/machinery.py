"""Models for the animation lessons: a revolving door, a T-handle, and a courtyard for a camera to film."""

from __future__ import annotations

import math
from functools import cache

from game.lessons.kit.models import SLATE, WHITE
from game.lessons.kit.shapes import TINTED, ball, cube, join, placed, rod
from game.render.sketch import Rgba, Shape

DOOR_RADIUS = 0.85
DOOR_HEIGHT = 1.15
PANEL_THICKNESS = 0.03
_STONE: Rgba = (0.72, 0.68, 0.60, 0.0)


@cache
def revolving_door() -> Shape:
    """Return a door with four leaves about +Y, standing on y = 0. The leaf along +Z takes the drawing colour."""
    spindle = placed(_rod_along_y(), scale=(0.06, DOOR_HEIGHT + 0.1, 0.06), colour=SLATE)
    return join(
        spindle,
        _door_leaf(0, DOOR_RADIUS, TINTED),
        _door_leaf(DOOR_RADIUS, 0, WHITE),
        _door_leaf(0, -DOOR_RADIUS, WHITE),
        _door_leaf(-DOOR_RADIUS, 0, WHITE),
    )


@cache
def t_handle() -> Shape:
    """Return a T-handle with its bar along x and its coloured stem along +Y. The origin is its centre of mass."""
    rod_along_x = _cycle_axes(_rod_along_y())
    return join(
        placed(rod_along_x, (-0.95, -0.2, 0), (1.9, 0.13, 0.13), WHITE),
        placed(ball(), (0.95, -0.2, 0), 0.17, SLATE),
        placed(ball(), (-0.95, -0.2, 0), 0.17, WHITE),
        placed(_rod_along_y(), (0, -0.2, 0), (0.13, 1.05, 0.13)),
        placed(ball(), (0, 0.85, 0), 0.17),
    )


@cache
def courtyard() -> Shape:
    """Return six low pillars round the origin. Their vertical lines show when a camera has rolled."""
    parts = []
    for index in range(6):
        angle = index * math.tau / 6
        x = 1.9 * math.sin(angle)
        z = 1.9 * math.cos(angle)
        shaft = placed(_rod_along_y(), (x, 0, z), (0.11, 0.9, 0.11), _STONE)
        base = placed(cube(), (x, 0.05, z), (0.32, 0.1, 0.32), _STONE)
        top = placed(cube(), (x, 0.9, z), (0.32, 0.1, 0.32), _STONE)
        parts += [shaft, base, top]
    return join(*parts)


def _door_leaf(x: float, z: float, colour: Rgba) -> Shape:
    """Return a framed panel from the spindle to (x, z), which must be on the x axis or the z axis."""
    size_x = max(abs(x), PANEL_THICKNESS)
    size_z = max(abs(z), PANEL_THICKNESS)
    panel = placed(cube(), (x / 2, DOOR_HEIGHT / 2, z / 2), (size_x, DOOR_HEIGHT, size_z), colour)
    post = placed(cube(), (x, DOOR_HEIGHT / 2, z), (0.06, DOOR_HEIGHT + 0.05, 0.06), SLATE)
    rails = [
        placed(cube(), (x / 2, height, z / 2), (size_x + 0.03, 0.05, size_z + 0.03), SLATE)
        for height in (0.03, 0.45 * DOOR_HEIGHT, DOOR_HEIGHT)
    ]
    return join(panel, post, *rails)


def _rod_along_y() -> Shape:
    return _cycle_axes(rod())


def _cycle_axes(shape: Shape) -> Shape:
    """Rotate a shape so that z becomes y, y becomes x, and x becomes z."""
    return Shape(shape.positions[:, (1, 2, 0)], shape.normals[:, (1, 2, 0)], shape.colours, shape.triangles)
