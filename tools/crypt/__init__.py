"""Builds the Crypt: six rooms, one after another. docs/crypt.md has the plan."""

from __future__ import annotations

import math
from collections.abc import Iterator
from types import ModuleType

import numpy as np

from game.formats.gltf.model import Model
from game.maths.directions import yaw_quat
from game.maths.transform import Transform
from game.play.session import Session
from game.settings import Settings
from game.vec3 import UP, Vec3
from game.world.level import Level
from tools.crypt import bridge, die, gimbal, mirrors, ribbons, turning
from tools.crypt.crossings import CROSSINGS
from tools.crypt.decor import LOOKS
from tools.crypt.decor.daylight import build_roof
from tools.crypt.decor.looks import coloured, dress
from tools.crypt.halls import HEART, WAY_IN, corner
from tools.crypt.kit import Place, checkpoint, floor, waypoint, world_point
from tools.crypt.palette import ATMOSPHERE, BOUNCE, materials
from tools.crypt.visitor import Visitor
from tools.temple.assembly import assemble
from tools.temple.baker import Bake
from tools.temple.site import Site

ROOMS = {room.__name__.rpartition(".")[2]: room for room in (die, ribbons, bridge, mirrors, gimbal, turning)}
ORIGIN = Vec3(0.0, 20.0, 0.0)  # clear of the lake, whose weed the temple's kit paints on whatever is lower


def places() -> Iterator[tuple[Place, Vec3, float]]:
    """Each with its origin and yaw. The corners turn left and right by turns, so that no two places overlap."""
    first, *rooms = (Place(room.SIZE, room.build, room.play) for room in ROOMS.values())
    chain = [WAY_IN, first]
    for index, (crossing, room) in enumerate(zip(CROSSINGS, rooms, strict=True)):
        chain += [crossing, corner(-1 if index % 2 else 1), room]
    origin, yaw = ORIGIN, 0.0
    for place in (*chain, HEART):
        yield place, origin, yaw
        step, turn = place.exit
        origin = Vec3(*(round(part, 6) for part in _frame(origin, yaw).apply(Vec3(*step))))
        yaw += turn


def build(bake: bool = True) -> Model:
    site = Site()
    skylights = []
    for (place, origin, yaw), look in zip(places(), LOOKS, strict=True):
        with site.at(*origin, yaw):
            if place is not WAY_IN and not place.side_exit:
                checkpoint(site, (0, 0, 1.5), radius=2.2)
            first = len(site.markers)
            with coloured(site, look, place.size):
                place.build(site)
                skylights += dress(site, look, place.size)
            way_out = world_point(site, (0, place.size.exit_height, place.size.length))
        for tablet in [each.node for each in site.markers[first:] if each.node.extras["kind"] == "tablet"]:
            waypoint(site, Vec3(*tablet.translation) - UP * 1.2, "Read this room's idea on the tablet", 2.4)
            waypoint(site, Vec3(*way_out), "Go on through the gate")
    points = np.vstack([part.points for part in site.parts])
    bounds = np.array([points.min(axis=0) - 1.013, points.max(axis=0) + 1.0])
    build_roof(site, skylights, points)
    nodes = assemble(site, "crypt", materials(), Bake(bounds, BOUNCE) if bake else None)
    return Model(nodes, extras={"title": "The Crypt", "atmosphere": ATMOSPHERE})


def play(session: Session) -> None:
    """The walkthrough."""
    bot = Visitor(session)
    for place, origin, yaw in places():
        bot.frame = _frame(origin, yaw)
        if place is not WAY_IN:
            bot.run((0, -1.2), (0, 1.7))
        place.play(bot)


def _frame(origin: Vec3, yaw: float) -> Transform:
    return Transform(origin, yaw_quat(math.radians(yaw)))


def build_room(room: ModuleType) -> Model:
    """One room alone, unbaked and undressed, to try it out."""
    site = Site()
    with site.at(*ORIGIN):
        site.mark("spawn", (0, 0, 1.5))
        checkpoint(site, (0, 0, 1.5))
        room.build(site)
        floor(site, (-2, 2), (room.SIZE.length + 0.5, room.SIZE.length + 5), room.SIZE.exit_height)
    return Model(assemble(site, "crypt", materials(), None), extras={"atmosphere": ATMOSPHERE})


def play_room(room: ModuleType, level: Level) -> Session:
    """The bot's way through a level made by `build_room`, and out of its exit."""
    bot = Visitor(Session(level, Settings()))
    bot.frame = Transform(ORIGIN)
    room.play(bot)
    bot.run((0, room.SIZE.length + 2))
    return bot.session
