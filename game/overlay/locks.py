"""The hint that explains why a nearby gate or relic is still locked."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from game.collision.patch import Array
from game.vec3 import UP, Vec3
from game.world.level import Marker
from game.world.machines import Gate, Relic
from game.world.world import World

NEAR = 2.0  # metres from the character's chest
MOST_RELICS_NAMED = 4


def lock_hint(world: World) -> str:
    """Return what unlocks a nearby gate or relic, or the route that the player has taken. Otherwise return ""."""
    quest = world.quest
    chest = world.character.pose.position + UP
    for machine in world.machinery.machines:
        if not isinstance(machine, Gate | Relic):
            continue
        if not machine.needs or machine.needs in quest.achieved or not _is_near(chest, machine.marker):
            continue
        task = _describe_task(machine.needs, world)
        if task:
            subject = "This gate opens" if isinstance(machine, Gate) else "This relic is released"
            hint = f"{subject} when {task}"
            if quest.guide.goal:
                hint += ". The gold marker shows the way"
            return hint
    task = _describe_task(quest.guide.missing, world) if quest.guide.missing else ""
    return f"This route opens when {task}. The gold marker shows the way" if task else ""


def _is_near(point: Vec3, marker: Marker) -> bool:
    """Return whether the point is within NEAR of the marker's bounding box."""
    low, high, radius = _bounds(marker)
    if math.dist(point, marker.position) > radius + NEAR:  # The bounding sphere is much quicker to test.
        return False
    local = np.array(marker.pose.apply_inverse(point))
    closest = local.clip(low, high)
    return bool(np.linalg.norm(local - closest) < NEAR)


def _describe_task(needs: str, world: World) -> str:
    """Return words that follow "when" and describe the achievement `needs`, or "" for an unknown one."""
    quest = world.quest
    if needs in world.machinery.puzzles.by_label:
        return "the puzzle is solved"
    if needs == "armillary":
        return "the three rings are in gimbal lock"
    if needs == "targets" and quest.targets:
        count = len(quest.targets)
        gongs = "the gong" if count == 1 else f"all {count} gongs"
        return f"you ring {gongs} from the turret"

    labels = [relic.label for relic in quest.relics]
    missing = [label for label in labels if needs in (label, "relics") and label not in quest.achieved]
    if len(missing) > MOST_RELICS_NAMED:
        return f"you find {len(missing)} more relics"
    if len(missing) > 1:
        return f"you find the relics {', '.join(missing[:-1])} and {missing[-1]}"
    return f"you find the relic {missing[0]}" if missing else ""


@lru_cache(maxsize=64)
def _bounds(marker: Marker) -> tuple[Array, Array, float]:
    """Return the low and high corners of the marker's local bounding box, and the radius of a sphere around it."""
    parts = [primitive.positions for primitive in marker.primitives + marker.solid]
    points = np.concatenate(parts) if parts else np.zeros((1, 3))
    return points.min(axis=0), points.max(axis=0), math.hypot(*np.abs(points).max(axis=0))
