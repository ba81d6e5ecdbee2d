"""A wall across a room, whose gate keeps a puzzle's twist until its easy form is solved."""

from __future__ import annotations

from tools.crypt.kit import THICKNESS, Size, checkpoint, face, gate
from tools.temple.site import Point, Site


def partition(site: Site, size: Size, z: float, opens: str, eye: Point) -> None:
    """Its near face is at `z`."""
    for at, yaw in ((z, 180), (z + THICKNESS, 0)):
        with site.at(0, 0, at, yaw):
            face(site, (-size.width / 2, size.width / 2), (0, size.height), 0.0)
    gate(site, (0, 0, z + 0.25), opens, eye)
    checkpoint(site, (0, 0, z + 2.5))
