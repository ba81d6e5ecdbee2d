"""What makes the place lived in and left: plants, rubble, pots, banners and fire."""

from __future__ import annotations

import math

import numpy as np

from tools.temple.finishes import BRASS, BRONZE, CLOTH, GLOW, LEAF, PAINT, STONE, TERRACOTTA, Finish
from tools.temple.shapes import Span, block, grid_triangles, lathe, polygon, tube
from tools.temple.site import Point, Site

FIRELIGHT = (1.0, 0.58, 0.24)
GREENS = [LEAF.tinted(code) for code in ("4c9238", "6aa83a", "38803e", "86b440")]
BLOSSOM = LEAF.tinted("fff0d0")
UPWARD = (0.0, 1.0, 0.0)


def frond(site: Site, finish: Finish, length: float, width: float, lift: float, droop: float, leaflets: int) -> None:
    """Pairs of pointed leaflets on a rib that leaves along +Z, `lift` radians up, and curves down by `droop`."""
    along = (np.arange(leaflets) + 0.5) / leaflets
    slopes = lift - droop * along
    strides = np.column_stack([np.zeros(leaflets), np.sin(slopes), np.cos(slopes)]) * length / leaflets
    rib = np.vstack([np.zeros(3), np.cumsum(strides, axis=0)])
    spread = width * np.sin(math.pi * (0.12 + 0.8 * along))[:, None]
    tips = [rib[1:] + strides * 0.45 + spread * (side, -0.4, 0.0) for side in (-1, 1)]
    index = np.arange(leaflets)
    left = np.column_stack([index, index + leaflets + 1, index + 1])
    right = np.column_stack([index, index + 1, index + 2 * leaflets + 1])
    shades = np.concatenate([np.linspace(0.45, 0.95, leaflets + 1), 0.9 + 0.5 * along, 0.9 + 0.5 * along])[:, None]
    site.add(finish, np.vstack([rib, *tips]), np.vstack([left, right]), UPWARD, None, shades)


def fern(site: Site, base: Point, size: float = 1.0) -> None:
    dice = site.dice(base)
    for index in range(6):
        with site.at(*base, yaw=index * 137.5 + dice.uniform(0, 40)):
            frond(
                site, GREENS[dice.integers(4)], size * dice.uniform(0.9, 1.3), size * 0.23, 0.85 + index * 0.11, 1.4, 4
            )


def palm(site: Site, base: Point, height: float, lean_yaw: float = 0.0, solid: bool = True) -> None:
    dice = site.dice(base)
    up = np.linspace(0.0, 1.0, 8)
    spine = np.column_stack([0.2 * height * up**1.8, height * up, np.zeros(8)])
    with site.at(*base, yaw=lean_yaw):
        bark = PAINT.tinted("9c7852")._replace(solid=solid)
        tube(site, bark, spine, 0.13 + 0.13 * (1 - up) ** 3, 5, np.tile([0.7, 1.1], 4))
        for index in range(12):
            with site.at(spine[-1, 0], height, 0, yaw=index * 137.5):
                frond(site, GREENS[dice.integers(4)], dice.uniform(2.3, 3.0), 0.5, index * 0.105 - 0.05, 1.45, 7)


def vines(site: Site, xs: Span, top: float, length: float, z: float = 0.12, flowering: bool = False) -> None:
    """A curtain of leaves on a face that looks toward +Z, longest in the middle."""
    dice = site.dice((xs[0], top, z))
    strands = max(2, round((xs[1] - xs[0]) / 0.33))
    for strand, x in enumerate(np.linspace(*xs, strands).tolist()):
        drop = length * dice.uniform(0.45, 1.0) * math.sin(math.pi * (strand + 0.8) / (strands + 0.6))
        for down in np.arange(0.0, drop, 0.2).tolist():
            size = 0.25 * (1.15 - 0.6 * down / drop)
            finish = BLOSSOM if flowering and dice.random() < 0.4 else GREENS[dice.integers(4)]
            with site.at(
                x + dice.uniform(-0.1, 0.1), top - down, z + dice.uniform(0, 0.08), roll=dice.uniform(-50, 50)
            ):
                leaf = [(-size * 0.75, size * 0.4, 0), (0, -size, 0.1), (size * 0.75, size * 0.4, 0.02)]
                site.add(finish, leaf, [(0, 1, 2)], (0.0, 0.7, 0.7), None, [[0.7], [1.25], [0.85]])


def lilies(site: Site, centre: Point, spread: float, count: int = 6) -> None:
    dice = site.dice(centre)
    for index in range(count):
        with site.at(centre[0], centre[1] + 0.02 + 0.004 * index, centre[2], yaw=index * 137.5):
            out, radius = spread * math.sqrt((index + 0.5) / count), dice.uniform(0.2, 0.36)
            rim = [(radius * math.sin(a), 0.0, out + radius * math.cos(a)) for a in np.linspace(0.3, 6.0, 6)]
            polygon(site, GREENS[dice.integers(4)], [(0.0, 0.0, out), *rim])
            if index % 3 == 0:
                with site.at(0, 0, out):
                    lathe(site, BLOSSOM, [(0.17, 0.15), (0.0, 0.02)], 8, flutes=0.5)


