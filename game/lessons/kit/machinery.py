"""Things that turn, and somewhere to film: a revolving door, a T-handle and a courtyard."""

from __future__ import annotations

import math
from functools import cache

from game.lessons.kit.models import SLATE, WHITE
from game.lessons.kit.shapes import TINTED, ball, cube, join, placed, rod
from game.render.sketch import Rgba, Shape

DOOR_RADIUS, DOOR_HEIGHT = 0.85, 1.15
_STONE: Rgba = (0.72, 0.68, 0.60, 0.0)


def _upright(shape: Shape) -> Shape:
    """Stands a shape that lies along z up along y."""
    return Shape(shape.positions[:, (1, 2, 0)], shape.normals[:, (1, 2, 0)], shape.colours, shape.triangles)


@cache
def revolving_door() -> Shape:
    """Four leaves about +Y, standing on y = 0. The one along +Z is painted."""
    parts = [placed(_upright(rod()), scale=(0.06, DOOR_HEIGHT + 0.1, 0.06), colour=SLATE)]
    for x, z in ((0, 1), (1, 0), (0, -1), (-1, 0)):
        out, across = (x * DOOR_RADIUS, z * DOOR_RADIUS), (abs(x) * DOOR_RADIUS, abs(z) * DOOR_RADIUS)
        middle = out[0] / 2, DOOR_HEIGHT / 2, out[1] / 2
        panel = across[0] or 0.03, DOOR_HEIGHT, across[1] or 0.03
        parts.append(placed(cube(), middle, panel, TINTED if z == 1 else WHITE))
        parts.append(placed(cube(), (out[0], middle[1], out[1]), (0.06, DOOR_HEIGHT + 0.05, 0.06), SLATE))
        for height in (0.03, 0.45 * DOOR_HEIGHT, DOOR_HEIGHT):
            parts.append(
                placed(cube(), (middle[0], height, middle[2]), (panel[0] + 0.03, 0.05, panel[2] + 0.03), SLATE)
            )
    return join(*parts)


@cache
def t_handle() -> Shape:
    """Its bar lies along x and its painted stem along +Y. The origin is its centre of mass."""
    lying = _upright(_upright(rod()))
    return join(
        placed(lying, (-0.95, -0.2, 0), (1.9, 0.13, 0.13), WHITE),
        placed(ball(), (0.95, -0.2, 0), 0.17, SLATE),
        placed(ball(), (-0.95, -0.2, 0), 0.17, WHITE),
        placed(_upright(rod()), (0, -0.2, 0), (0.13, 1.05, 0.13)),
        placed(ball(), (0, 0.85, 0), 0.17),
    )


@cache
def courtyard() -> Shape:
    """Six low pillars round the origin, whose uprights show up a tilted camera."""
    parts = []
    for index in range(6):
        x, z = 1.9 * math.sin(index * math.tau / 6), 1.9 * math.cos(index * math.tau / 6)
        parts.append(placed(_upright(rod()), (x, 0, z), (0.11, 0.9, 0.11), _STONE))
        parts += [placed(cube(), (x, y, z), (0.32, 0.1, 0.32), _STONE) for y in (0.05, 0.9)]
    return join(*parts)
