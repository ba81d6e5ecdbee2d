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
NEAR = 10.0  # metres, unless the puzzle has a radius
READING_DISTANCE = 3.5


class Grip(NamedTuple):
    puzzle: Puzzle[Any]
    handle: Handle


class Tablet(NamedTuple):
    is_awake: bool
    text: str
    lesson: str


class Part(Machine):
    """A mesh that goes where its puzzle says."""

    def __init__(self, marker: Marker, puzzle: Puzzle[Any]) -> None:
        super().__init__(marker)
        self.puzzle, self.pose = puzzle, puzzle.pose_of(marker)
        self.shown = appearance(puzzle)

    def step(self, achieved: set[str], dt: float) -> None:
        if self.shown != (now := appearance(self.puzzle)):
            self.shown, pose = now, self.puzzle.pose_of(self.marker)
            self.pose = self.pose if pose == self.pose else pose


def puzzle_kinds(level: Level) -> dict[str, type[Puzzle[Any]]]:
    """All of them, or none for a level that has no use for them, and starts sooner without."""
    if all(marker.kind in PLAIN_KINDS for marker in level.markers):
        return {}
    from game.world.puzzles.kinds import PUZZLES

    return PUZZLES


def appearance(puzzle: Puzzle[Any]) -> tuple[object, ...]:
    """While this stays the same, so does all that the puzzle shows."""
    return puzzle.state, puzzle.move, puzzle.progress, puzzle.is_solved


class Puzzles:
    def __init__(self, level: Level) -> None:
        pieces = [marker for marker in level.markers if marker.kind in PIECE_KINDS and "of" in marker.extras]
        self.by_label: dict[str, Puzzle[Any]] = {}
        kinds = puzzle_kinds(level)
        for marker in (marker for marker in level.markers if marker.kind in kinds):
            label = label_of(marker)
            if label in self.by_label:
                raise InputError(f"node {marker.name!r}: another puzzle is labelled {label!r}. Give each a 'label'.")
            self.by_label[label] = kinds[marker.kind](marker, [each for each in pieces if each.text("of") == label])
        for piece in pieces:
            if piece.text("of") not in self.by_label:
                raise InputError(f"node {piece.name!r}: is 'of' {piece.text('of')!r}, but no puzzle has that label.")
        self.all = tuple(self.by_label.values())
        self._radii = tuple(each.marker.number("radius", NEAR, low=0.0) for each in self.all)
        self._judged: dict[Puzzle[Any], object] = {}  # the last state of each that was found not to be its goal
        self.near: Puzzle[Any] | None = None  # the nearest that is unsolved, and has what it needs

    def part(self, marker: Marker) -> Part:
        return Part(marker, self.by_label[marker.text("of")])

    def step(self, feet: Vec3, grounded: bool, achieved: set[str], dt: float) -> None:
        self.near, nearest = None, math.inf
        for puzzle, radius in zip(self.all, self._radii, strict=True):
            puzzle.step(dt)
            distance = math.dist(feet, puzzle.marker.pose.translation)
            if distance <= radius and _is_live(puzzle, achieved):
                if not puzzle.move and (move := puzzle.move_by_body(feet, grounded)):
                    puzzle.make(move)
                if distance < nearest and not puzzle.is_solved:
                    self.near, nearest = puzzle, distance
        if self.near:
            self.near.seconds_tried += dt

    def restore(self, achieved: set[str]) -> None:
        for puzzle in self.all:
            if puzzle.label in achieved:
                puzzle.restore_solved()

    def newly_solved(self) -> Iterator[Puzzle[Any]]:
        for puzzle in self.all:
            if puzzle.is_solved or puzzle.move or self._judged.get(puzzle) is puzzle.state:
                continue
            if puzzle.is_goal(puzzle.state):
                puzzle.is_solved = True
                yield puzzle
            else:
                self._judged[puzzle] = puzzle.state

    def within_reach(self, chest: Vec3, achieved: set[str]) -> Grip | None:
        grips = [
            Grip(puzzle, handle)
            for puzzle in self.all
            if not puzzle.move and _is_live(puzzle, achieved) and math.dist(chest, puzzle.marker.position) < 5 * NEAR
            for handle in (*puzzle.handles(), *_resets(puzzle))
            if math.dist(handle.position, chest) <= handle.reach
        ]
        return min(grips, key=lambda grip: math.dist(grip.handle.position, chest), default=None)

    def tablet_near(self, feet: Vec3) -> Tablet | None:
        for puzzle in self.all:
            for piece in puzzle.pieces:
                if piece.kind == "tablet" and math.dist(piece.position, feet + UP) < READING_DISTANCE:
                    return Tablet(
                        puzzle.is_solved, piece.text("text", puzzle.IDEA), piece.text("lesson", puzzle.LESSON)
                    )
        return None


def _is_live(puzzle: Puzzle[Any], achieved: set[str]) -> bool:
    needs = puzzle.marker.text("needs")
    return (not needs or needs in achieved) and not (puzzle.is_solved and puzzle.STOPS_WHEN_SOLVED)


def _resets(puzzle: Puzzle[Any]) -> Iterator[Handle]:
    for piece in puzzle.pieces:
        if piece.kind == "reset" and puzzle.state == puzzle.start:
            yield Handle(piece.position, "This stone resets the puzzle, which is now as it began", None, 1.4)
        elif piece.kind == "reset":
            yield Handle(piece.position, "Reset the puzzle", RESET, 1.4)
