"""Input events: everything that a player can do. Live play and replays both reach the game in this form."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from game.vec3 import Vec3

# The actions that a Press or a Release can name.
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
    """The player pressed the key or button of an action in ACTIONS."""

    action: str


@dataclass(frozen=True)
class Release:
    """The player released the key or button of an action in ACTIONS."""

    action: str


@dataclass(frozen=True)
class Turn:
    """An instant rotation of the character about the vertical axis. A positive angle is to the left."""

    degrees: float


@dataclass(frozen=True)
class Look:
    """A movement of the mouse or the look stick, which rotates the camera."""

    right_degrees: float
    up_degrees: float


@dataclass(frozen=True)
class Zoom:
    """A movement of the mouse wheel. A positive number of clicks moves the camera closer."""

    clicks: float


@dataclass(frozen=True)
class Stick:
    """The new position of the movement stick. Each axis runs from -1 to 1."""

    right: float
    up: float


@dataclass(frozen=True)
class Teleport:
    """An instant move of the character's feet to a position in world space, in metres."""

    position: Vec3


@dataclass(frozen=True)
class Change:
    """A change during play to a setting that affects the world."""

    key: str  # a dotted name, such as "camera.distance"
    value: object


Event: TypeAlias = Press | Release | Turn | Look | Zoom | Stick | Teleport | Change
