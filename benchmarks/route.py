"""What is played in a level while it is measured, and which frames of that are timed."""

from __future__ import annotations

import argparse
from pathlib import Path

from benchmarks.measuring import Record
from benchmarks.random_play import random_play
from game.formats.assets import asset_path
from game.formats.replay import Replay, read_replay, write_replay

TEMPLE, CRYPT = asset_path("temple.glb"), asset_path("crypt.glb")
WALKTHROUGHS = {TEMPLE: "walkthrough.json", CRYPT: "crypt-walkthrough.json"}
FPS = 60
RANDOM_SECONDS = 60.0
RUN_UP = 5  # frames drawn but not timed at the start of a stretch, since no player jumps from place to place


def level_file(text: str) -> Path:
    """For argparse."""
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"{text}: there is no such file")
    return Path(text).resolve()


def route_through(level: Path, folder: Path, longest: float | None = None) -> Record:
    """The walkthrough in the temple and the Crypt, and random play anywhere else."""
    if level in WALKTHROUGHS:
        path = asset_path(WALKTHROUGHS[level])
    else:
        path = folder / "random_play.json"
        write_replay(path, Replay(RANDOM_SECONDS, random_play(0, RANDOM_SECONDS), version=1))  # as the release reads
    seconds = read_replay(path).seconds
    return {"level": level, "replay": path, "fps": FPS, "frames": round(min(seconds, longest or seconds) * FPS)}


def stretches(frames: int, count: int, length: int) -> list[tuple[int, int]]:
    """Each one's first frame and the one after its last, run-up included: the middles of `count` equal parts."""
    count = max(1, min(count, frames // (RUN_UP + length)))
    part = frames // count
    span = min(RUN_UP + length, part)
    return [(first, first + span) for first in range((part - span) // 2, part * count, part)]
