"""A lamp on a two-ring gimbal, whose pool of light follows the character over the floor.

A ring rotates by a notch whenever that brings the light nearer to the character. When the beam points straight down,
it lies along the outer ring's axle, so that ring cannot move the light at all. Only the inner ring can, and only along
one line. That is gimbal lock.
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

SWINGS = 24  # the outer ring's notches in a full turn
TILTS = 3  # the inner ring's notches on each side of straight down
SPACING = 1.6  # metres on the floor from one tilt to the next
FOLLOW_DISTANCE = 2.6  # metres from the light within which it follows the character
LEAST_GAIN = 0.02  # metres by which a move must bring the light nearer
UNLOCK_DISTANCE = 1.1  # to lead the light out of gimbal lock, the character must be this near to its next position
NO_MOVEMENT = 1e-6  # metres
POOL_RADIUS = 0.75  # metres
RIM_SEGMENTS = 16
RESET_SECONDS = 1.2
TILT_SECONDS = 0.16
SWING_SECONDS = 0.04  # for each notch of tilt, so that the light has the same speed on every circle


class Notches(NamedTuple):
    """How far one move rotates each ring."""

    swing: int
    tilt: int


MOVES = {
    "swing left": Notches(swing=1, tilt=0),
    "swing right": Notches(swing=-1, tilt=0),
    "tilt back": Notches(swing=0, tilt=1),
    "tilt on": Notches(swing=0, tilt=-1),
}


class GimbalState(NamedTuple):
    """The notch of each ring, and the player's progress."""

    swing: int  # of the outer ring, from 0 to SWINGS - 1
    tilt: int  # of the inner ring, from -TILTS to TILTS. 0 is gimbal lock
    lit: int  # how many suns have been lit


