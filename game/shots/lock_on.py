"""Lock-on: the follow camera can be told to keep a relic or a standing target in view."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.directions import wrap_angle, yaw_of
from game.vec3 import UP
from game.world.machines import Relic, Target
from game.world.world import STEP, World

RANGE = 40.0  # metres
METRES_PER_RADIAN = 12.0  # a target ahead is preferred to one that is this much nearer but to the side
EYES = UP * 1.6  # from the character's feet
LONGEST_UNSEEN = 1.0  # seconds, so that passing a column does not break the lock
STEPS_PER_SIGHT_CHECK = 12


class LockOn:
    """Chooses a target that the character can see. It runs in the world's steps, because steering depends on it."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._scene = Scene(world.level.mesh)
        self.target: Relic | Target | None = None
        self._last_seen = 0  # the number of the world's step

    def toggle(self, view_yaw: float) -> None:
        """Let go of the target, or else choose the best for a camera with this yaw."""
        self._last_seen = self._world.steps
        if self.target is not None:
            self.target = None
            return
        best_first = sorted(self._candidates(), key=lambda candidate: self._remoteness(candidate, view_yaw))
        self.target = next(filter(self._sees, best_first), None)

    def step(self) -> None:
        """Let go of a target that is gone, out of range or hidden. Call it after each of the world's steps."""
        if self.target is None:
            return
        steps = self._world.steps
        if steps % STEPS_PER_SIGHT_CHECK == 0 and self._sees(self.target):
            self._last_seen = steps
        seconds_unseen = (steps - self._last_seen) * STEP
        if seconds_unseen > LONGEST_UNSEEN or self.target not in self._candidates():
            self.target = None

    def _candidates(self) -> list[Relic | Target]:
        quest = self._world.quest
        feet = self._world.character.pose.position
        remaining: list[Relic | Target] = [relic for relic in quest.relics if relic.label not in quest.achieved]
        remaining += [target for target in quest.targets if not target.is_hit]
        return [each for each in remaining if math.dist(each.pose.translation, feet) < RANGE]

    def _remoteness(self, candidate: Relic | Target, view_yaw: float) -> float:
        offset = candidate.pose.translation - self._world.character.pose.position
        return offset.length() + METRES_PER_RADIAN * abs(wrap_angle(yaw_of(offset) - view_yaw))

    def _sees(self, target: Relic | Target) -> bool:
        """The ray ends in the middle of the target, so the target's own solid is left out."""
        machinery = self._world.machinery
        pairs = zip(machinery.machines, machinery.solids, strict=True)
        self._scene.solids = [solid for machine, solid in pairs if machine is not target]
        return self._scene.sweep(self._world.character.pose.position + EYES, target.pose.translation) is None
