"""A room that turns by quarters about its two level axes, so that any wall can be made its floor."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from game.formats.errors import InputError
from game.maths.damping import smoothstep
from game.maths.transform import Transform
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import UP, X_AXIS, Y_AXIS, Z_AXIS, Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Light, Spark
from game.world.puzzles.puzzle import Handle, Puzzle

WALLS = {"far": Z_AXIS, "near": -Z_AXIS, "left": X_AXIS, "right": -X_AXIS}
QUARTERS = {wall: Quat.from_axis_angle(UP.cross(toward), math.pi / 2) for wall, toward in WALLS.items()}
QUARTER_SECONDS, HOMING_SECONDS = 4.0, 2.2
MOST_SEALS = 6
AMBER = Vec3(1.0, 0.75, 0.3)


def _attitudes() -> tuple[list[Quat], list[list[int]], dict[tuple[int, str], int]]:
    """A cube's 24 rotations, the shortest path to each from the first, and which follows which."""
    turns, paths, following = [IDENTITY], [[0]], {}
    for index, turn in enumerate(turns):
        for wall, quarter in QUARTERS.items():
            then = quarter * turn
            found = next((at for at, known in enumerate(turns) if abs(known.dot(then)) > 0.99), len(turns))
            if found == len(turns):
                turns.append(then)
                paths.append([*paths[index], found])
            following[index, wall] = found
    return turns, paths, following


TURNS, PATHS, FOLLOWING = _attitudes()


class Lie(NamedTuple):
    attitude: int  # in TURNS
    trodden: frozenset[int] = frozenset()  # seals