class Gimbal(Puzzle[GimbalState]):
    """A lamp whose light the player leads to each sun in order."""

    IDEA = "When two axes are aligned, one direction of rotation is lost until you separate them. This is gimbal lock."
    TOPIC = "Gimbal lock"
    LESSON = "gimbal-lock"
    HINTS = (
        "Stand in the light, and lead it to the sun",
        "From the middle, the light can move only along the green line",
        "Go back along the green line, and then round the circle",
    )
    OPTIONS = ("drop",)

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        self._drop = marker.number("drop", 4.8, low=2.0, high=7.0)  # metres from the pivot to the floor
        self._suns = suns_of(self)
        # The position of the light for every pair of notches.
        self._pools = {
            (swing, tilt): self._pool(swing, tilt) for swing in range(SWINGS) for tilt in range(-TILTS, TILTS + 1)
        }
        self.begin(GimbalState(swing=0, tilt=TILTS, lit=0))
        check_suns(self, self._suns)

    def pool(self, state: GimbalState) -> Vec3:
        """Return the point in world space where the beam meets the floor."""
        return self._pools[state.swing, state.tilt]

    def moves(self, state: GimbalState) -> Iterator[str]:
        """Yield only the moves that change the position of the light."""
        for move in MOVES:
            if math.dist(self.pool(self.after(state, move)), self.pool(state)) > NO_MOVEMENT:
                yield move

    def after(self, state: GimbalState, move: str) -> GimbalState:
        swing = (state.swing + MOVES[move].swing) % SWINGS
        tilt = max(-TILTS, min(TILTS, state.tilt + MOVES[move].tilt))
        lit = state.lit
        if not self.is_goal(state) and math.dist(self._pools[swing, tilt], self._suns[lit].position) < POOL_RADIUS:
            lit += 1
        return GimbalState(swing, tilt, lit)

    def is_goal(self, state: GimbalState) -> bool:
        return state.lit == len(self._suns)

    def move_by_body(self, feet: Vec3, grounded: bool) -> str | None:
        """Choose the move that brings the light nearest to the character, if that is an improvement."""
        distance = math.dist(self.pool(self.state), feet)
        if distance > FOLLOW_DISTANCE:
            return None
        new_distance, best_move = min(
            (math.dist(self.pool(self.after(self.state, move)), feet), move) for move in self.moves(self.state)
        )
        if new_distance >= distance - LEAST_GAIN:
            return None
        if self.state.tilt == 0 and new_distance >= UNLOCK_DISTANCE:
            return None
        return best_move

    def handles(self) -> tuple[Handle, ...]:
        return ()

    def seconds_for(self, move: str) -> float:
        if move == RESET:
            return RESET_SECONDS
        if MOVES[move].tilt != 0:
            return TILT_SECONDS
        return SWING_SECONDS * max(1, abs(self.state.tilt))

    def pose_at_rest(self, part: Marker, state: GimbalState) -> Transform:
        return self._part_pose(part, state.swing, state.tilt)

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        swing, tilt = self._current_notches()
        return self._part_pose(part, swing, tilt)

    def status(self) -> str:
        suns = f"{self.state.lit} of {len(self._suns)} suns lit"
        if self.before.tilt == 0 and self.state.tilt == 0:
            return f"{suns}. Gimbal lock: the red ring cannot move the light"
        return suns

    def lights(self) -> Iterator[Light]:
        swing, tilt = self._current_notches()
        pool = self._pool(swing, tilt)
        lift = UP * 0.06  # everything is drawn just above the floor
        yield from sun_lights(self._suns, self.before.lit)
        yield Beam(self.marker.position, pool, WHITE * 0.8, width=0.16)
        yield Spark(pool + lift, WHITE * 0.8, radius=1.2)
        centre = Transform(pool + lift)
        rim = [around(centre, step * math.tau / RIM_SEGMENTS, POOL_RADIUS) for step in range(RIM_SEGMENTS + 1)]
        yield from line(rim, WHITE, width=0.04)

        # The green line shows where the inner ring can move the light. It grows wider near gimbal lock.
        ends = [self._pool(swing, end) + lift for end in (-TILTS, TILTS)]
        yield from line(ends, GREEN * 0.8, width=0.05 + 0.07 * max(0.0, 1 - abs(tilt)))

        # The red circle shows where the outer ring can move the light. In gimbal lock it shrinks to a point.
        if tilt == 0:
            yield Spark(pool + lift, RED, radius=0.9)
            yield Spark(self.marker.position, RED * 0.7, radius=1.6)
        else:
            circle = [self._pool(step, tilt) + lift for step in range(SWINGS + 1)]
            yield from line(circle, RED * 0.8, width=0.05)

    def _current_notches(self) -> tuple[float, float]:
        """Return the swing and the tilt, which are fractional during a move."""
        # One move runs straight into the next, so only a reset is eased.
        t = self.eased if self.move == RESET else self.progress
        swing_change = math.remainder(self.state.swing - self.before.swing, SWINGS)  # the shorter way round
        tilt_change = self.state.tilt - self.before.tilt
        return self.before.swing + swing_change * t, self.before.tilt + tilt_change * t

    def _lamp_pose(self, swing: float, tilt: float) -> Transform:
        yaw = swing * math.tau / SWINGS
        pitch = math.atan2(tilt * SPACING, self._drop)
        return Transform(self.marker.position, self.marker.pose.rotation * from_euler("YXZ", (yaw, pitch, 0.0)))

    def _pool(self, swing: float, tilt: float) -> Vec3:
        beam_length = math.hypot(tilt * SPACING, self._drop)
        return self._lamp_pose(swing, tilt).apply(-UP * beam_length)

    def _part_pose(self, part: Marker, swing: float, tilt: float) -> Transform:
        """Return the pose of the lamp or of the outer ring. Both are modelled with the lamp pointing straight down."""
        if part.text("role") != "lamp":
            tilt = 0.0
        moved = self._lamp_pose(swing, tilt)
        pivot = self.marker.pose
        rotation = moved.rotation * pivot.rotation.conjugate()
        return Transform(moved.apply(pivot.apply_inverse(part.position)), rotation * part.pose.rotation)
