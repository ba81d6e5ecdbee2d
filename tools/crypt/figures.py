"""Flat figures for murals and signs. Each is centred on the origin, and looks toward +Z.

Angles are in degrees, anticlockwise from +X.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.formats.gltf.model import Floats
from tools.temple.finishes import Finish
from tools.temple.shapes import Span, loft, polygon
from tools.temple.site import Site

BEHIND = (0.0, 0.0, -10.0)


def circle(radius: float, sides: int, degrees: Span = (0, 360)) -> Floats:
    """Return the (sides + 1, 3) points of an arc."""
    angles = np.radians(np.linspace(*degrees, sides + 1))
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.zeros(sides + 1)])


def shape(site: Site, finish: Finish, corners: Sequence[Span], z: float = 0.0) -> None:
    """A convex polygon, whose corners may be listed in either direction."""
    polygon(site, finish, [(x, y, z) for x, y in corners], BEHIND)


def disc(site: Site, finish: Finish, radius: float, sides: int = 12) -> None:
    """A filled circle."""
    polygon(site, finish, circle(radius, sides)[:-1])


def ring(site: Site, finish: Finish, radius: float, width: float, sides: int = 24, degrees: Span = (0, 360)) -> None:
    """A circular band, or a part of one."""
    low, high = sorted(degrees)
    loft(site, finish, [circle(radius + offset, sides, (low, high)) for offset in (width / 2, -width / 2)])


def line(site: Site, finish: Finish, start: Span, end: Span, width: float, z: float = 0.0) -> None:
    """A straight stroke with square ends."""
    length = math.dist(start, end)
    with site.at(*start, z, roll=math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))):
        shape(site, finish, [(0, -width / 2), (length, -width / 2), (length, width / 2), (0, width / 2)])


def arrow_round(site: Site, finish: Finish, radius: float, width: float, degrees: Span, sides: int = 20) -> None:
    """An arrow along a circle, from the first angle to the second."""
    start, end = degrees
    way = math.copysign(1.0, end - start)
    head_length = 2.2 * width
    neck = end - way * math.degrees(head_length / radius)
    ring(site, finish, radius, width, sides, (start, neck))
    with site.at(0, 0, 0, roll=neck):
        shape(site, finish, [(radius - 1.3 * width, 0), (radius + 1.3 * width, 0), (radius, way * head_length)])


def rays(site: Site, finish: Finish, radii: Span, count: int, width: float, degrees: Span = (0, 360)) -> None:
    """Pointed rays between two radii, each of which is `width` across at its base."""
    inner, outer = radii
    start, end = degrees
    for ray in range(count):
        with site.at(0, 0, 0, roll=start + (end - start) * (ray + 0.5) / count):
            shape(site, finish, [(inner, -width / 2), (outer, 0), (inner, width / 2)])


def sun(site: Site, finish: Finish, radius: float) -> None:
    """A disc with twelve rays, which end at `radius`."""
    disc(site, finish, radius * 0.5, 16)
    rays(site, finish, (radius * 0.6, radius), 12, radius * 0.22)
