"""The explorer: a capsule, and the moves that it passes through. Each move is a file in game/moves/."""

from __future__ import annotations

import math

from game.collision.ground import STEP_HEIGHT
from game.collision.ledge import Ledge, find_ledge
from game.collision.scene import Scene
from game.maths.directions import yaw_quat
from game.moves.airborne import Airborne, jump
from game.moves.body import Body
from game.moves.climb import VAULT_HEIGHT, Climb, climb
from game.moves.hang import Hang, hanging_place
from game.moves.move import Intent, Move
from game.moves.on_foot import OnFoot
from game.moves.roll import Roll
from game.moves.slide import Slide
from game.pose import Pose
from game.vec3 import Vec3

EARLY_JUMP = 0.15  # seconds for which a press waits for the feet to land
LATE_JUMP = 0.12  # seconds after running off an edge in which it still counts
GRAB_HEIGHT = 1.72  # above the feet. From the top of a jump that is a little over 2.6 m
WAIST = 1.0  # in the air, a ledge below this is vaulted and one above it is hung from
HARD_LANDING = 4.0  # metres a second


class Character:
    def __init__(self, scene: Scene, position: Vec3, yaw: float) -> None:
        self.body = Body(scene, position, yaw)
        self.place(position, yaw)

    def place(self, position: Vec3, yaw: float) -> None:
        """Appear somewhere else, at rest."""
        self.body.yaw = yaw
        self.body.place(position)
        self.move: Move = OnFoot() if self.body.ground else Airborne()
        self._jump_waits = self._impact = 0.0
        self._footing_lasts = LATE_JUMP if self.body.ground else 0.0
        self.pose = Pose(self.body.position, yaw, self.move.state, grounded=self.body.ground is not None)

    def turn(self, angle: float) -> None:
        """Turn at once. Only the camera lags."""
        self.body.yaw += angle
        self.body.velocity = yaw_quat(angle).rotate(self.body.velocity)
        self.pose = self.pose._replace(yaw=self.body.yaw)

    def press_jump(self) -> None:
        self._jump_waits = EARLY_JUMP

    def about_face(self) -> None:
        if isinstance(self.move, OnFoot):
            self.move = Roll()
            self.turn(math.pi)
            self.pose = self.pose._replace(state=self.move.state, state_time=0.0, progress=0.0)
        elif isinstance(self.move, Airborne):
            self.body.yaw += math.pi  # in the air the body twists and the flight goes on
            self.pose = self.pose._replace(yaw=self.body.yaw)

    def step(self, intent: Intent, dt: float) -> None:
        body = self.body
        self.move = self._next_move(intent) or self.move
        position, yaw, falling_at = body.position, body.yaw, -body.velocity.y
        self.move.step(body, intent, dt)
        if body.ground and not self.pose.grounded:
            self._impact = max(0.0, falling_at)
        self._jump_waits -= dt
        self._footing_lasts = LATE_JUMP if body.ground else self._footing_lasts - dt
        move, ledge = self.move, self.move.ledge.point if self.move.ledge else None
        state_time = self.pose.state_time + dt if self.pose.state == move.state else 0.0
        velocity, turn_rate, grounded = (body.position - position) / dt, (body.yaw - yaw) / dt, body.ground is not None
        self.pose = Pose(
            body.position,
            body.yaw,
            move.state,
            state_time,
            velocity,
            turn_rate,
            grounded,
            move.progress,
            ledge,
            self._impact,
        )

    def _next_move(self, intent: Intent) -> Move | None:
        """Which move follows which. None carries on with this one."""
        body, move = self.body, self.move
        if type(move) is OnFoot and body.ground and self._jump_waits <= 0.0:  # as in most steps
            return None
        pressing_on = intent.seen_from(body.yaw)[0] > 0.5
        match move:
            case OnFoot() | Airborne() if self._footing_lasts > 0.0 and self._take_jump():
                return (pressing_on and self._vault()) or jump(body, intent)
            case OnFoot() | Roll() if body.ground is None:
                return Airborne()
            case Airborne() | Slide() if body.ground:
                return OnFoot(just_landed=self._impact > HARD_LANDING)
            case Airborne() if pressing_on and (grab := self._grab()):
                return grab
            case Airborne() if body.slope and body.velocity.y < 0.0:
                return Slide(body.slope)
            case Slide() if self._take_jump():
                return move.leap(body)
            case Hang() if not move.is_steady and self._jump_waits > 0.0 and self.pose.state_time > 0.0:
                self._jump_waits = EARLY_JUMP  # keep the press until the swing has settled
            case Hang() if move.is_steady and (self._take_jump() or pressing_on) and (up := climb(body, move.ledge)):
                return up
        if move.done:
            return OnFoot() if body.ground else Airborne()
        return None

    def _take_jump(self) -> bool:
        if self._jump_waits <= 0.0:
            return False
        self._jump_waits = self._footing_lasts = 0.0
        return True

    def _vault(self) -> Climb | None:
        ledge = self._ledge_ahead(VAULT_HEIGHT, reach=0.8)
        return climb(self.body, ledge) if ledge else None

    def _grab(self) -> Move | None:
        ledge = self._ledge_ahead(GRAB_HEIGHT, reach=0.45)
        if ledge is None:
            return None
        feet = hanging_place(self.body, ledge)
        if feet is not None and ledge.point.y - self.body.position.y > WAIST:
            return Hang(ledge, feet)
        return climb(self.body, ledge)

    def _ledge_ahead(self, height: float, reach: float) -> Ledge | None:
        return find_ledge(self.body.scene, self.body.position, self.body.forward, STEP_HEIGHT, height, reach)
