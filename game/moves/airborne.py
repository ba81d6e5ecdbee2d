"""Falling, and the four jumps: standing, running, side and back."""

from __future__ import annotations

import math

from game.maths.damping import approach
from game.moves.body import Body
from game.moves.move import Intent, Move, steer
from game.moves.on_foot import RUN_SPEED, WALK_SPEED
from game.vec3 import UP

GRAVITY = 18.0  # nearly twice the Earth's, which looks floaty in a game
JUMP_HEIGHT = 0.95
JUMP_SPEED = math.sqrt(2 * GRAVITY * JUMP_HEIGHT)
HOP_SPEED = 3.2  # sideways, backward, or forward from a standstill
FASTEST_FALL = 40.0
AIR_CONTROL = 10.0  # m/s²


class Airborne(Move):
    def __init__(self, state: str = "fall") -> None:
        self.state = state

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        if self.state in ("jump", "fall"):
            steer(body, intent, dt)
            if intent.ahead:
                wish = body.forward * (intent.ahead * (WALK_SPEED if intent.walk or intent.ahead < 0.0 else RUN_SPEED))
                body.velocity = approach(body.velocity.flat(), wish, AIR_CONTROL * dt) + UP * body.velocity.y
        fall(body, dt)
        if body.velocity.y < -JUMP_SPEED * 1.05:
            self.state = "fall"  # lower than where the jump began


def jump(body: Body, intent: Intent) -> Airborne:
    state, along = "jump", body.velocity.flat()
    if intent.ahead > 0.3 and not intent.walk and along.length() < HOP_SPEED:
        along = body.forward * (HOP_SPEED * intent.ahead)
    elif intent.ahead < -0.3:
        state, along = "back_jump", body.forward * -HOP_SPEED
    elif abs(intent.ahead) <= 0.3 and abs(intent.left) > 0.5:
        state, along = "side_jump", body.left * math.copysign(HOP_SPEED, intent.left)
    body.velocity, body.ground = along + UP * JUMP_SPEED, None
    return Airborne(state)


def fall(body: Body, dt: float) -> None:
    # Half of gravity before the move and half after gives the exact parabola.
    body.velocity -= UP * (GRAVITY * dt / 2)
    body.fly(dt)
    if body.ground is None and body.velocity.y > -FASTEST_FALL:
        body.velocity -= UP * (GRAVITY * dt / 2)
