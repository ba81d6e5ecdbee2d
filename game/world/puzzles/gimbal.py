"""A lamp on a two-ring gimbal, whose pool of light follows the explorer over the floor.

A ring turns a notch whenever that brings the light nearer to her. With the beam straight down, it lies along the outer
ring's axle, so that ring cannot move the light at all. Only the inner one can, and only along one line: gimbal lock.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from game.maths.euler import from_euler
from game.maths.transform import Transform
from game.vec3 import UP, Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Beam, Light, Spark
from game.world.puzzles.puzzle import RESET, Handle, Puzzle
from game.world.puzzles.suns import GREEN, RED, WHITE, around, check_suns, line, sun_lights, suns_of

SWINGS, TILTS = 24, 3  # the outer ring's notches in a whole turn, and the inner one's on each side of straight down
SPACING = 1.6  # metres on the floor from one tilt to the next
MOVES = {"swing left": (1, 0), "swing right": (-1, 0), "tilt back": (0, 1), "tilt on": (0, -1)}
LEASH = 2.6  # metres from the light within which it follows her
ON_THE_LINE = 1.1  # from the next notch, for her to draw it out of the lock
POOL = 0.75  # its radius


class Aim(NamedTuple):
    swing: int
    tilt: int
    lit: int


class Gimbal(Puzzle[Aim]):
    IDEA = "When two axes line up, one way of turning is lost, and you must back out to find it: gimbal lock."
    LESSON = "gimbal-lock"
    HINTS = (
        "Stand in the light, and it follows you. Lead it to the amber sun.",
        "In the middle the red ring only spins the beam. The light can leave only along the green line.",
        "From the middle, lead the light back along the green line, then round the circle to the sun.",
    )
    OPTIONS = ("drop",)

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        self._drop, self._suns = marker.number("drop", 4.8, 2.0, 7.0), suns_of(self)
        self._pools = {
            (swing, tilt): self._pool(swing, tilt) for swing in range(SWINGS) for tilt in range(-TILTS, TILTS + 1)
        }
        self.begin(Aim(0, TILTS, 0))
        check_suns(self, self._suns)

    def pool(self, state: Aim) -> Vec3:
        """Where the beam meets the floor."""
        return self._pools[state.swing, state.tilt]

    def moves(self, state: Aim) -> Iterator[str]:
        """Those that move the light."""
        return (move for move in MOVES if math.dist(self.pool(self.after(state, move)), self.pool(state)) > 1e-6)

    def after(self, state: Aim, move: str) -> Aim:
        swing, tilt = MOVES[move]
        swing, tilt = (state.swing + swing) % SWINGS, max(-TILTS, min(TILTS, state.tilt + tilt))
        lights = not self.is_goal(state) and math.dist(self._pools[swing, tilt], self._suns[state.lit].position) < POOL
        return Aim(swing, tilt, state.lit + lights)

    def is_goal(self, state: Aim) -> bool:
        return state.lit == len(self._suns)

    def move_by_body(self, feet: Vec3, grounded: bool) -> str | None:
        now = math.dist(self.pool(self.state), feet)
        if now > LEASH:
            return None
        then, move = min((math.dist(self.pool(self.after(self.state, m)), feet), m) for m in self.moves(self.state))
        return move if then < now - 0.02 and (self.state.tilt or then < ON_THE_LINE) else None

    def handles(self) -> tuple[Handle, ...]:
        return ()

    def seconds_for(self, move: str) -> float:
        return 1.2 if move == RESET else 0.16 if MOVES[move][1] else 0.04 * max(1, abs(self.state.tilt))

    def pose_at_rest(self, part: Marker, state: Aim) -> Transform:
        return self._carried(part, state.swing, state.tilt)

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        return self._carried(part, *self._shown())

    def status(self) -> str:
        suns = f"{self.state.lit} of {len(self._suns)} suns lit"
        return (
            suns
            if self.before.tilt or self.state.tilt
            else f"{suns}. Locked: the red ring only spins the beam about itself"
        )

    def lights(self) -> Iterator[Light]:
        swing, tilt = self._shown()
        pool, lift = self._pool(swing, tilt), UP * 0.06
        yield from sun_lights(self._suns, self.before.lit)
        yield Beam(self.marker.position, pool, WHITE * 0.8, 0.16)
        yield Spark(pool + lift, WHITE * 0.8, 1.2)
        rim = [around(Transform(pool + lift), step * math.tau / 16, POOL) for step in range(17)]
        yield from line(rim, WHITE, 0.04)
        # Where each ring alone could take the light. The outer one's circle shrinks to nothing in the lock.
        ends = [self._pool(swing, end) + lift for end in (-TILTS, TILTS)]
        yield from line(ends, GREEN * 0.8, 0.05 + 0.07 * max(0.0, 1 - abs(tilt)))
        if tilt:
            yield from line([self._pool(step, tilt) + lift for step in range(SWINGS + 1)], RED * 0.8, 0.05)
        else:
            yield Spark(pool + lift, RED, 0.9)
            yield Spark(self.marker.position, RED * 0.7, 1.6)

    def _shown(self) -> tuple[float, float]:
        """Notches, part of the way through a move. One move runs into the next, so only a reset is eased."""
        t, before = self.eased if self.move == RESET else self.progress, self.before
        swing = math.remainder(self.state.swing - before.swing, SWINGS)
        return before.swing + swing * t, before.tilt + (self.state.tilt - before.tilt) * t

    def _lamp(self, swing: float, tilt: float) -> Transform:
        angles = swing * math.tau / SWINGS, math.atan2(tilt * SPACING, self._drop), 0.0
        return Transform(self.marker.position, self.marker.pose.rotation * from_euler("YXZ", angles))

    def _pool(self, swing: float, tilt: float) -> Vec3:
        return self._lamp(swing, tilt).apply(-UP * math.hypot(tilt * SPACING, self._drop))

    def _carried(self, part: Marker, swing: float, tilt: float) -> Transform:
        """Parts are modelled with the lamp pointing straight down."""
        ring, pivot = self._lamp(swing, tilt if part.text("role") == "lamp" else 0.0), self.marker.pose
        turn = ring.rotation * pivot.rotation.conjugate()
        return Transform(ring.apply(pivot.apply_inverse(part.position)), turn * part.pose.rotation)
