"""Walls, arches, columns and stairs. A wall runs along X, with its face at z = 0 looking toward +Z."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tools.temple.finishes import BRASS, FLOOR, FRIEZE, HANDHOLD, RED_STONE, STONE, TEAL, TERRACOTTA, WALL, Finish
from tools.temple.shapes import CELL, Span, block, box, lathe, polygon, prism, quad
from tools.temple.site import Point, Site

LAKE_LEVEL = -1.0
FOOTING = -1.2  # where walls end, out of sight under the lake
RISER = STONE.shaded(0.62)


class Opening(NamedTuple):
    centre: float
    width: float
    top: float
    sill: float = 0.0
    arched: bool = True


def wall(
    site: Site,
    xs: Span,
    ys: Span,
    openings: Sequence[Opening] = (),
    finish: Finish = WALL,
    thickness: float = 1.0,
    cell: float = CELL,
) -> None:
    left, zs = xs[0], (-thickness, 0.0)
    for centre, width, top, sill, arched in sorted(openings):
        gap = centre - width / 2, centre + width / 2
        box(site, finish, (left, gap[0]), ys, zs, cell=cell)
        if sill > ys[0]:
            box(site, finish, gap, (ys[0], sill), zs, STONE, cell)
        if top < ys[1]:
            box(site, finish, gap, (top, ys[1]), zs, cell=cell)
        if arched:
            with site.at(centre, top - width / 2, 0):
                arch(site, width / 2, thickness, finish)
        left = gap[1]
    box(site, finish, (left, xs[1]), ys, zs, cell=cell)


def arch(site: Site, radius: float, thickness: float, spandrel: Finish | None = None, stones: int = 7) -> None:
    """A half circle of red and pale stones about the origin, and the wall that fills the corners over it."""
    angles = np.linspace(0.0, math.pi, stones + 1)
    for index, pair in enumerate(pairwise(angles.tolist())):
        key = index == stones // 2
        inner, outer, proud = radius - 0.05, radius + 0.3 + radius * (0.22 if key else 0.1), 0.16 if key else 0.09
        outline = [
            (r * math.cos(pair[end]), r * math.sin(pair[end]))
            for r, end in ((inner, 0), (outer, 0), (outer, 1), (inner, 1))
        ]
        prism(site, STONE if index % 2 == 0 else RED_STONE, outline, (-thickness - proud, proud))
    if spandrel:
        for side in (-radius, radius):
            for z in (0.0, -thickness):
                corner = [(side, radius * 0.5, z), (side, radius, z), (side * 0.5, radius, z)]
                polygon(site, spandrel, corner, (0, 0, -thickness / 2))


def band(site: Site, xs: Span, ys: Span, proud: float = 0.05) -> None:
    """A painted frieze, let into the face of a wall."""
    (x0, x1), (y0, y1) = xs, ys
    quad(site, FRIEZE.loose, [(x0, y0, proud), (x1, y0, proud), (x1, y1, proud), (x0, y1, proud)], cell=2.4)


def girdle(site: Site, xs: Span, ys: Span, zs: Span, proud: float = 0.03) -> None:
    """A frieze round all four faces of a box."""
    a, b = (xs[1] - xs[0]) / 2 + proud, (zs[1] - zs[0]) / 2 + proud
    for yaw, along, out in ((0, a, b), (90, b, a), (180, a, b), (270, b, a)):
        with site.at(sum(xs) / 2, 0, sum(zs) / 2, yaw):
            band(site, (-along, along), ys, out)


def cornice(site: Site, xs: Span, y: float, thickness: float = 1.0, finish: Finish = STONE) -> None:
    """A flared cap, 0.45 m high, in lengths that have settled unevenly."""
    dice = site.dice((xs[0], y, 0))
    for start, end in pairwise(np.linspace(*xs, max(2, round((xs[1] - xs[0]) / 3.1) + 1)).tolist()):
        flare, high = dice.uniform(0.2, 0.3), y + dice.uniform(0.38, 0.48)
        side = [(0.06, y), (flare, high - 0.17), (flare, high)]
        outline = side + [(-thickness - out, up) for out, up in reversed(side)]
        with site.at(0, 0, 0, yaw=-90):
            prism(site, finish.shaded(dice.uniform(0.82, 1.0)), outline, (-end, -start))


def crown(
    site: Site, xs: Span, y: float, zs: Span, finish: Finish = STONE, frieze: float = 0.9, cell: float = 5.0
) -> None:
    """A flat roof at height `y`, with a frieze and a flared cornice all round."""
    width, depth = xs[1] - xs[0], zs[1] - zs[0]
    girdle(site, xs, (y - frieze, y), zs, 0.05)
    with site.at(sum(xs) / 2, y, sum(zs) / 2):
        for yaw, along, out in ((0, width, depth), (90, depth, width), (180, width, depth), (270, depth, width)):
            with site.at(0, 0, 0, yaw):
                a, b = along / 2, out / 2
                for (p, low), (q, high) in pairwise([(0.0, 0.0), (0.12, 0.0), (0.42, 0.4), (0.42, 0.62)]):
                    edge = [(-a - p, low, b + p), (a + p, low, b + p), (a + q, high, b + q), (-a - q, high, b + q)]
                    quad(site, finish, edge, cell=4)
        a, b = width / 2 + 0.42, depth / 2 + 0.42
        quad(site, FLOOR, [(-a, 0.62, b), (a, 0.62, b), (a, 0.62, -b), (-a, 0.62, -b)], cell)
        quad(
            site,
            finish,
            [(-a + 0.42, 0, -b + 0.42), (a - 0.42, 0, -b + 0.42), (a - 0.42, 0, b - 0.42), (-a + 0.42, 0, b - 0.42)],
            cell=3,
        )


def column(
    site: Site, base: Point, height: float, radius: float = 0.38, finish: Finish = STONE, broken: bool = False
) -> None:
    """Fluted, with a painted lotus capital unless it is `broken`."""
    with site.at(*base):
        box(site, finish, (-1.35 * radius, 1.35 * radius), (0, 0.22), (-1.35 * radius, 1.35 * radius))
        lathe(site, RED_STONE, [(radius * 1.3, 0.22), (radius * 0.9, 0.55)], 8, smooth=True)
        neck = height if broken else height - 0.9
        shaft = [(radius, 0.4), (radius * 0.86, neck)]
        lathe(site, finish, shaft, 20, flutes=0.1, smooth=True)
        if broken:
            lathe(site, finish.shaded(0.8), [(radius * 0.86, neck), (0.0, neck + 0.12)], 20, flutes=0.1)
            return
        lathe(
            site,
            BRASS,
            [(radius * 0.7, neck - 0.1), (radius * 1.05, neck + 0.14)],
            8,
            smooth=True,
        )
        bell = [(radius * 0.86, neck + 0.1), (radius * 1.05, neck + 0.45), (radius * 1.5, neck + 0.68)]
        lathe(site, TEAL, bell, 12, flutes=0.14, smooth=True)
        box(site, finish, (-1.5 * radius, 1.5 * radius), (height - 0.22, height), (-1.5 * radius, 1.5 * radius))


def stairs(site: Site, xs: Span, steps: int, rise: float = 0.2, tread: float = 0.45, sides: Finish = RISER) -> None:
    """Climbing from the origin toward +Z."""
    for step in range(steps):
        zs = step * tread, (step + 1) * tread
        box(site, sides, xs, (0, (step + 1) * rise), zs, STONE.shaded(0.92))


def handhold(site: Site, xs: Span, y: float) -> None:
    """Paint over the edge at height `y` of a face that looks toward +Z."""
    (x0, x1), proud = xs, 0.012
    top = y + proud
    side = HANDHOLD.shaded(0.7)
    quad(site, side, [(x0, y - 0.11, proud), (x1, y - 0.11, proud), (x1, top, proud), (x0, top, proud)], cell=9)
    quad(site, HANDHOLD, [(x0, top, proud), (x1, top, proud), (x1, top, -0.14), (x0, top, -0.14)], cell=9)


def parapet(site: Site, xs: Span, ends: bool = True) -> None:
    """A low wall between posts, centred on z = 0. Without `ends` it stops at the posts of other parapets."""
    posts = np.linspace(*xs, max(2, round((xs[1] - xs[0]) / 4.1) + 1)).tolist()
    xs = xs[0] + 0.25, xs[1] - 0.25
    box(site, WALL, xs, (0, 0.62), (-0.16, 0.16), cell=2.4)
    box(site, RED_STONE, xs, (0.62, 0.76), (-0.22, 0.22), cell=4)
    for x in posts if ends else posts[1:-1]:
        with site.at(x, 0, 0):
            lathe(site, STONE, [(0.43, 0.0), (0.39, 0.92), (0.0, 1.05)], 4, (45, 405))


def dome(site: Site, base: Point, radius: float) -> None:
    with site.at(*base):
        curve = [(1.0, 0.0), (1.02, 0.22), (0.9, 0.52), (0.64, 0.8), (0.3, 1.0), (0.04, 1.14)]
        lathe(
            site, TEAL, [(r * radius, y * radius) for r, y in curve], 20 if radius > 2 else 12, flutes=0.05, smooth=True
        )
        spike = [(0.05, 1.1), (0.11, 1.2), (0.03, 1.3), (0.0, 1.6)]
        lathe(site, BRASS, [(r * radius, y * radius) for r, y in spike], 4, smooth=True)


def obelisk(site: Site, base: Point, height: float) -> None:
    with site.at(*base):
        block(site, STONE, (0, 0, 0), (1.5, 0.7, 1.5), 0.1, 0.9)
        block(site, RED_STONE, (0, 0.7, 0), (1.0, height - 1.3, 1.0), 0.05, 0.62)
        lathe(site, TERRACOTTA, [(0.69, 1.3), (0.66, 1.7)], 4, (45, 405))
        lathe(site, BRASS, [(0.43, height - 0.65), (0.0, height)], 4, (45, 405))