def rubble(site: Site, base: Point, size: float = 0.7, finish: Finish = STONE) -> None:
    """A fallen stone and two chips of it, with a fern rooted among them."""
    dice = site.dice(base)
    with site.at(*base, yaw=dice.uniform(0, 360)):
        with site.at(0, -0.1, 0, roll=dice.uniform(-9, 9)):
            block(site, finish.shaded(0.85), (0, 0, 0), (size * 1.4, size * 0.75, size), size * 0.12, 0.92)
        for x, z in ((1.1, 0.3), (0.4, -0.95)):
            with site.at(x * size, 0, z * size, yaw=dice.uniform(0, 90)):
                lathe(site, finish.shaded(0.75), [(size * 0.34, 0), (size * 0.26, size * 0.24), (0, size * 0.3)], 5)
        fern(site, (-0.5 * size, 0, 0.7 * size), size * 1.2)


def urn(site: Site, base: Point, size: float = 1.0, planted: bool = True) -> None:
    with site.at(*base):
        curve = [(0.22, 0.0), (0.42, 0.4), (0.38, 0.64), (0.26, 0.76), (0.34, 0.88), (0.0, 0.82)]
        lathe(site, TERRACOTTA, [(r * size, y * size) for r, y in curve], 7, smooth=True)
        if planted:
            fern(site, (0, 0.82 * size, 0), 0.85 * size)


def banner(site: Site, top: Point, length: float, finish: Finish = CLOTH, width: float = 1.1) -> None:
    """Swallow-tailed cloth with a gold lozenge, hanging before a face that looks toward +Z."""
    with site.at(*top):
        down, across = np.meshgrid(np.linspace(1, 0, 4), np.linspace(-0.5, 0.5, 5), indexing="ij")
        ripple = np.sin(across * 8 + down * 3) * down
        points = np.dstack([across * width, -down * (length - (0.5 - np.abs(across)) * width), 0.1 + 0.05 * ripple])
        normals = np.dstack([-0.5 * ripple, np.full_like(down, 0.2), np.ones_like(down)])
        site.add(finish, points.reshape(-1, 3), grid_triangles(4, 5), normals.reshape(-1, 3))
        gold, middle, size = finish._replace(colour=BRASS.colour), -length * 0.36, width * 0.3
        polygon(
            site,
            gold,
            [
                (-size, middle, 0.16),
                (0, middle - 1.6 * size, 0.16),
                (size, middle, 0.16),
                (0, middle + 1.6 * size, 0.16),
            ],
        )
        ends = np.array([-0.66, -0.6, 0.6, 0.66]) * width
        tube(site, BRASS.loose, [(x, 0, 0.08) for x in ends], [0, 0.06, 0.06, 0])


def stars(site: Site, xs: Span, ys: Span, spacing: float, size: float = 0.14) -> None:
    """Gold stars scattered over a face that looks toward +Z."""
    dice = site.dice((xs[0], ys[0], 0))
    for x in np.arange(xs[0] + spacing / 2, xs[1], spacing).tolist():
        for y in np.arange(ys[0] + spacing / 2, ys[1], spacing).tolist():
            across, up = dice.uniform(-0.3, 0.3, 2) * spacing
            long = size * dice.uniform(0.6, 1.4)
            for a, b in ((long, long / 4), (long / 4, long)):
                points = np.array([(-a, 0, 0), (0, -b, 0), (a, 0, 0), (0, b, 0)])
                polygon(site, GLOW.loose, np.add(points, (x + across, y + up, 0.015)))


def torch(site: Site, position: Point, reach: float = 7.0) -> None:
    """On a face that looks toward +Z."""
    with site.at(*position):
        with site.at(0, -0.5, 0, pitch=24):
            lathe(site, BRONZE.loose, [(0.02, 0.0), (0.04, 0.36), (0.11, 0.5), (0.0, 0.46)], 4, smooth=True)
        site.mark("torch", (0, 0.05, 0.22))
        site.lamp((0, 0.1, 0.55), FIRELIGHT, 0.7 * reach, 2.0)


def brazier(site: Site, base: Point, reach: float = 8.0) -> None:
    with site.at(*base):
        lathe(site, STONE, [(0.42, 0.0), (0.26, 0.25), (0.2, 0.9)], 6)
        lathe(site, BRASS, [(0.16, 0.88), (0.42, 1.04), (0.5, 1.25)], 8, smooth=True)
        lathe(site, GLOW.tinted("ff8a30"), [(0.49, 1.23), (0.0, 1.28)], 8)
        site.mark("torch", (0, 1.42, 0))
        site.lamp((0, 1.8, 0), FIRELIGHT, reach, 1.5)
