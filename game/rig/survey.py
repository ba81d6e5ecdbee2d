"""One frame's feelers: which to cast, and what they say about the room for the boom."""

from __future__ import annotations

from typing import NamedTuple

from game.collision.scene import Scene
from game.rig.arm import Arm
from game.rig.feelers import FAN, MARGIN, ONE_RAY, WIDE_FAN, Feeler, feel, reach_past_poles
from game.rig.forecast import Forecast
from game.rig.sight import Sight
from game.rig.steering import ESCAPE_ROOM, RING, Steering
from game.vec3 import UP, Vec3

SOON, LATER = 0.15, 0.36  # seconds
GLIDE = 3.0  # metres a second at which the camera would like to come in
BODY = 0.3  # the explorer stops this far from a wall
SLIT = 0.16  # metres from the anchor up to the head, and down to the chest
PEEK_AFTER = 0.11  # seconds. A pole that would hide the explorer for longer than this is stepped round


class Survey(NamedTuple):
    room: float  # how long the boom can be now
    room_in_time: float  # and how long, if it is to glide in before what is coming
    felt: list[tuple[Feeler, list[float]]]


def survey(
    scene: Scene,
    anchor: Vec3,
    full: Arm,
    steering: Steering,
    forecast: Forecast,
    sight: Sight,
    is_cornered: bool,
    ignore_poles: bool,
    dt: float,
) -> Survey:
    """It also brings `sight` and `steering` up to date."""
    wanted = full.at(full.length + MARGIN)
    steered, line = wanted.turned(*steering.turn), sight.feeler()
    feelers = {"sight": line, "around": Feeler(anchor, wanted, WIDE_FAN)}
    if steered != wanted:
        feelers["along"] = Feeler(anchor, steered, FAN)
    for name, shift in (("head", UP * SLIT), ("chest", UP * -SLIT)):
        feelers[name] = Feeler(anchor + shift, Arm.of(steered.offset - shift))
    if not forecast.is_still:
        ahead = Arm.of(forecast.travel * LATER)
        feelers["ahead"] = Feeler(anchor, ahead.at(ahead.length + BODY))
        feelers["soon"] = forecast.after(SOON, anchor, steered, FAN)
        feelers["later"] = forecast.after(LATER, anchor, wanted, WIDE_FAN)
    if is_cornered or steering.is_escaping:
        feelers["ring"] = Feeler(anchor, Arm(wanted.yaw, 0.0, ESCAPE_ROOM), RING)
    if sight.lost_for:
        feelers["sight soon"] = forecast.after(max(0.0, PEEK_AFTER - sight.lost_for), line.origin, line.arm, ONE_RAY)
    fans = dict(zip(feelers, feel(scene, list(feelers.values())), strict=True))
    reach = {name: reach_past_poles(feelers[name], fan) if ignore_poles else fan[0] for name, fan in fans.items()}

    sight.update(line, fans["sight"][0], reach["sight"], dt)
    if sight.lost_for and "sight soon" in fans and fans["sight soon"][0] < line.arm.length:
        steering.peek(forecast.drift(line.arm.at(fans["sight"][0])))

    # A forecast that starts beyond a wall will not come true.
    clear_for = (reach["ahead"] - BODY + 1e-6) / (forecast.travel.length() + 1e-9) if "ahead" in reach else 0.0
    room = in_time = reach.get("along", reach["around"])
    beside = max(reach["head"], reach["chest"])
    if beside < min(fans.get("along", fans["around"])[0], wanted.length) - 2 * MARGIN:  # the boom has found a mere slit
        room = in_time = beside
    rooms = [reach["around"], *fans["around"][1:]]
    if clear_for >= SOON:
        in_time = min(in_time, reach["soon"] + GLIDE * SOON)
    if clear_for >= LATER:
        rooms = list(map(min, rooms, [reach["later"], *fans["later"][1:]]))
        in_time = min(in_time, max(reach["later"], fans["later"][steering.nearest_ray]) + GLIDE * LATER)
    if is_cornered or steering.is_escaping:
        steering.escape(wanted, reach["around"], fans["ring"])
    steering.update(fans["around"], rooms, reach["around"], wanted.length, dt)
    return Survey(
        room - MARGIN, in_time - MARGIN, [(feelers[name], fans[name]) for name in feelers if "sight" not in name]
    )
