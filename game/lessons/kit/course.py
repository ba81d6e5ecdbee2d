"""Where the presenter is in the lessons, and the clock of that step. It needs no window."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from game.lessons.kit.lesson import Lesson, Step
from game.lessons.kit.show import Show

REST = 1.5  # seconds for which an animation's last frame stays before it starts again
FRAME = 1 / 60
SPEEDS = (1.0, 0.25, 0.1)


@dataclass
class Orbit:
    """How far the mouse has moved the view from where the step put it. Viewports side by side share one."""

    yaw: float = 0.0
    tilt: float = 0.0
    zoom: float = 1.0


class Listing(NamedTuple):
    """What the index says of a lecture."""

    title: str
    summary: str


class Course:
    def __init__(self, lessons: Mapping[str, Lesson], name: str | None = None, index: int = 0) -> None:
        self.lessons = lessons
        self.speed = SPEEDS[0]
        self.in_index = name is None
        self.picked: int | None = None  # the class's answer
        self.lectures: Mapping[str, Listing] = {}
        self.lecture: str | None = None  # chosen in the index, in place of a lesson
        self.lecture_to_give: str | None = None  # opened there. Whoever runs the game takes it from here
        self._places: dict[str, int] = {}  # where each lesson was left
        self.name, self.index = name or next(iter(lessons)), 0
        self._go(self.name, index)

    @property
    def lesson(self) -> Lesson:
        return self.lessons[self.name]

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]

    @property
    def time(self) -> float:
        return self._clock if self.step.endless else min(self._clock, self.step.seconds)

    @property
    def can_scrub(self) -> bool:
        return self.step.seconds > 0 and not self.step.endless

    def open(self, name: str, index: int = 0) -> None:
        self.in_index, self.lecture = False, None
        self._go(name, index)

    def resume(self, name: str | None = None) -> None:
        """From the index, open a lesson where it was left: by default, whatever is chosen."""
        if name is None and self.lecture:
            self.lecture_to_give = self.lecture
        elif name in (None, self.name):
            self.in_index, self.lecture = False, None
        elif name:
            self.open(name, self._places.get(name, 0))

    def turn_page(self, by: int) -> None:
        """Forward (1) or back (-1), running on into the next lesson. Beyond either end is the index."""
        pages = [(name, index) for name, lesson in self.lessons.items() for index in range(len(lesson.steps))]
        page = pages.index((self.name, self.index)) + by
        if self.in_index:
            if by > 0 or self.lecture:
                self.resume()
        elif 0 <= page < len(pages):
            self._places.pop(self.name)  # one that was gone through to its end starts afresh
            self.open(*pages[page])
        else:
            self.in_index = True

    def select(self, by: int) -> None:
        """Move through the index."""
        entries: list[tuple[str, str | None]] = [(name, None) for name in self.lessons]
        entries += [(self.name, name) for name in self.lectures]
        name, self.lecture = entries[(entries.index((self.name, self.lecture)) + by) % len(entries)]
        if name != self.name:
            self._go(name, self._places.get(name, 0))

    def reset(self) -> None:
        self.values: dict[str, Any] = {}
        self.orbit, self.paused = Orbit(), False
        self._clock = self._owed = 0.0

    def next_speed(self) -> None:
        self.speed = SPEEDS[(SPEEDS.index(self.speed) + 1) % len(SPEEDS)]

    def nudge(self, seconds: float) -> None:
        """Pause, and move the clock. A simulation only goes forward."""
        self.paused = True
        if self.step.endless:
            self._owed += min(max(0.0, seconds), 6 * FRAME)
        else:
            self.scrub(self.time + seconds)

    def scrub(self, time: float) -> None:
        self.paused, self._clock = True, min(max(0.0, time), self.step.seconds)

    def advance(self, elapsed: float, held: Collection[str] = ()) -> Show:
        """Run the step's function for one frame."""
        step = self.step
        dt, self._owed = (0.0 if self.paused else elapsed * self.speed) + self._owed, 0.0
        self._clock += dt
        if not step.endless:
            self._clock %= step.seconds + REST
        progress = min(1.0, self.time / step.seconds) if step.seconds else 0.0
        dt, held = (dt, held) if step.revealed else (0.0, ())
        show = Show(self.time, progress, dt, step.revealed, held, self.values, step.formula, step.caption, step.code)
        step.describe(show)
        return show

    def run_to(self, time: float) -> Show:
        """Start the step again, and bring it to `time`: frame by frame, if it is a simulation."""
        self.reset()
        for _ in range(round(time / FRAME) if self.step.endless else 0):
            self.advance(FRAME / self.speed)
        return self.advance(0.0 if self.step.endless else min(time, self.step.seconds) / self.speed)

    def _go(self, name: str, index: int) -> None:
        question = self.step.question
        self.name, self.index = name, min(max(index, 0), len(self.lessons[name].steps) - 1)
        self._places[name] = self.index
        if self.step.question is not question:
            self.picked = None
        self.reset()
