"""Getting on top of a ledge: a vault from below the chest, a pull-up from above it."""

from __future__ import annotations

from game.collision.ground import STEP_HEIGHT, find_ground
from game.collision.ledge import Ledge
from game.maths.damping import smoothstep
from game.maths.directions import yaw_of
from game.moves.body import CAPSULE, Body
from game.moves.hang import HANG_DEPTH, WALL_GAP
from game.moves.move import STEER_RATE, Intent, Move, turn_toward
from game.vec3 import UP, ZERO, Vec3

VAULT_HEIGHT = 1.3
SECONDS = {"vault": 0.5, "pull_up": 0.9}
RISE_ENDS, REACH_STARTS = 0.65, 0.55  # in progress: up first, then over
OVER = 0.55


class Climb(Move):
    ledge: Ledge

    def __init__(self, body: Body, ledge: Ledge, top: Vec3) -> None:
        self.ledge = ledge
        self._start, self._top = body.position, top
        self._brink = ledge.point - ledge.inward * WALL_GAP
        rise = top.y - body.position.y
        self.state = "vault" if rise <= VAULT_HEIGHT else "pull_up"
        # A ledge that is too low to hang from skips the first part of the pull.
        self.progress = self._first = 0.0 if self.state == "vault" else max(0.0, 1.0 - rise / HANG_DEPTH) * 0.7

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        self.progress = min(1.0, self.progress + dt / SECONDS[self.state])
        turn_toward(body, yaw_of(self.ledge.inward), STEER_RATE * dt)
        body.position, body.velocity, body.ground = self.feet_at(self.progress), ZERO, None
        self.done = self.progress == 1.0
        if self.done:
            body.place(self._top)

    def feet_at(self, progress: float) -> Vec3:
        risen = self._start.lerp(Vec3(self._brink.x, self._top.y, self._brink.z), self._eased(progress))
        return risen + (self._top - self._brink).flat() * smoothstep(progress, REACH_STARTS, 1.0)

    def _eased(self, progress: float) -> float:
        return smoothstep(progress, self._first, RISE_ENDS)


def climb(body: Body, ledge: Ledge) -> Climb | None:
    """A climb onto the ledge, if there is room on top and all the way there."""
    over = ledge.point + ledge.inward * (OVER - WALL_GAP)
    pushed = CAPSULE.push_out(body.scene, over, over.y + STEP_HEIGHT, 0.2)
    if pushed is None:
        return None
    x, _, z = pushed[0]
    ground = find_ground(body.scene, x, z, over.y - STEP_HEIGHT, over.y + STEP_HEIGHT)
    if ground is None:
        return None
    move = Climb(body, ledge, Vec3(x, ground.feet_y, z))
    path = (move.feet_at(tenth / 10) for tenth in range(1, 11))
    return move if all(_has_room(body, feet) for feet in path) and body.fits(move.feet_at(1.0) + UP * 1e-3) else None


def _has_room(body: Body, feet: Vec3) -> bool:
    """A climber may brush a rough wall."""
    return CAPSULE.push_out(body.scene, feet, feet.y + STEP_HEIGHT, 0.1) is not None
