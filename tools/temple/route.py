"""The way through the temple: checkpoints, the guide's waypoints and the fly-through. All in the world's space."""

from __future__ import annotations

from typing import Any, NamedTuple

from tools.temple import passage, tower
from tools.temple.armillary import AQUEDUCT
from tools.temple.gateway import PODIUM
from tools.temple.hall import BALCONY, GALLERY, ROOF, STEP, SUMMIT
from tools.temple.site import Point, Site


class Stop(NamedTuple):
    """A waypoint. Its hint shows on the way to it."""

    position: Point
    hint: str
    radius: float = 1.6


CHECKPOINTS: list[tuple[Point, float, float]] = [  # where, facing which yaw, and within what radius
    ((0, 0, 0), 0, 4.0),
    ((16.5, 0, 4), 90, 2.4),
    ((25.5, 0, 4), 90, 2.2),
    ((37.2, 0, 4), 90, 1.6),
    ((34.0, AQUEDUCT, 13), -90, 1.6),
    ((-10.5, 0, 2), -90, 2.0),
    ((-34.3, 0, 10.5), 0, 2.4),
    ((-39.7, GALLERY, 9.8), 180, 1.5),
    ((-28.5, SUMMIT, 16.0), 0, 1.5),
    ((-28.5, ROOF, 18.5), 180, 2.6),
    ((0, 0, -13.5), 180, 2.0),
    ((7.6, 0, -21.5), 90, 2.0),
]


def _courtyard(hint: str) -> list[Stop]:
    """So wide that coming back to it from anywhere picks up the way again."""
    return [Stop((0, 0, 5), hint, 13.0)]


TO_THE_LEVERS = [
    *_courtyard("Go back to the courtyard"),
    Stop((13, 0, 4), "Three relics open the great gate. Go through the arch marked i", 2.0),
    Stop((16.5, 0, 4), "Follow the colonnade", 2.4),
    Stop((25.5, 0, 4), "Run at the gap and jump with {jump}", 2.4),
    Stop((32.5, 0, 5.3), "Keep to the right and go round with the revolving door"),
    Stop((37.2, 0, 4), "Keep to the right and go round with the revolving door", 1.8),
]
LEVERS = Stop((39.4, 0, 4), "Pull the levers with {use} until the outer and inner rings rotate about the same axis")
BY_THE_AQUEDUCT = [
    Stop((44, 0, 4), "Go back to the three rings", 8.5),
    Stop((44, 0, 13), "Climb the steps to the aqueduct"),
    Stop((34, AQUEDUCT, 13), "Climb the steps to the aqueduct", 1.8),
    Stop((26, AQUEDUCT, 13), "Jump the gaps in the aqueduct with {jump}", 2.0),
    Stop((18, AQUEDUCT, 13), "Jump the gaps in the aqueduct with {jump}", 2.0),
    Stop((13.4, AQUEDUCT, 13), "Drop into the courtyard"),
    *_courtyard("Drop into the courtyard"),
]
THE_PASSAGE = [
    Stop((-12.5, 0, 2), "Go in by the low door marked j", 1.4),
    *(Stop(passage.centre_of(bend), "Follow the torches", 1.0) for bend in passage.BENDS[1:]),
]
THE_CLIMB = [
    Stop((-34, 0, 14), "Go on into the hall", 9.6),
    Stop((-34, STEP, 16.8), "Run at the block and press {jump} to vault on to it", 2.4),
    Stop((-34, GALLERY, 19.7), "Hold {forward} and press {jump} to grab the magenta edge and pull up", 2.2),
    Stop((-39.7, GALLERY, 19.4), "Follow the gallery round"),
    Stop((-39.7, GALLERY, 14.8), "Take a running jump from pier to pier", 1.8),
    Stop((-39.7, GALLERY, 9.8), "Take a running jump from pier to pier", 1.8),
    Stop(
        (-33.8, BALCONY, 6.8),
        "Jump to the magenta edge, move along it with {turn_right}, then pull up with {forward}",
        1.8,
    ),
    Stop((-28.3, BALCONY, 6.4), "Follow the balcony"),
    Stop((-28.3, BALCONY, 11.4), "Jump to the next pier", 1.8),
    Stop((-28.5, SUMMIT, 15.6), "Leap at the high edge with {forward} held", 1.6),
]
THE_STAIR = [
    Stop((-28.5, SUMMIT, 22.6), "Climb the spiral stair", 1.2),
    *(Stop(tower.foothold(step), "Climb the spiral stair", 1.5) for step in range(2, tower.STEPS, 3)),
    Stop((-28.5, ROOF, 21.5), "Go out on to the terrace", 1.8),
]
TO_THE_BRIDGE = [
    Stop((0, 0, -10.5), "The shrine is open. Leave by the arch marked k", 2.0),
    Stop((0, 0, -14), "Go to the end of the jetty", 2.0),
    Stop((0, 0, -21.5), "Wait for the turning bridge, and step on", 3.0),
    Stop((7.2, 0, -21.5), "Ride the bridge round to the shrine", 2.2),
]
BACK_OVER_THE_BRIDGE = [
    Stop((7.6, 0, -21.5), "The great gate is open. Go back to the courtyard", 2.2),
    Stop((0, 0, -21.5), "Ride the bridge back", 3.0),
    Stop((0, 0, -14), "Ride the bridge back", 2.4),
    *_courtyard("The great gate is open. Go back to the courtyard"),
]

