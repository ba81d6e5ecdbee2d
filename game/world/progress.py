"""From a world to the little that is saved of it, and back."""

from __future__ import annotations

import hashlib

from game.formats.saves import Progress
from game.world.level import Level
from game.world.world import World

DRESSING = ("waypoint", "torch", "zone")  # markers that may change without spoiling a save


def progress_of(world: World) -> Progress:
    quest = world.quest
    hit = frozenset(index for index, target in enumerate(quest.targets) if target.is_hit)
    last = quest.visited[-1] if quest.visited else None
    return Progress(frozenset(quest.achieved), hit, frozenset(quest.visited), last, world.seconds_played, world.falls)


def restore(world: World, progress: Progress) -> None:
    """Brings a new world to that point. Nothing is announced, and no gate is left to open."""
    quest = world.quest
    quest.achieved |= progress.achieved
    for index, target in enumerate(quest.targets):
        target.is_hit = index in progress.hit or "targets" in progress.achieved
    if progress.checkpoint is not None:
        quest.visited = [*sorted(progress.visited - {progress.checkpoint}), progress.checkpoint]
        quest.checkpoint = world.level.all("checkpoint")[progress.checkpoint].place
    world.started_at, world.falls = world.time - progress.seconds, progress.falls
    world.machinery.settle(quest.achieved)
    world.teleport(*quest.checkpoint)
    quest.guide.join_at(quest.checkpoint, quest.achieved)


def fits(progress: Progress, level: Level) -> bool:
    """Whether the level has every checkpoint and target that it names."""
    checkpoints, targets = (set(range(len(level.all(kind)))) for kind in ("checkpoint", "target"))
    return progress.visited <= checkpoints and progress.hit <= targets and progress.checkpoint in {None, *checkpoints}


def rules_fingerprint(level: Level) -> str:
    """Changes with the solid shape, and with where the markers are and what they wait for."""
    markers = [
        [each.kind, *(round(at * 1000) for at in each.position), *map(each.text, ("label", "needs", "opens"))]
        + ([each.name] if each.kind == "relic" else [])
        for each in level.markers
        if each.kind not in DRESSING
    ]
    return hashlib.sha256(ascii((level.fingerprint(), markers)).encode()).hexdigest()[:16]
