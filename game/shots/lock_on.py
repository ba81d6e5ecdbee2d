"""What the follow camera can be told to keep in view: a relic or a standing target that the explorer can see."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.directions import wrap_angle, yaw_of
from game.vec3 import UP
from game.world.machines import Relic, Target
from game.world.world import STEP, World

RANGE = 40.0  # metres
METRES_PER_RADIAN = 12.0  # something ahead is chosen over something this much nearer but to the side
EYES = UP * 1.6  # from the feet
PATIENCE = 1.0  # seconds out of sight, so that passing a column does not break the lock
STEPS_PER_SIGHT_CHECK = 12


class LockOn:
    """It is asked in the world's steps, as modern controls depend on the answer."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._scene = Scene(world.level.mesh)
        self.target: Relic | Target | None = None
        self._seen_at = 0  # the world's step

    def toggle(self, view_yaw: float) -> None:
        def remoteness(candidate: Relic | Target) -> float:
            offset = candidate.pose.translation - self._world.character.pose.position
            return offset.length() + METRES_PER_RADIAN * abs(wrap_angle(yaw_of(offset) - view_yaw))

        in_sight = filter(self._sees, sorted(self._candidates(), key=remoteness))
        self.target, self._seen_at = None if self.target else next(in_sight, None), self._world.steps

    def step(self) -> None:
        if self.target is None:
            return
        steps = self._world.steps
        if steps % STEPS_PER_SIGHT_CHECK == 0 and self._sees(self.target):
            self._seen_at = steps
        if (steps - self._seen_at) * STEP > PATIENCE or self.target not in self._candidates():
            self.target = None

    def _candidates(self) -> list[Relic | Target]:
        quest, feet = self._world.quest, self._world.character.pose.position
        left: list[Relic | Target] = [relic for relic in quest.relics if relic.label not in quest.achieved]
        left += [target for target in quest.targets if not target.is_hit]
        return [each for each in left if math.dist(each.pose.translation, feet) < RANGE]

    def _sees(self, target: Relic | Target) -> bool:
        """The ray ends in the middle of the target, so its own solid is left out."""
        machinery = self._world.machinery
        pairs = zip(machinery.machines, machinery.solids, strict=True)
        self._scene.solids = [solid for machine, solid in pairs if machine is not target]
        return self._scene.sweep(self._world.character.pose.position + EYES, target.pose.translation) is None
