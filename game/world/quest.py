"""The rules: what has been achieved, where to come back to, and what to do next."""

from __future__ import annotations

from typing import NamedTuple

from game.vec3 import UP, Vec3
from game.world.guide import Guide
from game.world.level import Level, Marker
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

    def step(self, feet: Vec3, grounded: bool, time: float) -> None:
        for relic in self.relics:
            in_reach = (relic.pose.translation - feet - UP * 1.1).length() <= RELIC_REACH
            if in_reach and relic.is_free(self.achieved) and relic.label not in self.achieved:
                self.happenings.append(Happening(time, "relic", relic.marker))
                self._achieve(relic.label, time)
        if self.relics and self._has_every_relic():
            self._achieve("relics", time)
        if self.targets and all(target.is_hit for target in self.targets):
            self._achieve("targets", time)
        if "armillary" not in self.achieved and self._machinery.armillary.is_locked():
            self.happenings.append(Happening(time, "lock"))
            self._achieve("armillary", time)
        for puzzle in self._machinery.puzzles.newly_solved():
            self.happenings.append(Happening(time, "solved", puzzle.marker))
            self._achieve(puzzle.label, time)
        for number, marker in enumerate(self._checkpoints):
            if grounded and marker.is_touched_by(feet) and marker.position != self.checkpoint.position:
                self.checkpoint = marker.place
                self.visited = [*(each for each in self.visited if each != number), number]
                self.happenings.append(Happening(time, "checkpoint", marker))
        at_finish = any(marker.is_touched_by(feet) for marker in self._finishes)
        if self.finished_at is None and self._has_every_relic() and (at_finish or (self.relics and not self._finishes)):
            self.finished_at = time
            self.happenings.append(Happening(time, "ending"))
        self.guide.step(feet, self.achieved)

    def is_in_a_pit(self, feet: Vec3) -> bool:
        return any(pit.holds(feet) for pit in self._pits)

    def _has_every_relic(self) -> bool:
        return all(relic.label in self.achieved for relic in self.relics)

    def _achieve(self, what: str, time: float) -> None:
        if what not in self.achieved:
            self.achieved.add(what)
            gates = self._machinery.all(Gate)
            self.happenings += [Happening(time, "gate", gate.marker) for gate in gates if gate.needs == what]
