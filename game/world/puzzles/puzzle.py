"""What every puzzle is: rules over a few discrete states, and a way to show one state becoming the next."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import ClassVar, Generic, NamedTuple, TypeVar

from game.formats.errors import InputError
from game.maths.damping import smoothstep
from game.maths.transform import Transform
from game.vec3 import Vec3
from game.world.level import Marker
from game.world.puzzles.lights import Light

State = TypeVar("State", bound=Hashable)

RESET = "reset"  # a move that every puzzle has
MOST_STATES = 50_000
HINT_SECONDS = 40.0  # near an unsolved puzzle, before each further hint


class Handle(NamedTuple):
    """Somewhere that the use key makes a move. With no move, it only says why not."""

    position: Vec3
    prompt: str
    move: str | None
    reach: float = 1.9  # from the chest


class Puzzle(ABC, Generic[State]):
    """Attributes are replaced and never changed in place, so that a step can be undone."""

    IDEA: ClassVar[str]  # the tablet's sentence
    LESSON: ClassVar[str]
    HINTS: ClassVar[tuple[str, ...]] = ()
    OPTIONS: ClassVar[tuple[str, ...]] = ()  # of its own, on any of its markers
    STOPS_WHEN_SOLVED: ClassVar[bool] = True

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        """`pieces` are the markers that are `of` this one. A subclass reads all of its options here."""
        self.marker, self.pieces, self.label = marker, tuple(pieces), label_of(marker)
        self.move: str | None = None  # the one under way, from `before` to `state`
        self.progress = 1.0
        self.is_solved = False
        self.seconds_tried = 0.0

    def begin(self, start: State) -> None:
        """The last thing that a subclass's __init__ does."""
        self.start = self.before = self.state = start

    # The rules. They depend on nothing but their arguments and the markers.

    @abstractmethod
    def moves(self, state: State) -> Iterable[str]:
        """Those that can be made, apart from RESET."""

    @abstractmethod
    def after(self, state: State, move: str) -> State: ...

    @abstractmethod
    def is_goal(self, state: State) -> bool: ...

    def routes(self) -> dict[State, tuple[str, ...]]:
        """The fewest moves to each state that can be reached, nearest first."""
        found: dict[State, tuple[str, ...]] = {self.start: ()}
        waiting = [self.start]
        for state in waiting:
            for move in self.moves(state):
                if (then := self.after(state, move)) not in found and len(found) < MOST_STATES:
                    found[then] = (*found[state], move)
                    waiting.append(then)
        return found

    def solution(self) -> tuple[State, tuple[str, ...]] | None:
        return next(((state, route) for state, route in self.routes().items() if self.is_goal(state)), None)

    # How it is worked and shown.

    @abstractmethod
    def handles(self) -> Iterable[Handle]:
        """Asked only while it is at rest."""

    @abstractmethod
    def pose_at_rest(self, part: Marker, state: State) -> Transform: ...

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        """From `before` to `state`, with `t` eased from 0 to 1. The move may be RESET."""
        return self.pose_at_rest(part, self.before).blend(self.pose_at_rest(part, self.state), t)

    def seconds_for(self, move: str) -> float:
        return 0.8

    def move_by_body(self, feet: Vec3, grounded: bool) -> str | None:
        """A move made by standing somewhere. Asked in each step at rest, while the explorer is near."""
        return None

    def lights(self) -> Iterable[Light]:
        """Asked again only when the state, the progress or `is_solved` has changed."""
        return ()

    def status(self) -> str:
        """A short line about its state, shown while the explorer is near."""
        return ""

    def hint(self) -> str:
        due = min(int(self.seconds_tried / HINT_SECONDS), len(self.HINTS))
        return self.HINTS[due - 1] if due else ""

    # What is the same for all.

    @property
    def eased(self) -> float:
        return smoothstep(self.progress, 0.0, 1.0)

    def pose_of(self, part: Marker) -> Transform:
        return self.pose_on_the_way(part, self.move, self.eased) if self.move else self.pose_at_rest(part, self.state)

    def make(self, move: str) -> None:
        self.before, self.state = self.state, self.start if move == RESET else self.after(self.state, move)
        self.move, self.progress = move, 0.0

    def step(self, dt: float) -> None:
        if self.move and self.progress == 1.0:  # a step late, since a part may have had to wait for the explorer
            self.move, self.before = None, self.state
        elif self.move:
            self.progress = min(1.0, self.progress + dt / self.seconds_for(self.move))

    def restore_solved(self) -> None:
        """For saved progress, which holds only the label."""
        self.before = self.state = found[0] if (found := self.solution()) else self.state
        self.move, self.progress, self.is_solved = None, 1.0, True

    def all(self, role: str) -> list[Marker]:
        return [piece for piece in self.pieces if piece.text("role") == role]

    def one(self, role: str) -> Marker:
        if len(found := self.all(role)) != 1:
            raise InputError(
                f"node {self.marker.name!r}: needs one node with 'of' {self.label!r} and 'role' {role!r},"
                f" and has {len(found)}."
            )
        return found[0]


def label_of(marker: Marker) -> str:
    return marker.text("label", marker.kind)
