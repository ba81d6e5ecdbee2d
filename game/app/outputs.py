"""What a run writes as it goes: a trace and a recording, each if it was asked for."""

from __future__ import annotations

import math
import os
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from game.app.interrupts import noting_interrupts
from game.app.window import density_of
from game.formats.errors import InputError
from game.formats.output import check_writable
from game.formats.pictures import check_recording_path, check_screenshot_path, open_recording
from game.formats.trace import TraceWriter

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

    from game.play.session import Session
    from game.render.canvas import Pixels


def check_handout_path(path: Path) -> None:
    check_writable(path)
    if path.suffix.lower() not in (".html", ".htm", ""):  # No extension, so that /dev/stdout will do.
        raise InputError(f"{path}: a handout is a web page. End its name with .html. For a PDF, print it.")


CHECKS = {
    "handout": check_handout_path,
    "trace": check_writable,
    "save_replay": check_writable,
    "screenshot": check_screenshot_path,
    "record": check_recording_path,
}


def check_outputs(options: Namespace) -> None:
    """Before any work is done."""
    inputs = ("level", "character", "cinematic", "replay", "settings", "use", "lecture")
    taken = {os.path.realpath(path): name for name in inputs if (path := getattr(options, name))}
    taken |= {os.path.realpath(path): "clips" for path in options.clips}
    for name, check in CHECKS.items():
        if path := getattr(options, name):
            check(path)
            other = taken.setdefault(os.path.realpath(path), name)
            if other != name and not path.is_char_device():
                raise InputError(f"{path}: is also given to --{other.replace('_', '-')}. Choose another name.")


class Outputs:
    """The files take their names at `finish`, or else when `stack` closes without an exception."""

    def __init__(
        self, options: Namespace, seconds: float, fps: float | None, stack: ExitStack, window: BaseWindow | None = None
    ) -> None:
        self._tracing, self._filming = stack.enter_context(ExitStack()), stack.enter_context(ExitStack())
        self._trace = self._tracing.enter_context(TraceWriter(options.trace)) if options.trace else None
        self._recording, self._window = None, window
        if options.record and fps:
            from tqdm import tqdm  # slow to import

            self._recording = self._filming.enter_context(open_recording(options.record, fps))
            frames = math.ceil(seconds * fps - 1e-6) + 1 if math.isfinite(seconds) else None  # the first is at time 0
            self._progress = self._filming.enter_context(tqdm(total=frames, desc="Recording", unit="frame"))

    def trace(self, session: Session, size: tuple[int, int]) -> None:
        if self._trace:
            pose, view = session.pose, session.view
            lens = math.degrees(view.fov_y), view.near(size[0] / size[1]), session.camera_name
            self._trace.write(
                session.time, pose.position, pose.facing, pose.state, view.position, view.orientation, *lens
            )

    def record(self, picture: Callable[[], Pixels]) -> None:
        if self._recording:
            self._recording.add(picture(), density_of(self._window))
            self._progress.update()

    def finish(self, *savers: Callable[[], None], is_cut_short: bool = False) -> None:
        """Save these too. One that fails loses no other, and nor does a second Ctrl-C.

        Of a scripted run that Ctrl-C cut short, only the recording is kept, and never in place of an earlier one.
        """
        with noting_interrupts(), ExitStack() as each:
            each.callback(self._filming.close)
            if is_cut_short:
                if self._recording:
                    self._recording.file.reason_to_spare = "is from an earlier run, and this one was cut short"
                raise KeyboardInterrupt
            for save in (self._tracing.close, *savers):
                each.callback(save)