# Each leg ends with what it waits for. Most begin further back than need be, for a player who falls or strays.
LEGS = {
    "armillary": [*TO_THE_LEVERS, LEVERS],
    "i": [LEVERS._replace(hint="Go back to the three rings", radius=4.0), Stop((46, 0.2, 4), "Take the relic i")],
    "j": [*BY_THE_AQUEDUCT, *THE_PASSAGE, *THE_CLIMB, Stop((-28.5, SUMMIT, 17.6), "Take the relic j")],
    "targets": [
        *_courtyard("Go back to the courtyard"),
        *THE_PASSAGE,
        *THE_CLIMB,
        Stop((-28.5, SUMMIT, 17.6), "Go on to the stair"),
        *THE_STAIR,
        Stop((-28.7, ROOF, 6.7), "Use the turret with {use}, and ring the three gongs with {jump}"),
    ],
    "k": [
        Stop((-30, ROOF, 8), "Go back to the terrace", 4.0),
        Stop((-26.2, ROOF, 13), "The gongs have opened a shrine. Take the slide down", 1.3),
        *_courtyard("Take the slide down"),
        *TO_THE_BRIDGE,
        Stop((14.4, 0, -21.5), "Take the relic k"),
    ],
    "the end": [
        *BACK_OVER_THE_BRIDGE,
        Stop((0, PODIUM, 21), "Go through the great gate", 2.4),
        Stop((0, PODIUM + 0.36, 32), "Bring the relics to the altar"),
    ],
}

TOUR: list[tuple[float, Point, Point]] = [  # time, eye and target
    (0.0, (-50, 21, -10), (-30, 12, 13)),
    (3.5, (-24, 20, -8), (-20, 7, 16)),
    (7.0, (2, 13, -2), (2, 3, 21)),
    (10.5, (21, 6.5, -8), (28, 2.5, 4)),
    (13.5, (36, 6, -9), (46, 4.5, 4)),
    (17.0, (20, 10, -35), (6, 3, -14)),
    (20.0, (1, 4, -28), (1, 2.4, -10)),
    (22.5, (0, 2.8, -13), (0, 2.0, 2)),
    (25.0, (0, 2.68, -3.91), (0, 1.85, 0)),
]


def build(site: Site) -> None:
    for position, yaw, radius in CHECKPOINTS:
        with site.at(*position, yaw=yaw):
            site.mark("checkpoint", radius=radius)
    stops = [(stop, until if stop is leg[-1] else "") for until, leg in LEGS.items() for stop in leg]
    for order, (stop, until) in enumerate(stops):
        waits: dict[str, Any] = {"until": until} if until and order < len(stops) - 1 else {}
        site.mark("waypoint", stop.position, order=order, hint=stop.hint, radius=stop.radius, **waits)


def flythrough() -> list[dict[str, Any]]:
    return [{"time": time, "eye": list(eye), "target": list(target)} for time, eye, target in TOUR]
