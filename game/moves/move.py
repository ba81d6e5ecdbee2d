"""What every move has in common."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.ledge import Ledge
from game.maths.directions import wrap_angle
from game.moves.body import Body

TURN_RATE = math.radians(160)  # with a turn key held
STEER_RATE = math.radians(900)  # toward a course: as good as at once, but it can be seen


class Intent(NamedTuple):
    """What the player wants now. Classic controls give `ahead` and `left`; modern ones give `ahead` and `course`."""

    ahead: float = 0.0  # -1 to 1
    left: float = 0.0  # -1 to 1
    course: float | None = None  # a yaw in the world
    walk: bool = False

    def seen_from(self, yaw: float) -> tuple[float, float]:
        """How much is ahead and how much is to the left for a body at this yaw, whichever the controls."""
        if self.course is None:
            return self.ahead, self.left
        return self.ahead * math.cos(self.course - yaw), self.ahead * math.sin(self.course - yaw)


class Move:
    """One thing that the explorer does for a while. `game/character.py` decides which follows which."""

    state = "idle"  # its name in the trace and for the animation
    done = False
    progress = 0.0
    ledge: Ledge | None = None

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        raise NotImplementedError


def steer(body: Body, intent: Intent, dt: float) -> None:
    if intent.course is None:
        body.yaw += intent.left * TURN_RATE * dt
    else:
        turn_toward(body, intent.course, STEER_RATE * dt)


def turn_toward(body: Body, yaw: float, at_most: float) -> None:
    body.yaw += max(-at_most, min(at_most, wrap_angle(yaw - body.yaw)))
