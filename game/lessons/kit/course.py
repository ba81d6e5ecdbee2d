"""The presenter's position in the lessons, and the clock of the current step. This needs no window."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from game.lessons.kit.lesson import Lesson, Step
from game.lessons.kit.show import Show

REST = 1.5  # seconds for which an animation's last frame stays before it starts again
FRAME = 1 / 60  # seconds
LONGEST_NUDGE = 6 * FRAME  # a simulation takes a nudge as a single time step, which must stay short
SPEEDS = (1.0, 0.25, 0.1)  # full speed, and two slow motions


@dataclass
class Orbit:
    """How far the mouse has moved the camera from where the step put it. A step's viewports share one."""

    yaw: float = 0.0  # radians
    tilt: float = 0.0  # radians
    zoom: float = 1.0  # multiplies the camera's distance


class Listing(NamedTuple):
    """A lecture's entry in the index."""

    title: str
    summary: str


class Course:
    """A set of lessons, with the current step and its clock."""

    def __init__(self, lessons: Mapping[str, Lesson], name: str | None = None, index: int = 0) -> None:
        """Start at step `index`, counted from 0, of the lesson `name`. With no name, start in the index."""
        self.lessons = lessons
        self.name = name or next(iter(lessons))  # of the current lesson
        self.index = 0  # of the current step
        self.in_index = name is None  # whether the index is on the screen, instead of a step
        self.speed = SPEEDS[0]
        self.picked: int | None = None  # the class's answer to the current question
        self._last_steps: dict[str, int] = {}  # the step at which each lesson was left

        self.lectures: Mapping[str, Listing] = {}  # the lectures that the index offers
        self.lecture: str | None = None  # the lecture that is selected in the index, if any
        self.lecture_to_give: str | None = None  # a lecture that was opened there, for the application to start

        # The state of the current step, which `reset` clears.
        self.values: dict[str, Any] = {}  # becomes Show.values
        self.orbit = Orbit()
        self.paused = False
        self._clock = 0.0  # seconds, including the rest after an animation
        self._pending_seconds = 0.0  # how far a paused simulation advances in its next frame

        self._go_to(self.name, index)

    @property
    def lesson(self) -> Lesson:
        return self.lessons[self.name]

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]

    @property
    def time(self) -> float:
        """The step's time in seconds. It stays at the end of an animation during the rest."""
        if self.step.endless:
            return self._clock
        return min(self._clock, self.step.seconds)

    @property
    def can_scrub(self) -> bool:
        """Whether the step is an animation, whose clock can be set to any time."""
        return self.step.seconds > 0 and not self.step.endless

    def open(self, name: str, index: int = 0) -> None:
        """Show a step of a lesson from its start. An index that is out of range is clamped."""
        self._leave_index()
        self._go_to(name, index)

    def resume(self, name: str | None = None) -> None:
        """From the index, open a lesson where it was left. With no name, open whatever is selected."""
        if name is None and self.lecture:
            self.lecture_to_give = self.lecture
        elif name in (None, self.name):
            self._leave_index()
        elif name:
            self.open(name, self._last_steps.get(name, 0))

    def turn_page(self, by: int) -> None:
        """Go forward (1) or back (-1), continuing into the next lesson. Past either end, show the index."""
        if self.in_index:
            if by > 0 or self.lecture:
                self.resume()
            return

        pages = [(name, index) for name, lesson in self.lessons.items() for index in range(len(lesson.steps))]
        page = pages.index((self.name, self.index)) + by
        if 0 <= page < len(pages):
            self._last_steps.pop(self.name)  # so that a finished lesson opens at its first step next time
            self.open(*pages[page])
        else:
            self.in_index = True

    def select(self, by: int) -> None:
        """Move the index's selection down (1) or up (-1), through the lessons and then the lectures."""
        entries: list[tuple[str, str | None]] = [(name, None) for name in self.lessons]
        entries += [(self.name, lecture) for lecture in self.lectures]
        position = entries.index((self.name, self.lecture))
        name, self.lecture = entries[(position + by) % len(entries)]
        if name != self.name:
            self._go_to(name, self._last_steps.get(name, 0))

    def reset(self) -> None:
        """Put the step's clock, controls and camera back to their start."""
        self.values = {}
        self.orbit = Orbit()
        self.paused = False
        self._clock = 0.0
        self._pending_seconds = 0.0

    def next_speed(self) -> None:
        """Change to the next of SPEEDS, or from the last to the first."""
        self.speed = SPEEDS[(SPEEDS.index(self.speed) + 1) % len(SPEEDS)]

    def nudge(self, seconds: float) -> None:
        """Pause, and move the clock by `seconds`. A simulation can only go forward."""
        self.paused = True
        if self.step.endless:
            self._pending_seconds += min(max(0.0, seconds), LONGEST_NUDGE)
        else:
            self.scrub(self.time + seconds)

    def scrub(self, time: float) -> None:
        """Pause, and set the clock to `time` seconds, clamped to the step's length."""
        self.paused = True
        self._clock = min(max(0.0, time), self.step.seconds)

    def advance(self, elapsed: float, held: Collection[str] = ()) -> Show:
        """Advance the clock by `elapsed` real seconds, run the step's function, and return the frame."""
        step = self.step
        dt = self._pending_seconds
        self._pending_seconds = 0.0
        if not self.paused:
            dt += elapsed * self.speed
        self._clock += dt
        if not step.endless:
            self._clock %= step.seconds + REST

        if not step.revealed:  # nothing moves while a question is open
            dt = 0.0
            held = ()
        show = Show(
            time=self.time,
            progress=min(1.0, self.time / step.seconds) if step.seconds else 0.0,
            dt=dt,
            revealed=step.revealed,
            held=held,
            values=self.values,
            formula=step.formula,
            caption=step.caption,
            code=step.code,
        )
        step.describe(show)
        return show

    def run_to(self, time: float) -> Show:
        """Restart the step, and return its frame at `time` seconds. A simulation is run there frame by frame."""
        self.reset()
        if not self.step.endless:
            return self.advance(min(time, self.step.seconds) / self.speed)
        for _ in range(round(time / FRAME)):
            self.advance(FRAME / self.speed)
        return self.advance(0.0)

    def _leave_index(self) -> None:
        self.in_index = False
        self.lecture = None

    def _go_to(self, name: str, index: int) -> None:
        previous_question = self.step.question
        self.name = name
        self.index = min(max(index, 0), len(self.lesson.steps) - 1)
        self._last_steps[name] = self.index
        if self.step.question is not previous_question:  # the class's answer is kept from a question to its reveal
            self.picked = None
        self.reset()
