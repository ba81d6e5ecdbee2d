"""Two upright mirrors, hinged together on a turntable, and a beam that is traced from one to the other.

Two reflections make a rotation about the hinge, by twice the angle between the mirrors. So rotating the table does not
change the outgoing beam. It only decides whether the beam meets each mirror exactly once.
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
# The positions that the table and the hinge can take, in notches anticlockwise from where they were modelled.
TABLE_RANGE = range(-2, 3)
HINGE_RANGE = range(-2, 4)
MOST_BOUNCES = 6
SUN_RADIUS = 0.3  # metres
HINGE_TOLERANCE = 0.05  # metres that a mirror's origin may be from the hinge
LEVER_SWING = 0.7  # radians
PARALLEL = 1e-6  # a beam is parallel to a surface if its dot product with the normal is smaller than this
SHORTEST_STEP = 1e-6  # metres. A nearer hit is the mirror that the beam has just left


class Notches(NamedTuple):
    """How far one move rotates the table and opens the hinge."""

    table: int
    hinge: int


MOVES = {
    "table left": Notches(table=-1, hinge=0),
    "table right": Notches(table=1, hinge=0),
    "mirror left": Notches(table=0, hinge=-1),
    "mirror right": Notches(table=0, hinge=1),
}


class MirrorsState(NamedTuple):
    """The positions of the mirrors, and the player's progress."""

    table: int  # the notch of the table, which carries both mirrors
    hinge: int  # the notch of the second mirror, relative to the table
    lit: int  # how many suns have been lit


class BeamPath(NamedTuple):
    """The route of the beam."""

    points: list[Vec3]  # the lamp, each reflection and the end, in the marker's space
    sun: int | None  # the index of the sun on which it ends

    @property
    def bounces(self) -> int:
        """The number of reflections."""
        return len(self.points) - 2


class _Mirror(NamedTuple):
    """A mirror that starts at the origin of the marker's space."""

    along: Vec3  # the unit vector from the hinge to its far edge
    normal: Vec3  # of its reflecting side


