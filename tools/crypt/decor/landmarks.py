"""The picture that stands for each room's idea. Each is centred on the origin of a wall that looks toward +Z.

A room shows its picture large, and the corner before it shows the same picture small.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from tools.crypt.figures import arrow_round, circle, disc, line, rays, ring, shape, sun
from tools.crypt.palette import ABYSS, AMBER, BLUE, GLOW, GREEN, INLAY, RED, WHITE
from tools.temple.finishes import Finish
from tools.temple.shapes import loft, polygon
from tools.temple.site import Site

LAYER = 0.02  # metres between overlapping figures
STAINED_GLASS = [GLOW.tinted(code) for code in ("2c58e0", "f0f6ff", "58c8ff", "1c2c90")]


def roundel(site: Site, radius: float) -> None:
    """A dark disc with a bright rim, behind the origin."""
    with site.at(0, 0, -LAYER):
        disc(site, ABYSS, radius, 24)
    ring(site, INLAY.shaded(0.45), radius, radius * 0.05)


def drawn_die(site: Site, side: float, sun_face: int | None) -> None:
    """A die seen from one corner. Its top, left and right faces are 0, 1 and 2, and one of them may have the sun."""
    corners = circle(side, 6, (30, 390))[:-1]
    for face, shade in enumerate((0.8, 0.42, 0.2)):
        first = corners[2 * face]
        second = corners[(2 * face + 2) % 6]
        middle = (first + second) / 2
        has_sun = face == sun_face
        polygon(site, AMBER if has_sun else WHITE.shaded(shade), [(0, 0, 0), first, first + second, second])

        # A point (x, y) of the face, each from -1 to 1, is drawn at middle + (x, y) @ axes.
        axes = np.array([first / 2, second / 2, (0, 0, 0)])
        middle += (0, 0, LAYER)
        if has_sun:
            polygon(site, ABYSS, middle + circle(0.36, 8)[:-1] @ axes)
            for angle in range(0, 360, 45):
                base = circle(0.48, 1, (angle - 16, angle + 16))
                tip = circle(0.92, 1, (angle, angle))[0]
                polygon(site, ABYSS, middle + np.array([base[0], tip, base[1]]) @ axes)
            continue
        for along in np.linspace(-0.45, 0.45, 2 + face % 2):
            polygon(site, ABYSS, middle + np.add(circle(0.19, 6)[:-1], (along, -along, 0)) @ axes)


def sunrise(site: Site, radius: float) -> None:
    """The die's goal: a sun on top. It is a half disc of rays whose flat side is at the origin."""
    rays(site, INLAY.shaded(0.3), (radius * 0.5, radius * 0.85), 12, radius * 0.12, (7.5, 172.5))
    rays(site, INLAY.shaded(0.8), (radius * 0.5, radius), 13, radius * 0.07, (0, 180))
    polygon(site, INLAY, circle(radius * 0.44, 12, (0, 180)))


def twisted_band(site: Site, radius: float) -> None:
    """A waving ribbon with two full twists. It narrows where it is edge-on, and then shows its other side."""
    for piece in range(5):
        along = np.linspace(max(piece - 0.5, 0), min(piece + 0.5, 4), 7) / 4  # from 0 to 1 over the whole ribbon
        spine = radius * np.column_stack([1.8 * along - 0.9, 0.2 * np.sin(math.tau * along), np.zeros(len(along))])
        widths = 0.17 * radius * np.outer(np.abs(np.cos(2 * math.tau * along)), (0, 1, 0))
        loft(site, WHITE if piece % 2 else INLAY, [spine - widths, spine + widths], (0.4, 1.0))


def two_arcs(site: Site, radius: float) -> None:
    """The short way and the long way between two rotations, marked with the signs that choose them."""
    width = radius * 0.1
    arrow_round(site, INLAY, radius * 0.76, width, (126, 54), sides=6)
    arrow_round(site, AMBER, radius * 0.76, width, (138, 402))
    for angle in (48, 132):
        with site.at(0, 0, LAYER, roll=angle):
            line(site, WHITE, (0, 0), (radius * 0.94, 0), width * 0.4)
    arm = radius * 0.13
    line(site, INLAY, (-arm, radius * 0.44), (arm, radius * 0.44), width * 0.7)
    line(site, INLAY, (0, radius * 0.44 - arm), (0, radius * 0.44 + arm), width * 0.7)
    line(site, AMBER, (-1.5 * arm, -radius * 0.36), (1.5 * arm, -radius * 0.36), width)


def kaleidoscope(site: Site, radius: float) -> None:
    """A rose window: one wedge, reflected again and again in two mirrors that are 30° apart."""
    wedge = (
        [(0.04, 0.0), (0.36, 0.0), (0.24, 0.11)],
        [(0.28, 0.15), (0.4, 0.03), (0.62, 0.2), (0.53, 0.3)],
        [(0.45, 0.0), (0.95, 0.0), (0.68, 0.17)],
        [(0.58, 0.325), (0.69, 0.22), (0.93, 0.07), (0.82, 0.465)],
    )
    for angle in range(0, 360, 60):
        with site.at(0, 0, 0, roll=angle + 30):
            for mirrored in (1, -1):
                for pane, finish in zip(wedge, STAINED_GLASS, strict=True):
                    shape(site, finish, [(x * radius, mirrored * y * radius) for x, y in pane])


def globe(site: Site, radius: float) -> None:
    """Meridians, which all meet at the pole. There, as in gimbal lock, a change of longitude moves nothing."""
    size = radius * 0.86
    tilt = math.radians(38)
    to_wall = np.array([(1, 0, 0), (0, math.cos(tilt), math.sin(tilt)), (0, -math.sin(tilt), math.cos(tilt))])

    def draw(latitudes: ArrayLike, longitudes: ArrayLike, finish: Finish) -> None:
        latitude, longitude = np.radians(np.broadcast_arrays(latitudes, longitudes))
        points = np.column_stack(
            [np.cos(latitude) * np.sin(longitude), np.sin(latitude), np.cos(latitude) * np.cos(longitude)]
        )
        points = points @ to_wall
        spine = points[points[:, 2] > -0.1] * (size, size, 0)
        sideways = np.cross((0, 0, 1), np.gradient(spine, axis=0))
        sideways *= 0.013 * radius / np.linalg.norm(sideways, axis=1, keepdims=True)
        loft(site, finish, [spine - sideways, spine + sideways])

    for longitude in range(0, 360, 30):
        draw(np.linspace(-54, 90, 9), longitude, INLAY)
    for latitude in (-20, 15, 50):
        draw(latitude, np.linspace(-180, 180, 19), INLAY.shaded(0.4))
    ring(site, INLAY, size, 0.03 * radius)
    with site.at(0, size * math.cos(tilt), LAYER):
        sun(site, WHITE, radius * 0.2)


def turning_cube(site: Site, radius: float) -> None:
    """The turning room seen from one corner, with a face in the colour of each seal, inside a circular arrow."""
    corners = circle(0.52 * radius, 6, (30, 390))[:-1]
    for face, finish in enumerate((BLUE, GREEN, RED)):
        first = corners[2 * face]
        second = corners[(2 * face + 2) % 6]
        polygon(site, finish.shaded(0.7), [(0, 0, 0), first, first + second, second])
    arrow_round(site, WHITE, 0.76 * radius, 0.08 * radius, (240, -60))
