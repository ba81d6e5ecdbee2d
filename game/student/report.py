"""`--use FILE`: what to tell a student whose functions or camera are running the game."""

from __future__ import annotations

from pathlib import Path

from game.formats.errors import warn
from game.maths.functions import OURS
from game.play.session import Session
from game.student.assignments import FUNCTIONS, assignment_for
from game.student.camera.live import LiveCamera
from game.student.live import StudentCode


class LiveReport:
    """A student's running code, with the status lines that the screen and the terminal show for it."""

    def __init__(self, path: Path, exercise: str | None = None) -> None:
        is_camera = assignment_for([path], exercise) is not FUNCTIONS
        self._code = LiveCamera(path) if is_camera else StudentCode(path)
        self._name = path.name
        self.functions = self._code.functions if isinstance(self._code, StudentCode) else OURS
        self.lines: list[str] = []  # the functions in use, followed by any problems

    def poll(self, session: Session) -> None:
        """Reload the file if it has changed, and update `lines`. Call this once a frame."""
        self._code.poll()
        if isinstance(self._code, LiveCamera):
            self._code.take_part_in(session)
        self._report()

    def close(self) -> None:
        """Report any last problems, and unload the file."""
        self._report()
        self._code.close()

    def _report(self) -> None:
        lines = [f"{self._name}: {self._status()}", *self._code.problems]
        warn(*(line for line in lines if line not in self.lines))
        self.lines = lines

    def _status(self) -> str:
        names = ", ".join(self._code.using)
        if isinstance(self._code, LiveCamera):
            return "using your camera" if names else "using the game's camera until you save again"
        return f"using your {names}" if names else "none of your functions is in use"
