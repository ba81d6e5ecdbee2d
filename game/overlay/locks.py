"""What to say to a player who has come up to a gate or a relic too soon."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from game.collision.patch import Array
from game.vec3 import UP
from game.world.level import Marker
from game.world.machines import Gate, Relic
from game.world.world import World

NEAR = 2.0  # metres from her chest


def lock_hint(world: World) -> str:
    """Empty if nothing locked is near, or if only the guide knows what opens it."""
    quest, chest = world.quest, world.character.pose.position + UP
    for machine in world.machinery.machines:
        if isinstance(machine, Gate | Relic) and machine.needs and machine.needs not in quest.achieved:
            low, high, reach = _bounds(machine.marker)
            if math.dist(chest, machine.marker.position) > reach + NEAR:
                continue
            at = np.array(machine.marker.pose.apply_inverse(chest))
            if np.linalg.norm(at - at.clip(low, high)) < NEAR and (task := _task(machine.needs, world)):
                subject = "This gate opens" if isinstance(machine, Gate) else "This relic comes free"
                return f"{subject} when {task}" + (". The gold marker shows the way" if quest.guide.goal else "")
    return ""


def _task(needs: str, world: World) -> str:
    quest = world.quest
    if needs in world.machinery.puzzles.by_label:
        return "the puzzle is solved"
    labels = [relic.label for relic in quest.relics]
    if needs == "armillary":
        return "the armillary's rings are locked"
    if needs == "targets" and (count := len(quest.targets)):
        return f"you ring {'the gong' if count == 1 else f'all {count} gongs'} from the turret"
    missing = [label for label in labels if needs in (label, "relics") and label not in quest.achieved]
    if len(missing) > 4:
        return f"you find {len(missing)} more relics"
    if len(missing) > 1:
        return f"you find the relics {', '.join(missing[:-1])} and {missing[-1]}"
    return f"you find the relic {missing[0]}" if missing else ""


@lru_cache(maxsize=64)
def _bounds(marker: Marker) -> tuple[Array, Array, float]:
    """Its box, and how far the furthest corner is from its origin."""
    points = np.concatenate([each.positions for each in marker.primitives + marker.solid] or [np.zeros((1, 3))])
    return points.min(axis=0), points.max(axis=0), math.hypot(*np.abs(points).max(axis=0))
