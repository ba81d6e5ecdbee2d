"""A die to be rolled into its socket, sun up. Each roll is a quarter turn, and their order matters."""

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

WAYS = {"+z": Z_AXIS, "-z": -Z_AXIS, "+x": X_AXIS, "-x": -X_AXIS}
MOST_SQUARES = 64
ROLL_SECONDS, SINK_SECONDS, RESET_SECONDS = 0.9, 1.3, 1.6
PROUD = 0.12  # metres of it that show once it has sunk: a low step
SUNLIGHT = Vec3(1.0, 0.72, 0.28)


class Lie(NamedTuple):
    """Where the die is, in squares from where it began, and the product of its rolls so far."""

    square: Vec3
    turn: Quat


def roll(way: Vec3, share: float = 1.0) -> Quat:
    return Quat.from_axis_angle(UP.cross(way), share * math.pi / 2)


def tidied(turn: Quat) -> Quat:
    """One exact name for each of a cube's 24 turns. Their parts are the roots of quarters, and q is the same as -q."""
    parts = [math.copysign(math.sqrt(round(4 * part * part) / 4), part) for part in turn]
    return max(Quat(*parts), -Quat(*parts))


class Die(Puzzle[Lie]):
    IDEA = "The order of turns matters, so a path that comes back to its start can leave a turn behind."
    LESSON = "order"
    HINTS = (
        "The same rolls in another order leave the die another way up",
        "While the sun is on the die's left or right, rolling it ahead keeps the sun there",
        "Going back undoes a roll. Reset, and follow the edge of the board, one way round or the other",
    )
    OPTIONS = ("side",)

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        self.side = marker.number("side", 1.6, 0.5, 4.0)
        self._modelled = marker.pose.rotation.conjugate() * self.one("cube").pose.rotation
        self.socket = self._square_of(self.one("socket"))
        start = Lie(Vec3(0.0, 0.0, 0.0), tidied(IDENTITY))
        self._squares = frozenset([start.square, self.socket, *map(self._square_of, self.all("square"))])
        self.begin(start)
        if len(self._squares) > MOST_SQUARES:
            raise InputError(f"node {marker.name!r}: has {len(self._squares)} squares. The most is {MOST_SQUARES}.")
        if self.solution() is None:
            raise InputError(f"node {marker.name!r}: no rolls over its squares bring the die to its socket, +Y up.")

    def moves(self, state: Lie) -> list[str]:
        return [move for move, way in WAYS.items() if state.square + way in self._squares]

    def after(self, state: Lie, move: str) -> Lie:
        """A roll is about the room's axes and not the die's, so it multiplies on the left."""
        return Lie(state.square + WAYS[move], tidied(roll(WAYS[move]) * state.turn))

    def is_goal(self, state: Lie) -> bool:
        return state.square == self.socket and self.sun(state).y > 0.9

    def sun(self, state: Lie) -> Vec3:
        return (state.turn * self._modelled).rotate(UP)

    def handles(self) -> Iterator[Handle]:
        possible = self.moves(self.state)
        for move, way in WAYS.items():
            place = self.marker.pose.apply(self.state.square * self.side - way * (self.side / 2 + 0.4) + UP * 0.8)
            if move in possible:
                yield Handle(place, "Roll the die", move, 1.2)
            else:
                yield Handle(place, "The board ends there. Push from another side", None, 1.2)

    def seconds_for(self, move: str) -> float:
        return RESET_SECONDS if move == RESET else ROLL_SECONDS + SINK_SECONDS * self.is_goal(self.state)

    def pose_at_rest(self, part: Marker, state: Lie) -> Transform:
        return self._placed(self._centre(state) - UP * (self.side - PROUD) * self.is_goal(state), state.turn)

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        if move == RESET:  # it flies home, high enough for its corners to clear the floor
            pose = super().pose_on_the_way(part, move, t)
            return Transform(pose.translation + UP * (self.side * math.sin(math.pi * t)), pose.rotation)
        seconds = self.progress * self.seconds_for(move)
        tipped = roll(WAYS[move], smoothstep(seconds, 0.0, ROLL_SECONDS))
        from_edge = (UP - WAYS[move]) * (self.side / 2)  # the edge that it tips over stays where it is
        sunk = (self.side - PROUD) * smoothstep(seconds, ROLL_SECONDS + 0.2, ROLL_SECONDS + SINK_SECONDS)
        centre = self._centre(self.before) - from_edge + tipped.rotate(from_edge) - UP * sunk
        return self._placed(centre, tipped * self.before.turn)

    def lights(self) -> Iterator[Light]:
        """The sun's glow, and over the socket an outline of the die as it is wanted."""
        cube, half = self.pose_of(self.one("cube")), self.side / 2 + 0.06
        yield Spark(cube.apply(UP * (half + 0.1)), SUNLIGHT * 0.45, self.side * 0.6)
        if self.is_solved:
            return
        middle, top = self.socket * self.side, UP * (self.side + 0.06)
        corners = [middle + Vec3(x, 0.0, z) * half for x, z in ((1, 1), (1, -1), (-1, -1), (-1, 1), (1, 1))]
        place = self.marker.pose.apply
        for corner, following in pairwise(corners):
            yield Beam(place(corner), place(corner + top), SUNLIGHT * 0.4, 0.025)
            yield Beam(place(corner + top), place(following + top), SUNLIGHT, 0.04)
        for ray in range(12):
            out = yaw_quat(math.tau * ray / 12).rotate(Z_AXIS) * self.side
            yield Beam(place(middle + top + out * 0.2), place(middle + top + out * 0.38), SUNLIGHT, 0.025)
        yield Spark(place(middle + top + UP * 0.08), SUNLIGHT, 0.35)

    def status(self) -> str:
        state = self.before if self.move else self.state
        where = ("underneath", "on a side", "on top")[round(self.sun(state).y) + 1]
        wrong_way_up = state.square == self.socket and not self.is_goal(state)
        return f"In its socket, but the sun is {where}" if wrong_way_up else f"The sun is {where}"

    def _square_of(self, spot: Marker) -> Vec3:
        x, _, z = self.marker.pose.apply_inverse(spot.position) / self.side
        return Vec3(float(round(x)), 0.0, float(round(z)))

    def _centre(self, state: Lie) -> Vec3:
        return (state.square + UP * 0.5) * self.side

    def _placed(self, centre: Vec3, turn: Quat) -> Transform:
        return Transform(self.marker.pose.apply(centre), self.marker.pose.rotation * turn * self._modelled)
