"""Version 1 replays that between them use every way in which a camera steers the explorer.

Under modern controls "forward" is the way that the camera looks, so the path shows where the camera was heading.
yard.glb is laid out in remake_fixtures.py. A yaw of 0 faces +Z, and 90 faces +X.
"""

import json

from release_runs import FIXTURES, YARD


def hold(action, seconds):
    return [{"press": action}, seconds, {"release": action}]


def tap(action):
    return hold(action, 0.05)


def look(right, up=0):
    return [{"look": [right, up]}]


def stick(right, up, seconds):
    return [{"stick": [right, up]}, seconds]


def change(key, value):
    return [{"change": [key, value]}]


def turn(degrees):
    return [{"turn": degrees}]


def teleport(x, z):
    return [{"teleport": [x, 0, z]}]


def during(action, *moves):
    return [{"press": action}, *moves, {"release": action}]


def _flat(moves):
    return [each for move in moves for each in (_flat(move) if isinstance(move, list) else [move])]


def replay(*moves, at=(0, 0, 0), yaw=0, scheme="modern", **camera):
    """The moves happen one after another. A number among them is so many seconds of waiting."""
    time, events = 0.0, []
    for move in _flat(moves):
        if isinstance(move, dict):
            events.append({"t": round(time, 3), **move})
        else:
            time += move
    return {
        "version": 1,
        "seconds": round(time, 3),
        "start": {"position": at, "yaw_degrees": yaw},
        "settings": {"controls": {"scheme": scheme}, "camera": camera},
        "events": events,
    }


RUN, LEFT, RIGHT, BACK = (hold(action, 0.8) for action in ("forward", "turn_left", "turn_right", "back"))
NUDGE = look(0.15)  # one pixel of the mouse
ABOUT_FACE = [tap("about_face"), 0.9, RUN]  # it sets off while the camera is still on its way round
BY_THE_WALL = (21, 0, 0)  # which is on the side that the camera would take in the open
AT_THE_FIXED_ZONE, AT_THE_TRACKING_ZONE = (-30, 0, -5), (-30, 0, -25)
AMONG_RELICS, AT_THE_TURRET = (0, 0, 40), (60, 0, -61)

