"""Falling, and the four jumps: standing, running, sideways and backwards."""

from __future__ import annotations

import math

from game.maths.damping import approach
from game.moves.body import Body
from game.moves.move import Intent, Move, steer
from game.moves.on_foot import wanted_speed
from game.vec3 import UP

GRAVITY = 18.0  # metres per second squared. Real gravity makes a jump look too slow in a game
JUMP_HEIGHT = 0.95  # metres
JUMP_SPEED = math.sqrt(2 * GRAVITY * JUMP_HEIGHT)  # upwards, from v² = 2 g h
HOP_SPEED = 3.2  # metres per second: sideways, backwards, or forwards from a standstill
FALL_SPEED = JUMP_SPEED * 1.05  # a jump that descends faster than this is below its start, and becomes a fall
TERMINAL_SPEED = 40.0  # metres per second. Above it, half of gravity is left out
AIR_CONTROL = 10.0  # metres per second squared with which the player can change the horizontal velocity

# How much input, out of 1, chooses the direction of a jump.
AHEAD_THRESHOLD = 0.3
SIDE_THRESHOLD = 0.5


class Airborne(Move):
    """Flying through the air, in the state "fall", "jump", "side_jump" or "back_jump"."""

    def __init__(self, state: str = "fall") -> None:
        super().__init__(state)

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        can_steer = self.state in ("jump", "fall")
        if can_steer:
            steer(body, intent, dt)
        if can_steer and intent.ahead != 0.0:
            wanted_velocity = body.forward * wanted_speed(intent)
            horizontal = approach(body.velocity.flat(), wanted_velocity, AIR_CONTROL * dt)
            body.velocity = horizontal + UP * body.velocity.y
        fall(body, dt)
        if body.velocity.y < -FALL_SPEED:
            self.state = "fall"


def jump(body: Body, intent: Intent) -> Airborne:
    """Launch the body in the direction that the player asks for, and return the move that continues the jump."""
    state = "jump"
    horizontal = body.velocity.flat()
    if intent.ahead > AHEAD_THRESHOLD and not intent.walk and horizontal.length() < HOP_SPEED:
        horizontal = body.forward * (HOP_SPEED * intent.ahead)
    elif intent.ahead < -AHEAD_THRESHOLD:
        state = "back_jump"
        horizontal = body.forward * -HOP_SPEED
    elif abs(intent.ahead) <= AHEAD_THRESHOLD and abs(intent.left) > SIDE_THRESHOLD:
        state = "side_jump"
        horizontal = body.left * math.copysign(HOP_SPEED, intent.left)
    body.velocity = horizontal + UP * JUMP_SPEED
    body.ground = None
    return Airborne(state)


def fall(body: Body, dt: float) -> None:
    """Move the body under gravity for `dt` seconds.

    Half of the change in velocity is applied before the movement and half after it. That gives the exact parabola.
    """
    half_change = UP * (GRAVITY * dt / 2)
    body.velocity -= half_change
    body.fly(dt)
    if body.ground is None and body.velocity.y > -TERMINAL_SPEED:
        body.velocity -= half_change
