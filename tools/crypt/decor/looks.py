"""A look is all that makes one place of the Crypt differ from the next, apart from its shape."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from tools.crypt.decor.daylight import Opening, Skylight, light_shaft
from tools.crypt.decor.props import ALCOVE_DEPTH, on_side_wall
from tools.crypt.kit import Size
from tools.crypt.palette import VAULT
from tools.temple.finishes import Colour, linear
from tools.temple.shapes import panel
from tools.temple.site import Hole, Site

STONES = ("masonry", "paving", "rock", "backdrop")  # the materials that take the colour of the place's stone
DARKENING_HEIGHT = 3.5  # metres below the ceiling at which the stone starts to darken
SHADE_AT_CEILING = 0.3
BEHIND_ALCOVES = ALCOVE_DEPTH + 0.05


class Look(NamedTuple):
    """The colours and furnishings of a place. A colour is six hexadecimal digits."""

    stone: str
    glow: str  # of its inlays, alcoves and lamps
    furnish: Callable[[Site, Size, Colour], None]  # it is given the glow, as linear light
    skylights: Sequence[Skylight] = ()


def dress(site: Site, look: Look, size: Size) -> list[Opening]:
    """Furnish a place, and return the openings that its skylights need in the roof."""
    first_hole = len(site.holes)
    look.furnish(site, size, linear(look.glow))
    _back_side_walls(site, size, site.holes[first_hole:])
    return [light_shaft(site, skylight, size.height, look.glow) for skylight in look.skylights]


def _back_side_walls(site: Site, size: Size, holes: Sequence[Hole]) -> None:
    """Put one large face behind each side wall that has holes.

    It is never seen. A wall with holes is a poor occluder, and without this the rooms behind it would be drawn.
    """
    half = size.length / 2 + BEHIND_ALCOVES
    for side in (-1, 1):
        if any(np.allclose(site.local_direction(hole.frame[:3, 2]), (-side, 0, 0)) for hole in holes):
            with on_side_wall(site, size, side, size.length / 2):
                panel(site, VAULT.loose, (-half, half), (-size.depth - 8, size.height + 8), -BEHIND_ALCOVES, cell=100)


@contextmanager
def coloured(site: Site, look: Look, size: Size) -> Iterator[None]:
    """Give the look's colours to the stone and the inlays that are built inside this block."""
    first_part = len(site.parts)
    first_marker = len(site.markers)
    yield
    ceiling = site.world((0, size.height, 0))[1]
    fixed = site.parts[first_part:]
    moving = [part for marker in site.markers[first_marker:] for part in marker.parts]
    for part in fixed:
        if part.finish.material in STONES:
            shades = np.interp(ceiling - part.points[:, 1:2], (0.0, DARKENING_HEIGHT), (SHADE_AT_CEILING, 1.0))
            part.colours = part.colours * linear(look.stone) * shades
    for part in fixed + moving:
        if part.finish.material == "inlay":
            part.colours = part.colours * linear(look.glow)
