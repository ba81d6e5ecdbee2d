"""The roll that goes with an about-face."""

from __future__ import annotations

from game.maths.damping import smoothstep
from game.moves.body import Body
from game.moves.move import Intent, Move
from game.vec3 import ZERO

SECONDS = 0.6
DISTANCE = 0.9  # metres


class Roll(Move):
    """A short roll, which travels backwards because the character already faces the new way when it starts."""

    def __init__(self) -> None:
        super().__init__("roll")

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        old_progress = self.progress
        self.progress = min(1.0, self.progress + dt / SECONDS)
        distance = DISTANCE * (smoothstep(self.progress) - smoothstep(old_progress))
        body.velocity = ZERO
        body.walk(body.forward * -distance, careful=True)
        self.done = self.progress == 1.0
