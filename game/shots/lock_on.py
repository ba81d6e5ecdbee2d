"""What the follow camera can be told to keep in view: a relic that is still there, or a target that still stands."""

from __future__ import annotations

import math

from game.maths.directions import wrap_angle, yaw_of
from game.world.machines import Relic, Target
from game.world.world import World

RANGE = 40.0  # metres
METRES_PER_RADIAN = 12.0  # something ahead is chosen over something this much nearer but to the side


def candidates(world: World) -> list[Relic | Target]:
    quest, feet = world.quest, world.character.pose.position
    left: list[Relic | Target] = [relic for relic in quest.relics if relic.label not in quest.achieved]
    left += [target for target in quest.targets if not target.is_hit]
    return [each for each in left if math.dist(each.pose.translation, feet) < RANGE]


def choose(world: World, view_yaw: float) -> Relic | Target | None:
    def remoteness(candidate: Relic | Target) -> float:
        offset = candidate.pose.translation - world.character.pose.position
        return offset.length() + METRES_PER_RADIAN * abs(wrap_angle(yaw_of(offset) - view_yaw))

    return min(candidates(world), key=remoteness, default=None)
