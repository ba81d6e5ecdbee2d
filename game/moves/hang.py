"""Hanging from a ledge, and shimmying: moving sideways along it by the hands."""

from __future__ import annotations

import math

from game.collision.ground import STEP_HEIGHT
from game.collision.ledge import Ledge
from game.maths.damping import approach
from game.maths.directions import yaw_of
from game.moves.body import CAPSULE, Body
from game.moves.move import STEER_RATE, Intent, Move, turn_toward
from game.vec3 import UP, ZERO, Vec3

HANG_DEPTH = 2.0  # metres from the hands down to the feet
LEAST_HANG_DEPTH = HANG_DEPTH - 0.1  # with a floor nearer than this to the hands, there is no room to hang
WALL_GAP = CAPSULE.radius + 0.01  # metres from the ledge out to the middle of the body
LARGEST_PUSH = 0.15  # metres by which a rough wall may push the hanging body outwards
SETTLE_SPEED = 3.5  # metres per second, from where the ledge was grabbed to where the body hangs
SHORTEST_HANG = 0.35  # seconds before a pull-up, so that a player who is holding forward sees the grab and can stop

SHIMMY_SPEED = 1.0  # metres per second
HAND_OFFSET = 0.22  # metres of ledge that the leading hand needs, to the side of the body's middle
LARGEST_RISE = 0.2  # metres by which a ledge may rise or drop and still be followed
LARGEST_BEND = 0.95  # the cosine of the angle, about 18°, by which a ledge may bend and still be followed

# How much input, out of 1, starts each action.
SHIMMY_THRESHOLD = 0.5
LET_GO_THRESHOLD = 0.6


class Hang(Move):
    """Hanging by the hands. Left and right shimmy along the ledge, and back lets go."""

    ledge: Ledge

    def __init__(self, ledge: Ledge, feet: Vec3) -> None:
        super().__init__("hang")
        self.ledge = ledge
        self.blocked_climb: tuple[Vec3, Ledge] | None = None  # the feet and ledge of a pull-up that had no room
        self._feet = feet  # where the feet hang once the body has settled
        self._seconds = 0.0  # since the ledge was grabbed

    @property
    def is_steady(self) -> bool:
        """Whether the character has hung for long enough to pull up."""
        return self._seconds >= SHORTEST_HANG

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        self._seconds += dt
        ahead, left = intent.seen_from(body.yaw)
        has_settled = body.position == self._feet
        has_moved = False
        if has_settled and abs(left) > SHIMMY_THRESHOLD:
            has_moved = self._shimmy(body, math.copysign(1.0, left), dt)
        self.state = "shimmy" if has_moved else "hang"
        turn_toward(body, yaw_of(self.ledge.inward), STEER_RATE * dt)
        body.position = approach(body.position, self._feet, SETTLE_SPEED * dt)
        body.velocity = ZERO
        self.done = ahead < -LET_GO_THRESHOLD

    def _shimmy(self, body: Body, side: float, dt: float) -> bool:
        """Move along the ledge to the left (side = 1) or right (side = -1). Return False if that is not possible."""
        direction = UP.cross(self.ledge.inward) * side
        distance = SHIMMY_SPEED * dt
        here = self.ledge.point - self.ledge.inward * WALL_GAP
        ledge = self._same_ledge_from(body, here + direction * distance)
        if ledge is None:
            return False
        under_leading_hand = self._same_ledge_from(body, here + direction * HAND_OFFSET)
        if under_leading_hand is None:
            return False
        feet = hanging_place(body, ledge)
        if feet is None:
            return False
        is_blocked = (feet - self._feet).dot(direction) < distance / 4  # a wall has pushed the body back
        if is_blocked:
            return False
        self.ledge = ledge
        self._feet = feet
        return True

    def _same_ledge_from(self, body: Body, place: Vec3) -> Ledge | None:
        """The point of this ledge that is in front of `place`. The result is None past its end or at a corner."""
        reach = WALL_GAP + LARGEST_PUSH
        ledge = body.ledge_near(place, self.ledge.inward, -LARGEST_RISE, LARGEST_RISE, reach)
        if ledge is not None and ledge.inward.dot(self.ledge.inward) > LARGEST_BEND:
            return ledge
        return None


def hanging_place(body: Body, ledge: Ledge) -> Vec3 | None:
    """Where the feet would be when hanging from `ledge`, or None if there is no room to hang."""
    hands = ledge.point - ledge.inward * WALL_GAP
    feet_y = body.scene.reach(hands, hands - UP * HANG_DEPTH).y
    if hands.y - feet_y < LEAST_HANG_DEPTH:
        return None
    pushed = CAPSULE.push_out(body.scene, Vec3(hands.x, feet_y, hands.z), feet_y + STEP_HEIGHT, LARGEST_PUSH)
    return pushed.feet if pushed else None
