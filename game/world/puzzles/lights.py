"""The effects that a puzzle draws in addition to its rigid meshes.

Positions are in world space, and sizes are in metres. Colours are as they appear on the screen, from 0 to 1.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from game.formats.gltf.model import Floats
from game.vec3 import Vec3


class Beam(NamedTuple):
    """A soft, straight line of light."""

    start: Vec3
    end: Vec3
    colour: Vec3
    width: float = 0.12


class Ribbon(NamedTuple):
    """An opaque strip between two edges, each an (n, 3) array of points, with a colour for each side."""

    left: Floats
    right: Floats
    front: Vec3
    back: Vec3


class Spark(NamedTuple):
    """A soft ball of light."""

    position: Vec3
    colour: Vec3
    radius: float = 0.4


Light: TypeAlias = Beam | Ribbon | Spark