class TurningRoom(Puzzle[Lie]):
    IDEA = "You only tipped the room over, yet it now faces about. Two half turns make a third: ki = j."
    LESSON = "order"
    HINTS = (
        "Stand on an arrow and press {use}: the wall it points to comes down. Then walk to the seal.",
        "The doorway turns with the room. It must come to the outline: on the far wall, and at the floor.",
        "Get the doorway anywhere on the far wall. Bringing side walls down then walks it round to the floor.",
    )
    OPTIONS = ("colour",)
    STOPS_WHEN_SOLVED = False  # or she could be shut out

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        self._room, self._door, self._exit = self.one("room"), self.one("door"), self.one("exit")
        self._seals, self._handles, self._lamps = self.all("seal"), self.all("handle"), self.all("lamp")
        self._colours = [seal.point("colour") or AMBER for seal in self._seals]
        self._radii = [seal.number("radius", 1.3, low=0.0) for seal in self._seals]
        self._walls = [self._wall_beyond(handle) for handle in self._handles]
        if len(self._seals) > MOST_SEALS:
            raise InputError(f"node {marker.name!r}: has {len(self._seals)} seals, and may have {MOST_SEALS}.")
        every = range(len(TURNS))
        self._open = {at for at in every if math.dist(self._turned(self._door, at), self._exit.position) < 0.5}
        self._underfoot = [
            {at for at in every if self._in_world(TURNS[at]).rotate(seal.pose.rotation.rotate(Y_AXIS)).y > 0.9}
            for seal in self._seals
        ]
        self.begin(Lie(0))
        if self.solution() is None:
            raise InputError(
                f"node {marker.name!r}: no turns by its handles bring every 'seal' face up and 'door' to 'exit'."
            )

    def _wall_beyond(self, piece: Marker) -> str:
        offset = self.marker.pose.apply_inverse(piece.position)
        return max(WALLS, key=lambda wall: WALLS[wall].dot(offset))

    def moves(self, state: Lie) -> Iterator[str]:
        yield from self._walls
        yield from (f"tread {seal}" for seal in self._to_tread(state))

    def _to_tread(self, state: Lie) -> list[int]:
        return [
            seal for seal, down in enumerate(self._underfoot) if state.attitude in down and seal not in state.trodden
        ]

    def after(self, state: Lie, move: str) -> Lie:
        if move in WALLS:
            return state._replace(attitude=FOLLOWING[state.attitude, move])
        if move == "home":
            return state._replace(attitude=0)
        return state._replace(trodden=state.trodden | {int(move.split()[1])})

    def is_goal(self, state: Lie) -> bool:
        return state.attitude in self._open and len(state.trodden) == len(self._seals)

    def handles(self) -> Iterator[Handle]:
        for handle, wall in zip(self._handles, self._walls, strict=True):
            yield Handle(handle.position, "Bring down the wall that the arrow under you points to", wall, 1.0)

    def move_by_body(self, feet: Vec3, grounded: bool) -> str | None:
        if not grounded:
            return None
        for seal in self._to_tread(self.state):
            if math.dist(feet, self._turned(self._seals[seal], self.state.attitude)) < self._radii[seal]:
                return f"tread {seal}"
        outward = WALLS[self._wall_beyond(self._door)]
        here, door = (self.marker.pose.apply_inverse(each).dot(outward) for each in (feet, self._door.position))
        return "home" if here > door and self.state.attitude != 0 else None  # she has been left outside

    def seconds_for(self, move: str) -> float:
        return QUARTER_SECONDS if move in WALLS else 0.4 + HOMING_SECONDS * (len(self._way(move)) - 1)

    def _way(self, move: str) -> list[int]:
        """It goes home by quarters too, since about a slanting axis its corners would sweep through everything."""
        if self.before.attitude == self.state.attitude:
            return [self.state.attitude]
        return [self.before.attitude, self.state.attitude] if move in WALLS else PATHS[self.before.attitude][::-1]

    def _turn_now(self) -> Quat:
        way = self._way(self.move) if self.move else [self.state.attitude]
        if len(way) == 1:
            return TURNS[way[0]]
        along = self.progress * (len(way) - 1)
        leg = min(int(along), len(way) - 2)
        return slerp(TURNS[way[leg]], TURNS[way[leg + 1]], smoothstep(along - leg))

    def pose_at_rest(self, part: Marker, state: Lie) -> Transform:
        return self._carried(part, TURNS[state.attitude]) if part is self._room else part.pose

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        return self._carried(part, self._turn_now()) if part is self._room else part.pose

    def hint(self) -> str:
        """The first is about the seals, and the others about the doorway."""
        due, has_seals = super().hint(), len(self.state.trodden) == len(self._seals)
        if not due or not has_seals:
            return due and self.HINTS[0]
        return self.HINTS[1] if due == self.HINTS[0] else due

    def status(self) -> str:
        if (left := len(self._seals) - len(self.state.trodden)) > 0:
            return f"Seals still to stand on: {left}"
        if self.state.attitude in self._open:
            return "The way is open"
        rise = self._turned(self._door, self.state.attitude).y - self._exit.position.y
        return f"The doorway is {rise:.0f} m above the floor" if rise > 1.0 else "The doorway is not at its outline"

    def lights(self) -> Iterator[Light]:
        """Each seal's light flies to its lamp when it is trodden."""
        for index, (seal, colour) in enumerate(zip(self._seals, self._colours, strict=True)):
            place = self._carried(seal, self._turn_now()).apply(Y_AXIS * 0.9)
            was, now = (float(index in each.trodden) for each in (self.before, self.state))
            flown = was + (now - was) * self.eased
            if index < len(self._lamps):
                yield Spark(place.lerp(self._lamps[index].position, flown), colour, 0.9 - 0.3 * flown)
            elif flown < 1.0:
                yield Spark(place, colour, 0.9 * (1.0 - flown))

    def _in_world(self, turn: Quat) -> Quat:
        return self.marker.pose.rotation * turn * self.marker.pose.rotation.conjugate()

    def _carried(self, piece: Marker, turn: Quat) -> Transform:
        turn, centre = self._in_world(turn), self.marker.position
        return Transform(centre + turn.rotate(piece.position - centre), turn * piece.pose.rotation)

    def _turned(self, piece: Marker, attitude: int) -> Vec3:
        return self._carried(piece, TURNS[attitude]).translation
