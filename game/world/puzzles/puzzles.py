"""All of a level's puzzles, with their moving parts, their resets and their tablets."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from game.formats.errors import InputError
from game.vec3 import UP, Vec3
from game.world.level import PLAIN_KINDS, Level, Marker
from game.world.machines import Machine
from game.world.puzzles.puzzle import RESET, Handle, Puzzle, label_of

PIECE_KINDS = ("part", "spot", "reset", "tablet")
DEFAULT_RADIUS = 10.0  # metres within which the character is near a puzzle
FURTHEST_HANDLE = 50.0  # metres from a puzzle beyond which its handles are not tested
RESET_REACH = 1.4  # metres
READING_DISTANCE = 3.5  # metres from a tablet


class Grip(NamedTuple):
    """A handle that the character can reach, with the puzzle that it belongs to."""

    puzzle: Puzzle[Any]
    handle: Handle


class Tablet(NamedTuple):
    """The inscription beside a puzzle, which states its idea and links to a lesson."""

    is_awake: bool  # the text is shown only once the puzzle is solved
    text: str
    lesson: str


class Part(Machine):
    """A mesh whose pose is set by a puzzle."""

    def __init__(self, marker: Marker, puzzle: Puzzle[Any]) -> None:
        super().__init__(marker)
        self.puzzle = puzzle
        self.pose = puzzle.pose_of(marker)
        self.shown = appearance(puzzle)  # when the pose was last computed

    def step(self, achieved: set[str], dt: float) -> None:
        current = appearance(self.puzzle)
        if self.shown == current:
            return
        self.shown = current
        pose = self.puzzle.pose_of(self.marker)
        if pose != self.pose:  # Machinery treats any new pose object as a movement
            self.pose = pose


def puzzle_kinds(level: Level) -> dict[str, type[Puzzle[Any]]]:
    """Return the class of each kind of puzzle, or nothing if the level cannot contain one."""
    if all(marker.kind in PLAIN_KINDS for marker in level.markers):
        return {}
    from game.world.puzzles.kinds import PUZZLES  # imported here so that other levels start sooner

    return PUZZLES


def appearance(puzzle: Puzzle[Any]) -> tuple[object, ...]:
    """Return a value to compare with an earlier one. While it stays equal, the puzzle looks the same."""
    return puzzle.state, puzzle.move, puzzle.progress, puzzle.is_solved


class Puzzles:
    """Builds a level's puzzles from its markers, and steps them."""

    def __init__(self, level: Level) -> None:
        """Raise InputError if a puzzle is incomplete or has an invalid option."""
        self.by_label = _build_puzzles(level)
        self.all = tuple(self.by_label.values())
        self.near: Puzzle[Any] | None = None  # the nearest puzzle that is active and unsolved
        self._radii = tuple(puzzle.marker.number("radius", DEFAULT_RADIUS, low=0.0) for puzzle in self.all)
        self._last_tested: dict[Puzzle[Any], object] = {}  # a state of each puzzle that is known not to be a goal

    def part(self, marker: Marker) -> Part:
        """Make the machine for a marker of the kind `part`."""
        return Part(marker, self.by_label[marker.text("of")])

    def step(self, feet: Vec3, grounded: bool, achieved: set[str], dt: float) -> None:
        """Advance every puzzle by `dt` seconds, and start any move that the character makes by standing at `feet`."""
        self.near = None
        nearest_distance = math.inf
        for puzzle, radius in zip(self.all, self._radii, strict=True):
            puzzle.step(dt)
            distance = math.dist(feet, puzzle.marker.pose.translation)
            if distance > radius or not _is_active(puzzle, achieved):
                continue
            if not puzzle.move:
                move = puzzle.move_by_body(feet, grounded)
                if move:
                    puzzle.make(move)
            if distance < nearest_distance and not puzzle.is_solved:
                self.near = puzzle
                nearest_distance = distance
        if self.near:
            self.near.seconds_tried += dt

    def restore(self, achieved: set[str]) -> None:
        """Solve each puzzle whose label is in `achieved`. This is for loading a saved game."""
        for puzzle in self.all:
            if puzzle.label in achieved:
                puzzle.restore_solved()

    def newly_solved(self) -> Iterator[Puzzle[Any]]:
        """Yield each puzzle that has just come to rest in a goal state, and mark it as solved."""
        for puzzle in self.all:
            if puzzle.is_solved or puzzle.move or self._last_tested.get(puzzle) is puzzle.state:
                continue
            if puzzle.is_goal(puzzle.state):
                puzzle.is_solved = True
                yield puzzle
            else:
                self._last_tested[puzzle] = puzzle.state

    def within_reach(self, chest: Vec3, achieved: set[str]) -> Grip | None:
        """Return the nearest handle that the character can reach from `chest`, if there is one."""
        grips = []
        for puzzle in self.all:
            if puzzle.move or not _is_active(puzzle, achieved):
                continue
            if math.dist(chest, puzzle.marker.position) >= FURTHEST_HANDLE:
                continue
            for handle in (*puzzle.handles(), *_reset_handles(puzzle)):
                if math.dist(handle.position, chest) <= handle.reach:
                    grips.append(Grip(puzzle, handle))
        return min(grips, key=lambda grip: math.dist(grip.handle.position, chest), default=None)

    def tablet_near(self, feet: Vec3) -> Tablet | None:
        """Return the tablet that a character at `feet` is close enough to read, if there is one."""
        chest = feet + UP
        for puzzle in self.all:
            for piece in puzzle.pieces:
                if piece.kind == "tablet" and math.dist(piece.position, chest) < READING_DISTANCE:
                    text = piece.text("text", puzzle.IDEA)
                    lesson = piece.text("lesson", puzzle.LESSON)
                    return Tablet(puzzle.is_solved, text, lesson)
        return None


def _build_puzzles(level: Level) -> dict[str, Puzzle[Any]]:
    kinds = puzzle_kinds(level)
    pieces = [marker for marker in level.markers if marker.kind in PIECE_KINDS and "of" in marker.extras]
    by_label: dict[str, Puzzle[Any]] = {}
    for marker in level.markers:
        if marker.kind not in kinds:
            continue
        label = label_of(marker)
        if label in by_label:
            raise InputError(f"node {marker.name!r}: another puzzle is labelled {label!r}. Give each a 'label'.")
        own_pieces = [piece for piece in pieces if piece.text("of") == label]
        by_label[label] = kinds[marker.kind](marker, own_pieces)
    for piece in pieces:
        if piece.text("of") not in by_label:
            raise InputError(f"node {piece.name!r}: is 'of' {piece.text('of')!r}, but no puzzle has that label.")
    return by_label


def _is_active(puzzle: Puzzle[Any], achieved: set[str]) -> bool:
    """Whether the player can operate the puzzle."""
    if puzzle.is_solved and puzzle.STOPS_WHEN_SOLVED:
        return False
    needs = puzzle.marker.text("needs")
    return not needs or needs in achieved


def _reset_handles(puzzle: Puzzle[Any]) -> Iterator[Handle]:
    for piece in puzzle.pieces:
        if piece.kind != "reset":
            continue
        if puzzle.state == puzzle.start:
            yield Handle(piece.position, "This stone resets the puzzle. It is already at its start", None, RESET_REACH)
        else:
            yield Handle(piece.position, "Reset the puzzle", RESET, RESET_REACH)
