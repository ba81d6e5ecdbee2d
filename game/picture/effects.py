"""Flames, halos and sparks. Each is a function of the time alone, so a replay draws the same ones."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.play.session import Session
from game.render.sight import LEEWAY, Sight
from game.render.things import NO_GLOWS
from game.vec3 import UP, Vec3
from game.world.level import Level, Marker
from game.world.machines import Relic

GOLD = Vec3(1.0, 0.75, 0.3)
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # steps of this never line up, so a few sparks look scattered
BURST_SECONDS, SPLASH_SECONDS = 1.4, 0.8
LOOP_SECONDS, MOMENTS, GLOWS = 6.0, 720, 7  # of a torch or a relic
REACH = 1.2 + LEEWAY  # metres within which its glows stay, while a relic bobs
_TURN = np.linspace(0, math.tau, MOMENTS, endpoint=False)[:, None]


class Glow(NamedTuple):
    position: Vec3
    radius: float
    colour: tuple[float, float, float, float]


def colour_of(marker: Marker) -> Vec3:
    return marker.point("colour") or GOLD


class Effects:
    def __init__(self, level: Level) -> None:
        self._torches = [marker.position for marker in level.all("torch")]
        self._relics: list[Relic] | None = None
        self._sight: Sight | None = None

    def glows(self, session: Session, sight: Sight) -> Floats:
        """Rows as game.render.things.NO_GLOWS describes."""
        time, quest = session.world_time, session.world.quest
        if (relics := [each for each in quest.relics if each.label not in quest.achieved]) != self._relics:
            self._light(relics)
        glows = self._steady(time, sight)
        passing: list[Glow] = []
        for when, kind, marker, position in quest.happenings[-4:]:
            if position and kind == "splash" and 0.0 <= time - when < SPLASH_SECONDS:
                passing += _splash(position, time - when)
            if marker and kind in ("relic", "gong") and 0.0 <= time - when < BURST_SECONDS:
                centre = session.pose.chest if kind == "relic" else marker.position
                passing += _burst(centre, colour_of(marker), (time - when) / BURST_SECONDS)
        if passing:
            return np.concatenate([glows, [(*place, radius, *colour) for place, radius, colour in passing]])
        return glows

    def _light(self, relics: list[Relic]) -> None:
        """Torches and relics each play a loop. The loops lie end to end in one table."""
        self._relics, self._sight, colours = relics, None, [colour_of(each.marker) for each in relics]
        kinds = list(dict.fromkeys(colours))
        self._loops = np.concatenate([_flame(), *map(_halo, kinds)], dtype=np.float32)
        self._starts = MOMENTS * np.array([0] * len(self._torches) + [1 + kinds.index(each) for each in colours], int)
        self._places = np.zeros((len(self._starts), 8), np.float32)
        self._places[: len(self._torches), :3] = np.reshape(self._torches, (-1, 3))

    def _steady(self, time: float, sight: Sight) -> Floats:
        places = self._places
        for row, relic in enumerate(self._relics or (), len(self._torches)):
            places[row, :3] = relic.pose.translation
        if sight is not self._sight:
            boxes = places.T[:7] + np.array([0, 0, 0, REACH, REACH, REACH, 1], np.float32)[:, None]
            self._sight, self._seen = sight, sight.sees(boxes)
            self._loop_starts, self._phases = self._starts[self._seen], 37 * self._seen
        if not len(self._seen):
            return NO_GLOWS
        moments = self._loop_starts + (self._phases + round(time * MOMENTS / LOOP_SECONDS)) % MOMENTS
        glows: Floats = self._loops.take(moments, axis=0) + places.take(self._seen, axis=0)[:, None]
        return glows.reshape(-1, 8)


def _flame(tongues: int = GLOWS - 2) -> Floats:
    """(moments, glows, 8): a halo, tongues that rise and cool, and a core."""
    turn = 2 * _TURN
    age = (5 * turn / math.tau + np.arange(tongues) / tongues) % 1.0
    sway, heat = 0.05 * age * np.sin(3 * turn + 2.4 * np.arange(tongues)), np.minimum(1.0, 8 * age) * (1 - age)
    rows = np.zeros((MOMENTS, GLOWS, 8))
    rows[:, 0], rows[:, -1] = (0, 0.15, 0, 0.8, 0.34, 0.17, 0.05, 0), (0, 0.08, 0, 0.2, 1.2, 0.95, 0.5, 0.3)
    rows[:, :1, 3] += 0.04 * np.sin(6 * turn)
    colours = 1.6 * heat, 0.95 * heat * (1 - age), 0.1 * heat, 0.7 * heat
    rows[:, 1:-1] = np.stack([sway, 0.05 + 0.45 * age, -sway, 0.25 * (1 - 0.6 * age), *colours], axis=2)
    return rows


def _halo(colour: Vec3, motes: int = GLOWS - 1) -> Floats:
    """The same for a relic: a glow that breathes, and motes that wind upward."""
    age, angle = (2 * _TURN / math.tau + np.arange(motes) / motes) % 1.0, np.arange(motes) * GOLDEN_ANGLE + _TURN
    rows = np.zeros((MOMENTS, GLOWS, 8))
    rows[:, :1, 3], rows[:, 0, 4:7] = 1.0 + 0.08 * np.sin(2 * _TURN), colour * 0.5
    rows[:, 1:, :4] = np.stack([0.5 * np.sin(angle), 1.4 * age - 0.6, 0.5 * np.cos(angle), 0 * age + 0.06], axis=2)
    rows[:, 1:, 4:7] = np.sin(math.pi * age)[..., None] * np.add(colour, 0.5)
    return rows


def _splash(centre: Vec3, seconds: float, drops: int = 90) -> Iterator[Glow]:
    """A crown of drops, highest in the middle, inside a ring of foam."""
    fade = 1.0 - (seconds / SPLASH_SECONDS) ** 2
    white = (0.85 * fade, 0.95 * fade, fade, 0.9 * fade)
    for drop in range(drops):
        share, angle = drop / drops, drop * GOLDEN_ANGLE
        outward = Vec3(math.sin(angle), 0.0, math.cos(angle))
        height = (6.5 - 4.0 * share) * (0.7 + 0.1 * (drop % 4)) * seconds - 6.0 * seconds**2
        yield Glow(centre + outward * (0.25 + 2.0 * share * seconds) + UP * height, 0.09 + 0.05 * (drop % 3), white)
        if drop % 2:
            yield Glow(centre + outward * (0.4 + 1.5 * math.sqrt(seconds)), 0.22, white)


def _burst(centre: Vec3, colour: Vec3, age: float, sparks: int = 30) -> Iterator[Glow]:
    reach, fade = 1.6 * (1.0 - (1.0 - age) ** 3), 1.0 - age
    yield Glow(centre, 0.5 + reach, (*(colour * (0.7 * fade**3)), 0.0))
    for spark in range(sparks):
        height = 2 * (spark + 0.5) / sparks - 1
        level, angle = math.sqrt(1 - height * height), spark * GOLDEN_ANGLE
        direction = Vec3(level * math.sin(angle), height + 0.4 * age, level * math.cos(angle))
        yield Glow(centre + direction * reach, 0.09, (*((colour + Vec3(0.4, 0.4, 0.4)) * fade), 0.0))
