"""Flames, halos and sparks. Each is a function of the time alone, so a replay draws the same ones."""

from __future__ import annotations

import math
from collections.abc import Iterator

from game.app.session import Session
from game.render.things import Glow
from game.rig.view import View
from game.vec3 import UP, Vec3
from game.world.level import Level, Marker

GOLD = Vec3(1.0, 0.75, 0.3)
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # steps of this never line up, so a few sparks look scattered
DETAIL_WITHIN = 28.0  # metres
BURST_SECONDS = 1.4


def colour_of(marker: Marker) -> Vec3:
    return marker.point("colour") or GOLD


class Effects:
    def __init__(self, level: Level) -> None:
        self._torches = [marker.position for marker in level.all("torch")]

    def glows(self, session: Session, view: View) -> list[Glow]:
        time, quest, forward = session.world_time, session.world.quest, view.forward
        glows: list[Glow] = []
        for number, torch in enumerate(self._torches):
            offset = torch - view.position
            distance = offset.length()
            if offset.dot(forward) > 0.4 * distance - 1.0:
                glows += _flame(torch, time + number * 0.37, tongues=6 if distance < DETAIL_WITHIN else 1)
        for relic in quest.relics:
            if relic.label not in quest.achieved and math.dist(relic.pose.translation, view.position) < 60.0:
                glows += _halo(relic.pose.translation, colour_of(relic.marker), time)
        for when, kind, marker in quest.happenings[-4:]:
            if marker and kind in ("relic", "gong") and 0.0 <= time - when < BURST_SECONDS:
                centre = session.pose.position + UP * 1.3 if kind == "relic" else marker.position
                glows += _burst(centre, colour_of(marker), (time - when) / BURST_SECONDS)
        return glows


def _flame(base: Vec3, time: float, tongues: int) -> Iterator[Glow]:
    x, y, z = base
    yield Glow(Vec3(x, y + 0.15, z), 0.8 + 0.04 * math.sin(time * 13.0), (0.34, 0.17, 0.05, 0.0))
    for tongue in range(tongues - 1):
        age = (time * 1.7 + tongue / (tongues - 1)) % 1.0
        sway, heat = 0.05 * age * math.sin(time * 7.0 + tongue * 2.4), min(1.0, age * 8.0) * (1.0 - age)
        place = Vec3(x + sway, y + 0.05 + 0.45 * age, z - sway)
        yield Glow(place, 0.25 * (1.0 - 0.6 * age), (1.6 * heat, 0.95 * heat * (1.0 - age), 0.1 * heat, 0.7 * heat))
    yield Glow(Vec3(x, y + 0.08, z), 0.2, (1.2, 0.95, 0.5, 0.3))


def _halo(centre: Vec3, colour: Vec3, time: float) -> Iterator[Glow]:
    yield Glow(centre, 1.0 + 0.08 * math.sin(time * 2.5), (*(colour * 0.5), 0.0))
    for mote in range(7):
        age, angle = (time * 0.3 + mote / 7) % 1.0, mote * GOLDEN_ANGLE + time * 0.8
        place = centre + Vec3(0.5 * math.sin(angle), 1.4 * age - 0.6, 0.5 * math.cos(angle))
        yield Glow(place, 0.06, (*((colour + Vec3(0.5, 0.5, 0.5)) * math.sin(math.pi * age)), 0.0))


def _burst(centre: Vec3, colour: Vec3, age: float, sparks: int = 30) -> Iterator[Glow]:
    reach, fade = 1.6 * (1.0 - (1.0 - age) ** 3), 1.0 - age
    yield Glow(centre, 0.5 + reach, (*(colour * (0.7 * fade**3)), 0.0))
    for spark in range(sparks):
        height = 2 * (spark + 0.5) / sparks - 1
        level, angle = math.sqrt(1 - height * height), spark * GOLDEN_ANGLE
        direction = Vec3(level * math.sin(angle), height + 0.4 * age, level * math.cos(angle))
        yield Glow(centre + direction * reach, 0.09, (*((colour + Vec3(0.4, 0.4, 0.4)) * fade), 0.0))
