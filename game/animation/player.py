"""From the character's pose to a posture: which clip to play, at what point, and the cross-fade from the last clip."""

from __future__ import annotations

import math

from game.animation.figure import Figure
from game.animation.matching import CLIMBS, GAITS, JUMPS
from game.animation.skeleton import blend
from game.maths.batch import Floats
from game.maths.damping import half_life_fraction, smoothstep
from game.moves.hang import SHIMMY_SPEED
from game.moves.move import TURN_RATE
from game.pose import Pose

# These are in metres a second.
MIN_MOVING_SPEED = 0.05
START_RUNNING_SPEED = 2.3
STOP_RUNNING_SPEED = 2.1  # lower, so that a speed near the boundary does not switch the clip back and forth
RUNNING_JUMP_SPEED = 2.5
HARD_LANDING_SPEED = 10.0  # gives the deepest crouch

SOFT_LANDING_CROUCH = 0.3  # the share of the landing clip's crouch that every landing gets
HARD_LANDING_CROUCH = 0.7  # the further share that a hard landing gets

MIN_STRIDE_SCALE = 0.35
SLOPE_SHORTENING = 0.6  # how strongly steps are shortened on stairs and slopes
MAX_STEEPNESS = 1.5  # vertical speed divided by horizontal speed
STEEPNESS_HALF_LIFE = 0.3  # seconds
FEET_TOGETHER = 0.3  # the point in a gait's cycle at which the feet are side by side

MIN_TURN_PLAYBACK_RATE = 0.5
MAX_TURN_PLAYBACK_RATE = 1.5

JUMP_SECONDS = 0.65  # a jump's clip is stretched to this length
JUMP_CHOICE_SECONDS = 0.1  # after this long, the kind of jump cannot change
MID_JUMP = 0.5  # the point in a jump's clip that is held, when it is used for a move that is not a jump

FIXED_LENGTH_MOVES = ("land", "roll", *CLIMBS)  # their clips follow the pose's progress
SUDDEN_MOVES = ("back_jump", *FIXED_LENGTH_MOVES)  # these are too quick for a fade that starts slowly
FADE_SECONDS = {"idle": 0.22, "fall": 0.3, "land": 0.06, "roll": 0.08, "hang": 0.12, "vault": 0.08, "pull_up": 0.1}
DEFAULT_FADE_SECONDS = 0.14


