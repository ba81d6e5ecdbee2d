"""A bridge that slerps between two poses. Each pose has two quaternions, and their signs choose the way round."""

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
RIDING, EMPTY = math.radians(26), math.radians(70)  # a second, on average
ARROW_SPACING = math.radians(14)
SHORT_COLOUR, LONG_COLOUR = Vec3(0.4, 0.65, 1.0), Vec3(1.0, 0.72, 0.3)
STROKE, PROUD = 0.42, 0.14  # metres: half of a sign's width, and how far it stands off each side of its plate


class Span(NamedTuple):
    t: float  # 0, HALFWAY or 1
    signs: tuple[int, ...]  # of the two poses

    @property
    def is_long(self) -> bool:
        return self.signs[0] != self.signs[1]


class Bridge(Puzzle[Span]):
    IDEA = "Every pose has two names, q and −q. Blend (slerp) to one and you go the short way; to the other, the long."
    LESSON = "double-cover"
    HINTS = (
        "The arrows show the way that the bridge will swing. The ledge is on the other side.",
        "A sign changes no pose, only the way between the two. Flip one, and watch the arrows.",
        "Like signs take the short way, even two minuses. Make them differ, then ride.",
    )
    OPTIONS = ("degrees", "end", "sign")
    STOPS_WHEN_SOLVED = False  # she may yet fall off, and need it again

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        degrees = marker.number("degrees", 80.0, -170.0, 170.0)
        if abs(degrees) < 10.0:
            raise InputError(f"node {marker.name!r}: 'degrees' must be at least 10 either way, for two poses.")
        self._angle = math.radians(abs(degrees))
        self._second = Quat.from_axis_angle(marker.pose.rotation.rotate(Y_AXIS), math.radians(degrees))
        self._deck, self._helm = self.one("deck"), self.one("helm")
        self._landings = self._by_end("landing", fewest=2)
        self._signs = self._by_end("sign", fewest=1)
        self._radii = {end: each.number("radius", 4.0, low=0.0) for end, each in self._landings.items()}
        signs = (self._signs[end].number("sign", 1, -1, 1) if end in self._signs else 1 for end in (0, 1))
        self.begin(Span(0.0, tuple(-1 if sign < 0 else 1 for sign in signs)))

    def _by_end(self, role: str, fewest: int) -> dict[int, Marker]:
        found = {round(each.number("end", 0, 0, 1)): each for each in self.all(role)}
        if len(found) < max(fewest, len(self.all(role))):
            raise InputError(
                f"node {self.marker.name!r}: needs a node with 'of' {self.label!r} and 'role' {role!r}"
                f" for 'end' 0 {'and' if fewest == 2 else 'or'} 'end' 1, and no two for one end."
            )
        return found

    def moves(self, state: Span) -> Iterator[str]:
        yield "ride"
        yield from (f"flip {end}" for end in self._signs if end == state.t)
        yield from (f"fetch {end}" for end in self._landings if end != state.t)

    def after(self, state: Span, move: str) -> Span:
        if move == "ride":  # the long way has a halt in the middle
            return state._replace(t=0.0 if state.t == HALFWAY else HALFWAY if state.is_long else 1.0 - state.t)
        verb, end = move.split()
        if verb == "fetch":
            return state._replace(t=float(end))
        return state._replace(signs=tuple(-sign if at == int(end) else sign for at, sign in enumerate(state.signs)))

    def is_goal(self, state: Span) -> bool:
        return state.t == HALFWAY

    def handles(self) -> Iterator[Handle]:
        yield Handle(self._swung(self._helm, self.state).translation, "Swing the bridge", "ride", 1.7)
        for end, sign in self._signs.items():
            if end == self.state.t:
                yield Handle(
                    sign.position, f"Flip the sign of {'q' if end else 'p'}, the pose at this end", f"flip {end}", 2.2
                )

    def move_by_body(self, feet: Vec3, grounded: bool) -> str | None:
        """It comes to whichever landing she is left on."""
        for end, landing in self._landings.items():
            if grounded and end != self.state.t and math.dist(feet, landing.position) < self._radii[end]:
                return f"fetch {end}"
        return None

    def seconds_for(self, move: str) -> float:
        turn = self._arc(self.before) * abs(self.state.t - self.before.t)
        return 0.6 + turn / (RIDING if move == "ride" else EMPTY)

    def pose_at_rest(self, part: Marker, state: Span) -> Transform:
        return self._swung(part, state) if part is self._deck else part.pose

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        if self.before.t == self.state.t:  # a sign moves nothing
            return self.pose_at_rest(part, self.before)
        return self.pose_at_rest(part, self.before._replace(t=self.before.t + (self.state.t - self.before.t) * t))

    def status(self) -> str:
        first, second = ("+" if sign > 0 else "−" for sign in self.state.signs)
        way = "long" if self.state.is_long else "short"
        return f"From {first}p to {second}q: the {way} way, {math.degrees(self._arc(self.state)):.0f}°"

    def lights(self) -> Iterator[Light]:
        colour = LONG_COLOUR if self.state.is_long else SHORT_COLOUR
        for end, sign in self._signs.items():
            # The upright of the plus turns down on to the minus.
            was, now = (math.pi / 2 * (each.signs[end] > 0) for each in (self.before, self.state))
            angle = was + (now - was) * self.eased
            for stroke in (X_AXIS * STROKE, Vec3(math.cos(angle), math.sin(angle), 0.0) * STROKE):
                for face in (Z_AXIS * PROUD, Z_AXIS * -PROUD):
                    yield Beam(sign.pose.apply(face + stroke), sign.pose.apply(face - stroke), colour, 0.08)
        yield from self._arrows(colour)

    def _arrows(self, colour: Vec3) -> Iterator[Beam]:
        """Along the way, pointing as the present ride goes, or the next. A flip draws them afresh."""
        count, pivot = max(2, round(self._arc(self.state) / ARROW_SPACING)), self.marker.position
        drawn = self.eased if self.before.signs != self.state.signs else 1.0
        start = self._helm.position.lerp(self._landings[0].position, 0.35) - pivot
        start = start.flat() + UP * (self._deck.position.y - pivot.y - 0.35)
        ride = self.state.t - self.before.t or self.after(self.state, "ride").t - self.state.t
        onward = math.copysign(0.25 / count, ride)
        for index in range(round(count * drawn)):
            t = (index + 0.5) / count
            tip, tail = (self._turn(self.state._replace(t=at)).rotate(start) for at in (t + onward, t - onward))
            for side in (0.92, 1.08):
                yield Beam(pivot + tail * side, pivot + tip, colour, 0.045)

    def _arc(self, state: Span) -> float:
        return math.tau - self._angle if state.is_long else self._angle

    def _turn(self, state: Span) -> Quat:
        return along_arc(IDENTITY * state.signs[0], self._second * state.signs[1], state.t)

    def _swung(self, piece: Marker, state: Span) -> Transform:
        turn, pivot = self._turn(state), self.marker.position
        return Transform(pivot + turn.rotate(piece.position - pivot), turn * piece.pose.rotation)
