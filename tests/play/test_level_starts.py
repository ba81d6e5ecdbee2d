import json
import math
from pathlib import Path

import numpy as np
import pytest
from downloaded_levels import house, meadow, unmarked, village

from benchmarks.shapes import box, floor
from game.app.cli import main
from game.formats.gltf.writer import write_glb
from game.world.level import level_from

RELEASED = json.loads((Path(__file__).parents[1] / "fixtures/own_level_version_1.json").read_text(encoding="utf-8"))


def start(*parts):
    position, yaw = level_from(unmarked(*parts)).spawn
    return np.array(position), np.array([math.sin(yaw), 0, math.cos(yaw)])


@pytest.mark.parametrize("middle", [(0, 0, 0), (310, 0, -420), (-45, 0, 60)])
@pytest.mark.parametrize("is_hollow", [False, True])
def test_a_village_on_a_lawn_starts_in_its_streets_facing_it(middle, is_hollow):
    hollow = np.concatenate([house(a - 4, b - 3) + np.array([0, 0.1, 0]) for a in (-14, 0, 14) for b in (-14, 0, 14)])
    feet, ahead = start(floor(900), (hollow if is_hollow else village(0, 0)) + middle)
    assert feet[1] == pytest.approx(0, abs=1e-3)
    assert math.dist(feet, middle) < 30
    assert ahead @ (middle - feet) > 0.5 * math.dist(feet, middle)


@pytest.mark.parametrize(("x", "z", "height"), [(0, 0, 2.4), (-4, -3, 2.1), (70, -200, 2.4), (5, 5, 6)])
@pytest.mark.parametrize("lawn", [[], [floor(300) - (0, 0.1, 0)]], ids=["alone", "on a lawn"])
def test_a_house_that_is_the_whole_level_starts_inside_and_not_at_a_wall(x, z, height, lawn):
    feet, ahead = start(house(x, z, height), *lawn)
    assert feet[1] == pytest.approx(0, abs=1e-3)
    for point in (feet - ahead, feet + 2.5 * ahead):
        assert x < point[0] < x + 8 and z < point[2] < z + 6


@pytest.mark.parametrize("axes", [[0, 1, 2], [2, 1, 0]])
def test_a_causeway_starts_along_it_and_not_toward_the_drop(axes):
    low, high = np.array([(40, -9, 7), (80, 0, 10)])[:, axes]
    feet, ahead = start(box(low, high))
    assert ((low <= feet + 3 * ahead) & (feet + 3 * ahead <= high + 1e-3)).all()


def test_an_arena_starts_in_the_open_and_not_in_a_corner():
    walls = house(100, 100, 9, wide=100, deep=100)[24:]  # without its floor and its roof
    feet, _ = start(box((100, -1, 100), (200, 0, 200)), walls)
    assert max(abs(feet[0] - 150), abs(feet[2] - 150)) < 45


def test_a_village_on_a_hollow_plinth_starts_on_top():
    feet, _ = start(
        house(-25, -25, 12, wide=50, deep=50), *(village(x, x) * (1, 0.6, 1) + (0, 12.2, 0) for x in (0, 1))
    )
    assert feet[1] == pytest.approx(12.2, abs=1e-3)


def path_of(replay, *options):
    assert (
        main(["--headless", "--level", "own.glb", "--replay", replay, "--fps", "2", "--trace", "t.csv", *options]) == 0
    )
    return np.loadtxt("t.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))


@pytest.mark.parametrize("case", RELEASED, ids=["old start", "old solids"])
def test_a_version_1_replay_takes_the_released_path_even_when_saved_again(case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own.glb").write_bytes(write_glb(meadow()))
    Path("old.json").write_text(json.dumps(case["replay"]))
    Path("new.json").write_text(json.dumps(case["replay"] | {"version": 2}))
    assert path_of("old.json", "--save-replay", "saved.json") == pytest.approx(np.array(case["path"]), abs=1e-6)
    assert path_of("saved.json") == pytest.approx(np.array(case["path"]), abs=1e-6)
    assert math.dist(path_of("new.json")[-1], case["path"][-1]) > 1
