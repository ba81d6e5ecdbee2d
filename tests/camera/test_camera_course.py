"""A short run of benchmarks/camera.py. Its baselines show that the audit can tell a bad camera."""

import pytest

from benchmarks.camera import measure, median_distance
from benchmarks.course import course
from game.formats.assets import asset_path
from game.world.level import level_from, load_level


def check(runs, seconds):
    assert [run.clipped for run in runs] == [[]] * len(runs)
    assert max(run.worst_roll_degrees for run in runs) < 0.01
    assert sum(run.out_of_sight for run in runs) < 0.01 * sum(run.frames for run in runs)
    assert max(run.longest_out_of_sight for run in runs)[0] <= 0.3
    assert sum(len(run.pops) for run in runs) <= 3 * len(runs) * seconds / 60


def test_on_the_course_ours_passes_and_the_baselines_fail():
    results = [measure(level_from(course()), seed, 30) for seed in (1, 2, 5)]
    ours, arm, ghost = ([result[name] for result in results] for name in ("ours", "spring arm", "no collision"))
    check(ours, 30)
    assert median_distance(ours) > 0.9 * median_distance(ghost)
    assert sum(len(run.pops) for run in arm) > 10
    assert sum(len(run.clipped) for run in ghost) > 500


def test_in_the_temple():
    temple = load_level(asset_path("temple.glb"))
    check([measure(temple, seed, 10, ["ours"])["ours"] for seed in range(2, 10)], 10)


@pytest.mark.parametrize("name", ["collision-world", "zdm2"])
def test_in_other_peoples_levels(gltf_samples, name):
    check([measure(load_level(gltf_samples / f"levels/{name}.glb"), 0, 30, ["ours"])["ours"]], 30)
