"""A short run of benchmarks/camera.py. Its rivals show that the measures can tell a bad camera."""

import pytest

from benchmarks.camera import CAMERAS, measure
from benchmarks.course import course
from game.formats.assets import asset_path
from game.measures.comfort import GOALS, figures
from game.settings import CameraSettings
from game.world.level import level_from, load_level

# One bad moment is a large share of a run this short, so rates have twice the room, and one cut or hop is allowed.
RATES = ("cuts", "hops", "overhead", "ghost", "cropped", "dither", "pump", "out of sight", "spoiled")


def missed(runs):
    limits = {name: goal * (2 if name in RATES else 1) for name, (goal, _) in GOALS.items()}
    minutes = sum(run.judged.sum() for run in runs) / 3600
    for name in ("cuts", "hops"):
        limits[name] = max(limits[name], 1.5 / minutes)
    found = figures(runs)
    return {name for name, limit in limits.items() if found[name] > limit}


def test_on_the_course_ours_passes_and_the_rivals_fail():
    cameras = [*CAMERAS.values(), CameraSettings(collision=False)]
    ours, arm, ghost = zip(*(measure(level_from(course()), seed, 25, cameras) for seed in (1, 2)), strict=True)
    assert missed(ours) == set()
    assert missed(arm) >= {"lurch", "cuts"}
    assert missed(ghost) >= {"clipped", "longest"}


def test_in_the_temple():
    """One of these runs is in the low passage, whose walls are always near enough to spoil the picture."""
    temple = load_level(asset_path("temple.glb"))
    assert missed([measure(temple, seed, 10, [CameraSettings()])[0] for seed in range(5, 10)]) <= {"spoiled"}


@pytest.mark.parametrize("name", ["collision-world", "zdm2"])
def test_in_other_peoples_levels(gltf_samples, name):
    assert missed(measure(load_level(gltf_samples / f"levels/{name}.glb"), 0, 25, [CameraSettings()])) == set()
