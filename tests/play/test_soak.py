"""A short run of benchmarks/soak.py."""

import pytest

from benchmarks.soak import soak
from game.formats.assets import asset_path
from game.world.level import load_level


@pytest.mark.parametrize("seed", range(4))
def test_random_input_in_the_temple(seed):
    assert soak(load_level(asset_path("temple.glb")), seed, 35)[0] == []


@pytest.mark.parametrize("name", ["collision-world.glb", "zdm2.glb"])
def test_random_input_in_other_peoples_levels(gltf_samples, name):
    assert soak(load_level(gltf_samples / "levels" / name), 0, 45)[0] == []
