"""What a player can do, as timed events. Live play and replays both reach the game as these."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from game.vec3 import Vec3

ACTIONS = (
    "forward",
    "back",
    "turn_left",
    "turn_right",
    "walk",
    "jump",
    "about_face",
    "recentre",
    "switch_controls",
    "use",
    "swap_shoulder",
    "look_mode",
    "lock_on",
    "free_camera",
    "flythrough",
    "checkpoint",
    "restart",
)


@dataclass(frozen=True)
class Press:
    action: str


@dataclass(frozen=True)
class Release:
    action: str


@dataclass(frozen=True)
class Turn:
    """An instant turn of the explorer, to the left."""

    degrees: float


@dataclass(frozen=True)
class Look:
    right_degrees: float
    up_degrees: float


@dataclass(frozen=True)
class Zoom:
    """Clicks of the wheel. Positive moves the camera closer."""

    clicks: float


@dataclass(frozen=True)
class Stick:
    """Where the movement stick now rests, each way from -1 to 1."""

    right: float
    up: float


@dataclass(frozen=True)
class Teleport:
    position: Vec3


@dataclass(frozen=True)
class Change:
    """A setting that the world depends on, changed during play."""

    key: str
    value: object


Event: TypeAlias = Press | Release | Turn | Look | Zoom | Stick | Teleport | Change
