"""The rules: what has been achieved, where to come back to, and what to do next."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.vec3 import Vec3
from game.world.guide import Guide
from game.world.level import Level, Marker, Underfoot
from game.world.machinery import Machinery
from game.world.machines import Gate, Relic, Target
from game.world.spawn import Place

RELIC_REACH = 1.0  # from the chest


class Happening(NamedTuple):
    """Something for the sound, the screen or the camera to mark."""

    time: float
    kind: str  # relic, gate, checkpoint, lever, lock, shot, gong, splash, move, solved or ending
    marker: Marker | None = None
    position: Vec3 | None = None  # of what has no marker


class Quest:
    def __init__(self, level: Level, machinery: Machinery) -> None:
        self.achieved: set[str] = set()  # relics' labels, "relics", "armillary", "targets" and puzzles' labels
        self.happenings: list[Happening] = []
        self.finished_at: float | None = None
        self.checkpoint: Place = level.spawn
        self.visited: list[int] = []  # checkpoints by number, with the present one last
        self.guide = Guide(level.all("waypoint"))
        self.relics = machinery.all(Relic)
        self.targets = machinery.all(Target)
        self._machinery = machinery
        self._checkpoints, self._finishes, self._pits = (level.all(kind) for kind in ("checkpoint", "finish", "pit"))
        self._at_checkpoints = Underfoot(self._checkpoints)
        self._at_pits = Underfoot(self._pits, [math.hypot(*pit.extent) for pit in self._pits])

    def step(self, feet: Vec3, grounded: bool, time: float) -> None:
        (x, y, z), has_every_relic = feet, True
        for relic in self.relics:
            if relic.label in self.achieved:
                continue
            if math.dist(relic.pose.translation, (x, y + 1.1, z)) <= RELIC_REACH and relic.is_free(self.achieved):
                self.happenings.append(Happening(time, "relic", relic.marker))
                self._achieve(relic.label, time)
            else:
                has_every_relic = False
        if self.relics and has_every_relic:
            self._achieve("relics", time)
        if self.targets and self.targets[0].is_hit and all(target.is_hit for target in self.targets):
            self._achieve("targets", time)
        if "armillary" not in self.achieved and self._machinery.armillary.is_locked():
            self.happenings.append(Happening(time, "lock"))
            self._achieve("armillary", time)
        for puzzle in self._machinery.puzzles.newly_solved():
            self.happenings.append(Happening(time, "solved", puzzle.marker))
            self._achieve(puzzle.label, time)
        for number in self._at_checkpoints.touched_by(feet) if grounded else ():
            if (marker := self._checkpoints[number]).position != self.checkpoint.position:
                self.checkpoint = marker.place
                self.visited = [*(each for each in self.visited if each != number), number]
                self.happenings.append(Happening(time, "checkpoint", marker))
        if self.finished_at is None and has_every_relic and self._is_at_the_finish(feet):
            self.finished_at = time
            self.happenings.append(Happening(time, "ending"))
        self.guide.step(feet, self.achieved)

    def is_in_a_pit(self, feet: Vec3) -> bool:
        return bool(self._at_pits.near(feet)) and any(pit.holds(feet) for pit in self._pits)

    def _is_at_the_finish(self, feet: Vec3) -> bool:
        """A level with relics and no finish ends at the last of them."""
        return any(marker.is_touched_by(feet) for marker in self._finishes) if self._finishes else bool(self.relics)

    def _achieve(self, what: str, time: float) -> None:
        if what not in self.achieved:
            self.achieved.add(what)
            gates = self._machinery.all(Gate)
            self.happenings += [Happening(time, "gate", gate.marker) for gate in gates if gate.needs == what]
