"""The rules of the game: achievements, checkpoints and the ending."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.pose import Pose
from game.vec3 import Vec3
from game.world.guide import Guide
from game.world.level import Level, Marker
from game.world.machinery import Machinery
from game.world.machines import Gate, Relic, Target
from game.world.nearby import NearbyMarkers
from game.world.spawn import Place

CHEST_HEIGHT = 1.1  # metres above the feet
RELIC_REACH = 1.0  # metres from the chest


class Use(NamedTuple):
    """How the character worked a machine. Only the animation needs this."""

    pose: Pose  # when the use key was pressed
    handle: Vec3  # the position of what it worked


class Happening(NamedTuple):
    """An event in the world, to which the sound, the overlay or the camera may react."""

    time: float  # seconds
    kind: str  # relic, gate, checkpoint, lever, lock, shot, gong, splash, move, solved or ending
    marker: Marker | None = None
    position: Vec3 | None = None  # for an event that has no marker: the feet at a splash or the ending
    use: Use | None = None  # for a lever or a move


class Quest:
    """The player's progress through a level."""

    def __init__(self, level: Level, machinery: Machinery) -> None:
        self.achieved: set[str] = set()  # the labels of relics and puzzles, "relics", "armillary" and "targets"
        self.happenings: list[Happening] = []  # oldest first
        self.finished_at: float | None = None  # the time of the ending, in seconds
        self.checkpoint: Place = level.spawn  # where the character returns after a fall
        self.visited: list[int] = []  # the indices of the checkpoints reached, with the current one last
        self.guide = Guide(level)
        self.relics = machinery.all(Relic)
        self.targets = machinery.all(Target)
        self.has_only_puzzles = bool(machinery.puzzles.all) and not self.relics  # such a level has its own ending
        self._machinery = machinery
        self._has_machinery = bool(machinery.machines or machinery.puzzles.all)
        self._checkpoints = level.all("checkpoint")
        self._finishes = level.all("finish")
        self._pits = level.all("pit")
        self._nearby_checkpoints = NearbyMarkers(self._checkpoints)
        self._nearby_pits = NearbyMarkers(self._pits, [math.hypot(*pit.extent) for pit in self._pits])

    def step(self, feet: Vec3, grounded: bool, time: float) -> None:
        """Record whatever the character, at `feet`, has achieved in the step that ends at `time` seconds."""
        has_every_relic = self._collect_relics(feet, time)
        if self.relics and has_every_relic:
            self._achieve("relics", time)
        if self._has_machinery:
            self._check_machinery(time)
        if grounded:
            self._touch_checkpoints(feet, time)
        if self.finished_at is None and has_every_relic and self._is_at_the_finish(feet):
            self.finished_at = time
            self.happenings.append(Happening(time, "ending", position=feet))
        self.guide.step(feet, self.achieved)

    def is_in_a_pit(self, feet: Vec3) -> bool:
        """Whether `feet` is inside the box of a `pit` marker."""
        if not self._nearby_pits.near(feet):
            return False
        return any(pit.holds(feet) for pit in self._pits)

    def _collect_relics(self, feet: Vec3, time: float) -> bool:
        """Collect any relic within reach, and return whether none remains."""
        chest = (feet.x, feet.y + CHEST_HEIGHT, feet.z)
        has_every_relic = True
        for relic in self.relics:
            if relic.label in self.achieved:
                continue
            if math.dist(relic.pose.translation, chest) <= RELIC_REACH and relic.is_free(self.achieved):
                self.happenings.append(Happening(time, "relic", relic.marker))
                self._achieve(relic.label, time)
            else:
                has_every_relic = False
        return has_every_relic

    def _check_machinery(self, time: float) -> None:
        # This runs in every step, and testing the first target usually avoids the loop.
        if self.targets and self.targets[0].is_hit and all(target.is_hit for target in self.targets):
            self._achieve("targets", time)
        if "armillary" not in self.achieved and self._machinery.armillary.is_locked():
            self.happenings.append(Happening(time, "lock"))
            self._achieve("armillary", time)
        for puzzle in self._machinery.puzzles.newly_solved():
            self.happenings.append(Happening(time, "solved", puzzle.marker))
            self._achieve(puzzle.label, time)

    def _touch_checkpoints(self, feet: Vec3, time: float) -> None:
        for index in self._nearby_checkpoints.touched_by(feet):
            marker = self._checkpoints[index]
            if marker.position != self.checkpoint.position:
                self.checkpoint = marker.place
                earlier = [other for other in self.visited if other != index]
                self.visited = [*earlier, index]
                self.happenings.append(Happening(time, "checkpoint", marker))

    def _is_at_the_finish(self, feet: Vec3) -> bool:
        if not self._finishes:
            return bool(self.relics)  # a level with no finish marker ends at its last relic
        return any(marker.is_touched_by(feet) for marker in self._finishes)

    def _achieve(self, achievement: str, time: float) -> None:
        if achievement in self.achieved:
            return
        self.achieved.add(achievement)
        for gate in self._machinery.all(Gate):
            if gate.needs == achievement:
                self.happenings.append(Happening(time, "gate", gate.marker))
