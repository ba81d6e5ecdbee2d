"""The suns that a beam must light, one after another. The gimbal and the mirrors both have them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from game.formats.errors import InputError
from game.maths.transform import Transform
from game.vec3 import UP, Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Beam, Light, Spark
from game.world.puzzles.puzzle import Puzzle

AMBER, WHITE = Vec3(1.0, 0.62, 0.12), Vec3(0.85, 0.92, 1.0)
RED, GREEN = Vec3(1.0, 0.3, 0.18), Vec3(0.2, 0.95, 0.45)
MOST_SUNS = 12


def suns_of(puzzle: Puzzle[Any]) -> list[Marker]:
    suns = sorted(puzzle.all("sun"), key=lambda sun: sun.number("order", 0.0))
    if not 1 <= len(suns) <= MOST_SUNS:
        raise InputError(
            f"node {puzzle.marker.name!r}: needs 1 to {MOST_SUNS} nodes with 'of' {puzzle.label!r} and 'role' 'sun',"
            f" and has {len(suns)}."
        )
    return suns


def check_suns(puzzle: Puzzle[Any], suns: Sequence[Marker]) -> None:
    """Of a puzzle whose states count the suns that are `lit`."""
    if (most := max(state.lit for state in puzzle.routes())) < len(suns):
        raise InputError(f"node {suns[most].name!r}: the beam of {puzzle.label!r} can never reach this sun.")


def sun_lights(suns: Sequence[Marker], lit: int) -> Iterator[Light]:
    """Those that are lit shine white. The next wears amber rays, about its +Y. The rest are dark."""
    for sun in suns[:lit]:
        yield Spark(sun.position, WHITE, 0.7)
    for sun in suns[lit : lit + 1]:
        yield Spark(sun.position, AMBER, 1.3)
        for ray in range(12):
            inner, outer = (around(sun.pose, ray * math.tau / 12, radius) for radius in (0.55, 1.0 - ray % 2 * 0.2))
            yield Beam(inner + UP * 0.05, outer + UP * 0.05, AMBER, 0.07)


def around(centre: Transform, yaw: float, radius: float, height: float = 0.0) -> Vec3:
    return centre.apply((radius * math.sin(yaw), height, radius * math.cos(yaw)))


def line(points: Sequence[Vec3], colour: Vec3, width: float) -> Iterator[Beam]:
    return (Beam(start, end, colour, width) for start, end in pairwise(points))
