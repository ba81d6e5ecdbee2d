"""A record of what "forward" meant under modern controls, so that a replay does not depend on the camera's code."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from game.world.world import STEP

DECIMALS = 4  # The game steers by the rounded angle, so the short numbers in a replay file are exact


class ForwardTrack:
    """Plays back a replay's headings, and records the camera's once those have run out."""

    def __init__(self, entries: Iterable[tuple[float, float]] = (), seconds: float = 0.0) -> None:
        """Each entry is a time of the world's, in order, and a yaw in degrees. They cover the first `seconds`."""
        self._steps: list[int] = []  # the world's steps at which the heading changed
        self._degrees: list[float] = []  # the heading from each of those on
        for time, degrees in entries:
            self._steps.append(round(time / STEP))
            self._degrees.append(degrees)
        self._last_recorded_step = math.ceil(seconds / STEP)

    @property
    def entries(self) -> list[tuple[float, float]]:
        """The track, in the form that the constructor takes."""
        times = [round(step * STEP, DECIMALS) for step in self._steps]
        return list(zip(times, self._degrees, strict=True))

    def yaw_for(self, step: int, camera_yaw: float) -> float:
        """The yaw to steer by in this step, in radians: the recorded one if there is one, or else the camera's."""
        index = bisect_right(self._steps, step) - 1
        if step <= self._last_recorded_step and index >= 0:
            return math.radians(self._degrees[index])
        self.stop_playing_at(step)
        degrees = round(math.remainder(math.degrees(camera_yaw), 360.0), DECIMALS)
        if not self._degrees or self._degrees[-1] != degrees:
            self._steps.append(step)
            self._degrees.append(degrees)
        return math.radians(degrees)

    def stop_playing_at(self, step: int) -> None:
        """Forget the headings from this step on, because the player has taken over or has rewound."""
        self._last_recorded_step = min(self._last_recorded_step, step - 1)
        first = bisect_left(self._steps, step)
        del self._steps[first:]
        del self._degrees[first:]
