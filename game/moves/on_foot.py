"""Standing, walking, running, backing and turning."""

from __future__ import annotations

from game.maths.damping import approach
from game.moves.body import Body
from game.moves.move import Intent, Move, steer
from game.vec3 import ZERO

RUN_SPEED = 4.5
WALK_SPEED = 1.6
ACCELERATION = RUN_SPEED / 0.12  # full speed, or a full stop, in 0.12 s
LANDING_SECONDS = 0.25
HEELS_ON = 0.08  # the overhang at which the feet still look supported


class OnFoot(Move):
    def __init__(self, just_landed: bool = False) -> None:
        self.progress = 0.0 if just_landed else 1.0
        self.state = "land" if just_landed else "idle"

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        steer(body, intent, dt)
        speed = intent.ahead * (WALK_SPEED if intent.walk or intent.ahead < 0.0 else RUN_SPEED)
        body.velocity = approach(body.velocity.flat(), body.forward * speed, ACCELERATION * dt)
        if body.velocity == ZERO and body.ground and body.ground.overhang > HEELS_ON:
            # Stopped with both feet over a drop: shuffle back on.
            body.walk((body.ground.point - body.position).flat() * (dt / 0.3))
        else:
            body.walk(body.velocity * dt, careful=intent.walk)
        self.progress = min(1.0, self.progress + dt / LANDING_SECONDS)
        self.state = self._name(speed, intent)

    def _name(self, speed: float, intent: Intent) -> str:
        if speed != 0.0:
            return "back" if speed < 0.0 else "run" if speed > WALK_SPEED * 1.3 else "walk"
        return "land" if self.progress < 1.0 else "turn" if intent.left else "idle"