class ClipPlayer:
    """Plays the clip that suits the character's pose, and cross-fades when the move changes."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self.footfalls = 0  # how many times a foot has landed
        # `reset` gives the remaining fields their values.
        self.move: str  # empty before the first frame
        self.stride_scale: float  # the length of the figure's steps, as a fraction of those in the clip
        self._posture: Floats  # the latest result
        self._cycle: float  # repeats of a looping clip. In a gait, the left foot lands at each whole number
        self._steepness: float  # smoothed
        self._fade: float  # from 0 to 1, through the cross-fade
        self._old_posture: Floats  # what the cross-fade starts from
        self._old_stride_scale: float
        self.reset()

    def reset(self) -> None:
        """Forget the previous frame, so that the next move starts with no cross-fade."""
        self.move = ""
        self.stride_scale = 1.0
        self._posture = self._figure.standing
        self._cycle = 0.0
        self._steepness = 0.0
        self._fade = 1.0
        self._old_posture = self._figure.standing
        self._old_stride_scale = 1.0

    def update(self, pose: Pose, dt: float) -> Floats:
        """Advance by `dt` seconds, and return the posture, with shape (joints, 10)."""
        move = self._choose_move(pose)
        if move != self.move:
            self._begin(move)
        fraction = self._advance(pose, dt)
        posture = self._figure.clips[move].posture(fraction)
        if move == "land":
            crouch = SOFT_LANDING_CROUCH + HARD_LANDING_CROUCH * abs(pose.impact) / HARD_LANDING_SPEED
            posture = blend(self._figure.standing, posture, min(crouch, 1.0))

        self._fade = min(self._fade + dt / FADE_SECONDS.get(move, DEFAULT_FADE_SECONDS), 1.0)
        if self._fade < 1.0:
            weight = _ease_out(self._fade) if move in SUDDEN_MOVES else smoothstep(self._fade)
            posture = blend(self._old_posture, posture, weight)
            self.stride_scale += (self._old_stride_scale - self.stride_scale) * (1.0 - weight)
        self._posture = posture
        return posture

    def _choose_move(self, pose: Pose) -> str:
        state = pose.state
        speed = math.hypot(pose.velocity.x, pose.velocity.z)
        if state == "turn" or (state in GAITS and speed < MIN_MOVING_SPEED):
            if pose.turn_rate == 0.0:
                return "idle"
            return "turn_left" if pose.turn_rate > 0.0 else "turn_right"
        if state in ("walk", "run"):
            running_speed = STOP_RUNNING_SPEED if self.move == "run" else START_RUNNING_SPEED
            return "run" if speed > running_speed else "walk"
        if state in ("jump", "side_jump") and self.move in JUMPS and pose.state_time > JUMP_CHOICE_SECONDS:
            return self.move  # hitting a wall changes the velocity, but must not change the kind of jump
        if state == "jump":
            return "run_jump" if speed > RUNNING_JUMP_SPEED else "jump"
        if state == "side_jump":
            return "jump_left" if _is_moving_left(pose) else "jump_right"
        if state == "shimmy":
            if speed < MIN_MOVING_SPEED:
                return "hang"
            return "shimmy_left" if _is_moving_left(pose) else "shimmy_right"
        return state if state in self._figure.clips else "idle"

    def _begin(self, move: str) -> None:
        continues_gait = move in ("walk", "run") and self.move in ("walk", "run")
        if not continues_gait:
            self._cycle = FEET_TOGETHER if move in GAITS else 0.0
        if move == "land":
            self.footfalls += 1
        self._fade = 0.0 if self.move else 1.0
        self._old_posture = self._posture
        self._old_stride_scale = self.stride_scale
        self.move = move

    def _advance(self, pose: Pose, dt: float) -> float:
        """Advance the current clip by `dt` seconds, and return the fraction of the way through it."""
        source = self._figure.stand_ins[self.move]  # the move that the clip was made for
        self.stride_scale = 1.0
        if source in self._figure.gaits:
            return self._advance_gait(pose, dt, source)
        if source in FIXED_LENGTH_MOVES:
            return pose.progress
        if source in JUMPS:
            return pose.state_time / JUMP_SECONDS if self.move in JUMPS else MID_JUMP

        cycles = dt / self._figure.clips[self.move].seconds
        if source.startswith("turn"):
            rate = min(max(abs(pose.turn_rate) / TURN_RATE, MIN_TURN_PLAYBACK_RATE), MAX_TURN_PLAYBACK_RATE)
            self._take_steps(cycles * rate)
        elif source.startswith("shimmy"):
            self._cycle += cycles * pose.velocity.length() / SHIMMY_SPEED
        else:
            self._cycle += cycles
        return self._cycle % 1.0

    def _advance_gait(self, pose: Pose, dt: float, source: str) -> float:
        """Advance a walk or a run by distance and not by time, so that a planted foot does not slide."""
        gait = self._figure.gaits[source]
        speed = math.hypot(pose.velocity.x, pose.velocity.z)
        if self._figure.anatomy.legs:
            # People slow down by taking steps that are both shorter and less frequent, hence the square root.
            speed_ratio = speed * self._figure.clips[source].seconds / abs(gait.stride)
            level_scale = min(math.sqrt(speed_ratio), 1.0)
            steepness = min(abs(pose.velocity.y) / max(speed, MIN_MOVING_SPEED), MAX_STEEPNESS)
            self._steepness += (steepness - self._steepness) * half_life_fraction(dt, STEEPNESS_HALF_LIFE)
            self.stride_scale = max(level_scale / (1.0 + SLOPE_SHORTENING * self._steepness), MIN_STRIDE_SCALE)

        distance = -speed * dt if self.move == "back" else speed * dt
        self._take_steps(distance / (gait.stride * self.stride_scale))
        return (self._cycle + gait.left_lands) % 1.0

    def _take_steps(self, cycles: float) -> None:
        """Advance the cycle, and count a footfall at each half cycle."""
        steps_before = math.floor(2 * self._cycle)
        self._cycle += cycles
        self.footfalls += abs(math.floor(2 * self._cycle) - steps_before)


def _is_moving_left(pose: Pose) -> bool:
    leftward_speed = pose.velocity.x * math.cos(pose.yaw) - pose.velocity.z * math.sin(pose.yaw)
    return leftward_speed > 0.0


def _ease_out(t: float) -> float:
    """Go from 0 to 1, starting quickly and ending slowly."""
    return t * (2.0 - t)