class Mirrors(Puzzle[MirrorsState]):
    """Two mirrors with which the player aims a beam at each sun in order."""

    IDEA = "Two mirrors rotate a beam by twice the angle between them. A quaternion likewise stores half its angle."
    TOPIC = "Half the angle"
    LESSON = "reflections"
    HINTS = (
        "The beam rotates by twice the angle between the mirrors",
        "Green sets the angle. Blue makes the beam meet both mirrors",
        "Set the angle with green first, even if the beam misses. Then use blue",
    )
    OPTIONS = ("length", "move")

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        super().__init__(marker, pieces)
        self._length = marker.number("length", 3.0, low=0.5)  # of each mirror, in metres
        self._suns = suns_of(self)
        self._levers = self.all("lever")
        self._check_pieces()
        lamp = self.one("lamp")
        # These angles and positions are in the marker's space.
        self._first_yaw = self._local_yaw(self.one("first"))
        self._second_yaw = self._local_yaw(self.one("second"))
        self._lamp_yaw = self._local_yaw(lamp)
        self._lamp_position = marker.pose.apply_inverse(lamp.position)
        # The points that stop the beam, with the suns first.
        self._obstacles = [marker.pose.apply_inverse(each.position) for each in (*self._suns, *self.all("stop"), lamp)]
        self._paths = {(table, hinge): self._trace(table, hinge) for table, hinge in product(TABLE_RANGE, HINGE_RANGE)}
        self.begin(MirrorsState(table=0, hinge=0, lit=0))
        check_suns(self, self._suns)

    def _check_pieces(self) -> None:
        for lever in self._levers:
            if lever.text("move") not in MOVES:
                raise InputError(f"node {lever.name!r}: 'move' must be one of: {', '.join(MOVES)}.")
        hinge = self.marker
        for mirror in (self.one("first"), self.one("second")):
            if hinge.pose.apply_inverse(mirror.position).flat().length() > HINGE_TOLERANCE:
                raise InputError(f"node {mirror.name!r}: its origin must be on the hinge, which is {hinge.name!r}.")

    def _local_yaw(self, piece: Marker) -> float:
        direction = piece.pose.rotation.rotate(Z_AXIS)
        return yaw_of(self.marker.pose.rotation.conjugate().rotate(direction))

    def path(self, state: MirrorsState) -> BeamPath:
        """Return the route of the beam in `state`."""
        return self._paths[state.table, state.hinge]

    def moves(self, state: MirrorsState) -> Iterator[str]:
        for lever in self._levers:
            move = lever.text("move")
            if state.table + MOVES[move].table in TABLE_RANGE and state.hinge + MOVES[move].hinge in HINGE_RANGE:
                yield move

    def after(self, state: MirrorsState, move: str) -> MirrorsState:
        table = state.table + MOVES[move].table
        hinge = state.hinge + MOVES[move].hinge
        lit = state.lit
        if self._paths[table, hinge].sun == lit:  # the beam ends on the next sun
            lit += 1
        return MirrorsState(table, hinge, lit)

    def is_goal(self, state: MirrorsState) -> bool:
        return state.lit == len(self._suns)

    def handles(self) -> Iterator[Handle]:
        for lever in self._levers:
            move = lever.text("move")
            what, way = move.split()
            if move in self.moves(self.state):
                prompt = f"Rotate both mirrors {way}" if what == "table" else f"Rotate the green mirror {way}"
                yield Handle(lever.position, prompt, move, reach=1.6)
            else:
                yield Handle(lever.position, f"The {what} goes no further {way}", None, reach=1.6)

    def pose_at_rest(self, part: Marker, state: MirrorsState) -> Transform:
        notches_by_role = {"first": state.table, "second": state.table + state.hinge}
        notches = notches_by_role.get(part.text("role"), 0)
        return Transform(part.position, part.pose.rotation * yaw_quat(notches * NOTCH))

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        if part.text("move") != move:
            return super().pose_on_the_way(part, move, t)
        # The lever that was pulled swings out and back.
        direction = MOVES[move].table + MOVES[move].hinge
        swing = Quat.from_axis_angle(Z_AXIS, LEVER_SWING * direction * math.sin(math.pi * t))
        return Transform(part.position, part.pose.rotation * swing)

    def status(self) -> str:
        first, second = self._mirror_yaws(self.before.table, self.before.hinge)
        degrees_apart = round(math.degrees(abs(wrap_angle(second - first))))
        by_bounces = {0: "misses both", 1: "misses one", 2: f"rotates by {2 * degrees_apart}°"}
        outcome = by_bounces.get(self.path(self.before).bounces, "is reflected more than twice")
        return f"{self.before.lit} of {len(self._suns)} suns lit. Mirrors {degrees_apart}° apart: the beam {outcome}"

    def lights(self) -> Iterator[Light]:
        table = self.before.table + (self.state.table - self.before.table) * self.eased
        hinge = self.before.hinge + (self.state.hinge - self.before.hinge) * self.eased
        path = self._trace(table, hinge)
        points = [self.marker.pose.apply(point) for point in path.points]
        yield from sun_lights(self._suns, self.before.lit)
        yield from line(points, WHITE, width=0.09)
        yield from (Spark(point, WHITE, radius=0.45) for point in points)
        first, second = self._mirror_yaws(table, hinge)
        angle_between = wrap_angle(second - first)
        yield from self._dashed_arc(first, angle_between, radius=0.75 * self._length)
        if path.bounces == 2:  # show that the beam has rotated by twice that angle
            yield from self._dashed_arc(self._lamp_yaw, 2 * angle_between, radius=1.35 * self._length)

    def _dashed_arc(self, start_yaw: float, angle: float, radius: float) -> Iterator[Beam]:
        """Draw an arc just above the floor, with one dash for each notch."""
        notches = abs(angle) / NOTCH
        step = math.copysign(NOTCH, angle)
        for notch in range(math.ceil(notches - 0.2)):  # a very short last dash is left out
            dash_start = notch + 0.15
            dash_end = min(notch + 0.85, notches)
            start = around(self.marker.pose, start_yaw + step * dash_start, radius, height=0.12)
            end = around(self.marker.pose, start_yaw + step * dash_end, radius, height=0.12)
            yield Beam(start, end, GREEN, width=0.08)

    def _mirror_yaws(self, table: float, hinge: float) -> tuple[float, float]:
        return self._first_yaw + table * NOTCH, self._second_yaw + (table + hinge) * NOTCH

    def _mirrors(self, table: float, hinge: float) -> list[_Mirror]:
        """Return the two mirrors, with their reflecting sides facing each other."""
        first_yaw, second_yaw = self._mirror_yaws(table, hinge)
        side = math.copysign(1.0, wrap_angle(second_yaw - first_yaw))
        first = yaw_quat(first_yaw)
        second = yaw_quat(second_yaw)
        return [
            _Mirror(along=first.rotate(Z_AXIS), normal=first.rotate(X_AXIS * side)),
            _Mirror(along=second.rotate(Z_AXIS), normal=second.rotate(X_AXIS * -side)),
        ]

    def _trace(self, table: float, hinge: float) -> BeamPath:
        """Follow the beam from the lamp through each reflection."""
        mirrors = self._mirrors(table, hinge)
        points = [self._lamp_position]
        direction = yaw_quat(self._lamp_yaw).rotate(Z_AXIS)
        while True:
            origin = points[-1]
            hits = []
            for mirror in mirrors:
                distance = self._distance_to(mirror, origin, direction)
                if distance is not None:
                    hits.append((distance, mirror.normal))
            if not hits:
                return self._finish_path(points, direction)
            distance, normal = min(hits, key=_nearest_first)
            points.append(origin + direction * distance)
            hits_the_back = direction.dot(normal) > 0.0
            if hits_the_back or len(points) > MOST_BOUNCES:
                return BeamPath(points, sun=None)
            direction = reflect(normal, direction)

    def _distance_to(self, mirror: _Mirror, origin: Vec3, direction: Vec3) -> float | None:
        """Return how far a ray travels before it hits the mirror, or None if it misses."""
        approach = direction.dot(mirror.normal)
        if abs(approach) <= PARALLEL:
            return None
        distance = -origin.dot(mirror.normal) / approach
        from_hinge = (origin + direction * distance).dot(mirror.along)
        if distance > SHORTEST_STEP and 0.0 <= from_hinge <= self._length:
            return distance
        return None

    def _finish_path(self, points: list[Vec3], direction: Vec3) -> BeamPath:
        """End the beam on the nearest obstacle in its way, or else on a side of the marker's box."""
        origin = points[-1]
        distances = [(obstacle - origin).dot(direction) for obstacle in self._obstacles]
        for index in sorted(range(len(distances)), key=lambda index: distances[index]):
            end = origin + direction * distances[index]
            if distances[index] > 0.0 and math.dist(end, self._obstacles[index]) < SUN_RADIUS:
                return BeamPath([*points, end], sun=index if index < len(self._suns) else None)
        to_x_side = self._distance_to_side(origin.x, direction.x, self.marker.size.x)
        to_z_side = self._distance_to_side(origin.z, direction.z, self.marker.size.z)
        distance = max(min(to_x_side, to_z_side), 0.0)
        return BeamPath([*points, origin + direction * distance], sun=None)

    def _distance_to_side(self, origin: float, direction: float, half_size: float) -> float:
        """Return how far a ray travels before it leaves the box, given their components along one axis."""
        if abs(direction) <= PARALLEL:
            return math.inf
        side = math.copysign(max(half_size, 2 * self._length), direction)
        return (side - origin) / direction


def _nearest_first(hit: tuple[float, Vec3]) -> tuple[float, ...]:
    """Order hits by distance. At the hinge two distances can be equal, and then the normal's components decide."""
    distance, normal = hit
    return distance, *normal
