"""Flames, halos and sparks. Each is a function of the time alone, so a replay draws the same ones."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.play.session import Session
from game.rig.view import View
from game.vec3 import UP, Vec3
from game.world.level import Level, Marker

GOLD = Vec3(1.0, 0.75, 0.3)
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # steps of this never line up, so a few sparks look scattered
DETAIL_WITHIN = 28.0  # metres
BURST_SECONDS, SPLASH_SECONDS = 1.4, 0.8
FLAME_RATE = 120  # moments a second


class Glow(NamedTuple):
    position: Vec3
    radius: float
    colour: tuple[float, float, float, float]


def colour_of(marker: Marker) -> Vec3:
    return marker.point("colour") or GOLD


class Effects:
    def __init__(self, level: Level) -> None:
        self._torches = np.array([marker.position for marker in level.all("torch")]).reshape(-1, 3)

    def glows(self, session: Session, view: View) -> Floats:
        """Rows as game.render.things.NO_GLOWS describes."""
        time, quest = session.world_time, session.world.quest
        glows: list[Glow] = []
        for relic in quest.relics:
            offset = relic.pose.translation - view.position
            if relic.label not in quest.achieved and offset.length() < 60.0 and offset.dot(view.forward) > -1.0:
                glows += _halo(relic.pose.translation, colour_of(relic.marker), time, offset.length() < DETAIL_WITHIN)
        for when, kind, marker, position in quest.happenings[-4:]:
            if position and kind == "splash" and 0.0 <= time - when < SPLASH_SECONDS:
                glows += _splash(position, time - when)
            if marker and kind in ("relic", "gong") and 0.0 <= time - when < BURST_SECONDS:
                centre = session.pose.chest if kind == "relic" else marker.position
                glows += _burst(centre, colour_of(marker), (time - when) / BURST_SECONDS)
        offsets = self._torches - np.array(view.position)
        ahead = (
            offsets @ np.array(view.forward) > 0.4 * np.sqrt(np.einsum("ij,ij->i", offsets, offsets)) - 1
        ).nonzero()[0]
        flames = _FLAME[(round(time * FLAME_RATE) + 37 * ahead) % len(_FLAME)]
        flames[..., :3] += self._torches[ahead, None]
        rest = np.array([(*place, radius, *colour) for place, radius, colour in glows]).reshape(-1, 8)
        return np.concatenate([flames.reshape(-1, 8), rest])


def _flame(seconds: float = 3.0, tongues: int = 5) -> Floats:
    """(moments, glows, 8): a halo, tongues that rise and cool, and a core. Everything in it repeats after `seconds`."""
    turn = np.linspace(0, math.tau, round(seconds * FLAME_RATE), endpoint=False)[:, None]
    age = (5 * turn / math.tau + np.arange(tongues) / tongues) % 1.0
    sway, heat = 0.05 * age * np.sin(3 * turn + 2.4 * np.arange(tongues)), np.minimum(1.0, 8 * age) * (1 - age)
    rows = np.zeros((len(turn), tongues + 2, 8))
    rows[:, 0], rows[:, -1] = (0, 0.15, 0, 0.8, 0.34, 0.17, 0.05, 0), (0, 0.08, 0, 0.2, 1.2, 0.95, 0.5, 0.3)
    rows[:, :1, 3] += 0.04 * np.sin(6 * turn)
    colours = 1.6 * heat, 0.95 * heat * (1 - age), 0.1 * heat, 0.7 * heat
    rows[:, 1:-1] = np.stack([sway, 0.05 + 0.45 * age, -sway, 0.25 * (1 - 0.6 * age), *colours], axis=2)
    return rows


_FLAME = _flame()


def _halo(centre: Vec3, colour: Vec3, time: float, with_motes: bool) -> Iterator[Glow]:
    yield Glow(centre, 1.0 + 0.08 * math.sin(time * 2.5), (*(colour * 0.5), 0.0))
    for mote in range(7 * with_motes):
        age, angle = (time * 0.3 + mote / 7) % 1.0, mote * GOLDEN_ANGLE + time * 0.8
        place = centre + Vec3(0.5 * math.sin(angle), 1.4 * age - 0.6, 0.5 * math.cos(angle))
        yield Glow(place, 0.06, (*((colour + Vec3(0.5, 0.5, 0.5)) * math.sin(math.pi * age)), 0.0))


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
