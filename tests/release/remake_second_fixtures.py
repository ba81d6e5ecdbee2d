"""Remake fixtures/b3b4f9c/ with that release's own code, after adding a run or a sample to second_release.py:

    git worktree add ../release b3b4f9c
    python tests/release/remake_second_fixtures.py ../release

A failing test is no reason to run it: the release gives the same answers every time.
"""

import json
import os
import shutil
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from pkgutil import resolve_name

import numpy as np

if len(sys.argv) != 2 or not Path(sys.argv[1], "game/camera.py").is_file():
    sys.exit(__doc__)
RELEASE = Path(sys.argv[1]).resolve()
sys.path.insert(0, str(RELEASE))  # before anything imports `game`

# ruff: noqa: E402
import second_release as second
from release_names import plain
from release_runs import documented_settings, pinned, step_opened_by
from second_release import SECOND_FIXTURES

from game.formats.replay import read_replay
from game.formats.saves import saves_folder
from game.lessons import all_lessons
from game.play.autosave import Autosave
from game.play.session import Session
from game.settings import Settings
from game.world.level import load_level

WALKTHROUGHS = {"temple": "walkthrough.json", "crypt": "crypt-walkthrough.json"}
SAVED_AFTER_SECONDS = 130


def write(name, entries):
    lines = (f"{json.dumps(key)}: {json.dumps(value, separators=(',', ':'))}" for key, value in entries.items())
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    (SECOND_FIXTURES / f"{name}.json").write_text(text, encoding="utf-8", newline="\n")


def write_paths(name, paths, places):
    write(name, {key: (np.round(path, places) + 0.0).tolist() for key, path in paths.items()})  # + 0.0 removes -0.0


def save_part_way(level):
    """Play part of a level's walkthrough, and keep the saved game that this leaves."""
    walkthrough = read_replay(RELEASE / "assets" / WALKTHROUGHS[level])
    session = Session(load_level(RELEASE / "assets" / f"{level}.glb"), Settings(), script=walkthrough.events)
    with closing(Autosave(session)):
        for second_played in range(1, SAVED_AFTER_SECONDS + 1):
            session.advance_to(second_played)
    shutil.copyfile(saves_folder() / f"{level}.json", SECOND_FIXTURES / f"{level}-save.json")


def remake_paths(scratch):
    shutil.copyfile(RELEASE / "assets/crypt-walkthrough.json", SECOND_FIXTURES / "crypt-walkthrough.json")
    paths = {name: second.modern_path(name, scratch) for name in second.REPLAYS}
    paths["crypt walkthrough"] = second.crypt_path(scratch)
    for level in second.LEVELS:
        save_part_way(level)
        paths[f"{level} resumed"] = second.resumed_path(level, saves_folder(), scratch)
    write_paths("paths", paths, places=3)

    camera_paths = {}
    for name in second.CAMERA_REPLAYS:
        for scheme in second.SCHEMES:
            camera_paths[f"{name}, {scheme}"] = second.paths_without_collision(name, scheme, scratch)
    write_paths("camera_paths", camera_paths, places=4)


def remake_additions():
    """Write what this release added to the first one, whose own fixtures pin the rest."""
    lessons = {}
    for name, lesson in all_lessons().items():
        if len(lesson.steps) > len(pinned("lessons").get(name, ())):
            lessons[name] = [step_opened_by(f"{name}:{index + 1}") for index in range(len(lesson.steps))]
    write("lessons", lessons)

    settings = documented_settings(RELEASE)
    write("settings", {name: each for name, each in settings.items() if each != pinned("settings").get(name)})
    write("values", {name: plain(sample(resolve_name(name))) for name, sample in second.SAMPLES.items()})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_DATA_HOME"] = folder  # leave the user's own saved games alone
        remake_additions()
        remake_paths(Path(folder))
