"""Converting between a world and the progress that a saved game holds."""

from __future__ import annotations

import hashlib

from game.formats.saves import Progress
from game.world.level import Level
from game.world.world import World

COSMETIC_KINDS = ("waypoint", "torch", "zone")  # these markers may change without making a saved game invalid


def progress_of(world: World) -> Progress:
    """Return what a saved game keeps of this world."""
    quest = world.quest
    hit = frozenset(index for index, target in enumerate(quest.targets) if target.is_hit)
    checkpoint = quest.visited[-1] if quest.visited else None
    visited = frozenset(quest.visited)
    return Progress(frozenset(quest.achieved), hit, visited, checkpoint, world.seconds_played, world.falls)


def restore(world: World, progress: Progress) -> None:
    """Apply saved progress to a new world. Gates open at once, and no sound or camera shot is triggered.

    `fits(progress, world.level)` must be true.
    """
    quest = world.quest
    quest.achieved |= progress.achieved
    for index, target in enumerate(quest.targets):
        target.is_hit = index in progress.hit or "targets" in progress.achieved
    if progress.checkpoint is not None:
        earlier = sorted(progress.visited - {progress.checkpoint})
        quest.visited = [*earlier, progress.checkpoint]
        quest.checkpoint = world.level.all("checkpoint")[progress.checkpoint].place
    world.started_at = world.time - progress.seconds
    world.falls = progress.falls
    world.machinery.settle(quest.achieved)
    world.teleport(quest.checkpoint.position, quest.checkpoint.yaw)
    quest.guide.join_at(quest.checkpoint, quest.achieved)


def fits(progress: Progress, level: Level) -> bool:
    """Whether the level has every checkpoint and target that the progress refers to."""
    checkpoints = set(range(len(level.all("checkpoint"))))
    targets = set(range(len(level.all("target"))))
    if progress.checkpoint is not None and progress.checkpoint not in checkpoints:
        return False
    return progress.visited <= checkpoints and progress.hit <= targets


def has_same_markers(first: Level, second: Level) -> bool:
    """Whether progress in one level means the same in the other. Their scenery may differ."""
    return _marker_descriptions(first) == _marker_descriptions(second)


def rules_fingerprint(level: Level) -> str:
    """Return a hash of the solid shape, and of the markers' positions and conditions.

    Saved games hold this hash, so the way in which it is computed must not change.
    """
    text = ascii((level.fingerprint(), _marker_descriptions(level)))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _marker_descriptions(level: Level) -> list[list[object]]:
    descriptions = []
    for marker in level.markers:
        if marker.kind in COSMETIC_KINDS:
            continue
        millimetres = [round(metres * 1000) for metres in marker.position]
        description = [marker.kind, *millimetres, marker.text("label"), marker.text("needs"), marker.text("opens")]
        if marker.kind == "relic":
            description.append(marker.name)  # the name gives its default label
        descriptions.append(description)
    return descriptions
