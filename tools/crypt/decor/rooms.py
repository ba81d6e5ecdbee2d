"""The looks of the six puzzle rooms, the way in and the heart."""

from __future__ import annotations

import math
from itertools import product

import numpy as np

from tools.crypt import die, gimbal, halls, mirrors, ribbons, turning
from tools.crypt.decor import landmarks
from tools.crypt.decor.daylight import Skylight
from tools.crypt.decor.looks import Look
from tools.crypt.decor.props import (
    abyss_glow,
    alcove,
    grave_slab,
    guardian,
    on_far_wall,
    on_side_wall,
    rib,
    rubble,
    shrine,
    tomb,
    wall_torch,
)
from tools.crypt.figures import arrow_round, disc, line, rays, ring, shape
from tools.crypt.kit import Size
from tools.crypt.palette import ABYSS, AMBER, BLUE, GREEN, INLAY, PALE_LIGHT, RED, WHITE
from tools.temple.finishes import Colour, linear
from tools.temple.shapes import lathe, loft, panel, polygon, sheet
from tools.temple.site import Point, Site

SIDES = (-1, 1)
PAINTED = 0.06  # metres from a wall to a picture on it
DIE_SKYLIGHTS = (Skylight((0.0, 0.0, 7.6), 3.4), Skylight((0.0, 0.0, 24.0), 4.0))  # one over each board


def _door_torches(site: Site, z: float, y: float = 0.0, x: float = 2.5) -> None:
    for side in SIDES:
        with on_far_wall(site, z, side * x, y):
            wall_torch(site)


def _way_in(site: Site, size: Size, glow: Colour) -> None:
    for side in SIDES:
        with on_side_wall(site, size, side, 11.0, y=-0.4):
            shrine(site, glow)
        with on_side_wall(site, size, side, 17.2, size.exit_height):
            tomb(site, glow)
        rubble(site, (side * 4.2, size.exit_height, 21.0))
    for z in (15.0, 19.5):
        rib(site, size, z, foot=size.exit_height, rise=1.8)
    _door_torches(site, size.length, size.exit_height)
    rubble(site, (-2.2, 0, 6.9), 1.0, size=0.26)
    site.lamp((0, 1.4, 11.5), PALE_LIGHT, 7.5, 1.6)  # over the stairs


def _die_room(site: Site, size: Size, glow: Colour) -> None:
    for wall, ((x, _, z), radius) in zip((die.PARTITION, size.length), DIE_SKYLIGHTS, strict=True):
        with on_far_wall(site, wall - PAINTED, y=4.15):
            landmarks.sunrise(site, 3.8)
        site.lamp((0, 5.0, wall - 1.5), glow, 8.0, 1.6)
        for side in SIDES:
            with on_far_wall(site, wall - PAINTED, side * 4.9, 2.7):
                _die_mural(site, is_second=wall == size.length, is_goal=side > 0)
            with on_side_wall(site, size, side, z + 2.0):
                tomb(site, glow)
            rubble(site, (side * 7.2, 0, wall - 3.0))
        with site.at(x, 0.008, z, pitch=-90):
            ring(site, INLAY.shaded(0.5), radius + 0.1, 0.1)
            rays(site, INLAY.shaded(0.3), (radius + 0.3, radius + 1.5), 24, 0.5)


def _die_mural(site: Site, is_second: bool, is_goal: bool) -> None:
    """The left mural shows the die as it begins, and the right one shows it as it must end."""
    panel(site, ABYSS, (-1.4, 1.4), (-1.6, 1.6), -0.02, cell=9)
    panel(site, INLAY.shaded(0.3), (-1.48, 1.48), (-1.68, 1.68), -0.04, cell=9)
    if is_goal:
        landmarks.drawn_die(site, 1.05, sun_face=0)
        for side in SIDES:  # the socket
            line(site, AMBER, (0, -1.35), (side * 1.2, -0.66), 0.12)
        return
    if is_second:  # its sun is underneath, and it must go round the board
        landmarks.drawn_die(site, 0.75, sun_face=None)
        rays(site, AMBER, (0.8, 1.45), 5, 0.2, (225, 315))
        arrow_round(site, WHITE, 1.12, 0.12, (215, -35))
        return
    landmarks.drawn_die(site, 1.05, sun_face=1)


def _ribbon_room(site: Site, size: Size, glow: Colour) -> None:
    low = size.exit_height
    for side in SIDES:
        for z in (8.0, 20.5):
            with on_side_wall(site, size, side, z):
                shrine(site, glow)
        with on_side_wall(site, size, side, 23.5):
            wall_torch(site, reach=8.0)
        rubble(site, (side * 7.4, 0, 12.6))
        rubble(site, (side * 7.2, low, 31.6), 1.3)
        grave_slab(site, (side * 4.4, 0, 8.6))
        _streamer(site, (side * 8.4, 5.4, 2.5), (side * 1.2, 8.4, 13.9), turns=2)
        _streamer(site, (side * 8.4, 5.6, 18.0), (side * 1.2, 8.5, 32.9), turns=2)
    with on_far_wall(site, ribbons.PARTITION - PAINTED, y=6.3):
        landmarks.twisted_band(site, 3.0)
    _door_torches(site, size.length, low, x=4.6)
    site.lamp((0, 2.6, ribbons.PARTITION - 2.5), PALE_LIGHT, 5.5, 1.0)
    for x in (-4.0, 4.0):
        site.lamp((x, 1.4, 27.5), PALE_LIGHT, 6.5, 1.0)  # over the stairs


