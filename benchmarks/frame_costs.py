"""Where a frame's time goes, and how it grows with the level. Each function runs in a process of its own."""

from __future__ import annotations

import gc
import math
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.measuring import Record, Stopwatch, megabytes
from benchmarks.our_side import finished_frame, open_game, renderer_name, run_while
from game.collision.mesh import TriangleMesh
from game.collision.patch import Array
from game.formats.replay import read_replay
from game.play.session import Session
from game.settings import Settings
from game.shots.cameras import Cameras
from game.world.level import load_level

GAP = 200.0  # metres between a level and its copies
SETTLING = 3.0  # seconds that `auto` is given before it is timed


def own_work(job: Record) -> Record:
    """Each frame's seconds, by account."""
    with open_game(job) as game:
        assert game.screen
        watch, frames = _watch_world_and_camera(), []
        finished_frame(game)
        watch.watch("animation", game.screen.viewer, "animate")
        watch.watch("drawing", game.screen, "draw")
        watch.watch("flip", game.screen.viewer.window, "flip")
        watch.watch("other", game, "frame")
        for _ in range(job["frames"]):
            finished_frame(game)
            frames.append(watch.lap())
    return {"frames": frames}


def smoothness(job: Record) -> Record:
    with open_game(job) as game:
        from OpenGL import GL

        finished_frame(game)
        times: list[float] = []
        links: list[int] = []  # the frame in which each happened
        collections: list[float] = []  # starts and stops, by turns
        link = GL.glLinkProgram

        def counted_link(program: int) -> None:
            links.append(len(times))
            link(program)

        GL.glLinkProgram = counted_link
        gc.callbacks.append(lambda phase, details: collections.append(time.perf_counter()))
        for _ in range(job["frames"]):
            times.append(finished_frame(game))
        gc.callbacks.pop()
        pauses = [stop - start for start, stop in zip(collections[::2], collections[1::2], strict=True)]
        peak = megabytes(peak=True)
        return {"times": times, "links": links, "pauses": pauses, "peak": peak, "renderer": renderer_name()}


def auto_quality(job: Record) -> Record:
    """Against the clock, as a player has it."""
    with open_game({**job, "quality": "auto", "fps": None}) as game:
        assert game.screen
        governor, rungs, ends = game.screen.viewer.governor, [], [time.perf_counter()]

        def note_the_frame() -> bool:
            rungs.append(governor.rung)
            ends.append(time.perf_counter())
            return bool(game.session.time < job["seconds"])

        run_while(game, note_the_frame)
    settled = next(frame for frame, end in enumerate(ends) if end - ends[0] > min(SETTLING, job["seconds"] / 2))
    return {"rungs": rungs[settled:], "times": np.diff(ends[settled:]).tolist()}


def far_triangles(job: Record) -> Record:
    """The same play in the level and in it among copies, a second of each in turn, so that a busy spell hits both."""
    level, events = load_level(Path(job["level"])), read_replay(job["replay"]).events
    corners = level.mesh.rows[:, :9].reshape(-1, 3, 3)
    crowded = replace(level, mesh=TriangleMesh(np.concatenate([corners + by for by in grid(corners, job["copies"])])))
    sessions = [Session(each, Settings(), None, events) for each in (level, crowded)]
    watch, fps = _watch_world_and_camera(), job["fps"]
    totals = [{"world": 0.0, "camera": 0.0} for _ in sessions]
    for first in range(0, job["frames"], fps):
        for session, total in zip(sessions, totals, strict=True):
            for frame in range(first, min(first + fps, job["frames"])):
                session.advance_to(frame / fps)
            for account, seconds in watch.lap().items():
                total[account] += seconds / job["frames"]
    apart = math.dist(*(session.pose.position for session in sessions))
    return {"means": totals, "triangles": [len(each.mesh.rows) for each in (level, crowded)], "apart": apart}


def grid(points: Array, copies: int) -> Array:
    """Offsets that lay copies out side by side, GAP apart. The first is zero."""
    side, pitch = math.ceil(math.sqrt(copies)), np.ptp(points.reshape(-1, 3), axis=0) + GAP
    offsets: Array = np.array([(copy % side, 0, copy // side) for copy in range(copies)]) * pitch
    return offsets


def _watch_world_and_camera() -> Stopwatch:
    watch = Stopwatch()
    watch.watch("world", Session, "step_world_to", "interpolate_pose")
    watch.watch("camera", Cameras, "step", "update", "cut")
    return watch
