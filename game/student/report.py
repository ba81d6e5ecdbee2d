"""`--use FILE`: what to tell a student whose functions are running the game."""

from __future__ import annotations

from pathlib import Path

from game.formats.errors import warn
from game.student.live import StudentCode


class LiveReport:
    def __init__(self, path: Path) -> None:
        self._code, self._name = StudentCode(path), path.name
        self.functions = self._code.functions
        self.lines: list[str] = []

    def poll(self) -> None:
        self._code.poll()
        self._report()

    def close(self) -> None:
        self._report()
        self._code.close()

    def _report(self) -> None:
        using = f"using your {', '.join(self._code.using)}" if self._code.using else "none of your functions is in use"
        lines = [f"{self._name}: {using}", *self._code.problems]
        warn(*(line for line in lines if line not in self.lines))
        self.lines = lines
