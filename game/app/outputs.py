"""What a run leaves behind: a trace, a recording, a screenshot and a replay, each if it was asked for."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import ExitStack

import numpy as np
from numpy.typing import NDArray

from game.app.output_plan import frame_count
from game.app.preferences import play_values
from game.app.session import Session
from game.app.setup import Setup
from game.formats.pictures import open_recording, save_png
from game.formats.replay import Replay, write_replay
from game.formats.trace import TraceWriter


class Outputs:
    """The files take their names when `stack` closes without an exception."""

    def __init__(self, setup: Setup, stack: ExitStack) -> None:
        self._setup = setup
        options, fps = setup.options, setup.fps or 60.0
        self._trace = stack.enter_context(TraceWriter(options.trace)) if options.trace else None
        self._recording = stack.enter_context(open_recording(options.record, fps)) if options.record else None
        if self._recording:
            from tqdm import tqdm

            frames = frame_count(setup.seconds, fps) if math.isfinite(setup.seconds) else None
            self._progress = stack.enter_context(tqdm(total=frames, desc="Recording", unit="frame"))

    def add_frame(self, session: Session, aspect: float, picture: Callable[[], NDArray[np.uint8]] | None) -> None:
        pose, view = session.pose, session.view
        if self._trace:
            lens = math.degrees(view.fov_y), view.near(aspect), session.camera_name
            self._trace.write(
                session.time, pose.position, pose.facing, pose.state, view.position, view.orientation, *lens
            )
        if self._recording and picture:
            self._recording.add(picture())
            self._progress.update()

    def save_screenshot(self, picture: NDArray[np.uint8]) -> None:
        save_png(self._setup.options.screenshot, picture)

    def save_replay(self, session: Session) -> None:
        setup = self._setup
        settings = play_values(setup.first_settings)
        replay = Replay(session.time, session.history, settings=settings, level=setup.level.fingerprint())
        if setup.replay:  # as they were typed, since degrees don't survive a round trip through radians
            replay.start_position, replay.start_yaw_degrees = (
                setup.replay.start_position,
                setup.replay.start_yaw_degrees,
            )
        write_replay(setup.options.save_replay, replay)
