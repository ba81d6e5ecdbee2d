"""Sliding down a slope that is too steep to stand on."""

from __future__ import annotations

from game.maths.directions import yaw_of
from game.moves.airborne import JUMP_SPEED, Airborne, fall
from game.moves.body import Body
from game.moves.move import STEER_RATE, Intent, Move, turn_toward
from game.vec3 import UP, Vec3

TOP_SPEED = 7.0  # metres per second
LEAP_FORWARD_SPEED = TOP_SPEED * 0.65
LEAP_UPWARD_SPEED = JUMP_SPEED * 0.7
LONGEST_TIME_OFF_SLOPE = 0.15  # seconds without touching the slope, after which the slide becomes a fall


class Slide(Move):
    """A fall along a steep slope, facing downhill and with a limited speed."""

    def __init__(self, slope: Vec3) -> None:
        super().__init__("slide")
        self._slope = slope  # the unit normal of the slope that was last touched
        self._seconds_off_slope = 0.0

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        turn_toward(body, yaw_of(self._slope), STEER_RATE * dt)
        speed = body.velocity.length()
        if speed > TOP_SPEED:
            body.velocity *= TOP_SPEED / speed
        fall(body, dt)
        if body.slope is None:
            self._seconds_off_slope += dt
        else:
            self._slope = body.slope
            self._seconds_off_slope = 0.0
        self.done = self._seconds_off_slope > LONGEST_TIME_OFF_SLOPE

    def leap(self, body: Body) -> Airborne:
        """Jump off the slope. The jump always goes downhill, so that repeated jumps cannot climb a steep slope."""
        downhill = self._slope.flat().normalised()
        body.velocity = downhill * LEAP_FORWARD_SPEED + UP * LEAP_UPWARD_SPEED
        return Airborne("jump")
