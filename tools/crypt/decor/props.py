"""Tombs, statues, rubble and stonework. Nothing here is solid, so it is flat, out of reach or inside an alcove.

Whatever stands against a wall has its origin at the foot of that wall, which looks toward +Z.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from game.formats.gltf.model import Floats
from tools.crypt.kit import Size
from tools.crypt.palette import DARK_STONE, GLOW, INLAY, STONE, WALL
from tools.temple.finishes import Colour, Finish
from tools.temple.shapes import Span, grid_triangles, lathe, loft, polygon, sheet
from tools.temple.site import Point, Site

CARVED = STONE.loose
DARK = DARK_STONE.loose
FIRELIGHT = (1.0, 0.6, 0.28)
ALCOVE_DEPTH = 0.85  # metres. Walls are 1 m thick
RELIEF = 0.1  # metres that stonework stands out from a wall. The camera never comes this close

Contents = Callable[[Site], None]


@contextmanager
def on_side_wall(site: Site, size: Size, side: int, z: float, y: float = 0.0) -> Iterator[None]:
    """Work on the wall at +X if `side` is 1, or at -X if it is -1."""
    with site.at(side * size.width / 2, y, z, yaw=-90 * side):
        yield


@contextmanager
def on_far_wall(site: Site, z: float, x: float = 0.0, y: float = 0.0) -> Iterator[None]:
    """Work on a wall that faces the entrance. Its +X is to the right of whoever looks at it."""
    with site.at(0, y, z, yaw=180), site.at(x, 0, 0):
        yield


def arch(half_width: float, spring: float, apex: float, z: float = 0.0, steps: int = 3) -> Floats:
    """Return the points of a pointed arch, from left to right. It leaves the vertical at the height `spring`."""
    angles = np.linspace(0.0, np.pi / 3, steps + 1)  # each half is an arc about the other half's foot
    xs = half_width * (2 * np.cos(angles) - 1)
    ys = spring + (apex - spring) * np.sin(angles) / np.sin(np.pi / 3)
    right = np.column_stack([xs, ys, np.full(steps + 1, z)])
    return np.vstack([right * (-1, 1, 1), right[-2::-1]])


def alcove(site: Site, width: float, ys: Span, glow: Colour, contents: Contents) -> None:
    """An arched recess with a glowing back. `contents` builds what stands on the middle of its sill."""
    half = width / 2
    sill, apex = ys
    spring = apex - min(0.7 * width, 0.6 * (apex - sill))

    def outline(margin: float, z: float) -> Floats:
        curve = arch(half + margin, spring, apex + 1.3 * margin, z)
        return np.vstack([(-half - margin, sill, z), curve, (half + margin, sill, z)])

    site.cut((-half, half), ys)
    opening = outline(0.0, 0.0)
    polygon(site, WALL.loose, [(-half, apex, 0), *opening[1:5]])
    polygon(site, WALL.loose, [(half, apex, 0), *opening[4:8]])
    loft(site, CARVED, [outline(0.0, -ALCOVE_DEPTH), outline(0.0, RELIEF), outline(0.24, 0.01)])

    back = outline(0.0, -ALCOVE_DEPTH)[::-1]
    brightness = np.interp(back[:, 1:2], (sill, spring, apex), (1.0, 0.3, 0.05))
    fan = [(0, corner, corner + 1) for corner in range(1, len(back) - 1)]
    site.add(INLAY, back, fan, (0, 0, 1), None, brightness)

    ledge = [(0.0, sill - 0.3), (RELIEF + 0.02, sill), (-ALCOVE_DEPTH, sill)]
    loft(site, CARVED, [[(x, y, z) for x in (-half - 0.3, half + 0.3)] for z, y in ledge])
    with site.at(0, sill, -ALCOVE_DEPTH / 2):
        contents(site)
    site.lamp((0, sill + 1.0, 0.8), glow, 3.9, 1.3)


def guardian(site: Site, height: float = 2.4) -> None:
    """A hooded statue that holds a light. A tall one is flattened to fit its alcove."""
    scale = (height, height, 2.4)
    robe = [(0.2, 0.0), (0.14, 0.45), (0.185, 0.72), (0.06, 0.81), (0.095, 0.89), (0.0, 1.02)]  # (radius, height)
    angles = np.radians([-100, -50, 0, 50, 100])
    section = np.column_stack([np.sin(angles), np.zeros(len(angles)), np.cos(angles)])
    loft(site, DARK, [(section * radius + (0, y, 0)) * scale for radius, y in robe])
    diamond = np.array([(0, -1, 0), (0.65, 0, 0), (0, 1, 0), (-0.65, 0, 0)])
    polygon(site, GLOW.shaded(0.0), (diamond * 0.06 + (0, 0.875, 0.1)) * scale)  # the face, in shadow
    polygon(site, INLAY, (diamond * 0.05 + (0, 0.57, 0.2)) * scale)
    for side in (-1, 1):
        sleeve = np.array([(0.18, 0.68, 0.08), (0.17, 0.42, 0.12), (0.02, 0.51, 0.19)]) * (side, 1, 1) * scale
        polygon(site, CARVED, sleeve, away_from=(0, 0.5 * height, -1))


def sarcophagus(site: Site) -> None:
    """A stone chest, 2.1 m long, with a figure lying on its lid."""
    plan = np.array([(-1, 0, -1), (-1, 0, 1), (1, 0, 1), (1, 0, -1)])
    for half_lengths, ys, finish in (((0.92, 1.0), (0.0, 0.5), DARK), ((1.08, 1.04), (0.5, 0.64), CARVED)):
        rows = [plan * (half, 0, half - 0.66) + (0, y, 0) for half, y in zip(half_lengths, ys, strict=True)]
        loft(site, finish, rows)
    sheet(site, CARVED, (-1.04, 1.04), 0.64, (-0.38, 0.38), cell=9)
    figure = [(-0.95, 0.0), (-0.88, 0.24), (-0.7, 0.26), (-0.6, 0.12), (-0.3, 0.33), (0.7, 0.12), (0.84, 0.3), (0.9, 0)]
    section = ((0.0, 0.24), (1.0, 0.0), (0.0, -0.24))
    loft(site, CARVED, [[(x, 0.64 + up * height, z) for x, height in figure] for up, z in section])
    for x in (-0.55, 0.0, 0.55):
        polygon(site, INLAY, [(x, 0.13, 0.35), (x + 0.08, 0.26, 0.35), (x, 0.39, 0.35), (x - 0.08, 0.26, 0.35)])


def tomb(site: Site, glow: Colour) -> None:
    """A sarcophagus in a wide alcove."""
    alcove(site, 2.7, (0.6, 3.0), glow, sarcophagus)


def shrine(site: Site, glow: Colour) -> None:
    """A statue in a tall alcove."""
    alcove(site, 1.6, (0.6, 3.7), glow, guardian)


def wall_torch(site: Site, y: float = 2.5, reach: float = 5.5) -> None:
    """A torch at the height `y`, whose light fades out at `reach` metres."""
    with site.at(0, y - 0.5, RELIEF, pitch=22):
        lathe(site, DARK, [(0.02, 0.0), (0.13, 0.52)], 4, smooth=True)
    site.mark("torch", (0, y, RELIEF + 0.2))
    site.lamp((0, y, 0.9), FIRELIGHT, reach, 2.6)


def rib(site: Site, size: Size, z: float, foot: float = 0.0, rise: float = 2.4) -> None:
    """An arch across the whole place, which rises to the ceiling from a pilaster on each side wall."""
    half = size.width / 2
    spring = size.height - rise

    def curve(inset: float, along: float) -> Floats:
        points = arch(half - inset, spring, size.height - 0.3 - 3 * inset, z + along, steps=4)
        left = [(inset - half, y, z + along) for y in np.linspace(foot, spring, 4)[:-1]]
        return np.vstack([left, points, np.multiply(left[::-1], (-1, 1, 1))])

    def against_walls(along: float) -> Floats:
        points = curve(0.0, along)
        points[4:-4, 1] = size.height
        points[[4, -5], 0] = -half, half
        return points

    loft(site, CARVED, [curve(RELIEF, -0.3), curve(RELIEF, 0.3)])
    loft(site, DARK, [curve(RELIEF, 0.3), against_walls(0.3)])
    loft(site, DARK, [against_walls(-0.3), curve(RELIEF, -0.3)])


def rubble(site: Site, centre: Point, spread: float = 1.0, count: int = 6, size: float = 0.42) -> None:
    """Fallen stones. The largest is in the middle, and is about `size` in radius and half as high."""
    dice = site.dice(centre)
    for index in range(count):
        radius = size * (1 - 0.7 * index / count)
        bearing = 137.5 * index + dice.uniform(0, 40)
        distance = spread * (index / count) ** 0.7
        with site.at(*centre, bearing), site.at(0, -0.2 * radius, distance, dice.uniform(0, 90), dice.uniform(-14, 14)):
            _stone(site, CARVED.shaded(dice.uniform(0.4, 0.9)), radius, dice.uniform(0.55, 0.9))


def _stone(site: Site, finish: Finish, radius: float, narrowness: float) -> None:
    plan = np.array([(-1, 0, 1), (1, 0, 1), (1, 0, -1), (-1, 0, -1), (-1, 0, 1)]) * (radius, 0, radius * narrowness)
    top = plan * 0.72 + (0, 0.8 * radius, 0)
    loft(site, finish.shaded(0.55), [plan, top])
    polygon(site, finish, top[:-1])


def grave_slab(site: Site, centre: Point, yaw: float = 0.0) -> None:
    """A gravestone that is level with the floor, with a ring and a staff on it."""
    with site.at(*centre, yaw):
        sheet(site, DARK.shaded(0.55), (-0.55, 0.55), 0.012, (-1.1, 1.1), cell=9)
        sheet(site, CARVED, (-0.04, 0.04), 0.024, (-0.85, 0.25), cell=9)
        with site.at(0, 0.024, 0.55):
            lathe(site, CARVED, [(0.34, 0), (0.24, 0)], 4)


def abyss_glow(site: Site, size: Size, glow: Colour, strength: float = 1.0) -> None:
    """Light that wells up from the bottom of a chasm, so that whatever stands in it is seen against it."""
    half = size.width / 2
    columns = round(size.width / 2.7) + 1
    rows = round(size.length / 2.7) + 1
    x, z = np.meshgrid(np.linspace(-half, half, columns), np.linspace(size.length, 0, rows))
    points = np.dstack([x, np.full_like(x, 0.3 - size.depth), z]).reshape(-1, 3)
    shades = strength * site.dice().uniform(0.45, 1.0, (len(points), 1)) ** 2
    site.add(INLAY, points, grid_triangles(rows, columns), (0, 1, 0), None, shades)
    for along in np.arange(1.0, size.length, 3.0).tolist():
        for across in np.linspace(1 - half, half - 1, round(size.width / 5) + 1).tolist():
            site.lamp((across, 1.0 - size.depth, along), glow, 7.0, 1.1 * strength)
