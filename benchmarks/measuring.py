"""Clocks, memory gauges and tables. Standard library only, so that it adds little to what it measures."""

from __future__ import annotations

import math
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

Record = dict[str, Any]  # what passes between processes, as JSON


def percentile(values: Iterable[float], percent: float) -> float:
    """By nearest rank, so the answer is always one of the values."""
    ordered = sorted(values)
    return ordered[max(0, math.ceil(len(ordered) * percent / 100) - 1)]


def megabytes(*, peak: bool = False) -> float:
    """Resident memory, in millions of bytes. Only Linux is asked: elsewhere it is not a number."""
    if sys.platform != "linux":
        return math.nan
    # Not getrusage, whose peak a process inherits from the one that started it.
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:" if peak else "VmRSS:")[2].split()[0]) * 1024 / 1e6


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """In Markdown."""
    lines = (header, ["---"] * len(header), *rows)
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


class Stopwatch:
    """Shares time out among accounts. Time in a watched call within another counts for the inner one alone."""

    def __init__(self, clock: Callable[[], float] = time.perf_counter) -> None:
        self._clock, self._inner = clock, 0.0
        self._seconds: dict[str, float] = defaultdict(float)

    def watch(self, account: str, owner: object, *methods: str) -> None:
        for name in methods:
            setattr(owner, name, self._timed(account, getattr(owner, name)))

    def lap(self) -> dict[str, float]:
        """The seconds in each account since the last lap."""
        seconds, self._seconds = self._seconds, defaultdict(float)
        return seconds

    def _timed(self, account: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def timed(*arguments: object, **named: object) -> Any:
            before, self._inner, start = self._inner, 0.0, self._clock()
            result = function(*arguments, **named)
            spent = self._clock() - start
            self._seconds[account] += spent - self._inner
            self._inner = before + spent
            return result

        return timed
