"""Going through a lesson with nobody at the keys, for a recording."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from game.lessons.kit.course import REST, Course

READING_SECONDS = 4.0  # the least time spent on a step


class Tour:
    """Every step, paced to fit `seconds` if that is given; or else the one step `only`, at its own pace."""

    def __init__(self, course: Course, only: int | None, seconds: float | None) -> None:
        self._course, self._name = course, course.name
        self._indices = list(range(len(course.lesson.steps))) if only is None else [only]
        stays = [max(READING_SECONDS, course.lesson.steps[index].seconds + 0.9 * REST) for index in self._indices]
        self._starts = [0.0, *accumulate(stays)]
        self.seconds = self._starts[-1] if seconds is None else seconds
        self._pace = self._starts[-1] / self.seconds if only is None and self.seconds else 1.0
        self._time, self._stop = 0.0, 0
        course.open(self._name, self._indices[0])

    def advance(self, elapsed: float) -> float:
        """Turn the page when it is due. Returns how far to move the step's clock."""
        self._time += elapsed * self._pace
        stop = min(bisect_right(self._starts, self._time), len(self._indices)) - 1
        if stop == self._stop:
            return elapsed * self._pace
        self._stop = stop
        self._course.open(self._name, self._indices[stop])
        return self._time - self._starts[stop]
