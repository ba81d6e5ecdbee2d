"""Our camera beside two baselines, under the same seeded random play at 60 fps.

python -m benchmarks.camera [--seeds 10] [--minutes 3] [LEVEL ...]    with no level: the course and the temple
"""

from __future__ import annotations

import argparse
import math
import statistics
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import chain
from pathlib import Path

from benchmarks.audit import Solids
from benchmarks.camera_audit import ASPECT, Auditor, Findings, Row
from benchmarks.course import course
from benchmarks.random_play import random_play
from benchmarks.soak import starts_in
from game.collision.scene import Scene
from game.formats.assets import asset_path
from game.play.session import Session
from game.rig.view import View
from game.settings import Settings
from game.vec3 import UP, Z_AXIS
from game.world.level import Level, level_from, load_level

FPS = 60
CAMERAS = ("ours", "spring arm", "no collision")


class SpringArm:
    """The usual recipe: a 0.2 m sphere from the body to the pivot and then to the eye; in at once, out in 0.5 s."""

    def __init__(self, scene: Scene, collides: bool) -> None:
        self._scene, self._collides, self._length = Scene(scene.mesh, scene.solids), collides, math.inf

    def view(self, session: Session) -> View:
        settings, camera, feet = session.settings.camera, session.cameras.follow, session.pose.position
        orientation, pivot, room = camera.heading * camera.tilt, feet + UP * settings.height, settings.distance
        back = orientation.rotate(Z_AXIS)
        if self._collides:
            pivot = self._scene.reach(feet + UP * 1.3, pivot, 0.21)
            room = math.dist(pivot, self._scene.reach(pivot, pivot + back * room, 0.2))
        self._length = min(room, self._length + (room - min(room, self._length)) * (1 - 0.01 ** (1 / FPS / 0.5)))
        return View(pivot + back * self._length, orientation, math.radians(settings.fov_y_degrees))


def measure(level: Level, seed: int, seconds: float, cameras: Iterable[str] = CAMERAS) -> dict[str, Findings]:
    starts, solids = starts_in(level), Solids(level)
    session = Session(level, Settings(), starts[seed % len(starts)], random_play(seed, seconds))
    findings = {name: Findings() for name in cameras}
    auditors = {name: Auditor(solids, found, f"seed {seed}") for name, found in findings.items()}
    baselines = {"spring arm": SpringArm(session.scene, True), "no collision": SpringArm(session.scene, False)}
    for frame in range(round(seconds * FPS)):
        session.advance_to(frame / FPS)
        machines = [solid.pose for solid in session.scene.solids]
        for name, auditor in auditors.items():
            view = session.view if name == "ours" else baselines[name].view(session)
            lens, camera = (view.fov_y, view.near(ASPECT)), session.camera_name if name == "ours" else "follow"
            auditor.judge(
                Row(session.time, session.pose.position, view.position, view.orientation, *lens, camera), machines
            )
    return findings


def summary(runs: list[Findings], free_distance: float) -> str:
    frames = sum(run.frames for run in runs)
    cells = (
        sum(len(run.clipped) for run in runs),
        f"{100 * sum(run.out_of_sight for run in runs) / frames:.2f}%",
        f"{max(run.longest_out_of_sight for run in runs)[0]:.2f} s",
        f"{sum(len(run.pops) for run in runs) / (frames / FPS / 60):.2f}",
        f"{100 * median_distance(runs) / free_distance:.0f}%",
        f"{max(run.worst_roll_degrees for run in runs):.0e}°",
    )
    return " | ".join(map(str, cells))


def median_distance(runs: list[Findings]) -> float:
    return statistics.median(chain.from_iterable(run.distances for run in runs))


def _measure_file(path: Path | None, seconds: float, cameras: Iterable[str], seed: int) -> dict[str, Findings]:
    return measure(load_level(path) if path else level_from(course()), seed, seconds, cameras)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", default=["course", asset_path("temple.glb")], help='files, or "course"')
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--minutes", type=float, default=3.0)
    parser.add_argument("--faults", action="store_true", help="judge ours alone, and say where each fault was")
    options = parser.parse_args()
    print("| Level | Camera | Clipped frames | Out of sight | Longest | Pops a minute | Median distance | Roll |")
    print("|" + " --- |" * 8)
    cameras = CAMERAS[:1] if options.faults else CAMERAS
    for name in options.levels:
        one_run = partial(_measure_file, None if name == "course" else Path(name), options.minutes * 60, cameras)
        with ProcessPoolExecutor() as pool:
            results = list(pool.map(one_run, range(options.first_seed, options.first_seed + options.seeds)))
        runs = {camera: [result[camera] for result in results] for camera in cameras}
        free = median_distance(runs["no collision"]) if "no collision" in runs else Settings().camera.distance
        for camera in cameras:
            print(f"| {Path(name).stem} | {camera} | {summary(runs[camera], free)} |", flush=True)
        for run in runs["ours"] if options.faults else []:
            print(
                *(f"clipped: {each}\n" for each in run.clipped[:3]),
                *(f"pop: {each}\n" for each in run.pops),
                sep="",
                end="",
            )
            print("longest out of sight: {:.2f} s, {}".format(*run.longest_out_of_sight))


if __name__ == "__main__":
    main()
