"""The about-face. The explorer already faces the other way when it starts, so the roll travels backward."""

from __future__ import annotations

from game.maths.damping import smoothstep
from game.moves.body import Body
from game.moves.move import Intent, Move
from game.vec3 import ZERO

SECONDS = 0.6
DISTANCE = 0.9


class Roll(Move):
    state = "roll"

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        before, self.progress = self.progress, min(1.0, self.progress + dt / SECONDS)
        distance = DISTANCE * (smoothstep(self.progress, 0.0, 1.0) - smoothstep(before, 0.0, 1.0))
        body.velocity = ZERO
        body.walk(body.forward * -distance, careful=True)
        self.done = self.progress == 1.0
