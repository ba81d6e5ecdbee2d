"""The base class of the puzzles: rules over a set of discrete states, and an animation from each state to the next."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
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
MOST_STATES = 50_000  # that a search for a solution visits
HINT_SECONDS = 40.0  # spent near an unsolved puzzle before each further hint


class Handle(NamedTuple):
    """A place where the use key makes a move."""

    position: Vec3
    prompt: str  # the text that the screen shows there
    move: str | None  # None if no move is possible, in which case the prompt says why
    reach: float = 1.9  # metres from the character's chest


class Puzzle(ABC, Generic[State]):
    """A puzzle whose states are immutable values, and whose moves are strings.

    Methods must assign new values to fields, and never change a value in place, so that a step can be undone.
    """

    IDEA: ClassVar[str]  # the sentence that its tablet shows once it is solved
    TOPIC: ClassVar[str] = "A puzzle"  # its idea in a few words, for the ending
    LESSON: ClassVar[str]  # the name of the lesson that explains it
    HINTS: ClassVar[tuple[str, ...]] = ()  # in the order in which they are shown
    IS_SEEN_FROM_ABOVE: ClassVar[bool] = False  # whether the camera should rise to show its floor
    OPTIONS: ClassVar[tuple[str, ...]] = ()  # the extra options that its markers may have
    STOPS_WHEN_SOLVED: ClassVar[bool] = True

    # `begin` sets these three.
    start: State
    before: State  # the state before the current move. At rest, it equals `state`
    state: State  # this changes as soon as a move starts

    def __init__(self, marker: Marker, pieces: Sequence[Marker]) -> None:
        """`pieces` are the markers whose option `of` names this puzzle.

        A subclass reads all of its options in its constructor, and then calls `begin`.
        """
        self.marker = marker
        self.pieces = tuple(pieces)
        self.label = label_of(marker)  # the achievement that solving it gives
        self.move: str | None = None  # the move that is being animated, from `before` to `state`
        self.progress = 1.0  # of that move, from 0 to 1
        self.is_solved = False
        self.seconds_tried = 0.0  # how long the character has been near it

    def begin(self, start: State) -> None:
        """Set the initial state."""
        self.start = start
        self.before = start
        self.state = start

    # The rules. They depend only on their arguments and the markers.

    @abstractmethod
    def moves(self, state: State) -> Iterable[str]:
        """Return the moves that are possible in `state`, apart from RESET."""

    @abstractmethod
    def after(self, state: State, move: str) -> State:
        """Return the state that `move` leads to from `state`."""

    @abstractmethod
    def is_goal(self, state: State) -> bool:
        """Whether `state` solves the puzzle."""

    def routes(self, origin: State | None = None) -> dict[State, tuple[str, ...]]:
        """Return a shortest sequence of moves to each reachable state, shortest first, by breadth-first search.

        The moves begin at `origin`, or by default at the start.
        """
        if origin is None:
            origin = self.start
        routes: dict[State, tuple[str, ...]] = {origin: ()}
        queue = deque([origin])
        while queue:
            state = queue.popleft()
            for move in self.moves(state):
                next_state = self.after(state, move)
                if next_state not in routes and len(routes) < MOST_STATES:
                    routes[next_state] = (*routes[state], move)
                    queue.append(next_state)
        return routes

    def solution(self) -> tuple[State, tuple[str, ...]] | None:
        """Return the nearest goal state and the moves that reach it, or None if the puzzle cannot be solved."""
        for state, route in self.routes().items():
            if self.is_goal(state):
                return state, route
        return None

    # How the player operates it, and how it is shown.

    @abstractmethod
    def handles(self) -> Iterable[Handle]:
        """Return the places where the use key works. This is called only while the puzzle is at rest."""

    @abstractmethod
    def pose_at_rest(self, part: Marker, state: State) -> Transform:
        """Return the pose of a moving part in `state`, in world space."""

    def pose_on_the_way(self, part: Marker, move: str, t: float) -> Transform:
        """Return a part's pose between `before` (t = 0) and `state` (t = 1). `t` is eased, and `move` may be RESET."""
        return self.pose_at_rest(part, self.before).blend(self.pose_at_rest(part, self.state), t)

    def seconds_for(self, move: str) -> float:
        """Return the duration of the move that has just started."""
        return 0.8

    def move_by_body(self, feet: Vec3, grounded: bool) -> str | None:
        """Return the move that the character makes by standing at `feet`, if any.

        This is called in every step while the puzzle is at rest and the character is near.
        """
        return None

    def lights(self) -> Iterable[Light]:
        """Return the effects to draw. The result is reused until the state, the progress or `is_solved` changes."""
        return ()

    def status(self) -> str:
        """Return a short description of the state, which is shown while the character is near."""
        return ""

    def hint(self) -> str:
        """Return the latest hint that is due, or "" if it is too early for one."""
        count = min(int(self.seconds_tried / HINT_SECONDS), len(self.HINTS))
        return self.HINTS[count - 1] if count else ""

    # The parts that all puzzles share.

    @property
    def eased(self) -> float:
        """`progress` with a smooth start and end."""
        return smoothstep(self.progress, 0.0, 1.0)

    def pose_of(self, part: Marker) -> Transform:
        """Return the current pose of a moving part, in world space."""
        if self.move:
            return self.pose_on_the_way(part, self.move, self.eased)
        return self.pose_at_rest(part, self.state)

    def make(self, move: str) -> None:
        """Start a move."""
        self.before = self.state
        self.state = self.start if move == RESET else self.after(self.before, move)
        self.move = move
        self.progress = 0.0

    def step(self, dt: float) -> None:
        """Advance the current move, if there is one, by `dt` seconds."""
        if not self.move:
            return
        if self.progress == 1.0:
            # The move ends one step after it reaches 1, because that step is undone if it would crush the character.
            self.move = None
            self.before = self.state
        else:
            self.progress = min(1.0, self.progress + dt / self.seconds_for(self.move))

    def restore_solved(self) -> None:
        """Jump to the nearest goal state. A saved game records only that the puzzle was solved."""
        solution = self.solution()
        if solution:
            self.state, _ = solution
        self.before = self.state
        self.move = None
        self.progress = 1.0
        self.is_solved = True

    def all(self, role: str) -> list[Marker]:
        """Return the pieces that have this `role` option."""
        return [piece for piece in self.pieces if piece.text("role") == role]

    def one(self, role: str) -> Marker:
        """Return the piece that has this `role` option, or raise InputError unless there is exactly one."""
        found = self.all(role)
        if len(found) != 1:
            raise InputError(
                f"node {self.marker.name!r}: needs one node with 'of' {self.label!r} and 'role' {role!r},"
                f" and has {len(found)}."
            )
        return found[0]


def label_of(marker: Marker) -> str:
    """Return a puzzle's `label` option. The default is its kind."""
    return marker.text("label", marker.kind)
