"""Random input for a long time, watching for an explorer inside geometry, through it, stuck or not a number.

python -m benchmarks.soak [--minutes 30] [LEVEL ...]
"""

from __future__ import annotations

import argparse
import math
from collections import Counter
from pathlib import Path

import numpy as np

from benchmarks.random_play import random_play
from game.formats.assets import asset_path
from game.measures.geometry import crossed, distance
from game.measures.solids import Solids
from game.play.session import Session
from game.settings import CameraSettings, Settings
from game.world.level import Level, load_level
from game.world.spawn import Place

FPS = 30
SPINE = np.array([(0, 0.75, 0), (0, 1.1, 0), (0, 1.45, 0)])  # centres of balls that fill the capsule above the knee
ROOM = 0.2  # metres. The capsule's radius is 0.3, and a climber may brush a rough wall by 0.1
STUCK_SECONDS, STUCK_METRES = 30, 0.5
LONGEST_FLIGHT = 10  # seconds


def starts_in(level: Level) -> list[Place]:
    """A random player doesn't get far, so runs start all over the level."""
    return [level.spawn, *(marker.place for marker in level.all("checkpoint"))]


def soak(level: Level, seed: int, seconds: float) -> tuple[list[str], Counter[str]]:
    """The faults, and how many frames were spent in each state."""
    starts = starts_in(level)
    settings = Settings(CameraSettings(collision=False))
    session = Session(level, settings, starts[seed % len(starts)], random_play(seed, seconds))
    solids, states = Solids(level), Counter[str]()
    faults: list[str] = []
    before, cuts = session.pose.position, 0
    anchor, anchored_at, supported_at = before, 0.0, 0.0
    for frame in range(round(seconds * FPS)):
        session.advance_to(frame / FPS)
        feet, now = session.pose.position, session.time
        states[session.pose.state] += 1
        if not all(map(math.isfinite, (*feet, session.pose.yaw, *session.view.position, *session.view.orientation))):
            return [*faults, f"seed {seed} at {now:.2f} s: not a number"], states
        if session.world.cuts != cuts:
            before, cuts = feet, session.world.cuts
        spine, earlier = SPINE + feet, SPINE + before
        corners = solids.around([*spine, *earlier], [solid.pose for solid in session.scene.solids], ROOM)
        if math.dist(feet, anchor) > STUCK_METRES:
            anchor, anchored_at = feet, now
        if session.pose.grounded or session.pose.ledge:
            supported_at = now
        problems = {
            "inside geometry": min(distance(corners, point) for point in spine) < ROOM,
            "through a surface": crossed(corners, earlier, spine).any(),
            "stuck": now - anchored_at > STUCK_SECONDS or now - supported_at > LONGEST_FLIGHT,
        }
        where = f"{session.pose.state} at ({feet.x:.2f}, {feet.y:.2f}, {feet.z:.2f})"
        faults += [f"seed {seed} at {now:.2f} s: {what}, {where}" for what, found in problems.items() if found]
        before = feet
    return faults, states


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", type=Path, default=[asset_path("temple.glb")])
    parser.add_argument("--minutes", type=int, default=30, help="each is a run with a seed of its own")
    options = parser.parse_args()
    clean = True
    for path in options.levels:
        level = load_level(path)
        runs = [soak(level, seed, 60.0) for seed in range(options.minutes)]
        faults = [fault for found, _ in runs for fault in found]
        states = sum((counted for _, counted in runs), Counter[str]())
        print(f"{path.name}: {len(faults)} faults in {options.minutes} minutes. Frames: {dict(states.most_common())}")
        for found, _ in runs:
            print(*(f"  {fault}\n" for fault in found[:3]), sep="", end="")
        clean = clean and not faults
    return 0 if clean else 1


if __name__ == "__main__":
    raise SystemExit(main())
