"""From what the explorer is doing to a posture: which clip, how far through it, and the fade from the last one."""

from __future__ import annotations

import math

from game.animation.figure import CLIMBS, Figure
from game.animation.skeleton import blend
from game.maths.batch import Floats
from game.maths.damping import half_life_fraction, smoothstep
from game.moves.hang import SHIMMY_SPEED
from game.moves.move import TURN_RATE
from game.pose import Pose

STILL = 0.05  # metres a second
BREAK_INTO_A_RUN, DROP_TO_A_WALK = 2.3, 2.1  # apart, so that a stick held between them doesn't flicker
RUNNING_JUMP = 2.5
HARD_LANDING = 10.0  # metres a second, for the deepest crouch
SHORTEST_STRIDE = 0.35  # of the clip's own
STAIR_SHORTENING, STEEPNESS_HALF_LIFE = 0.6, 0.3

BY_PROGRESS = ("land", "roll", *CLIMBS)
JUMPS = ("jump", "run_jump", "jump_left", "jump_right", "back_jump")
JUMP_SECONDS = 0.65
FADE_SECONDS = {"idle": 0.22, "fall": 0.3, "land": 0.06, "roll": 0.08, "hang": 0.12, "vault": 0.08, "pull_up": 0.1}
USUAL_FADE = 0.14
SUDDEN = ("back_jump", *BY_PROGRESS)  # too quick to wait for a fade that starts gently


class Player:
    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self.footfalls = 0
        self.reset()

    def reset(self) -> None:
        self.move = ""
        self.stride_scale = self._fading_scale = 1.0  # how much the clip's steps are shortened to match the ground
        self._fade = 1.0
        self._steepness = 0.0
        self._cycle = 0.0  # through a looping clip; a gait's left foot lands at each whole number
        self._posture = self._fading = self._figure.standing

    def update(self, pose: Pose, dt: float) -> Floats:
        move = self._choose(pose)
        if move != self.move:
            self._begin(move)
        posture = self._figure.clips[move].posture(self._advance(pose, dt))
        if move == "land":
            posture = blend(self._figure.standing, posture, min(0.3 + 0.7 * abs(pose.impact) / HARD_LANDING, 1.0))
        self._fade = min(self._fade + dt / FADE_SECONDS.get(move, USUAL_FADE), 1.0)
        if self._fade < 1.0:
            share = self._fade * (2.0 - self._fade) if move in SUDDEN else smoothstep(self._fade)
            posture = blend(self._fading, posture, share)
            self.stride_scale += (self._fading_scale - self.stride_scale) * (1.0 - share)
        self._posture = posture
        return posture

    def _choose(self, pose: Pose) -> str:
        speed = math.hypot(pose.velocity.x, pose.velocity.z)
        leftward = pose.velocity.x * math.cos(pose.yaw) - pose.velocity.z * math.sin(pose.yaw)
        match pose.state:
            case "walk" | "run" | "back" | "turn" if speed < STILL or pose.state == "turn":
                return "idle" if pose.turn_rate == 0.0 else "turn_left" if pose.turn_rate > 0.0 else "turn_right"
            case "walk" | "run":
                return "run" if speed > (DROP_TO_A_WALK if self.move == "run" else BREAK_INTO_A_RUN) else "walk"
            case "jump" | "side_jump" if self.move in JUMPS and pose.state_time > 0.1:
                return self.move  # meeting a wall changes the velocity, but not the kind of jump
            case "jump":
                return "run_jump" if speed > RUNNING_JUMP else "jump"
            case "side_jump":
                return "jump_left" if leftward > 0.0 else "jump_right"
            case "shimmy":
                return "hang" if speed < STILL else "shimmy_left" if leftward > 0.0 else "shimmy_right"
        return pose.state if pose.state in self._figure.clips else "idle"

    def _begin(self, move: str) -> None:
        if not (move in ("walk", "run") and self.move in ("walk", "run")):
            self._cycle = 0.3 if move in ("walk", "run", "back") else 0.0  # set off with the feet side by side
        self.footfalls += move == "land"
        self._fade = 0.0 if self.move else 1.0
        self.move, self._fading, self._fading_scale = move, self._posture, self.stride_scale

    def _advance(self, pose: Pose, dt: float) -> float:
        """Move on by `dt`, and say how far through its clip the move is."""
        move, source, clip = self.move, self._figure.stand_ins[self.move], self._figure.clips[self.move]
        self.stride_scale = 1.0
        if source in self._figure.gaits:
            return self._stride(pose, dt, source)
        if source in BY_PROGRESS:
            return pose.progress
        if source in JUMPS:
            return pose.state_time / JUMP_SECONDS if move in JUMPS else 0.5
        if source.startswith("turn"):
            self._step(dt / clip.seconds * min(max(abs(pose.turn_rate) / TURN_RATE, 0.5), 1.5))
        elif source.startswith("shimmy"):
            self._cycle += dt / clip.seconds * pose.velocity.length() / SHIMMY_SPEED
        else:
            self._cycle += dt / clip.seconds
        return self._cycle % 1.0

    def _stride(self, pose: Pose, dt: float, source: str) -> float:
        """The clip is driven by distance, not by time, so a planted foot stays where it was put."""
        gait, clip = self._figure.gaits[source], self._figure.clips[source]
        speed = math.hypot(pose.velocity.x, pose.velocity.z)
        if self._figure.anatomy.legs:
            # People slow down by taking steps that are both shorter and fewer.
            scale = min(math.sqrt(speed * clip.seconds / abs(gait.stride)), 1.0)
            steepness = min(abs(pose.velocity.y) / max(speed, STILL), 1.5)
            self._steepness += (steepness - self._steepness) * half_life_fraction(dt, STEEPNESS_HALF_LIFE)
            self.stride_scale = max(scale / (1.0 + STAIR_SHORTENING * self._steepness), SHORTEST_STRIDE)
        self._step(speed * dt / (gait.stride * self.stride_scale) * (-1.0 if self.move == "back" else 1.0))
        return (self._cycle + gait.left_lands) % 1.0

    def _step(self, cycles: float) -> None:
        self.footfalls += abs(math.floor(2 * (self._cycle + cycles)) - math.floor(2 * self._cycle))
        self._cycle += cycles
