"""How comfortable our camera is, beside a spring arm, under the same seeded random play at 60 fps.

python -m benchmarks.camera [--seeds 10] [--minutes 3] [LEVEL ...]    with no level: the course and the temple
"""

from __future__ import annotations

import argparse
import math
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.course import course
from benchmarks.random_play import random_play
from benchmarks.soak import starts_in
from game.formats.assets import asset_path
from game.formats.events import Look
from game.formats.replay import Replay, write_replay
from game.measures.audit import ASPECT, Row
from game.measures.comfort import (
    FPS,
    GOALS,
    SPOILERS,
    Comfort,
    Trace,
    comfort_of,
    figures,
    worst_moments,
)
from game.measures.solids import Solids
from game.measures.tracing import TraceBuilder
from game.play.session import Session
from game.settings import CameraSettings, Settings
from game.world.level import Level, level_from, load_level

CAMERAS = {"ours": CameraSettings(), "spring arm": CameraSettings(feelers=False)}


def row_of(session: Session) -> Row:
    """What a trace would say about the session's latest frame."""
    view = session.view
    return Row(
        session.pose.position, view.position, view.orientation, view.fov_y, view.near(ASPECT), session.camera_name
    )


def trace_of(level: Level, seed: int, seconds: float, camera: CameraSettings, audits: bool = True) -> Trace:
    """Play at random. Without `audits`, it is quicker, and every frame counts as clear."""
    starts = starts_in(level)
    builder = TraceBuilder(Solids(level) if audits else None)
    session = Session(level, Settings(camera), starts[seed % len(starts)], random_play(seed, seconds))
    cuts = -1
    for frame in range(round(seconds * FPS)):
        session.advance_to(frame / FPS)
        row = row_of(session)
        # Comfort is measured only for the follow camera. A zone's shot must still be clear and show the character.
        is_following = row.camera == "follow" and not session.cameras.director.is_blending
        is_steady = cuts == session.world.cuts and row.camera == builder.rows[-1].camera
        builder.add(row, [solid.pose for solid in session.scene.solids], judges_comfort=is_following and is_steady)
        cuts = session.world.cuts
    return builder.trace()


def measure(level: Level, seed: int, seconds: float, cameras: Sequence[CameraSettings]) -> list[Comfort]:
    free = trace_of(level, seed, seconds, CameraSettings(collision=False), audits=False)
    looks = [math.ceil(time * FPS - 1e-7) for time, event in random_play(seed, seconds) if isinstance(event, Look)]
    mouse_moves = np.isin(np.arange(len(free.feet)), looks)
    return [comfort_of(trace_of(level, seed, seconds, camera), free, mouse_moves) for camera in cameras]


def load(name: str) -> Level:
    """A level's file, or "course"."""
    return level_from(course()) if name == "course" else load_level(Path(name))


def _measure_file(name: str, seconds: float, cameras: Sequence[CameraSettings], seed: int) -> list[Comfort]:
    return measure(load(name), seed, seconds, cameras)


def _report_the_worst(name: str, runs: dict[int, Comfort], seconds: float, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    starts = starts_in(load(name))
    moments = [(*moment, seed) for seed, run in runs.items() for moment in worst_moments(run, 10)]
    for _, time, fault, seed in sorted(moments, reverse=True)[:10]:
        path = folder / f"{Path(name).stem}-{seed}.json"
        start = starts[seed % len(starts)]
        write_replay(path, Replay(seconds, random_play(seed, seconds), start.position, math.degrees(start.yaw)))
        print(f"{fault} at {time:.2f} s of {path}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", default=["course", asset_path("temple.glb")], help='files, or "course"')
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--minutes", type=float, default=3.0)
    parser.add_argument(
        "--faults",
        nargs="?",
        const=Path(),
        type=Path,
        metavar="FOLDER",
        help="judge ours alone, and save replays of its ten worst moments",
    )
    options = parser.parse_args()
    cameras = {"ours": CAMERAS["ours"]} if options.faults else CAMERAS
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    seconds = options.minutes * 60
    columns = ["Level", "Camera", *GOALS, *SPOILERS]
    goals = [f"{most}{unit}" for most, unit in GOALS.values()]
    for cells in (columns, ["---"] * len(columns), ["", "goal", *goals, *["%"] * len(SPOILERS)]):
        print(f"| {' | '.join(cells)} |")
    for name in options.levels:
        with ProcessPoolExecutor() as pool:
            results = list(pool.map(partial(_measure_file, name, seconds, list(cameras.values())), seeds))
        for camera, runs in zip(cameras, zip(*results, strict=True), strict=True):
            cells = [f"{value:.0f}" if abs(value) >= 10 else f"{value:.2g}" for value in figures(list(runs)).values()]
            print(f"| {Path(name).stem} | {camera} | {' | '.join(cells)} |", flush=True)
        if options.faults:
            our_runs = {seed: runs[0] for seed, runs in zip(seeds, results, strict=True)}
            _report_the_worst(name, our_runs, seconds, options.faults)


if __name__ == "__main__":
    main()
