"""Warnings about likely mistakes in a level that would otherwise cause no error."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator

from game.collision.scene import Scene
from game.vec3 import UP
from game.world.level import PLAIN_KINDS, Level, Marker, relic_label
from game.world.puzzles.puzzle import label_of
from game.world.puzzles.puzzles import PIECE_KINDS, puzzle_kinds

# The options of markers. Each kind of puzzle adds its own.
OPTIONS = (
    *("kind", "radius", "label", "colour", "needs", "drop", "eye", "shot", "target", "fov_y_degrees", "order"),
    *("hint", "until", "opens", "rise", "seconds", "degrees_per_second", "index", "solid", "visible"),
    *("of", "role", "text", "lesson"),
)
MOST_WARNINGS = 8
MOST_MARKERS_CHECKED = 1000  # checking the spelling is slow
MOST_ACHIEVEMENTS_LISTED = 12
MOST_NAMES_LISTED = 4
LONGEST_WORD = 40  # characters
SIMILAR_WORD = 0.75  # a word this similar to a known one, from 0 to 1, is probably a misspelling
DEEPEST_FLOOR = 1000  # metres below the spawn


def advice_on(level: Level) -> list[str]:
    """Return the first few warnings about a level, one sentence each."""
    warnings = []
    if level.misfit:
        warnings.append(level.misfit.remedy())
    warnings += _marker_warnings(level)
    feet = level.spawn.position
    floor = Scene(level.mesh).sweep(feet + UP, feet - UP * DEEPEST_FLOOR, 0.2)
    if not floor and not level.all("platform"):
        warnings.append("there is no floor under the spawn.")
    if any(pit.holds(feet) for pit in level.all("pit")):
        warnings.append("the spawn is inside a pit.")
    if level.undrawn:
        warnings.insert(min(len(warnings), MOST_WARNINGS - 1), _undrawn_notice(level.undrawn))
    return warnings[:MOST_WARNINGS]


def _undrawn_notice(names: list[str]) -> str:
    listed = ", ".join(repr(name[:LONGEST_WORD]) for name in names[:MOST_NAMES_LISTED])
    if len(names) > MOST_NAMES_LISTED:
        listed += f" and {len(names) - MOST_NAMES_LISTED} more"
    return f"hidden, because they are named as collision or helper meshes: {listed}. To draw one, rename it."


def _marker_warnings(level: Level) -> Iterator[str]:
    puzzles = puzzle_kinds(level)
    kinds = [*PLAIN_KINDS, *puzzles, *PIECE_KINDS]
    options = list(OPTIONS)
    for puzzle in puzzles.values():
        options += puzzle.OPTIONS
    achievements = [relic_label(relic) for relic in level.all("relic")]
    achievements += ["relics", "targets", "armillary"]
    achievements += [label_of(marker) for marker in level.markers if marker.kind in puzzles]
    for marker in level.markers[:MOST_MARKERS_CHECKED]:
        for mistake in _mistakes_in(marker, kinds, options, achievements):
            yield f"node {marker.name!r}: {mistake}"


def _mistakes_in(marker: Marker, kinds: list[str], options: list[str], achievements: list[str]) -> Iterator[str]:
    if marker.kind not in kinds:
        yield from _misspelling("kind", marker.kind, kinds)
        return
    for key in marker.extras:
        if key not in options:
            yield from _misspelling("option", key, options)
    if marker.text("shot", "fixed").lower() not in ("fixed", "tracking"):
        yield f"shot {marker.text('shot')!r} is neither fixed nor tracking."
    for key in ("needs", "opens", "until"):
        achievement = marker.text(key)
        if achievement and achievement not in achievements:
            possible = ", ".join(achievements[-MOST_ACHIEVEMENTS_LISTED:])
            yield f"{key} {achievement!r} can never be achieved. There are: {possible}."


def _misspelling(what: str, word: str, known: Iterable[str]) -> Iterator[str]:
    """Warn about an unknown word only if it resembles a known one, because other programs use extras too."""
    word = word[:LONGEST_WORD]
    for similar in difflib.get_close_matches(word, list(known), n=1, cutoff=SIMILAR_WORD):
        yield f"unknown {what} {word!r}. Did you mean {similar!r}?"
