"""All of a level's machines. They carry and push the character, and they wait if a move would crush it."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from game.collision.patch import box_around
from game.collision.scene import Scene, Solid, solids_near
from game.maths.directions import yaw_of
from game.maths.functions import OURS, Functions
from game.maths.lazy_transform import LazyTransform
from game.maths.transform import Transform
from game.moves.body import CAPSULE, Body
from game.vec3 import Z_AXIS, Vec3
from game.world.armillary import LOCKING_NOTCH, MIDDLE_RING, Armillary, Lever, Ring
from game.world.level import Level, Marker, corners_of
from game.world.machines import Gate, Machine, Platform, Relic, RevolvingDoor, Target, Tumbler
from game.world.puzzles.puzzle import Puzzle
from game.world.puzzles.puzzles import Part, Puzzles, appearance
from game.world.turret import Turret

Kind = TypeVar("Kind", bound=Machine)
SETTLING_SECONDS = 60.0  # long enough for any machine that ever stops to come to rest
NEARBY_MARGIN = 1.0  # metres that the character may move before the machines near it are listed again
END_OF_STEP = 1.0 - 1e-9  # a fraction of a step that differs from 1 only by rounding


class Machinery:
    """Steps every machine and puzzle in a level, and keeps their collision shapes in place."""

    def __init__(self, level: Level, functions: Functions = OURS) -> None:
        self.armillary = Armillary()
        self.puzzles = Puzzles(level)
        self.machines = self._build_machines(level, functions)
        for turret in self.all(Turret):
            turret.targets = self.all(Target)
        self.solids = self.new_solids()  # the collision shape of each machine, in the same order
        pairs = list(zip(self.machines, self.solids, strict=True))
        self._puzzle_parts = tuple((machine, solid) for machine, solid in pairs if isinstance(machine, Part))
        self._other_machines: tuple[tuple[Machine, Solid], ...] = tuple(
            (machine, solid) for machine, solid in pairs if not isinstance(machine, Part)
        )
        self._appearances_at_rest: object = None  # of the puzzles, when all of their parts were last in place
        self._previous_poses: dict[Machine, Transform] = {}  # of the machines that moved in the last step
        self._within_reach: frozenset[Machine] = frozenset()
        self._reach_listed_at = Vec3(math.inf, 0.0, 0.0)  # where the character was when that was listed

    def all(self, kind: type[Kind]) -> list[Kind]:
        """Return the machines of one class."""
        return [machine for machine in self.machines if isinstance(machine, kind)]

    def new_solids(self) -> list[Solid]:
        """Make a collision shape for each machine, in the order of `machines`."""
        solids = []
        for machine in self.machines:
            always_moves = isinstance(machine, RevolvingDoor | Platform | Tumbler | Relic)
            solids.append(Solid(corners_of(machine.marker.solid), machine.pose, always_moves))
        return solids

    def step(self, body: Body, achieved: set[str], dt: float) -> None:
        """Advance every machine by `dt` seconds, carrying or pushing the character's `body`."""
        if not self.machines and not self.puzzles.all:
            return
        self._previous_poses = {}
        self.armillary.step(dt)
        active = self._other_machines
        previous_progress: dict[Puzzle[Any], float] = {}
        if self.puzzles.all:
            previous_progress = {puzzle: puzzle.progress for puzzle in self.puzzles.all if puzzle.move}
            self.puzzles.step(body.position, body.ground is not None, achieved, dt)
            active += self._parts_to_move()
        x, y, z = body.position
        within_reach = self._machines_within_reach(body.position)
        body_box = box_around((x, y, z), (x, y + CAPSULE.height, z), CAPSULE.radius)
        for machine, solid in active:
            previous_pose = machine.pose
            is_near = machine in within_reach
            previous_fields = vars(machine).copy() if is_near else {}  # a distant machine's step is never undone
            machine.step(achieved, dt)
            if machine.pose is previous_pose:
                continue
            solid.pose = machine.pose
            may_touch = is_near and solids_near((solid,), body_box)
            if not may_touch or _move_body(body, solid, previous_pose):
                self._previous_poses[machine] = previous_pose
                continue
            # The character has nowhere to go, so undo the machine's step.
            vars(machine).update(previous_fields)
            solid.pose = previous_pose
            if isinstance(machine, Part) and machine.puzzle.move:  # the whole puzzle waits
                machine.puzzle.progress = previous_progress.get(machine.puzzle, 0.0)

    def settle(self, achieved: set[str]) -> None:
        """Put the machines where they would be long after these achievements. This is for loading a saved game."""
        if "armillary" in achieved:
            self.armillary.notches[MIDDLE_RING] = LOCKING_NOTCH
        self.armillary.step(SETTLING_SECONDS)
        self.puzzles.restore(achieved)
        for machine, solid in zip(self.machines, self.solids, strict=True):
            if isinstance(machine, Gate | Part | Relic | Ring | Target):
                machine.step(achieved, SETTLING_SECONDS)
                solid.pose = machine.pose
        self._previous_poses = {}

    def poses_at(self, fraction: float) -> list[Transform]:
        """Return each machine's pose for drawing, between the start (0) and the end (1) of the last step."""
        if fraction >= END_OF_STEP:
            return [machine.pose for machine in self.machines]
        previous = self._previous_poses
        return [
            _interpolate(previous[machine], machine.pose, fraction) if machine in previous else machine.pose
            for machine in self.machines
        ]

    def _build_machines(self, level: Level, functions: Functions) -> list[Machine]:
        constructors: dict[str, Callable[[Marker], Machine]] = {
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
        machines = [constructors[marker.kind](marker) for marker in level.markers if marker.kind in constructors]
        machines += [self.puzzles.part(marker) for marker in level.all("part") if "of" in marker.extras]
        return machines

    def _machines_within_reach(self, feet: Vec3) -> frozenset[Machine]:
        """The machines that might touch the character. Only a puzzle's parts can move sideways."""
        if math.dist(feet, self._reach_listed_at) > NEARBY_MARGIN:
            self._reach_listed_at = feet
            box = box_around((feet.x, -math.inf, feet.z), (feet.x, math.inf, feet.z), CAPSULE.radius + NEARBY_MARGIN)
            near = [machine for machine, solid in self._other_machines if solids_near((solid,), box)]
            self._within_reach = frozenset([*near, *self.all(Part)])
        return self._within_reach

    def _parts_to_move(self) -> tuple[tuple[Machine, Solid], ...]:
        """Return the puzzle parts whose poses are out of date. In most steps there are none."""
        appearances = [None if puzzle.move else appearance(puzzle) for puzzle in self.puzzles.all]
        if appearances == self._appearances_at_rest:
            return ()
        appearance_of = dict(zip(self.puzzles.all, appearances, strict=True))
        outdated = tuple(
            (part, solid) for part, solid in self._puzzle_parts if part.shown != appearance_of[part.puzzle]
        )
        self._appearances_at_rest = None if outdated else appearances
        return outdated


def _interpolate(before: Transform, after: Transform, t: float) -> Transform:
    return after.since(before, t) if isinstance(after, LazyTransform) else before.blend(after, t)


def _move_body(body: Body, solid: Solid, previous_pose: Transform) -> bool:
    """Carry or push the body with a solid that has just moved. Return False if the body has nowhere to go."""
    if body.ground is not None and body.ground.solid is solid:
        carried_to = solid.pose.apply(previous_pose.apply_inverse(body.position))
        body.walk((carried_to - body.position).flat())
        rotation_in_step = solid.pose.rotation * previous_pose.rotation.conjugate()
        body.yaw += yaw_of(rotation_in_step.rotate(Z_AXIS))
    return body.give_way()
