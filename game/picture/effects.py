"""Flames, halos, splashes and sparks. Each depends only on the time, so a replay draws exactly the same ones.

They are all made of glows, as game.render.things.Lights describes. Lengths are in metres, and the numbers that shape
each effect were chosen for their look.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.play.session import Session
from game.render.boxes import BOX_ROWS, CENTRE, HALF_SIZE
from game.render.sight import Culler
from game.render.things import GLOW_COLUMNS, NO_GLOWS
from game.render.viewpoint import OBJECT_MARGIN
from game.vec3 import UP, Vec3
from game.world.level import Level, Marker
from game.world.machines import Relic

GOLD = Vec3(1.0, 0.75, 0.3)
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # its multiples never coincide, so a few sparks look evenly scattered

# Torches and relics are emitters. Each plays a looping animation, which is computed in advance.
LOOP_SECONDS = 6.0
LOOP_FRAMES = 720
GLOWS_PER_EMITTER = 7
FRAMES_BETWEEN_EMITTERS = 37  # so that neighbouring torches do not flicker together
EMITTER_REACH = 1.2 + OBJECT_MARGIN  # an emitter's glows stay within this distance, even while a relic bobs
_LOOP_ANGLE = np.linspace(0, math.tau, LOOP_FRAMES, endpoint=False)[:, None]  # one full turn in each loop

# Splashes and bursts of sparks follow events in the world, and last only briefly.
RECENT_EVENTS = 4
SPLASH_SECONDS = 0.8
SPLASH_DROPS = 90
BURST_SECONDS = 1.4
BURST_SPARKS = 30

# The columns of a glow's row.
POSITION = slice(0, 3)
HEIGHT = 1
RADIUS = 3
RGB = slice(4, 7)
RGBA = slice(4, 8)


class Glow(NamedTuple):
    """One soft disc of light."""

    position: Vec3
    radius: float
    colour: tuple[float, float, float, float]


def colour_of(marker: Marker) -> Vec3:
    """Return the colour that the level gives to a marker, or gold if it gives none."""
    return marker.point("colour") or GOLD


class Effects:
    """Produces the glows of a level's torches, relics and recent events."""

    def __init__(self, level: Level) -> None:
        self._torches = [marker.position for marker in level.all("torch")]
        self._emitters: _Emitters | None = None  # rebuilt whenever a relic is collected

    def glows(self, session: Session, culler: Culler) -> Floats:
        """Return the glows that may be visible now, as an (n, 8) array."""
        quest = session.world.quest
        relics = [relic for relic in quest.relics if relic.label not in quest.achieved]
        if self._emitters is None or self._emitters.relics != relics:
            self._emitters = _Emitters(self._torches, relics)
        looping = self._emitters.glows(session.world_time, culler)
        brief = [(*glow.position, glow.radius, *glow.colour) for glow in _event_glows(session)]
        if brief:
            return np.concatenate([looping, brief])
        return looping


class _Emitters:
    """The torches, followed by the relics that have not been collected."""

    def __init__(self, torches: list[Vec3], relics: list[Relic]) -> None:
        self.relics = relics
        self._torch_count = len(torches)

        # One table holds all the loops, end to end: the flame, and then a halo for each colour of relic.
        relic_colours = [colour_of(relic.marker) for relic in relics]
        halo_colours = list(dict.fromkeys(relic_colours))
        self._frames = np.concatenate([_flame_loop(), *map(_halo_loop, halo_colours)], dtype=np.float32)
        loop_numbers = [0] * len(torches) + [1 + halo_colours.index(colour) for colour in relic_colours]
        self._loop_starts = LOOP_FRAMES * np.array(loop_numbers, int)  # for each emitter

        # A row for each emitter, which is added to its glows' rows to move them into place.
        self._offsets = np.zeros((len(loop_numbers), GLOW_COLUMNS), np.float32)
        self._offsets[: len(torches), POSITION] = np.reshape(torches, (-1, 3))

        self._culler: Culler | None = None  # the one that `_visible` was found with
        self._visible: Indices = np.zeros(0, np.int64)

    def glows(self, time: float, culler: Culler) -> Floats:
        """Return the glows of the visible emitters at `time` seconds."""
        for row, relic in enumerate(self.relics, start=self._torch_count):
            self._offsets[row, POSITION] = relic.pose.translation
        if culler is not self._culler:
            self._culler = culler
            self._visible = culler.visible(self._boxes())
        visible = self._visible
        if len(visible) == 0:
            return NO_GLOWS
        frame = round(time * LOOP_FRAMES / LOOP_SECONDS)
        frames = self._loop_starts[visible] + (FRAMES_BETWEEN_EMITTERS * visible + frame) % LOOP_FRAMES
        glows: Floats = self._frames.take(frames, axis=0) + self._offsets.take(visible, axis=0)[:, None]
        return glows.reshape(-1, GLOW_COLUMNS)

    def _boxes(self) -> Floats:
        boxes = np.ones((BOX_ROWS, len(self._offsets)), np.float32)
        boxes[CENTRE] = self._offsets[:, POSITION].T
        boxes[HALF_SIZE] = EMITTER_REACH
        return boxes


