"""All of a level's machines, and how they treat the explorer: they carry, they push, and they never crush."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from game.collision.patch import box_around
from game.collision.scene import Scene, Solid, solids_near
from game.maths.directions import yaw_of
from game.maths.functions import OURS, Functions
from game.maths.transform import Transform, Turning
from game.moves.body import CAPSULE, Body
from game.vec3 import Z_AXIS
from game.world.armillary import LOCKING_NOTCH, Armillary, Lever, Ring
from game.world.level import Level, Marker, corners_of
from game.world.machines import Gate, Machine, Platform, Relic, RevolvingDoor, Target, Tumbler
from game.world.puzzles.puzzles import Part, Puzzles, appearance
from game.world.turret import Turret

Kind = TypeVar("Kind", bound=Machine)
LONG_AGO = 60.0  # seconds in which anything that comes to rest has done so


class Machinery:
    def __init__(self, level: Level, functions: Functions = OURS) -> None:
        self.armillary = Armillary()
        self.puzzles = Puzzles(level)
        makers: dict[str, Callable[[Marker], Machine]] = {
            "revolving_door": partial(RevolvingDoor, slerp=functions.slerp),
            "platform": Platform,
            "tumbler": Tumbler,
            "gate": Gate,
            "relic": Relic,
            "target": Target,
            "ring": partial(Ring, armillary=self.armillary),
            "lever": partial(Lever, armillary=self.armillary),
            "turret": partial(Turret, scenery=Scene(level.mesh), slerp=functions.slerp),
        }
        self.machines = [makers[marker.kind](marker) for marker in level.markers if marker.kind in makers]
        parts = (marker for marker in level.all("part") if "of" in marker.extras)
        self.machines += map(self.puzzles.part, parts)
        for turret in self.all(Turret):
            turret.targets = self.all(Target)
        self.solids = self.new_solids()
        pairs = list(zip(self.machines, self.solids, strict=True))
        self._parts = tuple((each, solid) for each, solid in pairs if isinstance(each, Part))
        self._others: tuple[tuple[Machine, Solid], ...] = tuple(
            (each, solid) for each, solid in pairs if not isinstance(each, Part)
        )
        self._looks_at_rest: object = None
        self._before: dict[Machine, Transform] = {}  # of those that moved in the last step

    def all(self, kind: type[Kind]) -> list[Kind]:
        return [machine for machine in self.machines if isinstance(machine, kind)]

    def new_solids(self) -> list[Solid]:
        """One for each machine, in order."""
        restless = RevolvingDoor | Platform | Tumbler | Relic
        return [Solid(corners_of(each.marker.solid), each.pose, isinstance(each, restless)) for each in self.machines]

    def step(self, body: Body, achieved: set[str], dt: float) -> None:
        if not self.machines and not self.puzzles.all:
            return
        self._before, stirring, progress = {}, self._others, {}
        self.armillary.step(dt)
        if self.puzzles.all:
            progress = {puzzle: puzzle.progress for puzzle in self.puzzles.all if puzzle.move}
            self.puzzles.step(body.position, body.ground is not None, achieved, dt)
            stirring += self._stirring_parts()
        x, y, z = body.position
        around_body = box_around((x, y, z), (x, y + CAPSULE.height, z), CAPSULE.radius)
        for machine, solid in stirring:
            before, undo = machine.pose, vars(machine).copy()
            machine.step(achieved, dt)
            if machine.pose is before:
                continue
            solid.pose = machine.pose
            if not solids_near((solid,), around_body) or _move_body(body, solid, before):
                self._before[machine] = before
                continue
            vars(machine).update(undo)
            solid.pose = before
            if isinstance(machine, Part) and machine.puzzle.move:  # the whole puzzle waits
                machine.puzzle.progress = progress.get(machine.puzzle, 0.0)

    def _stirring_parts(self) -> tuple[tuple[Machine, Solid], ...]:
        """While every puzzle looks as it did when its parts were last all in place, none need be asked."""
        looks = [None if puzzle.move else appearance(puzzle) for puzzle in self.puzzles.all]
        if looks == self._looks_at_rest:
            return ()
        look_of = dict(zip(self.puzzles.all, looks, strict=True))
        stirring = tuple((part, solid) for part, solid in self._parts if part.shown != look_of[part.puzzle])
        self._looks_at_rest = None if stirring else looks
        return stirring

    def settle(self, achieved: set[str]) -> None:
        """Leaves the machines as they would be long after these achievements."""
        if "armillary" in achieved:
            self.armillary.notches[1] = LOCKING_NOTCH
        self.armillary.step(LONG_AGO)
        self.puzzles.restore(achieved)
        for machine, solid in zip(self.machines, self.solids, strict=True):
            if isinstance(machine, Gate | Part | Relic | Ring | Target):
                machine.step(achieved, LONG_AGO)
                solid.pose = machine.pose
        self._before = {}

    def poses_at(self, fraction: float) -> list[Transform]:
        """As drawn, part of the way through the last step."""
        moved = self._before if fraction < 1.0 - 1e-9 else {}
        return [_between(moved[each], each.pose, fraction) if each in moved else each.pose for each in self.machines]


def _between(before: Transform, after: Transform, t: float) -> Transform:
    return after.since(before, t) if isinstance(after, Turning) else before.blend(after, t)


def _move_body(body: Body, solid: Solid, before: Transform) -> bool:
    """Carry or push the body. False if it has nowhere to go."""
    if body.ground is not None and body.ground.solid is solid:
        body.walk((solid.pose.apply(before.apply_inverse(body.position)) - body.position).flat())
        body.yaw += yaw_of((solid.pose.rotation * before.rotation.conjugate()).rotate(Z_AXIS))
    return body.give_way()
