"""The cost of the world and the camera, with no window, beside the latest release. It needs git.

python -m benchmarks.simulation [LEVEL ...]    with no level: the temple and the Crypt

The two games get the same input, and take turns to play one second of it. So a busy spell slows both alike.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

from benchmarks.lab import RELEASE, ROOT, Lab, hardware
from benchmarks.measuring import table
from benchmarks.random_play import random_play
from benchmarks.route import CRYPT, TEMPLE, WALKTHROUGHS, level_file
from benchmarks.simulation_side import FPS
from benchmarks.soak import starts_in
from game.formats.assets import asset_path
from game.formats.events import Teleport
from game.formats.replay import Replay, read_replay, write_replay
from game.world.level import load_level

SIDE = Path(__file__).with_name("simulation_side.py")
RANDOM_SECONDS = 120
SPELL_SECONDS = 6  # between teleports. With modern controls the two games steer differently, and would soon part


class Play(NamedTuple):
    """Some input to time."""

    name: str
    replay: Path
    scheme: str


def plays_in(level: Path, folder: Path) -> Iterator[Play]:
    """The level's walkthrough, if it has one, and random play with each control scheme."""
    if level in WALKTHROUGHS:
        yield Play("walkthrough", asset_path(WALKTHROUGHS[level]), "classic")
    path = folder / "random_play.json"
    write_replay(path, _tour_of(level))
    for scheme in ("classic", "modern"):
        yield Play(f"random, {scheme} controls", path, scheme)


def _tour_of(level: Path) -> Replay:
    """Random play, with a teleport to each of the level's starts in turn."""
    starts = starts_in(load_level(level))
    script = random_play(0, RANDOM_SECONDS)
    for time, start in zip(range(0, RANDOM_SECONDS, SPELL_SECONDS), cycle(starts)):
        script.append((time, Teleport(start.position)))
    script.sort(key=lambda timed: timed[0])
    return Replay(RANDOM_SECONDS, script, starts[0].position, 0.0, version=2)  # the release cannot read version 3


def milliseconds_per_frame(games: Sequence[Path], level: Path, play: Play) -> list[float]:
    """The mean processor time of a frame, for the game in each folder."""
    command = [sys.executable, str(SIDE), str(level), str(play.replay), play.scheme]
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}  # as game/app/cli.py sets it
    seconds = int(read_replay(play.replay).seconds)
    totals = [0.0 for _ in games]
    with ExitStack() as stack:
        sides = []
        for folder in games:
            side = subprocess.Popen(
                command, cwd=folder, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
            )
            sides.append(stack.enter_context(side))
        for _ in range(seconds):
            for index, side in enumerate(sides):
                totals[index] += _play_one_second(side)
    return [1000 * total / (seconds * FPS) for total in totals]


def _play_one_second(side: subprocess.Popen[str]) -> float:
    assert side.stdin and side.stdout
    print(file=side.stdin, flush=True)
    answer = side.stdout.readline()
    if not answer:
        raise SystemExit(f"{SIDE.name} ended with status {side.wait()}.")
    return float(answer)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("levels", nargs="*", type=level_file, default=[TEMPLE, CRYPT])
    options = parser.parse_args()
    print(hardware(), end="\n\n")
    if sys.platform == "linux":  # the sides inherit this, so that neither gets a faster core
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        games = (ROOT, Lab(Path(folder)).release())
        for level in options.levels:
            for play in plays_in(level, Path(folder)):
                ours, theirs = milliseconds_per_frame(games, level, play)
                rows.append((level.stem, play.name, f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"))
    print(table(("Level", "Play", "slerpcam, ms", f"release {RELEASE}, ms", "Ratio"), rows))


if __name__ == "__main__":
    main()
