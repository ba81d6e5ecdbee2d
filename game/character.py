"""The character: a body, and a state machine that chooses its move.

In each step of the world, `Character.step` takes an `Intent`, which says what the player wants. It lets the current
move (running, jumping, hanging and so on) act on the body, and then publishes the result as a `Pose`. The camera and
the animation see only that pose.

Each move is a file in game/moves/. This file decides which move follows which.
"""

from __future__ import annotations

import math

from game.collision.ground import STEP_HEIGHT
from game.collision.ledge import Ledge
from game.collision.scene import Scene
from game.maths.directions import yaw_quat
from game.moves.airborne import Airborne, jump
from game.moves.body import Body
from game.moves.climb import VAULT_HEIGHT, Climb, climb
from game.moves.hang import HANG_DEPTH, Hang, hanging_place
from game.moves.move import Intent, Move
from game.moves.on_foot import OnFoot
from game.moves.roll import Roll
from game.moves.slide import Slide
from game.pose import Pose
from game.vec3 import Vec3

# Players press jump a little too early or too late, and both are forgiven.
EARLY_JUMP = 0.15  # seconds for which a press is remembered until a jump is possible ("jump buffering")
LATE_JUMP = 0.12  # seconds after leaving the ground in which a jump is still possible ("coyote time")

FORWARD_THRESHOLD = 0.5  # forward input above this, out of 1, asks to climb or grab what is ahead
VAULT_REACH = 0.8  # metres ahead within which a jump becomes a vault
GRAB_REACH = 0.45  # metres ahead within which the character grabs a ledge in mid-air
GRAB_HEIGHT = 1.72  # metres above the feet. At the top of a jump, that is a little over 2.6 m above the ground
WAIST_HEIGHT = 1.0  # metres. In mid-air, the character climbs onto a lower ledge and hangs from a higher one
HARD_LANDING = 4.0  # metres per second. A faster landing is shown by the "land" state


