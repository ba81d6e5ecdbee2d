"""A die to roll into its socket with its sun face up. Each roll is a quarter turn, and their order matters."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from game.formats.errors import InputError
from game.maths.damping import smoothstep
from game.maths.directions import yaw_quat
from game.maths.transform import Transform
from game.quat import IDENTITY, Quat
from game.vec3 import UP, X_AXIS, Z_AXIS, Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Beam, Light, Spark
from game.world.puzzles.puzzle import RESET, Handle, Puzzle

# The direction of each move, in the marker's space.
WAYS = {"+z": Z_AXIS, "-z": -Z_AXIS, "+x": X_AXIS, "-x": -X_AXIS}
MOST_SQUARES = 64
ROLL_SECONDS = 0.9
SINK_SECONDS = 1.3
SINK_DELAY = 0.2  # the part of SINK_SECONDS before the die starts to move
RESET_SECONDS = 1.6
SUNK_HEIGHT = 0.12  # metres of the die that remain above the floor, as a low step
OUTLINE_GAP = 0.06  # metres between the die and its outline
SUN_RAYS = 12
SUNLIGHT = Vec3(1.0, 0.72, 0.28)


class DieState(NamedTuple):
    """The position and orientation of the die."""

    square: Vec3  # counted in squares from where it began
    rotation: Quat  # the product of its rolls so far


def roll(way: Vec3, fraction: float = 1.0) -> Quat:
    """Return the rotation for a `fraction` of one roll towards the horizontal unit vector `way`."""
    return Quat.from_axis_angle(UP.cross(way), fraction * math.pi / 2)


def canonical(rotation: Quat) -> Quat:
    """Return one exact quaternion for each of a cube's 24 rotations, so that states can be compared with ==.

    The square of each component is a multiple of 1/4, which removes rounding errors. Of q and -q, the result is the
    one whose first non-zero component is positive.
    """
    q = Quat(*(math.copysign(math.sqrt(round(4 * each * each) / 4), each) for each in rotation))
    return max(q, -q, key=tuple)


class Die(Puzzle[DieState]):
    """A cube that rolls over a board of squares. Its moves are the keys of WAYS."""

    IDEA = "The order of rotations matters, so a path that returns to its start can leave the die rotated."
    TOPIC = "Order matters"
    LESSON = "order"
    HINTS = (
        "The same rolls in another order give another result",
        "A roll about the sun's axis keeps the sun on that side",
        "Roll it along this path",
    )
    IS_SEEN_FROM_ABOVE = True  # or the die would hide the squares behind it
    OPTIONS = ("side",)

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        self.side = marker.number("side", 1.6, low=0.5, high=4.0)  # metres
        # The cube's rotation in the file, relative to the marker.
        self._initial_rotation = marker.pose.rotation.conjugate() * self.one("cube").pose.rotation
        self.socket = self._square_of(self.one("socket"))
        start = DieState(Vec3(0.0, 0.0, 0.0), canonical(IDENTITY))
        self._squares = frozenset([start.square, self.socket, *map(self._square_of, self.all("square"))])
        self.begin(start)
        if len(self._squares) > MOST_SQUARES:
            raise InputError(f"node {marker.name!r}: has {len(self._squares)} squares. The most is {MOST_SQUARES}.")
        if self.solution() is None:
            raise InputError(f"node {marker.name!r}: no rolls over its squares bring the die to its socket, +Y up.")

    def moves(self, state: DieState) -> list[str]:
        return [move for move, way in WAYS.items() if state.square + way in self._squares]

    def after(self, state: DieState, move: str) -> DieState:
        way = WAYS[move]
        # A roll is about the room's axes and not the die's own, so it multiplies on the left.
        return DieState(state.square + way, canonical(roll(way) * state.rotation))

    def is_goal(self, state: DieState) -> bool:
        return state.square == self.socket and self.sun(state).y > 0.9

    def sun(self, state: DieState) -> Vec3:
        """Return the unit normal of the face that shows the sun, in the marker's space."""
        return (state.rotation * self._initial_rotation).rotate(UP)

    def handles(self) -> Iterator[Handle]:
        possible = self.moves(self.state)
        for move, way in WAYS.items():
            behind_the_die = self.state.square * self.side - way * (self.side / 2 + 0.4)
            position = self.marker.pose.apply(behind_the_die + UP * 0.8)
            if move in possible:
                yield Handle(position, "Roll the die", move, reach=1.2)
            else:
                yield Handle(position, "The board ends there. Push from another side", None, reach=1.2)

    def seconds_for(self, move: str) -> float:
        if move == RESET:
            return RESET_SECONDS
        if self.is_goal(self.state):
            return ROLL_SECONDS + SINK_SECONDS
        return ROLL_SECONDS

    def pose_at_rest(self, part: Marker, state: DieState) -> Transform:
        centre = self._centre(state)
        if self.is_goal(state):
            centre -= UP * (self.side - SUNK_HEIGHT)
        return self._in_world(centre, state.rotation)

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        if move == RESET:  # it flies back to its start, high enough for its corners to clear the floor
            pose = super().pose_on_the_way(part, move, t)
            return Transform(pose.translation + UP * (self.side * math.sin(math.pi * t)), pose.rotation)
        return self.pose_in_a_roll(move, self.progress * self.seconds_for(move))

    def pose_in_a_roll(self, move: str, seconds: float) -> Transform:
        """Return the cube's pose at some time after it starts to roll from `before`. `move` is a key of WAYS."""
        tilt = roll(WAYS[move], smoothstep(seconds, 0.0, ROLL_SECONDS))
        # The die rotates about its leading bottom edge, which stays where it is.
        edge_to_centre = (UP - WAYS[move]) * (self.side / 2)
        edge = self._centre(self.before) - edge_to_centre
        # Only the move that solves the puzzle lasts long enough for the die to sink.
        depth = (self.side - SUNK_HEIGHT) * smoothstep(seconds, ROLL_SECONDS + SINK_DELAY, ROLL_SECONDS + SINK_SECONDS)
        centre = edge + tilt.rotate(edge_to_centre) - UP * depth
        return self._in_world(centre, tilt * self.before.rotation)

    def lights(self) -> Iterator[Light]:
        half_width = self.side / 2 + OUTLINE_GAP
        above_the_sun = self.pose_of(self.one("cube")).apply(UP * (half_width + 0.1))
        yield Spark(above_the_sun, SUNLIGHT * 0.45, radius=self.side * 0.6)
        if not self.is_solved:
            yield from self._outline(half_width)

    def status(self) -> str:
        state = self.before if self.move else self.state
        where = {-1: "underneath", 0: "on a side", 1: "on top"}[round(self.sun(state).y)]
        if state.square == self.socket and not self.is_goal(state):
            return f"In its socket, but the sun is {where}"
        return f"The sun is {where}"

    def _outline(self, half_width: float) -> Iterator[Light]:
        """Draw the goal: an outline of the die over its socket, with a sun on top."""
        to_world = self.marker.pose.apply
        base = self.socket * self.side
        height = UP * (self.side + OUTLINE_GAP)
        corners = [base + Vec3(x, 0.0, z) * half_width for x, z in ((1, 1), (1, -1), (-1, -1), (-1, 1), (1, 1))]
        for corner, following in pairwise(corners):
            yield Beam(to_world(corner), to_world(corner + height), SUNLIGHT * 0.4, width=0.025)
            yield Beam(to_world(corner + height), to_world(following + height), SUNLIGHT, width=0.04)
        if self.socket in (self.before.square, self.state.square):
            return  # the sun would lie on the die's top face, and look as if the goal had been reached
        top = base + height
        for ray in range(SUN_RAYS):
            outward = yaw_quat(math.tau * ray / SUN_RAYS).rotate(Z_AXIS) * self.side
            yield Beam(to_world(top + outward * 0.2), to_world(top + outward * 0.38), SUNLIGHT, width=0.025)
        yield Spark(to_world(top + UP * 0.08), SUNLIGHT, radius=0.35)

    def _square_of(self, spot: Marker) -> Vec3:
        x, _, z = self.marker.pose.apply_inverse(spot.position) / self.side
        return Vec3(float(round(x)), 0.0, float(round(z)))

    def _centre(self, state: DieState) -> Vec3:
        """Return the centre of the die as it stands on the board, in the marker's space."""
        return (state.square + UP * 0.5) * self.side

    def _in_world(self, centre: Vec3, rotation: Quat) -> Transform:
        return Transform(self.marker.pose.apply(centre), self.marker.pose.rotation * rotation * self._initial_rotation)
