"""The face, the hair and the hat."""

from __future__ import annotations

import numpy as np

from game.maths.batch import Floats
from tools.explorer.colours import BLUSH, CREAM, GOLD, HAIR, HAT, INK, IRIS, LIPS, SCARF, SKIN, WHITE
from tools.explorer.mesh import Part, Ring, by_height, decal, ellipsoid, loft, ovals, ribbon, rigid, surface

HEAD = rigid("head")


def head_parts() -> list[Part]:
    skull = loft(
        [
            Ring(1.462, 0.0, 0.0, SKIN, 0.052),
            Ring(1.468, 0.034, 0.036, SKIN, 0.05),
            Ring(1.495, 0.07, 0.075, SKIN, 0.025),
            Ring(1.535, 0.091, 0.096, SKIN, 0.011),
            Ring(1.585, 0.098, 0.102, SKIN, 0.005),
            Ring(1.67, 0.092, 0.098, SKIN, 0.005),
        ],
        14,
        HEAD,
        squareness=0.1,
    )
    neck = [Ring(1.39, 0.044, 0.044, SKIN), Ring(1.51, 0.04, 0.042, SKIN)]
    return [skull, loft(neck, 6, by_height((1.4, "neck"), (1.5, "head"))), *_face(skull), *_hair(), *_hat()]


def _oval(x: float, y: float, half_width: float, half_height: float, sides: int = 8) -> Floats:
    angles = np.arange(sides) * 2 * np.pi / sides
    return np.column_stack([x + half_width * np.cos(angles), y + half_height * np.sin(angles)])


def _face(skull: Part) -> list[Part]:
    lash = [(0.021, 1.584), (0.031, 1.598), (0.048, 1.6), (0.07, 1.591), (0.06, 1.574), (0.04, 1.575)]
    brow = [(0.02, 1.611), (0.022, 1.618), (0.049, 1.624), (0.07, 1.613), (0.048, 1.616)]
    patches = []
    for x in (1.0, -1.0):
        patches += [
            (np.multiply(lash, (x, 1.0)), 0.0012, INK),
            (_oval(0.042 * x, 1.579, 0.02, 0.015), 0.002, WHITE),
            (_oval(0.04 * x, 1.58, 0.0115, 0.0145), 0.003, IRIS),
            (_oval(0.04 * x, 1.581, 0.0065, 0.009, 6), 0.0038, INK),
            (_oval(0.04 * x + 0.005, 1.587, 0.0035, 0.0035, 4), 0.0046, WHITE),
            (np.multiply(brow, (x, 1.0)), 0.002, HAIR),
            (_oval(0.056 * x, 1.543, 0.016, 0.009, 6), 0.0012, BLUSH),
        ]
    smile = [(-0.025, 1.52), (0.0, 1.5155), (0.027, 1.522), (0.014, 1.508), (0.0, 1.505), (-0.013, 1.508)]
    nose = [
        Ring(1.536, 0.0, 0.0, SKIN, 0.106),
        Ring(1.545, 0.015, 0.02, SKIN, 0.104),
        Ring(1.588, 0.005, 0.005, SKIN, 0.101),
    ]
    return [
        *(decal(skull, outline, lift, colour, HEAD) for outline, lift, colour in patches),
        decal(skull, smile, 0.002, LIPS, HEAD),
        loft(nose, 6, HEAD),
    ]


def _hair() -> list[Part]:
    """A bob with a jagged hem, which rises at the front into a fringe swept to one side."""
    rings = [
        Ring(1.53, 0.06, 0.06, HAIR, -0.01),
        Ring(1.5, 0.119, 0.12, HAIR, -0.008),
        Ring(1.57, 0.117, 0.122, HAIR, -0.004),
        Ring(1.675, 0.1, 0.11, HAIR, 0.004),
    ]
    grid = ovals(rings, 18, squareness=0.1)
    grid[1, ::2, 1] -= 0.02
    for column, height in {-3: 1.56, -2: 1.618, -1: 1.632, 0: 1.622, 1: 1.648, 2: 1.64, 3: 1.57}.items():
        grid[:3, column, 1] = height + 0.01, height, height + 0.015
    return [surface(grid, [HAIR], HEAD)]


def _hat() -> list[Part]:
    rings = [
        Ring(1.648, 0.09, 0.1, HAT),
        Ring(1.642, 0.18, 0.198, HAT),
        Ring(1.642, 0.18, 0.198, GOLD),
        Ring(1.651, 0.182, 0.2, HAT),
        Ring(1.651, 0.182, 0.2, HAT),
        Ring(1.662, 0.11, 0.121, CREAM),
        Ring(1.662, 0.11, 0.121, CREAM),
        Ring(1.692, 0.105, 0.116, HAT),
        Ring(1.734, 0.092, 0.103, HAT),
        Ring(1.75, 0.062, 0.075, HAT),
        Ring(1.745, 0.0, 0.0, HAT),
    ]
    grid = ovals(rings, 16)
    x, z = grid[..., 0], grid[..., 2]
    grid[..., 1] += 3.2 * np.maximum(np.abs(x) - 0.08, 0.0) ** 2 * np.where(x > 0.0, 1.7, 0.8) + 0.11 * z
    quill = [
        (0.108, 1.68, 0.03),
        (0.125, 1.715, -0.02),
        (0.135, 1.737, -0.08),
        (0.14, 1.745, -0.14),
        (0.14, 1.73, -0.2),
    ]
    return [
        surface(grid, [ring.colour for ring in rings], HEAD),
        ribbon(quill, (1.0, 0.6, 0.0), [0.004, 0.02, 0.028, 0.022, 0.003], 0.008, [CREAM, CREAM, CREAM, SCARF], HEAD),
        ellipsoid((0.108, 1.684, 0.028), (0.01, 0.016, 0.016), GOLD, HEAD),
    ]
