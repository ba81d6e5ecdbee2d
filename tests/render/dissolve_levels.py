"""Levels with one thing in the way. The explorer is at the origin, and the eye near (0, 2.7, -3.9)."""

from dataclasses import replace

import numpy as np
from playing import level, node

from benchmarks.shapes import box, column, primitive_of
from game.formats.gltf.model import Material, Node, Texture

RED = Material("red", (1.0, 0.0, 0.0, 1.0), unlit=True, double_sided=True)
SHADOWLESS = replace(RED, extras={"shadow": False})


def sheet(corner, across, up):
    a, b, c, d = (np.add(corner, np.dot(shares, (across, up))) for shares in ((0, 0), (1, 0), (1, 1), (0, 1)))
    return np.array([(a, b, c), (a, c, d)], dtype=float)


def panels(corner, across, up, counts=(24, 12)):
    """A single-sheet wall. Each panel overlaps the next and shares no corner with it."""
    places = (np.add(corner, np.dot(at, (across, up))) for at in np.ndindex(*counts))
    return np.concatenate([sheet(at, np.multiply(across, 1.04), np.multiply(up, 1.04)) for at in places])


def part(*shapes, material=RED, **extras):
    return Node("part", mesh=[primitive_of(*shapes, material=material)], extras=extras)


def card(corner, across, up, has_holes=True, mode="MASK"):
    pixels = np.full((8, 8, 4), 255, dtype=np.uint8)
    pixels[:3, :, 3] = 0 if has_holes else 255
    made = part(sheet(corner, across, up), material=Material("leaf", RED.colour, Texture(pixels), alpha_mode=mode))
    (primitive,) = made.mesh
    primitive.material.unlit = primitive.material.double_sided = True
    primitive.uvs = np.array([(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)], dtype=np.float32)
    return made


def machine(kind, shape, material=SHADOWLESS):
    made = node(kind, (0, 0, 0))
    made.mesh = [primitive_of(shape, material=material)]
    return made


WALL_BETWEEN = (-6, 0, -2), (0.5, 0, 0), (0, 0.5, 0)
AT_THE_LENS = (-0.25, 2.4, -3.65), (0.5, 0, 0), (0, 0.4, 0)
PARTS = {
    "nothing": [],
    "pole": [part(column(0, -2, 0.4))],
    "door": [machine("revolving_door", box((-2, 0, -1.1), (2, 5, -1)))],
    "masked card": [card(*AT_THE_LENS)],
    "blended card": [card(*AT_THE_LENS, mode="BLEND")],
    "loose leaf": [part(sheet(*AT_THE_LENS), solid=False)],
    "pole behind her": [part(column(0, 0.8, 0.4))],
    "wall beside": [part(panels((0.18, 0, -8), (0, 0, 0.5), (0, 0.5, 0)))],
    "ceiling": [part(panels((-6, 2.87, -5), (0.5, 0, 0), (0, 0, 0.5)))],
    "wall between": [part(panels(*WALL_BETWEEN))],
    "bridge": [machine("platform", box((-1, 0, -5), (1, 0.01, 5)))],
}
SCENES = {name: lambda nodes=nodes: level(nodes=nodes) for name, nodes in PARTS.items()}