def _streamer(site: Site, start: Point, end: Point, turns: int) -> None:
    """A long ribbon that sags between two points, and twists to show its pale back."""
    along = np.linspace(0.0, 1.0, 25)[:, None]
    spine = np.add(start, np.subtract(end, start) * along) - (0, 4.0, 0) * along * (1 - along)
    level = np.cross(np.subtract(end, start), (0, 1, 0))
    angles = math.tau * turns * along
    across = 0.42 * (np.cos(angles) * (0, 1, 0) + np.sin(angles) * level / np.linalg.norm(level))
    columns = np.stack([spine - across, spine + across], axis=1)
    shades = 0.25 + 0.3 * np.abs(np.cos(angles.ravel()))
    loft(site, INLAY, columns, shades)
    loft(site, WHITE.tinted("ffe0c8"), columns[:, ::-1], shades)


def _bridge_room(site: Site, size: Size, glow: Colour) -> None:
    abyss_glow(site, size, glow, 0.55)
    for side, bay in product(SIDES, (1, 3)):
        with on_side_wall(site, size, side, (bay + 0.5) * size.length / 5):
            alcove(site, 3.0, (0.5, 7.6), glow, lambda site: guardian(site, 5.2))
            site.lamp((0, 3.5, 2.0), PALE_LIGHT, 8.0, 1.0)
    for side in SIDES:
        with on_far_wall(site, size.length - PAINTED, side * 6.6, 5.2):
            landmarks.roundel(site, 3.5)
            landmarks.two_arcs(site, 3.5)
    for bay in range(1, 5):
        rib(site, size, bay * size.length / 5, foot=5.9, rise=4.0)
    _door_torches(site, size.length, size.exit_height, x=2.3)


def _mirror_room(site: Site, size: Size, glow: Colour) -> None:
    with on_far_wall(site, size.length - PAINTED, y=6.5):
        landmarks.roundel(site, 2.4)
        landmarks.kaleidoscope(site, 2.4)
    site.lamp((0, 5.0, size.length - 2.5), glow, 9.0, 1.5)
    for side in SIDES:
        with on_far_wall(site, size.length - PAINTED, side * 5.6):
            _crystals(site)
            site.lamp((0, 1.4, 0.6), glow, 5.0, 1.6)
        for z in (12.0, 18.5):
            with on_side_wall(site, size, side, z):
                alcove(site, 2.4, (0.5, 4.8), glow, _crystals)
    site.lamp((0, 2.5, mirrors.LEVERS - 1.0), PALE_LIGHT, 8.5, 1.3)
    site.lamp((0, 4.0, mirrors.HINGE), PALE_LIGHT, 10.0, 1.3)


def _crystals(site: Site) -> None:
    """A cluster that is its own mirror image."""
    for lean, x, height in ((0, 0.0, 3.1), (14, -0.25, 2.1), (-14, 0.25, 2.1), (28, -0.5, 1.2), (-28, 0.5, 1.2)):
        with site.at(x, 0, 0.1 - height * 0.03, roll=lean):
            for side, finish in ((-1, WHITE.shaded(0.9)), (1, INLAY.shaded(0.22))):
                facet = [(0, 0, 0.1), (side * 0.16, 0, 0), (side * 0.27, height * 0.8, 0), (0, height, 0.1)]
                polygon(site, finish, facet, away_from=(0, 0, -5))


def _gimbal_room(site: Site, size: Size, glow: Colour) -> None:
    with site.at(0, 0, gimbal.HUB):
        _meridians(site, size.height)
    for side in SIDES:
        with on_side_wall(site, size, side, gimbal.HUB):
            tomb(site, glow)
        with on_far_wall(site, size.length - PAINTED, side * 5.8, 2.6):
            landmarks.roundel(site, 1.7)
            landmarks.globe(site, 1.7)
            site.lamp((0, 0, 1.2), glow, 5.0, 1.0)
        rubble(site, (side * 7.6, 0, size.length - 1.2), 1.2)
    _door_torches(site, size.length, x=2.3)
    site.lamp((0, 3.2, gimbal.HUB), PALE_LIGHT, 11.0, 2.2)


