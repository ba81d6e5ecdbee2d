"""The real game in a real window, a frame at a time. OpenGL is imported only once there is a window."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks.measuring import Record, megabytes
from game.app import loop
from game.app.frame import Game
from game.app.options import parse_options
from game.app.start import start


@contextmanager
def open_game(job: Record) -> Iterator[Game]:
    """With `fps` in the job, it runs flat out with no vsync."""
    arguments = ["--quality", job.get("quality", "low"), "--size", "{}x{}".format(*job["size"])]
    arguments += ["--settings", str(Path(job["folder"], "settings.toml"))]
    arguments += [f"--{name}={job[name]}" for name in ("level", "replay", "fps") if job.get(name)]
    with ExitStack() as stack:
        yield start(parse_options(arguments), stack)


def finished_frame(game: Game) -> float:
    """The seconds from the start of a frame until its last pixel is drawn."""
    from OpenGL import GL

    began = time.perf_counter()
    game.frame(1 / (game.setup.fps or 60.0))
    GL.glFinish()
    return time.perf_counter() - began


def run_while(game: Game, condition: Callable[[], bool]) -> None:
    """In the real loop, against the clock. `condition` is asked after each frame."""
    from unittest.mock import patch  # which is slow to import, and a start is timed

    frame = game.frame
    with patch.object(game, "frame", lambda elapsed: frame(elapsed) and condition()):
        loop.run(game, game.setup.fps, headless=False)


def play_unseen(game: Game, frames: int) -> None:
    screen, game.screen = game.screen, None
    for _ in range(frames):
        game.frame(0.0)
    game.screen = screen


def renderer_name() -> str:
    from OpenGL import GL

    return f"{GL.glGetString(GL.GL_RENDERER).decode()}, OpenGL {GL.glGetString(GL.GL_VERSION).decode()}"


def first_frame(job: Record) -> Record:
    with open_game(job) as game:
        assert game.screen
        finished_frame(game)
        return {"drawn": time.time(), "peak": megabytes(peak=True)}


def play(job: Record) -> Record:
    """Times the stretches, and keeps a trace of them for another engine to follow."""
    times, trace, played = [], [], 0
    with open_game(job) as game:
        assert game.screen
        for number, (first, end) in enumerate(job["stretches"]):
            play_unseen(game, first - played)
            game.screen.viewer.stage.animator.reset()
            stretch = [(finished_frame(game), _trace_row(game)) for _ in range(first, end)]
            times += [seconds for seconds, _ in stretch[job["run_up"] :]]
            trace.append([row for _, row in stretch])
            played = end
            game.screen.draw(game.screen.matrices(game.session.view), 0.0)  # a flip left the back buffer undefined
            _save_ppm(Path(job["pictures"].format(number)), game.screen.viewer.picture())
        return {"times": times, "peak": megabytes(peak=True), "renderer": renderer_name(), "trace": trace}


def _save_ppm(path: Path, picture: NDArray[np.uint8]) -> None:
    """Writes one row at a time. Encoding a PNG would add its own buffers to the peak memory that is measured."""
    height, width, _ = picture.shape
    with path.open("wb") as file:
        file.write(f"P6 {width} {height} 255\n".encode())
        for row in picture:
            file.write(row.tobytes())


def xray(job: Record) -> Record:
    """Times each stretch in the X-ray, and then as many of the following frames without it."""
    from game.lessons.xray.comparison import PLOTTED_SECONDS

    times: Record = {"xray": [], "normal": []}
    played = 0
    with open_game(job) as game:
        settings = game.setup.settings.xray
        for first, end in job["stretches"]:
            unseen = max(0, first - played)
            plotted = min(unseen, round(PLOTTED_SECONDS * job["fps"]))
            play_unseen(game, unseen - plotted)
            settings.view = "outside"
            play_unseen(game, plotted)  # so that the plots are full
            times["xray"] += [finished_frame(game) for _ in range(first, end)][job["run_up"] :]
            settings.view = "off"
            times["normal"] += [finished_frame(game) for _ in range(first, end)][job["run_up"] :]
            played += unseen + 2 * (end - first)
    return times


def _trace_row(game: Game) -> Record:
    assert game.screen
    session, stage = game.session, game.screen.viewer.stage
    machines = zip(session.world.machinery.machines, session.scene.solids, strict=True)
    achieved = session.world.quest.achieved
    return {
        "camera": (session.view.position, session.view.orientation),
        "lens": (session.view.fov_y, session.view.near(game.screen.viewer.size[0] / game.screen.viewer.size[1])),
        "explorer": (session.pose.position, session.pose.facing),
        "clip": (stage.figure.matched[stage.animator._player.move], session.pose.state_time),
        "machines": {
            machine.marker.name: (solid.pose.translation, solid.pose.rotation)
            for machine, solid in machines
            if not (machine.marker.kind == "relic" and getattr(machine, "label", "") in achieved)
        },
    }
