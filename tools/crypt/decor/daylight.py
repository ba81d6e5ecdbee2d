"""Shafts of daylight, and the pools that they make on the floor.

The ceilings cast no shadow. Instead one roof, high above the whole Crypt, shades everything except where it has an
opening. So a pool has a sharp edge, and whatever enters it is lit and casts a shadow.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from tools.crypt.palette import PALE_LIGHT, ROOF, SHAFT, TO_SUN, WHITE
from tools.temple.shapes import loft, polygon, sheet
from tools.temple.site import Point, Site

SIDES = 16  # of an opening. A multiple of 8, so that a corner of it points at each corner of the square around it
ROOF_MARGIN = 5.0  # metres by which the roof overhangs what it shades
OVERLAP = 0.05  # metres between the roof's sheets, so that no light leaks through their joins
WIDEST_SHAFT = 1.3  # metres of radius. A wider one would veil the room


class Skylight(NamedTuple):
    """A hole in the ceiling, described by the pool of light under it."""

    pool: Point  # its centre
    radius: float


class Opening(NamedTuple):
    """A skylight whose pool is in world space."""

    pool: Floats
    radius: float


def light_shaft(site: Site, skylight: Skylight, ceiling: float, colour: str) -> Opening:
    """Build the bright hole in the ceiling, the shaft of light under it, and the light that its pool reflects."""
    pool, radius = skylight
    to_sun = site.local_direction(TO_SUN)
    rise = to_sun * (ceiling - 0.03 - pool[1]) / to_sun[1]
    outline = _unit_circle()
    top_radius = min(0.4 * radius, 0.8)
    foot_radius = min(0.7 * radius, WIDEST_SHAFT)
    polygon(site, WHITE, (pool + rise + outline * top_radius)[:0:-1])

    heights = (0.15, 0.55, 1.0)  # as fractions of the way up
    rows = [pool + rise * up + outline * (foot_radius + (top_radius - foot_radius) * up) for up in heights]
    streaks = site.dice(pool).uniform(0.5, 1.0, SIDES + 1)
    streaks[1::2] *= 0.55
    streaks[-1] = streaks[0]
    red, green, blue = ((1.0 + part) / 2 for part in SHAFT.tinted(colour).colour)  # halfway to white
    loft(site, SHAFT._replace(colour=(red, green, blue)), rows, alphas=np.outer((0.0, 0.22, 0.62), streaks))

    site.lamp((pool[0], pool[1] + 1.6, pool[2]), PALE_LIGHT, radius + 4.0, 0.4)
    return Opening(site.world(pool), radius)


def build_roof(site: Site, openings: Sequence[Opening], points: Floats) -> None:
    """Shade all of the (n, 3) `points`. The squares around the openings must not overlap.

    The roof is no larger than it must be. In too wide a level the renderer cannot find the triangles that are wholly in
    shade, and so reads the shadow map for every pixel.
    """
    y = points[:, 1].max() + 1.0
    point_xs, _, point_zs = (points + np.outer(y - points[:, 1], TO_SUN) / TO_SUN[1]).T  # where they are shaded from
    squares = []  # (west, east, south, north)
    for pool, radius in openings:
        centre = pool + np.multiply(TO_SUN, (y - pool[1]) / TO_SUN[1])
        directions = _unit_circle()
        half = radius + 2 * OVERLAP
        square = directions / np.abs(directions).max(axis=1, keepdims=True) * half
        loft(site, ROOF, [centre + square, centre + directions * radius])
        squares.append((centre[0] - half, centre[0] + half, centre[2] - half, centre[2] + half))

    # The rest is filled with strips that run along X, and stop at each square.
    edges = sorted(
        [point_zs.min() - ROOF_MARGIN, point_zs.max() + ROOF_MARGIN, *(z for square in squares for z in square[2:])]
    )
    for south, north in pairwise(edges):
        crossed = sorted(square[:2] for square in squares if square[2] < (south + north) / 2 < square[3])
        shaded = point_xs[(point_zs > south - ROOF_MARGIN) & (point_zs < north + ROOF_MARGIN)]
        xs = [shaded.min() - ROOF_MARGIN, *(x for span in crossed for x in span), shaded.max() + ROOF_MARGIN]
        for west, east in zip(xs[::2], xs[1::2], strict=True):
            sheet(site, ROOF, (west - OVERLAP, east + OVERLAP), y, (south - OVERLAP, north + OVERLAP), cell=1000)


def _unit_circle() -> Floats:
    """A level circle that is anticlockwise from above, and ends by repeating its first point."""
    angles = np.linspace(0.0, 2 * np.pi, SIDES + 1)
    return np.column_stack([np.sin(angles), np.zeros(SIDES + 1), np.cos(angles)])