def _meridians(site: Site, height: float) -> None:
    """A dome of lines over the dial, with its pole where the lamp hangs."""
    radius = gimbal.RIM + 2.4
    spring = height - 2.6
    latitudes = np.radians(np.linspace(0, 84, 6))
    profile = np.column_stack([radius * np.cos(latitudes), spring + 2.5 * np.sin(latitudes)])
    for yaw in range(15, 360, 30):
        with site.at(0, 0, 0, yaw):
            loft(site, INLAY, [[(0.06, y, z), (-0.06, y, z)] for z, y in profile], np.linspace(0.25, 1.0, 6))
    for across, y in profile[[0, 3]]:
        lathe(site, INLAY.shaded(0.4), [(across - 0.08, y + 0.06), (across, y - 0.06)], 24)


def _turning_room(site: Site, size: Size, glow: Colour) -> None:
    abyss_glow(site, size, glow, 0.45)
    for side in SIDES:
        for quarter, (z, y) in enumerate(((5.0, 3.0), (11.0, 8.0), (18.0, 3.0), (26.0, 6.0))):
            with on_side_wall(site, size, side, z, y), site.at(0, 0, PAINTED, roll=90 * side * quarter):
                _stair_to_door(site)
                site.lamp((0, 0, 2.0), glow, 8.0, 1.3)
    _door_torches(site, size.length, x=2.4)
    for axis, sign in product(range(3), SIDES):  # the outside of the cube is lit alike, whichever way up it is
        offset = np.roll((sign * (turning.HALF + 3.0), 0.0, 0.0), axis)
        x, y, z = np.add(offset, (0.0, turning.HALF, turning.CENTRE))
        site.lamp((x, y, z), PALE_LIGHT, 10.0, 1.6)


def _stair_to_door(site: Site) -> None:
    """A flight of stairs in relief, which leads to a doorway. It is shown every way up."""
    for step in range(6):
        left = 0.55 * step - 2.8
        top = 0.42 * step - 2.5
        right = 2.3 if step == 5 else left + 0.55  # the last step is a landing
        panel(site, WHITE.shaded(0.7), (left, right), (top, top + 0.12), cell=9)
        panel(site, INLAY, (left, left + 0.12), (top - 0.3, top), cell=9)
    with site.at(1.25, -0.28, 0):
        doorway = np.array([(-0.65, 0), (0.65, 0), (0.65, 1.7), (0, 2.4), (-0.65, 1.7)])
        shape(site, INLAY, doorway.tolist())
        shape(site, ABYSS, (doorway * (0.78, 0.92)).tolist(), z=0.02)


def _heart(site: Site, size: Size, glow: Colour) -> None:
    with on_far_wall(site, size.length - PAINTED, y=3.6):
        ring(site, INLAY, 2.5, 0.1)
        rays(site, INLAY.shaded(0.55), (2.75, 5.3), 12, 0.5)
        rays(site, INLAY.shaded(0.2), (2.75, 4.3), 12, 0.5, (15, 375))
        with site.at(0, 0, -0.02):
            disc(site, ABYSS, 2.5, 24)
    site.lamp((0, 3.6, size.length - 2.0), glow, 9.0, 1.4)
    for (side, z), look in zip(product(SIDES, (6.5, 11.5, 16.8)), PUZZLE_ROOMS, strict=True):
        with on_side_wall(site, size, side, z):  # one guardian for each room, in that room's colour
            alcove(site, 1.9, (0.6, 4.6), linear(look.glow), lambda site: guardian(site, 3.0))
    for z in (4.0, 9.0, 14.0):
        rib(site, size, z, rise=3.0)
    for x, finish in ((0.5, RED), (0.0, GREEN), (-0.5, BLUE)):
        sheet(site, finish.shaded(0.7), (x - 0.05, x + 0.05), 0.012, (0, halls.ALTAR - 3.2), cell=30)
    for side, z in product(SIDES, (3.5, 7.5)):
        grave_slab(site, (side * 2.6, 0, z))


WAY_IN = Look("b4c8f0", "b8d8ff", _way_in, [Skylight((0.0, 0.0, 5.4), 2.0), Skylight((0.0, -2.4, 18.5), 1.8)])
DIE = Look("ffd898", "ffb840", _die_room, DIE_SKYLIGHTS)
RIBBONS = Look("e8b4ac", "ff4838", _ribbon_room, [Skylight((0.0, 0.0, 5.2), 2.6), Skylight((0.0, 0.0, 22.4), 3.9)])
BRIDGE = Look("b0dcdc", "38f0e8", _bridge_room, [Skylight((0.0, 0.0, 3.6), 2.8), Skylight((-5.4, 0.0, 17.4), 2.6)])
MIRRORS = Look("b8ccff", "6898ff", _mirror_room)
GIMBAL = Look("b8dcb0", "68ff70", _gimbal_room, [Skylight((0.0, 0.0, 3.0), 1.6)])
TURNING = Look("c0a8f8", "9868ff", _turning_room, [Skylight((0.0, 0.0, 4.0), 2.2)])
HEART = Look("fff0d8", "ffe0a0", _heart, [Skylight((0.0, 0.36, halls.ALTAR), 3.3)])
PUZZLE_ROOMS = (DIE, RIBBONS, BRIDGE, MIRRORS, GIMBAL, TURNING)