# fmt: off
IN_THE_YARD = {
    "every direction": replay(RUN, LEFT, during("forward", RIGHT), BACK, 0.4, during("walk", LEFT), RUN),
    "mouse while running": replay(during("forward", 0.3, look(40, -10), 0.4, look(-95, 30), 0.4), hold("turn_left", 2)),
    "standing after a look": replay(look(70), 1.0, RUN, look(-100, 20), 2.5, RUN, look(120), 4.5, RUN),
    "recentre": replay(look(110), 0.2, tap("recentre"), 0.6, RUN),
    "look mode": replay(during("look_mode", LEFT, hold("forward", 0.2), look(20)), 0.5, RUN),
    "stick": replay(stick(0.4, 0.9, 0.7), stick(-1, -0.25, 0.7), stick(0.9, -0.35, 0.7), stick(0.2, 0.3, 0.7), RIGHT),
    "zoom and shoulder": replay([{"zoom": 9}], tap("swap_shoulder"), ABOUT_FACE, at=BY_THE_WALL),
    "spring": replay(
        LEFT, change("camera.spring", True), RIGHT, look(50), tap("recentre"), 0.4, LEFT, teleport(-5, 5), RIGHT,
        change("camera.spring", False), RUN,
    ),
    "half-life and delay": replay(
        change("camera.half_life", 0.05), LEFT, change("camera.half_life", 0), hold("turn_right", 0.2),
        change("camera.half_life", 1.5), LEFT, change("camera.recentre_delay", 0.2), look(60), 0.8, RUN,
    ),
    "switching controls": replay(
        hold("turn_left", 0.5), tap("switch_controls"), RUN, tap("switch_controls"), RIGHT,
        change("controls.scheme", "modern"), LEFT, scheme="classic",
    ),
    "cuts": replay(
        look(80), teleport(5, 5), LEFT, look(50), tap("checkpoint"), RIGHT, look(-60), tap("restart"), LEFT,
    ),
    "into a pit": replay(look(-90), hold("forward", 1.2), LEFT, at=(25, 0, -30)),
    "running back to the camera": replay(hold("back", 1.2), 0.8, RUN),
    "running back beside a wall": replay(BACK, 0.8, RUN, at=BY_THE_WALL),
    "about-face in the open": replay(ABOUT_FACE),
    "about-face with a wall to the left": replay(ABOUT_FACE, at=BY_THE_WALL, yaw=180),
    "about-face with a wall to the right": replay(ABOUT_FACE, at=BY_THE_WALL),
    "about-face by a gate": replay(ABOUT_FACE, at=(41, 0, 20)),
    "about-face by a low wall": replay(ABOUT_FACE, at=(41, 0, 0)),
    "about-face just near enough to a wall": replay(ABOUT_FACE, at=(23.02, 0, 0)),
    "about-face just too far from a wall": replay(ABOUT_FACE, at=(23.06, 0, 0)),
    "about-face without collision": replay(change("camera.collision", False), turn(-5), ABOUT_FACE, at=BY_THE_WALL),
    "about-face without feelers": replay(turn(-5), ABOUT_FACE, at=BY_THE_WALL, feelers=False),
    "about-face with a short boom": replay(change("camera.distance", 1), ABOUT_FACE, at=BY_THE_WALL),
    "about-face decided by the slanting rays": replay(ABOUT_FACE, at=(21.7, 0, 0), distance=2.5),
    "nearly a half turn": replay(turn(172), 0.9, RUN, teleport(21, 0), turn(-168), 0.9, RUN, at=BY_THE_WALL),
    "not quite near enough": replay(turn(168), 0.9, RUN, at=BY_THE_WALL),
    "nearly a half turn in the open": replay(turn(-179), 0.9, RUN),
    "all but a half turn goes left": replay(turn(-179.9), 0.9, RUN),
    "each about-face chooses afresh": replay(turn(180), 0.1, teleport(0, 0), 0.1, ABOUT_FACE, at=BY_THE_WALL),
    "lock on in view": replay(tap("lock_on"), RUN, LEFT, BACK, tap("lock_on"), RIGHT, at=AMONG_RELICS),
    "lock on through a wall": replay(look(-80), tap("lock_on"), RIGHT, look(60), RUN, LEFT, at=AMONG_RELICS),
    "lock on to the one more nearly ahead": replay(tap("lock_on"), RUN, at=(-4, 0, 42), yaw=47),
    "lock on to the nearer": replay(tap("lock_on"), RUN, at=(-4, 0, 42), yaw=43),
    "lock on with a spring": replay(tap("lock_on"), LEFT, at=AMONG_RELICS, spring=True, half_life=0.1),
    "lock on to a target, and leave its range": replay(tap("lock_on"), BACK, RIGHT, at=(-20, 0, -50), yaw=150),
    "lock on with nothing near": replay(look(70), tap("lock_on"), 0.4, RUN, at=(50, 0, -10)),
    "a relic and its gate hold the explorer": replay(tap("lock_on"), hold("forward", 6), LEFT, at=(-7, 0, 47)),
    "a key skips a cinematic": replay(hold("forward", 1), RIGHT, at=(-8, 0, 47)),
    "a relic with no place for a camera": replay(hold("forward", 1.5), at=(50, 0, 50)),
    "a relic with no eye of its own": replay(hold("forward", 2.6), at=(12, 0, 42)),
    "fly-through": replay(during("forward", 0.2, tap("flythrough"), 1.5)),
    "free camera": replay(LEFT, tap("free_camera"), look(90), tap("about_face"), RUN, tap("free_camera"), RUN),
    "checkpoint from the free camera": replay(tap("free_camera"), tap("checkpoint"), RUN),
    "restart from a zone": replay(0.1, during("forward", 0.2, tap("restart"), 0.5), at=(-30, 0, 0)),
    "back into a zone after a nudge": replay(
        0.1, NUDGE, teleport(-30, 9), 0.1, teleport(-30, 0), 0.1, RUN, at=(-30, 0, 0)
    ),
    "hidden from a zone by a gate": replay(0.2, teleport(-30, -22.5), 0.2, RUN, at=(-30, 0, -20)),
    "through a zone": replay(hold("forward", 2.4), 0.1, LEFT, at=AT_THE_FIXED_ZONE),
    "stopping in a zone": replay(RUN, 0.2, hold("forward", 2), 0.1, RUN, at=AT_THE_FIXED_ZONE),
    "a nudge in a zone": replay(RUN, NUDGE, 0.2, hold("forward", 1.6), BACK, 0.2, RUN, at=AT_THE_FIXED_ZONE),
    "a nudge with a key held": replay(RUN, 0.2, during("forward", 0.2, NUDGE, 0.5), 0.1, RUN, at=AT_THE_FIXED_ZONE),
    "within a zone's margin": replay(0.1, teleport(-30, 3.6), 0.1, RUN, at=(-30, 0, 0)),
    "beyond a zone's margin": replay(0.1, teleport(-30, 3.8), 0.1, RUN, at=(-30, 0, 0)),
    "a zone takes a moment": replay(0.01, teleport(-30, 0), 0.02, RUN, 0.01, teleport(0, 0), 0.05, RUN),
    "out of a zone's frame": replay(0.1, teleport(-34.5, 2.8), 0.1, RUN, at=(-30, 0, 0)),
    "look mode in a zone": replay(0.2, hold("look_mode", 0.2), 0.1, RUN, at=(-30, 0, 0)),
    "the close-up declines a zone": replay(during("look_mode", 0.1, teleport(-30, 0), 0.05), 0.1, RUN),
    "lock on in a zone": replay(0.2, tap("lock_on"), 0.2, RUN, at=(-30, 0, -20)),
    "zones switched off": replay(0.2, change("camera.zones", False), 0.2, RUN, at=(-30, 0, 0)),
    "a tracking zone": replay(RUN, 0.2, RIGHT, 0.2, LEFT, at=AT_THE_TRACKING_ZONE),
    "hidden from a zone": replay(0.2, teleport(-30, -17.5), 0.2, RUN, at=(-30, 0, -20)),
    "the turret takes the mouse": replay(tap("use"), look(70), LEFT, tap("use"), RUN, at=AT_THE_TURRET),
    "no lock on a target once hit": replay(
        tap("use"), tap("jump"), tap("use"), tap("lock_on"), LEFT, at=AT_THE_TURRET
    ),
}

