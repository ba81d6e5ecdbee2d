"""An eight-sided tower, whose spiral stair makes two turns from the top of the hall's climb to its roof."""

from __future__ import annotations

import math

from tools.temple.architecture import FOOTING, Opening, dome, wall
from tools.temple.dressing import FIRELIGHT, torch
from tools.temple.finishes import FLOOR, FRIEZE, RED_STONE, STONE, WALL, Finish
from tools.temple.hall import CEILING, ROOF, STAIR_DOOR, SUMMIT
from tools.temple.shapes import Span, box, lathe, prism, quad
from tools.temple.site import Point, Site

CENTRE = (-28.5, 0.0, 25.92)
INSIDE, OUTSIDE = 2.9, 3.5  # from the centre to the middle of a face
CORNER = 1 / math.cos(math.pi / 8)
HALF_FACE = OUTSIDE * math.tan(math.pi / 8)
OCTAGON = (22.5, 382.5)
FIRST_STEP, STEP_DEGREES, STEPS = 202.5, 22.5, 30
RISE = (ROOF - SUMMIT) / STEPS
TURN = RISE * 360 / STEP_DEGREES  # the height gained in going once round
TOP = ROOF + 3.6


def build(site: Site) -> None:
    with site.at(0, 0, 22, yaw=180):
        wall(site, (28.5 - HALF_FACE, 28.5 + HALF_FACE), (FOOTING, CEILING), [STAIR_DOOR], thickness=0.42, cell=3)
    with site.at(*CENTRE):
        _shell(site)
        site.darken((-INSIDE, SUMMIT - 0.1, -INSIDE), (INSIDE, TOP, INSIDE), daylight=0.45)
        for face in range(8):
            with site.at(0, 0, 0, yaw=180 + 45 * face), site.at(0, 0, INSIDE, yaw=180):
                _face(site, face)
        newel = [(0.45, SUMMIT + (TOP - SUMMIT) * part / 6) for part in range(7)]
        lathe(site, RED_STONE, newel, 16, flutes=0.12, smooth=True)
        for step in range(STEPS):
            top = SUMMIT + (step + 1) * RISE
            bottom = SUMMIT if step < 14 else top - 0.32  # the first turn is solid, so there is no nook under it
            _tread(site, STONE if step % 2 else RED_STONE.tinted("ecb898"), step, (bottom, top))
        for step in (STEPS, STEPS + 1):
            _tread(site, STONE, step, (ROOF - 0.32, ROOF - 0.015))  # the landing, just under the sill
        with site.at(0, 0, 0, yaw=FIRST_STEP):
            box(site, RED_STONE, (-0.02, 0.2), (ROOF - 0.34, ROOF + 0.9), (0.3, INSIDE * CORNER))


def foothold(step: int) -> Point:
    """The middle of a tread, in the world's space."""
    angle = math.radians(FIRST_STEP + (step + 0.5) * STEP_DEGREES)
    return CENTRE[0] + 1.8 * math.sin(angle), SUMMIT + (step + 1) * RISE, CENTRE[2] + 1.8 * math.cos(angle)


def _shell(site: Site) -> None:
    outer = OUTSIDE * CORNER
    lathe(site, WALL, [(outer, y) for y in (FOOTING, 0.0, 3.0, SUMMIT - 0.2)], 8, OCTAGON)
    lathe(site, FRIEZE.loose, [(outer + 0.04, SUMMIT - 1.2), (outer + 0.04, SUMMIT - 0.3)], 8, OCTAGON)
    lathe(site, FLOOR, [(INSIDE * CORNER, SUMMIT), (1.8, SUMMIT), (0.0, SUMMIT)], 8, OCTAGON)
    eaves = [(0.0, TOP), (outer, TOP), (outer + 0.45, TOP + 0.4), (outer + 0.45, TOP + 0.6), (0.0, TOP + 0.6)]
    lathe(site, RED_STONE, eaves, 8, OCTAGON)
    dome(site, (0, TOP + 0.6, 0), 3.1)


def _face(site: Site, face: int) -> None:
    """Three storeys, seen from inside. Face 0 has the doors, and the stair climbs past the others in order."""

    def storey(ys: Span, *openings: Opening) -> None:
        wall(site, (-HALF_FACE, HALF_FACE), ys, openings, thickness=OUTSIDE - INSIDE, cell=1.5)

    underfoot = SUMMIT + 2 * face * RISE
    _skirting(site, underfoot + TURN)
    if face == 0:
        site.lamp((0, SUMMIT + 1.8, 0.4), FIRELIGHT, 4.5, 0.9)
        torch(site, (0, SUMMIT + TURN + 1.7, 0), 4.0)
        storey((SUMMIT - 0.2, ROOF - 0.2), STAIR_DOOR._replace(centre=0))
        storey((ROOF - 0.2, TOP), Opening(0, 1.8, ROOF + 2.9, ROOF))
        return
    _skirting(site, underfoot)
    low, high = (Opening(0, 0.5, y + 2.2, y + 1.0, arched=False) for y in (underfoot, underfoot + TURN))
    if face % 2:
        storey((SUMMIT - 0.2, high.sill - 0.3), low)
        storey((high.sill - 0.3, TOP), high)
        return
    storey((SUMMIT - 0.2, ROOF + 0.6))
    storey((ROOF + 0.6, TOP), Opening(0, 1.3, ROOF + 3.0, ROOF + 1.4))
    torch(site, (0, underfoot + 1.8, 0), 4.0)
    torch(site, (0 if face < 6 else -1.0, underfoot + TURN + 1.7, 0), 4.0)


def _skirting(site: Site, underfoot: float) -> None:
    """A length of frieze that climbs with the stair."""
    x, low, high = INSIDE * math.tan(math.pi / 8), underfoot + 0.3, underfoot + 0.78
    corners = [(-x, low + RISE, 0.02), (x, low - RISE, 0.02), (x, high - RISE, 0.02), (-x, high + RISE, 0.02)]
    quad(site, FRIEZE.loose, corners, 1.2)


def _tread(site: Site, finish: Finish, step: int, ys: Span) -> None:
    """Two wedges, so that there are vertices to hold the light where the explorer walks."""
    spread = math.tan(math.radians(STEP_DEGREES / 2))
    with site.at(0, 0, 0, yaw=FIRST_STEP + (step + 0.5) * STEP_DEGREES, pitch=90):
        for near, far in ((0.35, 1.8), (1.8, 3.15)):
            outline = [(-near * spread, near), (near * spread, near), (far * spread, far), (-far * spread, far)]
            prism(site, finish, outline, (-ys[1], -ys[0]))
