"""Standing, walking, running, stepping back and turning on the spot."""

from __future__ import annotations

from game.maths.damping import approach
from game.moves.body import Body
from game.moves.move import Intent, Move, steer
from game.vec3 import ZERO

RUN_SPEED = 4.5  # metres per second
WALK_SPEED = 1.6  # metres per second, also used for going backwards
SLOWEST_RUN = WALK_SPEED * 1.3  # a gamepad can ask for any speed, and above this one it is called a run
ACCELERATION = RUN_SPEED / 0.12  # metres per second squared: full speed, or a full stop, in 0.12 s
LANDING_SECONDS = 0.25  # how long the "land" state lasts
LARGEST_OVERHANG = 0.08  # metres beyond an edge at which the feet still look supported
STEP_BACK_SECONDS = 0.3  # the time constant with which the character steps back onto an edge


class OnFoot(Move):
    """Moving on the ground under the player's control. `progress` measures the recovery from a hard landing."""

    def __init__(self, just_landed: bool = False) -> None:
        super().__init__("land" if just_landed else "idle")
        self.progress = 0.0 if just_landed else 1.0

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        steer(body, intent, dt)
        speed = wanted_speed(intent)
        body.velocity = approach(body.velocity.flat(), body.forward * speed, ACCELERATION * dt)
        if body.ground and body.ground.overhang > LARGEST_OVERHANG and body.velocity == ZERO:
            # The character has stopped with both feet over a drop, so it steps back onto the edge.
            to_edge = (body.ground.point - body.position).flat()
            body.walk(to_edge * (dt / STEP_BACK_SECONDS))
        else:
            body.walk(body.velocity * dt, careful=intent.walk)
        self.progress = min(1.0, self.progress + dt / LANDING_SECONDS)
        self.state = self._state_name(speed, intent)

    def _state_name(self, speed: float, intent: Intent) -> str:
        if speed < 0.0:
            return "back"
        if speed > SLOWEST_RUN:
            return "run"
        if speed > 0.0:
            return "walk"
        if self.progress < 1.0:
            return "land"
        if intent.left != 0.0:
            return "turn"
        return "idle"


def wanted_speed(intent: Intent) -> float:
    """The forward speed that the player asks for, in metres per second. It is negative for going backwards."""
    if intent.walk or intent.ahead < 0.0:
        return intent.ahead * WALK_SPEED
    return intent.ahead * RUN_SPEED
