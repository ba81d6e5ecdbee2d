"""The fixed scenes of the camera assignment. Each is a short replay in the temple, away from its machines."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

from game.formats.assets import asset_path
from game.formats.events import Event, Look, Press, Release, Turn
from game.formats.replay import Replay
from game.measures.comfort import FPS
from game.play.session import Session
from game.pose import Pose
from game.rig.view import View
from game.settings import CameraSettings, Settings
from game.vec3 import Vec3
from game.world.level import Level, load_level
from game.world.spawn import Place

Events = list[tuple[float, Event]]

OPEN_GROUND = Vec3(0.0, 0.0, 0.0)  # the middle of the courtyard, at least 7 m from anything
JUST_AFTER = 1e-4  # seconds. An event this soon after a frame has the whole of the next frame to act, at any rate
TURN_TIME = 0.5  # seconds
LOOK_TIME = 0.3  # seconds
TURNS = (270, 100, 100, 100, 100)  # degrees. Together they pass every angle at which a yaw might wrap
SECONDS_PER_TURN = 1.5


def _hold(action: str, start: float, end: float) -> Events:
    return [(start, Press(action)), (end, Release(action))]


def _turn(time: float, degrees: float) -> Events:
    return [(time + JUST_AFTER, Turn(degrees))]


def _scene(position: Vec3, yaw_degrees: float, seconds: float, events: Events) -> Replay:
    return Replay(seconds, events, position, yaw_degrees, settings={"controls.scheme": "classic"})


# The first two stay between 0° and 180°, so that a camera which does not yet take the short way can pass them.
IN_THE_OPEN = {
    "a quarter turn": _scene(OPEN_GROUND, 20, 4.0, _turn(TURN_TIME, 90) + _hold("forward", 1.0, 1.6)),
    "a sharp turn": _scene(OPEN_GROUND, 10, 2.0, _turn(TURN_TIME, 160)),
    "looking down": _scene(OPEN_GROUND, 60, 4.0, [(LOOK_TIME + JUST_AFTER, Look(45, -35)), *_turn(TURN_TIME, 90)]),
    "five turns": _scene(
        OPEN_GROUND,
        20,
        len(TURNS) * SECONDS_PER_TURN,
        [event for index, degrees in enumerate(TURNS) for event in _turn(index * SECONDS_PER_TURN, degrees)],
    ),
}
AT_WALLS = {
    "back to a wall": _scene(
        Vec3(5.0, 0.0, -7.5), 180, 6.5, _hold("forward", 0.0, 0.9) + _turn(1.0, -170) + _hold("forward", 3.5, 5.2)
    ),
    "in a corner": _scene(Vec3(11.0, 0.0, -8.0), 135, 4.0, _hold("forward", 0.0, 1.0) + _hold("turn_left", 1.0, 3.3)),
    "the low passage": _scene(
        Vec3(-12.0, 0.0, 2.0), -90, 4.0, _hold("forward", 0.0, 3.6) + _turn(1.4, -90) + _turn(2.7, 90)
    ),
    "among pillars": _scene(Vec3(17.5, 0.0, 4.0), 90, 3.0, _hold("turn_right", 0.0, 2.3)),
}
SCENES = IN_THE_OPEN | AT_WALLS


class Frame(NamedTuple):
    """What the game gives to a camera in one frame."""

    looks: list[tuple[float, float]]  # the arguments of each call of `look`, which come before `update`
    pose: Pose
    dt: float


class _Recorder:
    """Stands in the game where a student's camera would, and keeps what it is given."""

    def __init__(self, view: View) -> None:
        self.frames: list[Frame] = []
        self._looks: list[tuple[float, float]] = []
        self._view = view

    def update(self, pose: Pose, dt: float) -> View:
        self.frames.append(Frame(self._looks, pose, dt))
        self._looks = []
        return self._view

    def look(self, right: float, up: float) -> None:
        self._looks.append((right, up))

    def zoom(self, clicks: float) -> None:
        raise AssertionError("no scene zooms")

    def recentre(self) -> None:
        raise AssertionError("no scene recentres")

    def cut(self, pose: Pose) -> None:
        raise AssertionError("the character must not fall in a scene")


@cache
def temple() -> Level:
    """The level in which every scene is played."""
    return load_level(asset_path("temple.glb"))


@cache
def frames_of(name: str, fps: int = FPS) -> list[Frame]:
    """Play a scene once. With classic controls, the character's path is the same for every camera."""
    replay = SCENES[name]
    assert replay.start_position is not None and replay.start_yaw_degrees is not None
    start = Place(replay.start_position, math.radians(replay.start_yaw_degrees))
    session = Session(temple(), Settings(CameraSettings(collision=False)), start, replay.events)
    recorder = _Recorder(session.view)
    session.cameras.followers.substitute = recorder
    for frame in range(round(replay.seconds * fps) + 1):
        session.advance_to(frame / fps)
    return recorder.frames
