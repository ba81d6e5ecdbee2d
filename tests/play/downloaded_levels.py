"""Levels as they come from elsewhere: with no spawn, in any units, and with cut-out cards."""

import numpy as np

from benchmarks.shapes import box, floor, primitive_of
from game.formats.gltf.model import Material, Model, Node, Texture

DOWN, ACROSS = np.mgrid[:64, :64]
GREEN, STRAW, GREY = (60, 150, 40), (200, 170, 90), (130, 130, 130)
BLADES = np.abs(ACROSS % 8 - 4) < (DOWN - 8) / 20


def unmarked(*parts, nodes=()):
    return Model([Node("level", mesh=[primitive_of(*parts)]), *nodes])


def house(x, z, height=2.4, wide=8, deep=6):
    slabs = [box((0, y, 0), (wide, y + 0.2, deep)) for y in (-0.2, height)]
    sides = [box((at, 0, 0), (at + 0.2, height, deep)) for at in (0, wide - 0.2)]
    ends = [box((0, 0, at), (wide, height, at + 0.2)) for at in (0, deep - 0.2)]
    return np.concatenate(slabs + sides + ends) + np.array([x, 0, z])


def village(x, z):
    return np.concatenate(
        [box((x + a - 3, 0, z + b - 3), (x + a + 3, 5, z + b + 3)) for a in (-14, 0, 14) for b in (-14, 0, 14)]
    )


def yard():
    return np.concatenate([floor(12), box((-6, 0, 4), (-3, 3, 6)), box((2, 0, 5), (3, 0.8, 6))])


def card(
    there, colour, corners=((-1, 1.5, 3), (1, 1.5, 3), (1, 0, 3), (-1, 0, 3)), name="Plane", mode="MASK", **extras
):
    pixels = np.dstack([np.broadcast_to(colour, (*there.shape, 3)), there * 255]).astype(np.uint8)
    order = [0, 1, 2, 0, 2, 3]
    material = Material(texture=Texture(pixels), alpha_mode=mode, double_sided=True)
    primitive = primitive_of(np.array(corners, float)[order].reshape(2, 3, 3), material=material)
    primitive.uvs = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], np.float32)[order]
    return Node(name, mesh=[primitive], extras=extras)


def meadow():
    """A house off the origin, with a screen of grass across its room."""
    screen = card(BLADES, GREEN, ((20, 1.5, 13), (28, 1.5, 13), (28, 0, 13), (20, 0, 13)))
    return unmarked(house(20, 10), nodes=[screen])
