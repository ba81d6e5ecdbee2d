"""Slips in a level that would otherwise pass in silence."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator

from game.collision.scene import Scene
from game.vec3 import UP
from game.world.level import PLAIN_KINDS, Level, Marker, relic_label
from game.world.puzzles.puzzle import label_of
from game.world.puzzles.puzzles import PIECE_KINDS, puzzle_kinds

OPTIONS = (
    *("kind", "radius", "label", "colour", "needs", "drop", "eye", "shot", "target", "fov_y_degrees", "order"),
    *("hint", "until", "opens", "rise", "seconds", "degrees_per_second", "index", "solid", "visible"),
    *("of", "role", "text", "lesson"),
)
MOST = 8


def advice_on(level: Level) -> list[str]:
    puzzles = puzzle_kinds(level)
    kinds = [*PLAIN_KINDS, *puzzles, *PIECE_KINDS]
    options = [*OPTIONS, *(option for puzzle in puzzles.values() for option in puzzle.OPTIONS)]
    achievements = [*map(relic_label, level.all("relic")), "relics", "targets", "armillary"]
    achievements += [label_of(marker) for marker in level.markers if marker.kind in puzzles]
    found = [
        f"node {each.name!r}: {slip}"
        for each in level.markers[:1000]
        for slip in _slips(each, kinds, options, achievements)
    ]
    feet = level.spawn.position
    if not Scene(level.mesh).sweep(feet + UP, feet - UP * 1000, 0.2) and not level.all("platform"):
        found.append("there is no floor under the spawn.")
    if any(pit.holds(feet) for pit in level.all("pit")):
        found.append("the spawn is inside a pit.")
    if level.misfit:
        found.insert(0, level.misfit.remedy())
    return found[:MOST]


def _slips(marker: Marker, kinds: list[str], options: list[str], achievements: list[str]) -> Iterator[str]:
    """Other programs use extras too, so an unknown word is remarked on only if it is nearly one of ours."""
    if marker.kind not in kinds:
        yield from _near_miss("kind", marker.kind, kinds)
        return
    for key in marker.extras:
        yield from _near_miss("option", key, options) if key not in options else ()
    if marker.text("shot", "fixed").lower() not in ("fixed", "tracking"):
        yield f"shot {marker.text('shot')!r} is neither fixed nor tracking."
    for key in ("needs", "opens", "until"):
        if marker.text(key) and marker.text(key) not in achievements:
            yield f"{key} {marker.text(key)!r} can never be achieved. There are: {', '.join(achievements[-12:])}."


def _near_miss(what: str, word: str, known: Iterable[str]) -> Iterator[str]:
    for close in difflib.get_close_matches(word[:40], list(known), n=1, cutoff=0.75):
        yield f"unknown {what} {word[:40]!r}. Did you mean {close!r}?"