def _flame_loop() -> Floats:
    """A torch's animation, indexed [frame, glow, column]: a halo, three tongues of flame, and embers that rise."""
    frames = np.zeros((LOOP_FRAMES, GLOWS_PER_EMITTER, GLOW_COLUMNS))
    halo = frames[:, :1]
    tongues = frames[:, 1:4]
    embers = frames[:, 4:]

    halo[..., POSITION] = (0, 0.15, 0)
    halo[..., RADIUS] = 0.8 + 0.04 * np.sin(12 * _LOOP_ANGLE)
    halo[..., RGBA] = (0.3, 0.14, 0.04, 0)

    # Waves with unrelated frequencies look irregular. The two small tongues lean to either side of the tall one.
    half_heights = np.array([0.24, 0.21, 0.32])
    lean = np.array([-0.55, 0.55, 0.0])
    phase = np.arange(3) * GOLDEN_ANGLE
    middle_sway = 0.7 * np.sin(17 * _LOOP_ANGLE + phase) + lean
    tip_sway = 0.22 * np.sin(17 * _LOOP_ANGLE + phase - 1.8) + 0.14 * np.sin(7 * _LOOP_ANGLE + phase) + lean
    height = 0.84 + 0.1 * np.sin(23 * _LOOP_ANGLE + 2 * phase) + 0.06 * np.sin(37 * _LOOP_ANGLE + phase)
    tongues[..., HEIGHT] = half_heights - 0.1
    tongues[..., RADIUS] = -half_heights
    tongues[..., RGBA] = np.stack([middle_sway, tip_sway, height, np.ones_like(height)], axis=2)

    count = embers.shape[1]
    age = (5 * _LOOP_ANGLE / math.tau + np.arange(count) / count) % 1.0  # from 0 at the bottom to 1 at the top
    drift = 0.16 * age * np.sin(3 * _LOOP_ANGLE + GOLDEN_ANGLE * np.arange(count))
    embers[..., POSITION] = np.stack([drift, 0.3 + 0.7 * age, -drift], axis=2)
    embers[..., RADIUS] = 0.03
    embers[..., RGB] = np.sin(math.pi * age)[..., None] * (1.6, 0.8, 0.2)
    return frames


def _halo_loop(colour: Vec3) -> Floats:
    """A relic's animation, indexed [frame, glow, column]: a pulsing halo, and specks that spiral upward."""
    frames = np.zeros((LOOP_FRAMES, GLOWS_PER_EMITTER, GLOW_COLUMNS))
    halo = frames[:, :1]
    specks = frames[:, 1:]

    halo[..., RADIUS] = 1.0 + 0.08 * np.sin(2 * _LOOP_ANGLE)
    halo[..., RGB] = colour * 0.5

    count = specks.shape[1]
    age = (2 * _LOOP_ANGLE / math.tau + np.arange(count) / count) % 1.0  # from 0 at the bottom to 1 at the top
    angle = np.arange(count) * GOLDEN_ANGLE + _LOOP_ANGLE
    specks[..., POSITION] = np.stack([0.5 * np.sin(angle), 1.4 * age - 0.6, 0.5 * np.cos(angle)], axis=2)
    specks[..., RADIUS] = 0.06
    specks[..., RGB] = np.sin(math.pi * age)[..., None] * np.add(colour, 0.5)
    return frames


def _event_glows(session: Session) -> Iterator[Glow]:
    for event in session.world.quest.happenings[-RECENT_EVENTS:]:
        seconds = session.world_time - event.time
        if event.kind == "splash" and event.position and 0.0 <= seconds < SPLASH_SECONDS:
            yield from _splash(event.position, seconds)
        if event.kind in ("relic", "gong") and event.marker and 0.0 <= seconds < BURST_SECONDS:
            centre = session.pose.chest if event.kind == "relic" else event.marker.position
            yield from _burst(centre, colour_of(event.marker), seconds / BURST_SECONDS)


def _splash(centre: Vec3, seconds: float) -> Iterator[Glow]:
    """Drops of water that fly highest in the middle, inside a spreading ring of foam."""
    fade = 1.0 - (seconds / SPLASH_SECONDS) ** 2
    white = (0.85 * fade, 0.95 * fade, fade, 0.9 * fade)
    foam_distance = 0.4 + 1.5 * math.sqrt(seconds)
    for drop in range(SPLASH_DROPS):
        outwardness = drop / SPLASH_DROPS
        angle = drop * GOLDEN_ANGLE
        outward = Vec3(math.sin(angle), 0.0, math.cos(angle))
        upward_speed = (6.5 - 4.0 * outwardness) * (0.7 + 0.1 * (drop % 4))
        height = upward_speed * seconds - 6.0 * seconds**2
        distance = 0.25 + 2.0 * outwardness * seconds
        radius = 0.09 + 0.05 * (drop % 3)
        yield Glow(centre + outward * distance + UP * height, radius, white)
        if drop % 2 == 1:
            yield Glow(centre + outward * foam_distance, 0.22, white)


def _burst(centre: Vec3, colour: Vec3, age: float) -> Iterator[Glow]:
    """A flash inside an expanding sphere of sparks. `age` goes from 0 to 1."""
    fade = 1.0 - age
    distance = 1.6 * (1.0 - fade**3)
    flash_colour = colour * (0.7 * fade**3)
    yield Glow(centre, 0.5 + distance, (*flash_colour, 0.0))

    spark_colour = (colour + Vec3(0.4, 0.4, 0.4)) * fade
    for spark in range(BURST_SPARKS):  # a Fibonacci spiral spreads them evenly over the sphere
        height = 2 * (spark + 0.5) / BURST_SPARKS - 1
        ring_radius = math.sqrt(1 - height * height)
        angle = spark * GOLDEN_ANGLE
        direction = Vec3(ring_radius * math.sin(angle), height + 0.4 * age, ring_radius * math.cos(angle))
        yield Glow(centre + direction * distance, 0.09, (*spark_colour, 0.0))
