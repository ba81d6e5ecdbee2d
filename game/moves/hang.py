"""Hanging from a ledge, and shimmying along it."""

from __future__ import annotations

import math

from game.collision.ground import STEP_HEIGHT
from game.collision.ledge import Ledge, find_ledge
from game.maths.damping import approach
from game.maths.directions import yaw_of
from game.moves.body import CAPSULE, Body
from game.moves.move import STEER_RATE, Intent, Move, turn_toward
from game.vec3 import UP, ZERO, Vec3

HANG_DEPTH = 2.0  # from the hands down to the feet
WALL_GAP = CAPSULE.radius + 0.01
SHIMMY_SPEED = 1.0
SETTLE_SPEED = 3.5
SHOULDER = 0.22  # the leading hand needs this much more ledge
SHORTEST_HANG = 0.35  # seconds, so that a grab is seen, and can be kept, with forward still held


class Hang(Move):
    state = "hang"
    ledge: Ledge

    def __init__(self, ledge: Ledge, feet: Vec3) -> None:
        self.ledge = ledge
        self._feet = feet
        self._seconds = 0.0

    @property
    def is_steady(self) -> bool:
        return self._seconds >= SHORTEST_HANG

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        self._seconds += dt
        ahead, left = intent.seen_from(body.yaw)
        settled = body.position == self._feet
        moved = settled and abs(left) > 0.5 and self._shimmy(body, math.copysign(1.0, left), dt)
        self.state = "shimmy" if moved else "hang"
        turn_toward(body, yaw_of(self.ledge.inward), STEER_RATE * dt)
        body.position, body.velocity = approach(body.position, self._feet, SETTLE_SPEED * dt), ZERO
        self.done = ahead < -0.6

    def _shimmy(self, body: Body, side: float, dt: float) -> bool:
        along = UP.cross(self.ledge.inward) * side
        here = self.ledge.point - self.ledge.inward * WALL_GAP
        ledge = self._ledge_from(body, here + along * (SHIMMY_SPEED * dt))
        if ledge is None or self._ledge_from(body, here + along * SHOULDER) is None:
            return False
        feet = hanging_place(body, ledge)
        if feet is None or (feet - self._feet).dot(along) < SHIMMY_SPEED * dt / 4:
            return False
        self.ledge, self._feet = ledge, feet
        return True

    def _ledge_from(self, body: Body, place: Vec3) -> Ledge | None:
        """The same edge, seen from a little further along. It may bend or rise a little, but not turn a corner."""
        ledge = find_ledge(body.scene, place, self.ledge.inward, -0.2, 0.2, WALL_GAP + 0.15)
        return ledge if ledge and ledge.inward.dot(self.ledge.inward) > 0.95 else None


def hanging_place(body: Body, ledge: Ledge) -> Vec3 | None:
    """Where the feet would be, if there is room to hang."""
    hands = ledge.point - ledge.inward * WALL_GAP
    floor_y = body.scene.reach(hands, hands - UP * HANG_DEPTH).y
    if hands.y - floor_y < HANG_DEPTH - 0.1:
        return None
    pushed = CAPSULE.push_out(body.scene, Vec3(hands.x, floor_y, hands.z), floor_y + STEP_HEIGHT, 0.15)
    return pushed[0] if pushed else None
