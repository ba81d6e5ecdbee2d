"""Going through a lesson automatically, for a recording."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from game.lessons.kit.course import REST, Course

READING_SECONDS = 4.0  # the least time on a step
FINAL_PAUSE = 0.9 * REST  # the page is turned just before its animation would start again


class Tour:
    """Turns the pages of a course's current lesson on a schedule."""

    def __init__(self, course: Course, only: int | None, seconds: float | None) -> None:
        """Show every step, at a pace that fits any `seconds`. Or show `only` the step of that index, at normal pace."""
        self._course = course
        self._lesson_name = course.name
        steps = course.lesson.steps
        self._indices = list(range(len(steps))) if only is None else [only]  # the steps to show
        durations = [max(READING_SECONDS, steps[index].seconds + FINAL_PAUSE) for index in self._indices]
        self._start_times = [0.0, *accumulate(durations)]  # at normal pace. The last is the end of the tour
        normal_seconds = self._start_times[-1]

        self.seconds = normal_seconds if seconds is None else seconds  # how long the tour really lasts
        self._pace = 1.0
        if only is None and self.seconds > 0:
            self._pace = normal_seconds / self.seconds
        self._time = 0.0  # at normal pace
        self._position = 0  # in self._indices
        course.open(self._lesson_name, self._indices[0])

    def advance(self, elapsed: float) -> float:
        """Advance by `elapsed` seconds, and turn the page if that is due. Return how far to move the step's clock."""
        self._time += elapsed * self._pace
        position = min(bisect_right(self._start_times, self._time), len(self._indices)) - 1
        if position == self._position:
            return elapsed * self._pace
        self._position = position
        self._course.open(self._lesson_name, self._indices[position])
        return self._time - self._start_times[position]
