"""A bridge that slerps between two poses. Each pose has two quaternions, and their signs choose the arc."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from game.formats.errors import InputError
from game.maths.interpolation import along_arc
from game.maths.transform import Transform
from game.quat import IDENTITY, Quat
from game.vec3 import UP, X_AXIS, Y_AXIS, Z_AXIS, Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Beam, Light
from game.world.puzzles.puzzle import Handle, Puzzle

HALFWAY = 0.5
ENDS = (0, 1)  # the two poses, which are at t = 0 and t = 1
RIDING_SPEED = math.radians(26)  # radians a second, on average
EMPTY_SPEED = math.radians(70)
SHORTEST_MOVE = 0.6  # seconds
ARROW_SPACING = math.radians(14)
SHORT_COLOUR = Vec3(0.4, 0.65, 1.0)
LONG_COLOUR = Vec3(1.0, 0.72, 0.3)
SIGN_HALF_WIDTH = 0.42  # metres
SIGN_OFFSET = 0.14  # metres from the middle of a plate to the sign on each of its faces


class BridgeState(NamedTuple):
    """The position of the bridge, and the sign of the quaternion at each end."""

    t: float  # the slerp's parameter: 0, HALFWAY or 1
    signs: tuple[int, ...]  # 1 or -1, for each end

    @property
    def is_long(self) -> bool:
        """Whether the slerp takes the longer arc."""
        return self.signs[0] != self.signs[1]


class Bridge(Puzzle[BridgeState]):
    """A swinging bridge whose goal is halfway along the longer arc between its two poses.

    "ride" swings it with the character on it. "flip 0" and "flip 1" change a sign. "fetch 0" and "fetch 1" bring the
    empty bridge to one end.
    """

    IDEA = "q and −q are the same rotation. A slerp to one of them takes the short arc, and to the other the long arc."
    TOPIC = "q and −q"
    LESSON = "double-cover"
    HINTS = (
        "The ledge is on the long arc",
        "Flip one sign, and watch the arrows",
        "Make the two signs differ, and then ride",
    )
    OPTIONS = ("degrees", "end", "sign")
    STOPS_WHEN_SOLVED = False  # the character may fall off and need it again

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        degrees = marker.number("degrees", 80.0, low=-170.0, high=170.0)
        if abs(degrees) < 10.0:
            raise InputError(f"node {marker.name!r}: 'degrees' must be at least 10 either way, for two poses.")
        self._short_arc = math.radians(abs(degrees))
        # The rotation from the first pose to the second.
        self._second_pose = Quat.from_axis_angle(marker.pose.rotation.rotate(Y_AXIS), math.radians(degrees))
        self._deck = self.one("deck")
        self._helm = self.one("helm")  # the place on the deck where the character starts a ride
        self._landings = self._by_end("landing", fewest=2)
        self._sign_plates = self._by_end("sign", fewest=1)
        self._landing_radii = {end: each.number("radius", 4.0, low=0.0) for end, each in self._landings.items()}
        self.begin(BridgeState(0.0, tuple(self._initial_sign(end) for end in ENDS)))

    def _by_end(self, role: str, fewest: int) -> dict[int, Marker]:
        """Return the pieces that have this role, by their `end` option."""
        pieces = self.all(role)
        by_end = {round(piece.number("end", 0, low=0, high=1)): piece for piece in pieces}
        if len(by_end) < fewest or len(by_end) < len(pieces):
            conjunction = "and" if fewest == 2 else "or"
            raise InputError(
                f"node {self.marker.name!r}: needs a node with 'of' {self.label!r} and 'role' {role!r}"
                f" for 'end' 0 {conjunction} 'end' 1, and no two for one end."
            )
        return by_end

    def _initial_sign(self, end: int) -> int:
        if end in self._sign_plates and self._sign_plates[end].number("sign", 1, low=-1, high=1) < 0:
            return -1
        return 1

    def moves(self, state: BridgeState) -> Iterator[str]:
        yield "ride"
        yield from (f"flip {end}" for end in self._sign_plates if end == state.t)
        yield from (f"fetch {end}" for end in self._landings if end != state.t)

    def after(self, state: BridgeState, move: str) -> BridgeState:
        if move == "ride":
            if state.t == HALFWAY:
                return state._replace(t=0.0)
            if state.is_long:  # the longer arc has a stop in the middle
                return state._replace(t=HALFWAY)
            return state._replace(t=1.0 - state.t)
        verb, end = move.split()
        if verb == "fetch":
            return state._replace(t=float(end))
        signs = list(state.signs)
        signs[int(end)] *= -1
        return state._replace(signs=tuple(signs))

    def is_goal(self, state: BridgeState) -> bool:
        return state.t == HALFWAY

    def handles(self) -> Iterator[Handle]:
        yield Handle(self._swung(self._helm, self.state).translation, "Rotate the bridge", "ride", reach=1.7)
        for end, plate in self._sign_plates.items():
            if end == self.state.t:
                name = "p" if end == 0 else "q"
                prompt = f"Flip the sign of {name}, the quaternion at this end"
                yield Handle(plate.position, prompt, f"flip {end}", reach=2.2)

    def move_by_body(self, feet: Vec3, grounded: bool) -> str | None:
        """Fetch the bridge if the character is on a landing without it."""
        for end, landing in self._landings.items():
            if grounded and end != self.state.t and math.dist(feet, landing.position) < self._landing_radii[end]:
                return f"fetch {end}"
        return None

    def seconds_for(self, move: str) -> float:
        angle = self._arc(self.before) * abs(self.state.t - self.before.t)
        speed = RIDING_SPEED if move == "ride" else EMPTY_SPEED
        return SHORTEST_MOVE + angle / speed

    def pose_at_rest(self, part: Marker, state: BridgeState) -> Transform:
        return self._swung(part, state) if part is self._deck else part.pose

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        if self.before.t == self.state.t:  # changing a sign moves nothing
            return self.pose_at_rest(part, self.before)
        between = self.before._replace(t=self.before.t + (self.state.t - self.before.t) * t)
        return self.pose_at_rest(part, between)

    def status(self) -> str:
        first, second = ("+" if sign > 0 else "−" for sign in self.state.signs)
        way = "long" if self.state.is_long else "short"
        return f"From {first}p to {second}q: the {way} arc, {math.degrees(self._arc(self.state)):.0f}°"

    def lights(self) -> Iterator[Light]:
        colour = LONG_COLOUR if self.state.is_long else SHORT_COLOUR
        for end in self._sign_plates:
            yield from self._sign(end, colour)
        yield from self._arrows(colour)

    def _sign(self, end: int, colour: Vec3) -> Iterator[Beam]:
        """Draw a plus or a minus on both faces of a plate. A plus becomes a minus by rotating its vertical stroke."""
        old_angle = math.pi / 2 if self.before.signs[end] > 0 else 0.0
        new_angle = math.pi / 2 if self.state.signs[end] > 0 else 0.0
        angle = old_angle + (new_angle - old_angle) * self.eased
        plate = self._sign_plates[end].pose
        for direction in (X_AXIS, Vec3(math.cos(angle), math.sin(angle), 0.0)):
            stroke = direction * SIGN_HALF_WIDTH
            for face in (Z_AXIS * SIGN_OFFSET, Z_AXIS * -SIGN_OFFSET):
                yield Beam(plate.apply(face + stroke), plate.apply(face - stroke), colour, width=0.08)

    def _arrows(self, colour: Vec3) -> Iterator[Beam]:
        """Draw arrows along the arc, in the direction of the current ride or of the next one."""
        count = max(2, round(self._arc(self.state) / ARROW_SPACING))
        # While a sign flips, the arrows of the new arc appear one by one.
        fraction_drawn = self.eased if self.before.signs != self.state.signs else 1.0
        # The arc starts between the helm and the first landing, a little below the deck.
        pivot = self.marker.position
        start = self._helm.position.lerp(self._landings[0].position, 0.35) - pivot
        start = start.flat() + UP * (self._deck.position.y - pivot.y - 0.35)
        change_in_t = self.state.t - self.before.t
        if change_in_t == 0.0:
            change_in_t = self.after(self.state, "ride").t - self.state.t
        half_length = math.copysign(0.25 / count, change_in_t)
        for index in range(round(count * fraction_drawn)):
            t = (index + 0.5) / count
            tip = self._rotation(self.state._replace(t=t + half_length)).rotate(start)
            tail = self._rotation(self.state._replace(t=t - half_length)).rotate(start)
            for radius_factor in (0.92, 1.08):  # the two strokes of an arrowhead
                yield Beam(pivot + tail * radius_factor, pivot + tip, colour, width=0.045)

    def _arc(self, state: BridgeState) -> float:
        """Return the angle that the bridge swings through from one end to the other, in radians."""
        return math.tau - self._short_arc if state.is_long else self._short_arc

    def _rotation(self, state: BridgeState) -> Quat:
        # `along_arc` is slerp without the sign check, so the signs decide which arc it takes.
        first_sign, second_sign = state.signs
        return along_arc(IDENTITY * first_sign, self._second_pose * second_sign, state.t)

    def _swung(self, piece: Marker, state: BridgeState) -> Transform:
        """Return the pose of a piece that moves with the deck."""
        rotation = self._rotation(state)
        pivot = self.marker.position
        return Transform(pivot + rotation.rotate(piece.position - pivot), rotation * piece.pose.rotation)
