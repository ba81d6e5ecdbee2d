"""Two upright mirrors, hinged together on a turntable, and a beam that is traced from one to the other.

Two reflections make a turn about the hinge, by twice the angle between the mirrors. So turning the table leaves the
outgoing beam just where it was. It only decides whether the beam meets both mirrors, once each.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from game.formats.errors import InputError
from game.maths.directions import wrap_angle, yaw_of, yaw_quat
from game.maths.products import reflect
from game.maths.transform import Transform
from game.quat import Quat
from game.vec3 import X_AXIS, Z_AXIS, Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Beam, Light, Spark
from game.world.puzzles.puzzle import Handle, Puzzle
from game.world.puzzles.suns import GREEN, WHITE, around, check_suns, line, sun_lights, suns_of

NOTCH = math.radians(15)
TABLE, HINGE = range(-2, 3), range(-2, 4)  # notches anticlockwise from where they were modelled
MOVES = {"table left": (-1, 0), "table right": (1, 0), "mirror left": (0, -1), "mirror right": (0, 1)}
MOST_BOUNCES = 6
SUN_RADIUS = 0.3


class Setting(NamedTuple):
    table: int
    hinge: int
    lit: int


class Path(NamedTuple):
    points: list[Vec3]  # the lamp, each bounce and the end, in the puzzle's own space
    sun: int | None  # that it ends on

    @property
    def bounces(self) -> int:
        return len(self.points) - 2


class Mirrors(Puzzle[Setting]):
    IDEA = "Two mirrors turn a beam by twice the angle between them. A quaternion, too, holds half its angle."
    LESSON = "reflections"
    HINTS = (
        "The green levers swing one mirror. One notch of it moves the beam by two.",
        "Turning both mirrors does not aim the beam. It only decides whether the beam meets each of them once.",
        "Set the angle with the green levers, though the beam goes astray. Then catch it again with the blue ones.",
    )
    OPTIONS = ("length", "move")

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        self._length, self._suns, self._levers = marker.number("length", 3.0, 0.5), suns_of(self), self.all("lever")
        for lever in self._levers:
            if lever.text("move") not in MOVES:
                raise InputError(f"node {lever.name!r}: 'move' must be one of: {', '.join(MOVES)}.")
        for mirror in (self.one("first"), self.one("second")):
            if marker.pose.apply_inverse(mirror.position).flat().length() > 0.05:
                raise InputError(f"node {mirror.name!r}: its origin must be on the hinge, which is {marker.name!r}.")
        self._first, self._second, self._lamp_yaw = (
            yaw_of(marker.pose.rotation.conjugate().rotate(self.one(role).pose.rotation.rotate(Z_AXIS)))
            for role in ("first", "second", "lamp")
        )
        self._lamp, *self._targets = (
            marker.pose.apply_inverse(each.position)
            for each in (self.one("lamp"), *self._suns, *self.all("stop"), self.one("lamp"))
        )
        self._paths = {notches: self._trace(*notches) for notches in product(TABLE, HINGE)}
        self.begin(Setting(0, 0, 0))
        check_suns(self, self._suns)

    def path(self, state: Setting) -> Path:
        return self._paths[state.table, state.hinge]

    def moves(self, state: Setting) -> Iterator[str]:
        for move in (lever.text("move") for lever in self._levers):
            if state.table + MOVES[move][0] in TABLE and state.hinge + MOVES[move][1] in HINGE:
                yield move

    def after(self, state: Setting, move: str) -> Setting:
        table, hinge = state.table + MOVES[move][0], state.hinge + MOVES[move][1]
        return Setting(table, hinge, state.lit + (self._paths[table, hinge].sun == state.lit))

    def is_goal(self, state: Setting) -> bool:
        return state.lit == len(self._suns)

    def handles(self) -> Iterator[Handle]:
        for lever in self._levers:
            what, way = (move := lever.text("move")).split()
            if move in self.moves(self.state):
                prompt = f"Turn both mirrors {way}" if what == "table" else f"Swing the green mirror {way}"
                yield Handle(lever.position, prompt, move, 1.6)
            else:
                yield Handle(lever.position, f"The {what} goes no further {way}", None, 1.6)

    def pose_at_rest(self, part: Marker, state: Setting) -> Transform:
        notches = {"first": state.table, "second": state.table + state.hinge}.get(part.text("role"), 0)
        return Transform(part.position, part.pose.rotation * yaw_quat(notches * NOTCH))

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        if part.text("move") != move:
            return super().pose_on_the_way(part, move, t)
        throw = Quat.from_axis_angle(Z_AXIS, 0.7 * sum(MOVES[move]) * math.sin(math.pi * t))
        return Transform(part.position, part.pose.rotation * throw)

    def status(self) -> str:
        first, second = self._yaws(self.before.table, self.before.hinge)
        apart, bounces = round(math.degrees(abs(wrap_angle(second - first)))), self.path(self.before).bounces
        beam = {0: "misses them. Turn both", 1: "misses one. Turn both", 2: f"turns by {2 * apart}°"}.get(bounces)
        suns = f"{self.before.lit} of {len(self._suns)} suns lit"
        return f"{suns}. Mirrors {apart}° apart: the beam {beam or 'bounces too often'}"

    def lights(self) -> Iterator[Light]:
        table, hinge = (a + (b - a) * self.eased for a, b in zip(self.before[:2], self.state[:2], strict=True))
        path, (first, second) = self._trace(table, hinge), self._yaws(table, hinge)
        points = [self.marker.pose.apply(point) for point in path.points]
        yield from sun_lights(self._suns, self.before.lit)
        yield from line(points, WHITE, 0.09)
        yield from (Spark(point, WHITE, 0.45) for point in points)
        apart = wrap_angle(second - first)
        yield from self._notches(first, apart, 0.75 * self._length)
        if path.bounces == 2:  # the same notches, twice over, from where the beam was heading to where it now heads
            yield from self._notches(self._lamp_yaw, 2 * apart, 1.35 * self._length)

    def _notches(self, start: float, angle: float, radius: float) -> Iterator[Beam]:
        """An arc just over the floor, with a dash for each notch."""
        count, way = abs(angle) / NOTCH, math.copysign(NOTCH, angle)
        for notch in range(math.ceil(count - 0.2)):
            ends = (notch + 0.15, min(notch + 0.85, count))
            a, b = (around(self.marker.pose, start + way * end, radius, 0.12) for end in ends)
            yield Beam(a, b, GREEN, 0.08)

    def _yaws(self, table: float, hinge: float) -> tuple[float, float]:
        return self._first + table * NOTCH, self._second + (table + hinge) * NOTCH

    def _trace(self, table: float, hinge: float) -> Path:
        """The mirrors face each other, and their backs are dull."""
        first, second = self._yaws(table, hinge)
        side = math.copysign(1.0, wrap_angle(second - first))
        normals = yaw_quat(first).rotate(X_AXIS * side), yaw_quat(second).rotate(X_AXIS * -side)
        mirrors = list(zip((yaw_quat(yaw).rotate(Z_AXIS) for yaw in (first, second)), normals, strict=True))
        points, heading = [self._lamp], yaw_quat(self._lamp_yaw).rotate(Z_AXIS)
        while True:
            at = points[-1]
            hits = [(far, normal) for along, normal in mirrors if (far := self._to_mirror(at, heading, along, normal))]
            if not hits:
                return self._ended(points, heading)
            far, normal = min(hits)
            points.append(at + heading * far)
            if heading.dot(normal) > 0.0 or len(points) > MOST_BOUNCES:
                return Path(points, None)
            heading = reflect(normal, heading)

    def _to_mirror(self, at: Vec3, heading: Vec3, along: Vec3, normal: Vec3) -> float | None:
        closing = heading.dot(normal)
        far = -at.dot(normal) / closing if abs(closing) > 1e-6 else 0.0
        return far if far > 1e-6 and 0.0 <= (at + heading * far).dot(along) <= self._length else None

    def _ended(self, points: list[Vec3], heading: Vec3) -> Path:
        """On a sun, a stop or the lamp itself, or else at the side of the marker's box."""
        at, size = points[-1], self.marker.size
        for far, index in sorted(((each - at).dot(heading), index) for index, each in enumerate(self._targets)):
            if far > 0.0 and math.dist(at + heading * far, self._targets[index]) < SUN_RADIUS:
                return Path([*points, at + heading * far], index if index < len(self._suns) else None)
        sides = ((at.x, heading.x, size.x), (at.z, heading.z, size.z))
        far = min((math.copysign(max(half, 2 * self._length), v) - p) / v for p, v, half in sides if abs(v) > 1e-6)
        return Path([*points, at + heading * max(far, 0.0)], None)
