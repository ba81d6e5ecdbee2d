"""The three relics, and the signs that point to them."""

from __future__ import annotations

from typing import Any

from tools.temple.finishes import BRASS, GLOW, PAINT, RELIC_COLOURS, linear
from tools.temple.glyphs import write
from tools.temple.shapes import hoop, lathe
from tools.temple.site import Point, Site


def relic(site: Site, label: str, position: Point, eye: Point, **extras: Any) -> None:
    """A glowing letter in a brass ring. `eye` is in the world's space."""
    code = RELIC_COLOURS[label]
    colour = [round(part / 255, 3) for part in bytes.fromhex(code)]
    with site.at(*position):
        with site.moving("relic", label=label, colour=colour, eye=list(eye), **extras):
            write(site, GLOW.loose, label, 0.36, coloured=True, weight=0.15)
            with site.at(0, 0, 0, pitch=90):
                hoop(site, GLOW.loose, 0.46, 0.05, 0.08, 16)
        site.lamp((0, 0, 0), linear(code), 4.5, 0.7)


def relic_floor(site: Site, label: str, base: Point, radius: float = 0.9) -> None:
    """A glowing circle, to show where to stand."""
    with site.at(base[0], base[1] + 0.015, base[2]):
        lathe(site, GLOW.tinted(RELIC_COLOURS[label]).loose, [(radius, 0), (radius - 0.08, 0)], 20)
        lathe(site, BRASS.loose, [(radius - 0.2, 0), (0, 0)], 16, flutes=0.55)


def sign(site: Site, label: str, position: Point) -> None:
    """A roundel that names the relic to be found this way, on a face that looks toward +Z."""
    with site.at(*position):
        with site.at(0, 0, 0, pitch=90):
            lathe(site, BRASS.loose, [(0.62, 0.0), (0.58, 0.2), (0.5, 0.2)], 12)
            lathe(site, PAINT.tinted("1c3c48").loose, [(0.5, 0.2), (0.0, 0.2)], 12)
        with site.at(0, 0, 0.2):
            write(site, GLOW.tinted(RELIC_COLOURS[label]).loose, label, 0.42)
