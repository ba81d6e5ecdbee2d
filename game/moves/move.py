"""What all moves have in common: the player's intent, the base class, and steering."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.ledge import Ledge
from game.maths.directions import wrap_angle
from game.moves.body import Body

TURN_RATE = math.radians(160)  # radians per second while a turn key is held
STEER_RATE = math.radians(900)  # radians per second towards a given yaw: almost instant, but still visible


class Intent(NamedTuple):
    """What the player wants the character to do in this step.

    Classic controls set `ahead` and `left`. Modern controls set `ahead` and `course`.
    """

    ahead: float = 0.0  # from -1 (backwards) to 1 (forwards)
    left: float = 0.0  # from -1 (right) to 1 (left)
    course: float | None = None  # the yaw to travel along, in radians
    walk: bool = False  # go slowly, and stop at edges

    def seen_from(self, yaw: float) -> tuple[float, float]:
        """The input as (ahead, left) for a body that faces `yaw`, under either control scheme."""
        if self.course is None:
            return self.ahead, self.left
        angle = self.course - yaw
        return self.ahead * math.cos(angle), self.ahead * math.sin(angle)


class Move:
    """One thing that the character does for a while. game/character.py decides which move follows which."""

    def __init__(self, state: str) -> None:
        self.state = state  # the name that the animation and the trace use
        self.done = False  # set by `step` when the move has ended
        self.progress = 0.0  # from 0 to 1, in a move of fixed duration
        self.ledge: Ledge | None = None  # the ledge that the hands hold

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        """Move `body` for `dt` seconds."""
        raise NotImplementedError


def steer(body: Body, intent: Intent, dt: float) -> None:
    """Change the body's yaw as the player asks, for `dt` seconds."""
    if intent.course is None:
        body.yaw += intent.left * TURN_RATE * dt
    else:
        turn_toward(body, intent.course, STEER_RATE * dt)


def turn_toward(body: Body, yaw: float, at_most: float) -> None:
    """Rotate the body the short way towards `yaw`, by no more than `at_most` radians."""
    remaining = wrap_angle(yaw - body.yaw)
    body.yaw += max(-at_most, min(at_most, remaining))