class Character:
    """The player's character, which turns the player's intent into a pose, one step at a time.

    Positions are those of the feet, in metres. Yaw is in radians about +Y: 0 faces +Z, and positive is to the left.
    """

    def __init__(self, scene: Scene, position: Vec3, yaw: float, climbs_thin_walls: bool = True) -> None:
        self.body = Body(scene, position, yaw, climbs_thin_walls)  # the capsule that collides with the scene
        self.move: Move = OnFoot()  # what the character is doing now
        self.pose = Pose(position, yaw)  # the result of the last step
        self._early_jump_timer = 0.0  # seconds until the last press of jump is forgotten
        self._late_jump_timer = 0.0  # seconds until it is too late to jump off the ground
        self._landing_speed = 0.0  # metres per second, downwards, at the last landing
        self.place(position, yaw)

    def step(self, intent: Intent, dt: float) -> None:
        """Advance by `dt` seconds, which must be more than 0, and update `pose`."""
        body = self.body
        next_move = self._next_move(intent)
        if next_move is not None:
            self.move = next_move

        old_position = body.position
        old_yaw = body.yaw
        falling_speed = -body.velocity.y
        self.move.step(body, intent, dt)

        grounded = body.ground is not None
        if grounded and not self.pose.grounded:
            self._landing_speed = max(0.0, falling_speed)
        self._early_jump_timer -= dt
        if grounded:
            self._late_jump_timer = LATE_JUMP
        else:
            self._late_jump_timer -= dt

        same_state = self.move.state == self.pose.state
        self.pose = Pose(
            position=body.position,
            yaw=body.yaw,
            state=self.move.state,
            state_time=self.pose.state_time + dt if same_state else 0.0,
            velocity=(body.position - old_position) / dt,
            turn_rate=(body.yaw - old_yaw) / dt,
            grounded=grounded,
            progress=self.move.progress,
            ledge=self.move.ledge.point if self.move.ledge else None,
            impact=self._landing_speed,
        )

    def place(self, position: Vec3, yaw: float) -> None:
        """Put the character at rest at `position`, or at the nearest place where there is room."""
        self.body.yaw = yaw
        self.body.place(position)
        grounded = self.body.ground is not None
        self.move = OnFoot() if grounded else Airborne()
        self._early_jump_timer = 0.0
        self._late_jump_timer = LATE_JUMP if grounded else 0.0
        self._landing_speed = 0.0
        self.pose = Pose(self.body.position, yaw, self.move.state, grounded=grounded)

    def turn(self, angle: float) -> None:
        """Rotate the character and its velocity `angle` radians to the left, at once. Only the camera lags."""
        self.body.yaw += angle
        self.body.velocity = yaw_quat(angle).rotate(self.body.velocity)
        self.pose = self.pose._replace(yaw=self.body.yaw)

    def press_jump(self) -> None:
        """Ask for a jump. It happens in the first step that allows one, within EARLY_JUMP seconds."""
        self._early_jump_timer = EARLY_JUMP

    def about_face(self) -> None:
        """Face the opposite way at once. This only works on foot, where it starts a roll, and in mid-air."""
        if isinstance(self.move, OnFoot):
            self.move = Roll()
            self.turn(math.pi)
            self.pose = self.pose._replace(state=self.move.state, state_time=0.0, progress=0.0)
        elif isinstance(self.move, Airborne):
            self.body.yaw += math.pi  # the body rotates, but its velocity does not
            self.pose = self.pose._replace(yaw=self.body.yaw)

    # The state machine. Each method returns the move to change to, or None to continue with the current one.

    def _next_move(self, intent: Intent) -> Move | None:
        next_move: Move | None = None
        match self.move:
            case OnFoot():
                next_move = self._after_on_foot(intent)
            case Airborne():
                next_move = self._after_airborne(intent)
            case Slide():
                next_move = self._after_slide(self.move)
            case Hang():
                next_move = self._after_hang(self.move, intent)
            case Roll() if self.body.ground is None:
                next_move = Airborne()
        if next_move is None and self.move.done:
            return OnFoot() if self.body.ground else Airborne()
        return next_move

    def _after_on_foot(self, intent: Intent) -> Move | None:
        if self._late_jump_timer > 0.0 and self._take_jump_press():
            return self._vault_or_jump(intent)
        if self.body.ground is None:
            return Airborne()
        return None

    def _after_airborne(self, intent: Intent) -> Move | None:
        body = self.body
        if self._late_jump_timer > 0.0 and self._take_jump_press():
            return self._vault_or_jump(intent)
        if body.ground:
            return self._land()
        if self._is_pushing_forward(intent):
            grab = self._grab_ledge()
            if grab is not None:
                return grab
        if body.slope is not None and body.velocity.y < 0.0:
            return Slide(body.slope)
        return None

    def _after_slide(self, slide: Slide) -> Move | None:
        if self.body.ground:
            return self._land()
        if self._take_jump_press():
            return slide.leap(self.body)
        return None

    def _after_hang(self, hang: Hang, intent: Intent) -> Climb | None:
        if not hang.is_steady:
            if self._early_jump_timer > 0.0 and self.pose.state_time > 0.0:
                self._early_jump_timer = EARLY_JUMP  # remember the press until the character can pull up
            return None
        if self._take_jump_press() or self._is_pushing_forward(intent):
            return self._pull_up(hang)
        return None

    def _pull_up(self, hang: Hang) -> Climb | None:
        # A player who holds forward under a low roof asks for the same climb in every step. Test it only once.
        attempt = (self.body.position, hang.ledge)
        if self.body.has_machines_near(HANG_DEPTH):
            hang.blocked_climb = None
        elif attempt == hang.blocked_climb:
            return None
        else:
            hang.blocked_climb = attempt  # if the climb has room, this hang ends anyway
        return climb(self.body, hang.ledge)

    def _land(self) -> OnFoot:
        return OnFoot(just_landed=self._landing_speed > HARD_LANDING)

    def _vault_or_jump(self, intent: Intent) -> Move:
        """Vault onto a low ledge if the player is pushing towards one. Otherwise jump."""
        if self._is_pushing_forward(intent):
            ledge = self._ledge_ahead(VAULT_HEIGHT, VAULT_REACH)
            vault = climb(self.body, ledge) if ledge else None
            if vault is not None:
                return vault
        return jump(self.body, intent)

    def _grab_ledge(self) -> Move | None:
        """In mid-air, hang from a ledge or climb straight onto it. The result is None if neither is possible."""
        ledge = self._ledge_ahead(GRAB_HEIGHT, GRAB_REACH)
        if ledge is None:
            return None
        feet = hanging_place(self.body, ledge)
        ledge_height = ledge.point.y - self.body.position.y
        if feet is not None and ledge_height > WAIST_HEIGHT:
            return Hang(ledge, feet)
        return climb(self.body, ledge)

    def _ledge_ahead(self, height: float, reach: float) -> Ledge | None:
        return self.body.ledge_near(self.body.position, self.body.forward, STEP_HEIGHT, height, reach)

    def _is_pushing_forward(self, intent: Intent) -> bool:
        ahead, _ = intent.seen_from(self.body.yaw)
        return ahead > FORWARD_THRESHOLD

    def _take_jump_press(self) -> bool:
        """Whether jump was pressed recently. If so, the press is used up, so that it gives only one jump."""
        if self._early_jump_timer <= 0.0:
            return False
        self._early_jump_timer = 0.0
        self._late_jump_timer = 0.0
        return True
