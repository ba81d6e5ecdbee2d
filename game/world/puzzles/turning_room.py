"""A room that rotates by quarter turns about its two horizontal axes, so that any wall can become its floor."""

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
# For each wall, the rotation that makes it the floor.
QUARTER_TURNS = {wall: Quat.from_axis_angle(UP.cross(toward), math.pi / 2) for wall, toward in WALLS.items()}
QUARTER_SECONDS = 4.0
RETURN_SECONDS = 2.2  # for each quarter turn on the way back to the start
SHORTEST_MOVE = 0.4  # seconds
MOST_SEALS = 6
DOOR_TOLERANCE = 0.5  # metres from the exit within which the door counts as open
SAME_ROTATION = 0.99  # two different rotations of a cube have a dot product of at most 0.71
AMBER = Vec3(1.0, 0.75, 0.3)


def _cube_rotations() -> tuple[list[Quat], list[list[int]], dict[tuple[int, str], int]]:
    """Find a cube's 24 rotations by breadth-first search, and return the three tables described below."""
    rotations = [IDENTITY]
    paths = [[0]]
    following = {}
    for index, rotation in enumerate(rotations):  # the list grows as the search finds more
        for wall, quarter_turn in QUARTER_TURNS.items():
            result = quarter_turn * rotation
            matches = [number for number, known in enumerate(rotations) if abs(known.dot(result)) > SAME_ROTATION]
            if matches:
                following[index, wall] = matches[0]
            else:
                following[index, wall] = len(rotations)
                paths.append([*paths[index], len(rotations)])
                rotations.append(result)
    return rotations, paths, following


# An attitude is an index into ROTATIONS. PATHS[attitude] is a shortest list of attitudes that leads to it from 0.
# FOLLOWING[attitude, wall] is the attitude after that wall has become the floor.
ROTATIONS, PATHS, FOLLOWING = _cube_rotations()


class RoomState(NamedTuple):
    """The orientation of the room, and the player's progress."""

    attitude: int  # an index into ROTATIONS
    pressed: frozenset[int] = frozenset()  # the indices of the seals that the character has stood on


