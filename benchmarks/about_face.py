"""Whether the character is visible at rest, after running at a wall or an object and turning about beside it.

python -m benchmarks.about_face [--places 150] [LEVEL ...]    with no level: the temple and the Crypt
"""

from __future__ import annotations

import argparse
import math
import random
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.camera import load, row_of
from benchmarks.random_play import Script, random_play
from benchmarks.soak import starts_in
from game.formats.assets import asset_path
from game.formats.events import Press, Release
from game.formats.replay import Replay, write_replay
from game.measures.geometry import crossed
from game.measures.picture import Picture
from game.measures.solids import Solids
from game.play.session import Session
from game.settings import CameraSettings, Settings
from game.world.level import Level
from game.world.spawn import Place

FPS = 60
SECONDS = 5.6
SCRIPT: Script = [
    (0.0, Press("forward")),
    (1.5, Release("forward")),
    (2.0, Press("about_face")),
    (2.1, Release("about_face")),
]
REACH = 4.0  # metres. A run of 1.5 s arrives at anything this near
WANDER_SECONDS = (3, 6, 9, 12)  # the times in each spell of random play at which a place is taken


def places_facing_something(level: Level, seed: int) -> Iterator[Place]:
    """An endless supply of places that random play reaches, each facing an obstacle within REACH."""
    rng = random.Random(seed)
    solids = Solids(level)
    while True:
        script = random_play(rng.getrandbits(32), WANDER_SECONDS[-1])
        session = Session(level, Settings(CameraSettings(collision=False)), rng.choice(starts_in(level)), script)
        for seconds in WANDER_SECONDS:
            session.advance_to(seconds)
            yaws = np.array([rng.uniform(-math.pi, math.pi) for _ in range(12)])
            thighs = np.array(session.pose.position) + np.array([0.0, 0.7, 0.0])
            ends = thighs + REACH * np.column_stack([np.sin(yaws), np.zeros(len(yaws)), np.cos(yaws)])
            triangles = solids.around([thighs], [solid.pose for solid in session.scene.solids], REACH)
            blocked = yaws[crossed(triangles, thighs, ends)]
            if session.pose.grounded and len(blocked) > 0:
                yield Place(session.pose.position, float(blocked[0]))


def is_visible_at_rest(level: Level, solids: Solids, place: Place, scheme: str = "classic") -> bool | None:
    """None if the trial does not count, because it does not end with the character at rest under the follow camera."""
    settings = Settings()
    settings.controls.scheme = scheme
    session = Session(level, settings, place, SCRIPT)
    positions = []
    for frame in range(round(SECONDS * FPS) + 1):
        session.advance_to(frame / FPS)
        positions.append(session.pose.position)
    is_at_rest = session.pose.state == "idle" and math.dist(positions[-FPS], positions[-1]) < 0.01  # not being pushed
    if not is_at_rest or session.camera_name != "follow" or session.world.cuts > 0:
        return None
    machines = [solid.pose for solid in session.scene.solids]
    return Picture(solids, row_of(session), machines).shows_from_the_knees_up()


def failures_in(level: Level, count: int, seed: int, scheme: str = "classic") -> list[Place]:
    """Of `count` trials, the places where the character was not visible at the end."""
    solids = Solids(level)
    places = places_facing_something(level, seed)
    failures = []
    trials = 0
    while trials < count:
        place = next(places)
        is_visible = is_visible_at_rest(level, solids, place, scheme)
        if is_visible is not None:
            trials += 1
        if is_visible is False:
            failures.append(place)
    return failures


def main() -> None:
    levels = [asset_path("temple.glb"), asset_path("crypt.glb")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", default=levels, help='files, or "course"')
    parser.add_argument("--places", type=int, default=150, help="in each level")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--scheme", choices=["classic", "modern"], default="classic")
    parser.add_argument("--faults", type=Path, metavar="FOLDER", help="save a replay of each failure")
    options = parser.parse_args()
    for name in options.levels:
        failures = failures_in(load(name), options.places, options.seed, options.scheme)
        print(f"{Path(name).stem}: visible in {options.places - len(failures)} of {options.places} places", flush=True)
        for number, place in enumerate(failures if options.faults else []):
            options.faults.mkdir(parents=True, exist_ok=True)
            replay = Replay(SECONDS, list(SCRIPT), place.position, math.degrees(place.yaw))
            replay.settings = {"controls": {"scheme": options.scheme}}
            write_replay(options.faults / f"{Path(name).stem}-{number}.json", replay)


if __name__ == "__main__":
    main()
