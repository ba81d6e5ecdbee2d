"""Sliding down a slope that is too steep to stand on."""

from __future__ import annotations

from game.maths.directions import yaw_of
from game.moves.airborne import JUMP_SPEED, Airborne, fall
from game.moves.body import Body
from game.moves.move import STEER_RATE, Intent, Move, turn_toward
from game.vec3 import UP, Vec3

TOP_SPEED = 7.0
LONGEST_SKIP = 0.15  # seconds off the slope before it counts as a fall


class Slide(Move):
    state = "slide"

    def __init__(self, slope: Vec3) -> None:
        self._slope = slope
        self._skipped = 0.0

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        turn_toward(body, yaw_of(self._slope), STEER_RATE * dt)
        body.velocity *= TOP_SPEED / max(TOP_SPEED, body.velocity.length())
        fall(body, dt)
        self._slope = body.slope or self._slope
        self._skipped = 0.0 if body.slope else self._skipped + dt
        self.done = self._skipped > LONGEST_SKIP

    def leap(self, body: Body) -> Airborne:
        """Jump off, always downhill, so that no steep slope can be climbed by hopping."""
        body.velocity = self._slope.flat().normalised() * (TOP_SPEED * 0.65) + UP * (JUMP_SPEED * 0.7)
        return Airborne("jump")
