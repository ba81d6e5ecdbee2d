"""Getting on top of a ledge: a vault if it is below the chest, and a pull-up if it is higher."""

from __future__ import annotations

from game.collision.ground import STEP_HEIGHT, find_ground
from game.collision.ledge import Ledge
from game.maths.damping import smoothstep
from game.maths.directions import yaw_of
from game.moves.body import CAPSULE, Body
from game.moves.hang import HANG_DEPTH, WALL_GAP
from game.moves.move import STEER_RATE, Intent, Move, turn_toward
from game.vec3 import UP, ZERO, Vec3

VAULT_HEIGHT = 1.3  # metres above the feet
SECONDS = {"vault": 0.5, "pull_up": 0.9}
FORWARD_DISTANCE = 0.55  # metres from beside the wall to where the climb ends

# The body goes up first and then forwards, with a short overlap. These are values of `progress`.
RISE_ENDS = 0.65
FORWARD_STARTS = 0.55
LARGEST_SKIP = 0.7  # a pull-up onto a ledge too low to hang from skips part of the move, up to this much

PATH_SAMPLES = 10  # the number of places along the path that are tested for room
LARGEST_PUSH_ON_PATH = 0.1  # metres by which the body may overlap a rough wall on the way
LARGEST_PUSH_ON_TOP = 0.2  # metres by which the end of the climb may be moved to find room
FLOOR_CLEARANCE = 1e-3  # metres above the floor at which the end of the climb is tested


class Climb(Move):
    """Moving along a fixed path from below a ledge to the point `top` on it. The player has no control meanwhile."""

    ledge: Ledge

    def __init__(self, body: Body, ledge: Ledge, top: Vec3) -> None:
        rise = top.y - body.position.y
        is_vault = rise <= VAULT_HEIGHT
        super().__init__("vault" if is_vault else "pull_up")
        self.ledge = ledge
        self.progress = 0.0 if is_vault else max(0.0, 1.0 - rise / HANG_DEPTH) * LARGEST_SKIP
        self._first_progress = self.progress
        self._start = body.position
        self._beside_edge = ledge.point - ledge.inward * WALL_GAP  # where the upward part of the path ends
        self._top = top

    def step(self, body: Body, intent: Intent, dt: float) -> None:
        self.progress = min(1.0, self.progress + dt / SECONDS[self.state])
        turn_toward(body, yaw_of(self.ledge.inward), STEER_RATE * dt)
        body.position = self.feet_at(self.progress)
        body.velocity = ZERO
        body.ground = None
        self.done = self.progress == 1.0
        if self.done:
            body.place(self._top)

    def feet_at(self, progress: float) -> Vec3:
        """The position of the feet at a `progress` from 0 to 1."""
        end_of_rise = Vec3(self._beside_edge.x, self._top.y, self._beside_edge.z)
        risen = self._start.lerp(end_of_rise, smoothstep(progress, self._first_progress, RISE_ENDS))
        forward = (self._top - self._beside_edge).flat()
        return risen + forward * smoothstep(progress, FORWARD_STARTS, 1.0)


def climb(body: Body, ledge: Ledge) -> Climb | None:
    """A climb onto `ledge`, or None if there is no room on top of it or on the way there."""
    target = ledge.point + ledge.inward * (FORWARD_DISTANCE - WALL_GAP)
    pushed = CAPSULE.push_out(body.scene, target, target.y + STEP_HEIGHT, LARGEST_PUSH_ON_TOP)
    if pushed is None:
        return None
    x, _, z = pushed.feet
    ground = find_ground(body.scene, x, z, target.y - STEP_HEIGHT, target.y + STEP_HEIGHT)
    if ground is None and not ledge.is_thin:
        return None

    # A single sheet has no top to stand on. The climb then ends just beyond it, and the character drops.
    move = Climb(body, ledge, Vec3(x, ground.feet_y if ground else target.y, z))
    for sample in range(1, PATH_SAMPLES + 1):
        feet = move.feet_at(sample / PATH_SAMPLES)
        if CAPSULE.push_out(body.scene, feet, feet.y + STEP_HEIGHT, LARGEST_PUSH_ON_PATH) is None:
            return None
    if not body.fits(move.feet_at(1.0) + UP * FLOOR_CLEARANCE):
        return None
    return move
