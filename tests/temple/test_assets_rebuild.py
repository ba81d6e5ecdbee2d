"""What is in assets/ is what tools/ makes, give or take the last digit, which differs between machines."""

import io
import wave

import numpy as np
import pytest
from temple_fixtures import temple

from game.formats.assets import asset_path
from game.formats.gltf import read_gltf
from tools.build_assets import main


def assert_alike(made, kept, where):
    """Through dataclasses, lists and dictionaries, down to the numbers."""
    if isinstance(made, np.ndarray):
        assert made.shape == kept.shape, where
        tolerance = 1 if made.dtype == np.uint8 else 0.01
        different = np.abs(made.astype(float) - kept) > tolerance
        # A last digit can tip one of the baker's rays into the next cell.
        assert different.mean() <= (0.01 if where.endswith("_LIGHT") else 0), where
    elif isinstance(made, dict):
        assert made.keys() == kept.keys(), where
        for key in made:
            assert_alike(made[key], kept[key], f"{where}.{key}")
    elif isinstance(made, list | tuple):
        assert len(made) == len(kept), where
        for index, pair in enumerate(zip(made, kept, strict=True)):
            assert_alike(*pair, f"{where}[{index}]")
    elif hasattr(made, "__dict__"):
        assert_alike(
            vars(made) | {"files": None}, vars(kept) | {"files": None}, where
        )  # they were read from two places
    else:
        assert made == (pytest.approx(kept, abs=1e-3) if isinstance(made, float) else kept), where


def samples(path):
    with wave.open(io.BytesIO(path.read_bytes())) as sound:
        return sound.getparams(), np.frombuffer(sound.readframes(sound.getnframes()), "<i2").astype(int)


@pytest.mark.parametrize("name", ["temple", "crypt", "explorer"])
def test_a_model_rebuilds(name, tmp_path):
    main([name, "--into", str(tmp_path)])
    assert_alike(read_gltf(tmp_path / f"{name}.glb"), read_gltf(asset_path(f"{name}.glb")), name)


def test_the_sounds_rebuild(tmp_path):
    main(["sounds", "--into", str(tmp_path)])
    made, kept = (sorted(folder.iterdir()) for folder in (tmp_path / "sounds", asset_path("sounds")))
    assert [path.name for path in made] == [path.name for path in kept]
    for pair in zip(made, kept, strict=True):
        (made_format, made_samples), (kept_format, kept_samples) = map(samples, pair)
        assert made_format == kept_format
        assert np.abs(made_samples - kept_samples).max() <= 2, pair[0].name


def test_the_assets_keep_to_their_budget():
    assert sum(path.stat().st_size for path in asset_path("").rglob("*") if path.is_file()) < 10_000_000
    assert asset_path("temple.glb").stat().st_size < 6_000_000
    assert sum(len(each.triangles) for node in temple().model.nodes for each in node.mesh) < 47_000
