"""The files that a run writes frame by frame: a trace (--trace) and a recording (--record)."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from typing import TYPE_CHECKING

from game.app.interrupts import deferred_interrupts
from game.app.window import density_of
from game.formats.pictures import open_recording
from game.formats.trace import TraceWriter

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

    from game.play.session import Session
    from game.render.canvas import Pixels

FRAME_TOLERANCE = 1e-6  # in frames. Without it, a product such as 0.1 * 30 = 3.0000000000000004 would round up to 4


class Outputs:
    """The trace and the recording of one run, either of which may be absent.

    Both are written to temporary files. These get their final names in `finish`, or when `stack` closes without an
    exception. `seconds` is the length of the run, for the progress bar, and may be infinite.
    """

    def __init__(
        self, options: Namespace, seconds: float, fps: float | None, stack: ExitStack, window: BaseWindow | None = None
    ) -> None:
        self._window = window
        # Each file has a stack of its own, so that `finish` can close one without the other.
        self._trace_stack = stack.enter_context(ExitStack())
        self._recording_stack = stack.enter_context(ExitStack())
        self._trace = None
        self._recording = None
        self._progress_bar = None
        if options.trace:
            self._trace = self._trace_stack.enter_context(TraceWriter(options.trace))
        if options.record and fps:
            from tqdm import tqdm  # slow to import

            self._recording = self._recording_stack.enter_context(open_recording(options.record, fps))
            # With disable=None, the bar appears only on a terminal.
            progress_bar = tqdm(total=_frame_count(seconds, fps), desc="Recording", unit="frame", disable=None)
            self._progress_bar = self._recording_stack.enter_context(progress_bar)

    def trace(self, session: Session, size: tuple[int, int]) -> None:
        """Add this frame's row to the trace, if there is one. `size` is the picture's width and height in pixels."""
        if not self._trace:
            return
        pose = session.pose
        view = session.view
        width, height = size
        self._trace.write(
            session.time,
            pose.position,
            pose.facing,
            pose.state,
            view.position,
            view.orientation,
            math.degrees(view.fov_y),
            view.near(width / height),
            session.camera_name,
        )

    def record(self, picture: Callable[[], Pixels]) -> None:
        """Add this frame to the recording. Reading pixels is slow, so `picture` is called only if there is one."""
        if self._recording and self._progress_bar is not None:
            self._recording.add(picture(), density_of(self._window))
            self._progress_bar.update()

    def finish(self, *savers: Callable[[], None], is_cut_short: bool = False) -> None:
        """Close the files, and call the `savers`, which write other files. A failure or Ctrl-C in one stops no other.

        `is_cut_short` means that Ctrl-C ended a scripted run. Then only the recording is kept, it does not replace an
        existing file, and KeyboardInterrupt is raised.
        """
        # An ExitStack calls all of its callbacks, last first, even if some of them raise exceptions.
        with deferred_interrupts(), ExitStack() as tasks:
            tasks.callback(self._recording_stack.close)
            if is_cut_short:
                if self._recording:
                    self._recording.file.reason_to_spare = "is from an earlier run, and this one was cut short"
                raise KeyboardInterrupt
            tasks.callback(self._trace_stack.close)
            for save in savers:
                tasks.callback(save)


def _frame_count(seconds: float, fps: float) -> int | None:
    if not math.isfinite(seconds):
        return None
    return math.ceil(seconds * fps - FRAME_TOLERANCE) + 1  # there is also a frame at time zero
