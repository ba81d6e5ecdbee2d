import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from window_driver import open_desktop

# The same examples on every run, and no limit that depends on the machine's speed.
settings.register_profile(
    "repeatable", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def gltf_samples():
    """A folder of other people's glTF files, which are not part of the repository."""
    folder = os.environ.get("GLTF_SAMPLES")
    if not folder:
        pytest.skip("set GLTF_SAMPLES to a folder of sample glTF files")
    assert Path(folder).is_dir(), f"GLTF_SAMPLES is {folder}, which is not a folder"
    return Path(folder).resolve()


@pytest.fixture
def desktop(tmp_path):
    """A virtual screen. `with desktop.start(*options) as running:` plays the game on it."""
    with open_desktop(tmp_path / "configuration") as opened:
        yield opened


@pytest.fixture(autouse=True)
def _nobodys_settings(tmp_path, monkeypatch):
    """No test may read or write the settings or the saved games of the person who runs it."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "configuration"))


@pytest.fixture(autouse=True, scope="session")
def _nobodys_cache(tmp_path_factory):
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))