IN_THE_TEMPLE = {
    "classic": replay(
        during("forward", 0.5, tap("jump"), 0.6, hold("turn_left", 0.4), look(60, -20), 0.4), ABOUT_FACE, BACK,
        during("turn_right", tap("jump"), 0.8), during("walk", RUN), stick(-0.5, 0.8, 1), turn(75), 0.5,
        scheme="classic",
    ),
    "the temple's walls and zone": replay(
        hold("forward", 1.2), ABOUT_FACE, BACK, 0.5, RUN,  # the mouth of the passage
        teleport(-34.3, 10.5), tap("lock_on"), LEFT, RUN, tap("lock_on"),  # under relic j
        teleport(38.8, 4), 0.3, hold("forward", 0.3), 0.2, hold("turn_left", 0.3), NUDGE, 0.2, RUN,  # at the levers
        at=(-10.5, 0, 2), yaw=-90,
    ),
}
# fmt: on

# A replay that gives no version is of version 1.
IN_THE_YARD["no version"] = {key: value for key, value in IN_THE_YARD["recentre"].items() if key != "version"}
FILES = {"walkthrough": ("--fps", 1), "saved_replay": ("--fps", 2, "--level", YARD)}
NAMES = [*IN_THE_YARD, *IN_THE_TEMPLE, *FILES]


def options_for(name, folder):
    """The command line that plays one. Its frames are the samples of the path."""
    if name in FILES:
        return "--replay", FIXTURES / f"{name}.json", *FILES[name]
    file = folder / "replay.json"
    file.write_text(json.dumps((IN_THE_YARD | IN_THE_TEMPLE)[name]), encoding="utf-8")
    return "--replay", file, "--fps", 2, *(("--level", YARD) if name in IN_THE_YARD else ())
