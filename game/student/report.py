"""`--use FILE`: what to tell a student whose functions are running the game."""

from __future__ import annotations

from pathlib import Path

from game.formats.errors import warn
from game.student.live import StudentCode


class LiveReport:
    """A student's running code, with the status lines that the screen and the terminal show for it."""

    def __init__(self, path: Path) -> None:
        self._code = StudentCode(path)
        self._name = path.name
        self.functions = self._code.functions
        self.lines: list[str] = []  # the functions in use, followed by any problems

    def poll(self) -> None:
        """Reload the file if it has changed, and update `lines`. Call this once a frame."""
        self._code.poll()
        self._report()

    def close(self) -> None:
        """Report any last problems, and unload the file."""
        self._report()
        self._code.close()

    def _report(self) -> None:
        names = ", ".join(self._code.using)
        status = f"using your {names}" if names else "none of your functions is in use"
        lines = [f"{self._name}: {status}", *self._code.problems]
        warn(*(line for line in lines if line not in self.lines))
        self.lines = lines