class TurningRoom(Puzzle[RoomState]):
    """A room in which the player must stand on a seal on each of several walls, and then align the door with the exit.

    A key of WALLS makes that wall the floor. "tread 0" presses seal 0, and "home" returns the room to its start.
    """

    IDEA = "Rotations of 180° about the two horizontal axes make one of 180° about the vertical axis: ki = j."
    TOPIC = "ki = j"
    LESSON = "order"
    HINTS = (
        "Stand on an arrow and press {use}. A wall with a seal becomes the floor",
        "The doorway must reach its outline, on the far wall",
        "Get the doorway on to the far wall. Then make a side wall the floor",
    )
    OPTIONS = ("colour",)
    STOPS_WHEN_SOLVED = False  # otherwise the character could be shut out

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        self._room = self.one("room")
        self._door = self.one("door")  # this rotates with the room
        self._exit = self.one("exit")  # this does not
        self._seals = self.all("seal")
        self._handles = self.all("handle")
        self._lamps = self.all("lamp")
        self._seal_colours = [seal.point("colour") or AMBER for seal in self._seals]
        self._seal_radii = [seal.number("radius", 1.3, low=0.0) for seal in self._seals]
        self._handle_walls = [self._nearest_wall(handle) for handle in self._handles]
        if len(self._seals) > MOST_SEALS:
            raise InputError(f"node {marker.name!r}: has {len(self._seals)} seals, and may have {MOST_SEALS}.")
        self._open_attitudes = {attitude for attitude in range(len(ROTATIONS)) if self._is_door_at_exit(attitude)}
        self._face_up_attitudes = [self._attitudes_facing_up(seal) for seal in self._seals]
        self.begin(RoomState(attitude=0))
        if self.solution() is None:
            raise InputError(
                f"node {marker.name!r}: no turns by its handles bring every 'seal' face up and 'door' to 'exit'."
            )

    def _nearest_wall(self, piece: Marker) -> str:
        offset = self.marker.pose.apply_inverse(piece.position)
        return max(WALLS, key=lambda wall: WALLS[wall].dot(offset))

    def _is_door_at_exit(self, attitude: int) -> bool:
        return math.dist(self._position_of(self._door, attitude), self._exit.position) < DOOR_TOLERANCE

    def _attitudes_facing_up(self, seal: Marker) -> set[int]:
        normal = seal.pose.rotation.rotate(Y_AXIS)
        return {
            attitude for attitude, rotation in enumerate(ROTATIONS) if self._in_world(rotation).rotate(normal).y > 0.9
        }

    def moves(self, state: RoomState) -> Iterator[str]:
        yield from self._handle_walls
        yield from (f"tread {seal}" for seal in self._pressable_seals(state))

    def _pressable_seals(self, state: RoomState) -> list[int]:
        """Return the indices of the seals that are on the floor and have not been pressed."""
        return [
            seal
            for seal, attitudes in enumerate(self._face_up_attitudes)
            if state.attitude in attitudes and seal not in state.pressed
        ]

    def after(self, state: RoomState, move: str) -> RoomState:
        if move in WALLS:
            return state._replace(attitude=FOLLOWING[state.attitude, move])
        if move == "home":
            return state._replace(attitude=0)
        seal = int(move.removeprefix("tread "))
        return state._replace(pressed=state.pressed | {seal})

    def is_goal(self, state: RoomState) -> bool:
        return state.attitude in self._open_attitudes and len(state.pressed) == len(self._seals)

    def handles(self) -> Iterator[Handle]:
        for handle, wall in zip(self._handles, self._handle_walls, strict=True):
            yield Handle(handle.position, "Make the wall that this arrow points to the floor", wall, reach=1.0)

    def move_by_body(self, feet: Vec3, grounded: bool) -> str | None:
        """Press a seal under the character, or return the room to its start if the character is outside it."""
        if not grounded:
            return None
        for seal in self._pressable_seals(self.state):
            if math.dist(feet, self._position_of(self._seals[seal], self.state.attitude)) < self._seal_radii[seal]:
                return f"tread {seal}"
        if self.state.attitude != 0 and self._is_outside_the_entrance(feet):
            return "home"
        return None

    def _is_outside_the_entrance(self, feet: Vec3) -> bool:
        outward = WALLS[self._nearest_wall(self._door)]
        to_local = self.marker.pose.apply_inverse
        return to_local(feet).dot(outward) > to_local(self._door.position).dot(outward)

    def seconds_for(self, move: str) -> float:
        if move in WALLS:
            return QUARTER_SECONDS
        quarter_turns = len(self._attitudes_during(move)) - 1
        return SHORTEST_MOVE + RETURN_SECONDS * quarter_turns

    def _attitudes_during(self, move: str) -> list[int]:
        """Return the attitudes that the room passes through, including the first and the last."""
        if self.before.attitude == self.state.attitude:
            return [self.state.attitude]
        if move in WALLS:
            return [self.before.attitude, self.state.attitude]
        # It returns by quarter turns too. About a slanted axis, its corners would sweep through the surroundings.
        return PATHS[self.before.attitude][::-1]

    def _current_rotation(self) -> Quat:
        attitudes = self._attitudes_during(self.move) if self.move else [self.state.attitude]
        quarter_turns = len(attitudes) - 1
        if quarter_turns == 0:
            return ROTATIONS[attitudes[0]]
        turns_done = self.progress * quarter_turns
        current = min(int(turns_done), quarter_turns - 1)
        start = ROTATIONS[attitudes[current]]
        end = ROTATIONS[attitudes[current + 1]]
        return slerp(start, end, smoothstep(turns_done - current))

    def pose_at_rest(self, part: Marker, state: RoomState) -> Transform:
        return self._rotated(part, ROTATIONS[state.attitude]) if part is self._room else part.pose

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        return self._rotated(part, self._current_rotation()) if part is self._room else part.pose

    def hint(self) -> str:
        """Give the hint about the seals until all are pressed, and then the hints about the doorway."""
        about_seals, about_doorway, _ = self.HINTS
        due = super().hint()
        if not due:
            return ""
        if len(self.state.pressed) < len(self._seals):
            return about_seals
        return about_doorway if due == about_seals else due

    def status(self) -> str:
        remaining = len(self._seals) - len(self.state.pressed)
        if remaining > 0:
            return f"Seals still to stand on: {remaining}"
        if self.state.attitude in self._open_attitudes:
            return "The way is open"
        height = self._position_of(self._door, self.state.attitude).y - self._exit.position.y
        if height > 1.0:
            return f"The doorway is {height:.0f} m above the floor"
        return "The doorway is not at its outline"

    def lights(self) -> Iterator[Light]:
        """Draw a light over each seal. Pressing the seal sends the light to its lamp, or fades it out."""
        for index, (seal, colour) in enumerate(zip(self._seals, self._seal_colours, strict=True)):
            over_the_seal = self._rotated(seal, self._current_rotation()).apply(Y_AXIS * 0.9)
            was_pressed = 1.0 if index in self.before.pressed else 0.0
            is_pressed = 1.0 if index in self.state.pressed else 0.0
            t = was_pressed + (is_pressed - was_pressed) * self.eased
            if index < len(self._lamps):
                yield Spark(over_the_seal.lerp(self._lamps[index].position, t), colour, radius=0.9 - 0.3 * t)
            elif t < 1.0:
                yield Spark(over_the_seal, colour, radius=0.9 * (1.0 - t))

    def _in_world(self, rotation: Quat) -> Quat:
        """Convert a rotation about the marker's axes to one about the world's axes."""
        return self.marker.pose.rotation * rotation * self.marker.pose.rotation.conjugate()

    def _rotated(self, piece: Marker, rotation: Quat) -> Transform:
        """Return the pose of a piece that is attached to the room, when the room has this rotation."""
        in_world = self._in_world(rotation)
        centre = self.marker.position
        return Transform(centre + in_world.rotate(piece.position - centre), in_world * piece.pose.rotation)

    def _position_of(self, piece: Marker, attitude: int) -> Vec3:
        return self._rotated(piece, ROTATIONS[attitude]).translation
