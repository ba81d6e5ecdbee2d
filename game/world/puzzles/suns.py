"""Suns are the targets that a beam must light, one after another. The gimbal and the mirrors both use them."""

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

AMBER = Vec3(1.0, 0.62, 0.12)
WHITE = Vec3(0.85, 0.92, 1.0)
RED = Vec3(1.0, 0.3, 0.18)
GREEN = Vec3(0.2, 0.95, 0.45)
MOST_SUNS = 12
RAYS = 12  # around the sun that must be lit next


def suns_of(puzzle: Puzzle[Any]) -> list[Marker]:
    """Return a puzzle's suns in the order in which they must be lit, or raise InputError if their number is invalid."""
    suns = sorted(puzzle.all("sun"), key=lambda sun: sun.number("order", 0.0))
    if not 1 <= len(suns) <= MOST_SUNS:
        raise InputError(
            f"node {puzzle.marker.name!r}: needs 1 to {MOST_SUNS} nodes with 'of' {puzzle.label!r} and 'role' 'sun',"
            f" and has {len(suns)}."
        )
    return suns


def check_suns(puzzle: Puzzle[Any], suns: Sequence[Marker]) -> None:
    """Raise InputError unless every sun can be lit. The puzzle's states must count the lit suns in a field `lit`."""
    most_lit = max(state.lit for state in puzzle.routes())
    if most_lit < len(suns):
        raise InputError(f"node {suns[most_lit].name!r}: the beam of {puzzle.label!r} can never reach this sun.")


def sun_lights(suns: Sequence[Marker], lit: int) -> Iterator[Light]:
    """Draw the first `lit` suns in white, and the next one in amber with rays around its +Y axis."""
    for sun in suns[:lit]:
        yield Spark(sun.position, WHITE, radius=0.7)
    if lit >= len(suns):
        return
    next_sun = suns[lit]
    yield Spark(next_sun.position, AMBER, radius=1.3)
    lift = UP * 0.05
    for ray in range(RAYS):
        yaw = ray * math.tau / RAYS
        inner = around(next_sun.pose, yaw, radius=0.55)
        outer = around(next_sun.pose, yaw, radius=0.8 if ray % 2 else 1.0)
        yield Beam(inner + lift, outer + lift, AMBER, width=0.07)


def around(centre: Transform, yaw: float, radius: float, height: float = 0.0) -> Vec3:
    """Return the point in world space at `yaw` radians on a circle around the +Y axis of `centre`."""
    return centre.apply((radius * math.sin(yaw), height, radius * math.cos(yaw)))


def line(points: Sequence[Vec3], colour: Vec3, width: float) -> Iterator[Beam]:
    """Join each point to the next with a beam."""
    return (Beam(start, end, colour, width) for start, end in pairwise(points))
