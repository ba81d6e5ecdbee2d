"""Remake fixtures/ with release 0983795's own code, after adding a replay or a sample to this folder:

    git worktree add ../release 0983795
    python tests/release/remake_fixtures.py ../release

A failing test is no reason to run it: the release gives the same answers every time.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path
from pkgutil import resolve_name

import numpy as np

if len(sys.argv) != 2 or not Path(sys.argv[1], "game/camera.py").is_file():
    sys.exit(__doc__)
RELEASE = Path(sys.argv[1]).resolve()
sys.path.insert(0, str(RELEASE))  # before anything imports `game`

# ruff: noqa: E402
import release_names as names
import release_replays as replays
from release_runs import FIXTURES, YARD, documented_settings, path_taken, status, step_opened_by

from benchmarks.shapes import box, floor, model_of, primitive_of
from game.formats.events import ACTIONS
from game.formats.gltf import write_glb
from game.formats.gltf.model import Animation, Channel, Lens, Node
from game.formats.settings_file import save_settings
from game.lessons import all_lessons
from game.ui.theme import THEMES


def marker(kind, at, mesh=None, scale=(1, 1, 1), **extras):
    parts = [] if mesh is None else [primitive_of(mesh)]
    return Node(kind, translation=at, scale=scale, mesh=parts, extras={"kind": kind, **extras})


def yard():
    """A flat level with one of each thing that bears on steering, well apart. It is a one-second cinematic too."""
    gem = box((-0.1, -0.1, -0.1), (0.1, 0.1, 0.1))
    walls = [
        box((19.9, 0, -10), (20.1, 4, 10)),
        box((39.9, 0, -10), (40.1, 1.3, 10)),
        box((6, 0, 36), (6.2, 4, 48)),  # hides relic b
        box((-34.5, 0, -19.2), (-34, 4, -18.2)),  # hides a corner of the tracking zone
        box((49.2, 0, 45), (49.4, 4, 65)),  # these four leave no room for a shot of relic c
        box((50.6, 0, 45), (50.8, 4, 65)),
        box((49.2, 0, 49.3), (50.8, 4, 49.5)),
        box((49.2, 0, 54.5), (50.8, 4, 54.7)),
    ]
    nodes = [
        marker("relic", (-8, 1.1, 50), gem, label="a", eye=[-5, 2, 52]),
        marker("relic", (12, 1.1, 44), gem, label="b"),
        marker("relic", (50, 1.1, 53), gem, label="c"),
        marker("gate", (40, 0, 20), box((-0.1, 0, -6), (0.1, 4, 6)), opens="a", eye=[34, 2, 20]),
        marker("target", (-45, 2, -21), gem),
        marker("turret", (60, 1.5, -60), gem),
        marker("target", (60, 1.5, -55), gem),
        marker("gate", (-34.2, 0, -21.2), box((-0.2, 0, -0.4), (0.2, 4, 0.4))),  # hides another corner
        marker("pit", (30, 0, -30), scale=(2, 1, 2)),
        marker("zone", (-30, 1, 0), scale=(5, 2, 3), shot="fixed", eye=[-38, 3, -4], target=[-30, 1, 0]),
        marker("zone", (-30, 1, -20), scale=(3, 2, 3), shot="tracking", eye=[-38, 3, -20]),
        Node("camera", camera=Lens(0.8)),
    ]
    model = model_of(floor(70), *walls, nodes=nodes)
    move = Channel(len(model.nodes) - 1, "translation", np.array([0.0, 1.0]), np.array([[0.0, 2, 8], [4, 2, 8]]))
    model.animations.append(Animation("move", [move]))
    model.extras["flythrough"] = [{"time": time, "eye": [time, 5, 9], "target": [0, 0, 0]} for time in (0, 1)]
    return model


def unusual_values(settings):
    """For every setting, a value that is not its default."""
    keys = iter([*"1234567890BGIJNOUY", "F2", "F3", "F4", "F5", "HOME", "END", "PAGEUP", "NUM_8"])

    def unusual(name, default, range=None, choices=None):
        if range:
            return round(default * 1.2, 3) or 0.5
        if choices:
            return choices[-1]
        if isinstance(default, list):
            return [next(keys) for _ in default[: 2 if name == "keys.forward" else 1]]
        return not default if isinstance(default, bool) else f"Armature|{name.rpartition('.')[2]}"

    return {name: unusual(name, **setting) for name, setting in settings.items()}


def write(name, entries):
    lines = (f"{json.dumps(key)}: {json.dumps(value, separators=(',', ':'))}" for key, value in entries.items())
    (FIXTURES / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")


def remake(scratch):
    YARD.write_bytes(write_glb(yard()))
    shutil.copyfile(RELEASE / "assets/walkthrough.json", FIXTURES / "walkthrough.json")

    settings = documented_settings(RELEASE)
    write("settings", settings)
    (FIXTURES / "saved_settings.toml").unlink(missing_ok=True)
    save_settings(FIXTURES / "saved_settings.toml", unusual_values(settings))
    recording = ("--set", "camera.half_life=0.1", "--save-replay", FIXTURES / "saved_replay.json")
    assert status("--headless", *replays.options_for("cuts", scratch), *recording) == 0

    paths = {name: path_taken(scratch, *replays.options_for(name, scratch)) for name in replays.NAMES}
    write("paths", {name: (np.round(path, 3) + 0.0).tolist() for name, path in paths.items()})
    runs = {"plain": names.open_camera_run(False), "mouse": names.open_camera_run(True)}
    write("open_camera", {name: np.round(run, 5).tolist() for name, run in runs.items()})

    steps = {name: range(1, len(lesson.steps) + 1) for name, lesson in all_lessons().items()}
    write("lessons", {name: [step_opened_by(f"{name}:{number}") for number in steps[name]] for name in steps})

    found = {name: (resolve_name(name), sample) for name, sample in names.SAMPLES.items() if sample}
    write("arguments", {name: names.arguments_of(value) for name, (value, _) in found.items()})
    write("values", {name: names.plain(sample(value)) for name, (value, sample) in found.items()})
    write("words", {"actions": ACTIONS, "colours": list(THEMES["dark"])})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        remake(Path(folder))
