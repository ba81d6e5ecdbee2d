"""The ending of a level of puzzles: a ring of light grows over the altar for each kind of puzzle.

The rings are Villarceau circles: true circles that lie at a slant on a torus. Each is linked with every other, like
the fibres of the Hopf fibration. An `age` is the time in seconds since the ending began.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.maths import batch
from game.maths.damping import smoothstep
from game.maths.directions import pitch_quat, yaw_quat
from game.picture.puzzle_lights import VISIBLE_DISTANCE, beam_quads
from game.render.things import Lights
from game.shots.interludes import rings_centre
from game.vec3 import Vec3
from game.world.world import World

# The torus, in metres.
MAJOR_RADIUS = 2.2
MINOR_RADIUS = 0.75
TILT = math.radians(25)
PRECESSION_RATE = 0.35  # radians a second, at which the torus's axis circles the vertical
SPIN_RATE = 0.5  # radians a second about its own axis

FIRST_RING_AGE = 0.7
ALL_RINGS_AGE = 5.5  # the last ring is complete, and they all flash
SEGMENTS = 40  # of a ring
WIDTH = 0.04  # metres
# These are the colours of the Crypt's six rooms.
COLOURS = (
    Vec3(1.0, 0.72, 0.25),
    Vec3(1.0, 0.3, 0.24),
    Vec3(0.22, 0.94, 0.91),
    Vec3(0.41, 0.6, 1.0),
    Vec3(0.41, 1.0, 0.44),
    Vec3(0.68, 0.48, 1.0),
)
CENTRE_COLOUR = Vec3(1.0, 0.8, 0.45)


class Ring(NamedTuple):
    """The ring for one kind of puzzle, at one moment."""

    topic: str  # the puzzle's idea, in a few words
    colour: Vec3
    drawn: float  # the fraction of the circle that has appeared


def rings_at(world: World, age: float) -> list[Ring]:
    """Return a ring for each kind of puzzle in the level. They appear one after another."""
    topics = list(dict.fromkeys(puzzle.TOPIC for puzzle in world.machinery.puzzles.all))
    seconds_each = (ALL_RINGS_AGE - FIRST_RING_AGE) / len(topics)
    rings = []
    for index, topic in enumerate(topics):
        start = FIRST_RING_AGE + index * seconds_each
        rings.append(Ring(topic, COLOURS[index % len(COLOURS)], smoothstep(age, start, start + seconds_each)))
    return rings


def ring_points(index: int, count: int, fraction: float = 1.0) -> Floats:
    """Return points along the first `fraction` of ring `index` of `count`, on a torus whose axis is Y."""
    segments = max(1, math.ceil(SEGMENTS * fraction))
    angles = np.linspace(0.0, math.tau * fraction, segments + 1)
    x = MINOR_RADIUS + MAJOR_RADIUS * np.cos(angles)
    y = MINOR_RADIUS * np.sin(angles)
    z = math.sqrt(MAJOR_RADIUS**2 - MINOR_RADIUS**2) * np.sin(angles)
    return batch.rotate(yaw_quat(math.tau * index / count), np.column_stack([x, y, z]))


def ring_lights(world: World, time: float, camera: Vec3) -> Lights | None:
    """Return the rings' lights at this time of the world's, or None if there are none to see. They stay for good."""
    finished_at = world.quest.finished_at
    if finished_at is None or not world.quest.has_only_puzzles:
        return None
    centre = rings_centre(world.level, camera)
    if math.dist(centre, camera) > VISIBLE_DISTANCE:
        return None

    age = time - finished_at
    since_complete = age - ALL_RINGS_AGE
    flash = smoothstep(since_complete, 0.0, 0.3) - smoothstep(since_complete, 0.3, 2.0)
    centre_colour = CENTRE_COLOUR * (0.45 * smoothstep(age, 0.0, ALL_RINGS_AGE) + 0.35 * flash)
    glows: list[tuple[float, ...]] = [(*centre, 1.6 + 2.0 * flash, *centre_colour, 0.0)]
    beams = [np.zeros((0, 10))]
    for ring, points in _visible_arcs(rings_at(world, age), centre, age):
        appearance = np.tile([*ring.colour, WIDTH * (1 + 0.8 * flash)], (len(points) - 1, 1))
        beams.append(np.hstack([points[:-1], points[1:], appearance]))
        if ring.drawn < 1.0:  # a spark draws the ring
            glows.append((*points[-1], 0.5, *ring.colour, 0.0))
    return Lights(np.array(glows), beam_quads(np.concatenate(beams), np.array(camera)))


def _visible_arcs(rings: list[Ring], centre: Vec3, age: float) -> Iterator[tuple[Ring, Floats]]:
    rotation = yaw_quat(PRECESSION_RATE * age) * pitch_quat(TILT) * yaw_quat(SPIN_RATE * age)
    for index, ring in enumerate(rings):
        if ring.drawn > 0.0:
            yield ring, batch.rotate(rotation, ring_points(index, len(rings), ring.drawn)) + np.array(centre)
