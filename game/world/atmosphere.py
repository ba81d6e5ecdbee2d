"""A level's light and air: a sunny day, unless the scene's extras say otherwise."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.formats.errors import InputError
from game.vec3 import Vec3
from game.world.level import Level, Marker

COLOURS = ("sun", "skylight", "bounce", "zenith", "haze")
BRIGHTEST = 10.0


class Atmosphere(NamedTuple):
    """Light is linear. The sky's own colours are as they appear on screen."""

    to_sun: Vec3 = Vec3(0.55, 0.66, -0.51).normalised()
    sun: Vec3 = Vec3(1.55, 1.22, 0.82)
    skylight: Vec3 = Vec3(0.36, 0.42, 0.56)
    bounce: Vec3 = Vec3(0.50, 0.36, 0.25)
    zenith: Vec3 = Vec3(0.22, 0.45, 0.78)
    haze: Vec3 = Vec3(0.93, 0.84, 0.72)
    haze_per_metre: float = 0.0035
    sight: float = math.inf  # metres. Indoors, where it is finite, there is no sky and nothing further is drawn

    @property
    def is_indoors(self) -> bool:
        return self.sight < math.inf


def atmosphere_of(level: Level) -> Atmosphere:
    """Another program's "atmosphere", such as a word, is left alone."""
    extras, day = level.model.extras.get("atmosphere"), Atmosphere()
    if not isinstance(extras, dict):
        return day
    fields = Marker.of_extras("atmosphere", extras)
    to_sun = fields.point("to_sun") or day.to_sun
    if to_sun.flat().length() < 1e-3 or to_sun.y <= 0.0:
        raise InputError("the atmosphere's 'to_sun' must point up and a little to one side, such as [1, 3, 0].")
    sun, skylight, bounce, zenith, haze = (_colour(fields, key) or getattr(day, key) for key in COLOURS)
    haze_per_metre = fields.number("haze_per_metre", day.haze_per_metre, 0.0, 1.0)
    sight = fields.number("sight", 0.0, low=5.0) if "sight" in extras else day.sight
    return Atmosphere(to_sun.normalised(), sun, skylight, bounce, zenith, haze, haze_per_metre, sight)


def _colour(fields: Marker, key: str) -> Vec3 | None:
    colour = fields.point(key)
    if colour and not 0.0 <= min(colour) <= max(colour) <= BRIGHTEST:
        raise InputError(f"the atmosphere's {key!r} must be three numbers from 0 to {BRIGHTEST:g}.")
    return colour
