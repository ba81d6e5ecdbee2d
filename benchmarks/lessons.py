"""Frames a second in every step of the lessons, in a real window and the game's own loop, at --quality auto.

python -m benchmarks.lessons                   a line for each lesson: its median step, and its slowest
python -m benchmarks.lessons drift --steps     a line for each step too

Each step is timed while it plays, at three moments of its animation. The loop never goes above 250 frames a second,
nor above the screen's rate if the driver waits for that. The milliseconds are processor time for a frame.
"""

from __future__ import annotations

import argparse
import os
import statistics
import time
from collections.abc import Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from benchmarks.lab import open_lab

if TYPE_CHECKING:
    from game.app.lesson_run import LessonRun

MOMENTS = (0.15, 0.45, 0.75)  # of a step's seconds
FRAMES_TO_SETTLE = 3


class Cost(NamedTuple):
    """Milliseconds for the mean frame of one step."""

    wall: float
    main_thread: float
    all_threads: float
    step: str


class Stopwatch:
    """Stands between the loop and the lessons, and turns the pages."""

    is_resting = False

    def __init__(self, run: LessonRun, wanted: list[tuple[str, int | None]], frames: int) -> None:
        self._run, self._frames = run, frames
        self.costs: dict[str, list[Cost]] = {}
        self._script = self._go_through(wanted)

    def frame(self, elapsed: float) -> bool:
        return next(self._script, False) and self._run.frame(elapsed)

    def _go_through(self, wanted: list[tuple[str, int | None]]) -> Iterator[bool]:
        """Each yield is a frame."""
        course = self._run.course
        for name, only in wanted:
            for index in range(len(course.lessons[name].steps)) if only is None else [only]:
                course.open(name, index)
                spent = [0.0, 0.0, 0.0]
                for moment in MOMENTS:
                    course.run_to(moment * course.step.seconds)
                    yield from [True] * FRAMES_TO_SETTLE
                    began = _clocks()
                    yield from [True] * self._frames
                    spent = [total + now - then for total, now, then in zip(spent, _clocks(), began, strict=True)]
                wall, main, every = (1000 * each / (len(MOMENTS) * self._frames) for each in spent)
                self.costs.setdefault(name, []).append(Cost(wall, main, every, f"{name}:{index + 1}"))


def _clocks() -> tuple[float, float, float]:
    return time.perf_counter(), time.thread_time(), time.process_time()


def _line(title: str, costs: list[Cost]) -> str:
    wall, main, every = map(statistics.median, zip(*(cost[:3] for cost in costs), strict=True))
    slowest = max(costs)
    return (
        f"{title:<18}{1000 / wall:8.0f}{1000 / slowest.wall:8.0f}{main:9.1f}{max(c.main_thread for c in costs):7.1f}"
        f"{every:9.1f}{max(c.all_threads for c in costs):7.1f}  {slowest.step if len(costs) > 1 else ''}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("lessons", nargs="*", metavar="NAME[:STEP]", help="all by default")
    parser.add_argument("--frames", type=int, default=12, help="timed at each moment")
    parser.add_argument("--size", default="1280x720", metavar="WxH")
    parser.add_argument("--steps", action="store_true")
    options = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as game/app/cli.py does, before numpy is imported
    from game.app import lesson_run, loop
    from game.app.options import parse_options
    from game.lessons import all_lessons, find_lesson
    from game.settings import Settings

    wanted = [find_lesson(each) for each in options.lessons or all_lessons()]
    with open_lab(), ExitStack() as stack:
        run = lesson_run.LessonRun(parse_options(["--lesson", wanted[0][0], "--size", options.size]), Settings(), stack)
        stopwatch = Stopwatch(run, wanted, options.frames)
        loop.run(stopwatch, run.fps, headless=False)
    print(f"{'':<18}{'frames a second':>16}{'main thread, ms':>16}{'all threads, ms':>16}")
    print(f"{'':<18}{'median':>8}{'worst':>8}" + 2 * f"{'median':>9}{'worst':>7}" + "  slowest step")
    for name, costs in stopwatch.costs.items():
        print(_line(name, costs))
        for cost in costs if options.steps else ():
            print(_line(f"  {cost.step}", [cost]))
    every = [cost for costs in stopwatch.costs.values() for cost in costs]
    print(_line("all", every))
    print(f"{sum(cost.wall <= 1000 / 59 for cost in every)} of {len(every)} steps keep 60 frames a second.")


if __name__ == "__main__":
    main()
