"""How long a run of lessons or of a lecture lasts, and who turns its pages."""

from __future__ import annotations

import math
from argparse import Namespace

from game.lessons.kit.course import Course
from game.lessons.presenter.tour import Tour

END_TOLERANCE = 1e-8  # seconds. The sum of many frames' times may fall just short of the run's length


class Schedule:
    """The clock of a --lesson or --lecture run, which also turns the pages when nobody is at the keyboard.

    `only_step` is the index of the step that the command line named, or None if it named none.
    """

    def __init__(self, options: Namespace, course: Course, only_step: int | None) -> None:
        is_unattended = options.record or (options.headless and not options.screenshot)
        self._tour = Tour(course, only_step, options.seconds) if is_unattended else None
        self._time = 0.0
        self._has_started = False
        self.seconds = math.inf  # the length of the run
        if self._tour:
            self.seconds = self._tour.seconds
        elif options.seconds is not None:
            self.seconds = options.seconds

    @property
    def seconds_left(self) -> float:
        return self.seconds - self._time

    @property
    def is_over(self) -> bool:
        return self._time >= self.seconds - END_TOLERANCE

    def advance(self, elapsed: float) -> float:
        """Start a frame `elapsed` seconds after the previous one, and return the seconds to advance the page by."""
        dt = elapsed if self._has_started else 0.0  # the first frame is at time zero
        self._has_started = True
        self._time += dt
        return self._tour.advance(dt) if self._tour else dt
