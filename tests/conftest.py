import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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
