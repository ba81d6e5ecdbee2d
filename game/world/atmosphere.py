"""A level's lighting and haze. The default is a sunny day, and the scene's extras can change it."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.formats.errors import InputError
from game.vec3 import Vec3
from game.world.level import Level, Marker

BRIGHTEST = 10.0
MOST_BIRDS = 50
LEAST_SUN_OFFSET = 1e-3  # from straight up. The direction to the sun must have a horizontal part


class Atmosphere(NamedTuple):
    """The lighting and haze of a level."""

    to_sun: Vec3 = Vec3(0.55, 0.66, -0.51).normalised()
    # Light, in linear RGB.
    sun: Vec3 = Vec3(1.55, 1.22, 0.82)
    skylight: Vec3 = Vec3(0.36, 0.42, 0.56)  # from above
    bounce: Vec3 = Vec3(0.50, 0.36, 0.25)  # from below
    # Colours, as they appear on the screen.
    zenith: Vec3 = Vec3(0.22, 0.45, 0.78)
    haze: Vec3 = Vec3(0.93, 0.84, 0.72)
    haze_per_metre: float = 0.0035
    sight: float = math.inf  # metres. It is finite indoors, where there is no sky and nothing further is drawn
    birds: int = 0  # how many circle over the start

    @property
    def is_indoors(self) -> bool:
        """Whether the level has no sky."""
        return self.sight < math.inf


def atmosphere_of(level: Level) -> Atmosphere:
    """Read the level's atmosphere, or raise InputError if one of its values is invalid."""
    default = Atmosphere()
    extras = level.model.extras.get("atmosphere")
    if not isinstance(extras, dict):  # it is absent, or belongs to another program
        return default
    options = Marker.of_extras("atmosphere", extras)
    to_sun = options.point("to_sun") or default.to_sun
    if to_sun.flat().length() < LEAST_SUN_OFFSET or to_sun.y <= 0.0:
        raise InputError("the atmosphere's 'to_sun' must point up and a little to one side, such as [1, 3, 0].")
    return Atmosphere(
        to_sun=to_sun.normalised(),
        sun=_colour(options, "sun", default.sun),
        skylight=_colour(options, "skylight", default.skylight),
        bounce=_colour(options, "bounce", default.bounce),
        zenith=_colour(options, "zenith", default.zenith),
        haze=_colour(options, "haze", default.haze),
        haze_per_metre=options.number("haze_per_metre", default.haze_per_metre, low=0.0, high=1.0),
        sight=options.number("sight", 0.0, low=5.0) if "sight" in extras else default.sight,
        birds=round(options.number("birds", default.birds, low=0, high=MOST_BIRDS)),
    )


def _colour(options: Marker, key: str, default: Vec3) -> Vec3:
    colour = options.point(key)
    if colour is None:
        return default
    if min(colour) < 0.0 or max(colour) > BRIGHTEST:
        raise InputError(f"the atmosphere's {key!r} must be three numbers from 0 to {BRIGHTEST:g}.")
    return colour
