"""Whatever is done to a valid file, reading it ends in success or InputError, and takes little memory."""

import sys
from pathlib import Path
from random import Random

import pytest

from tools.fuzz.mutation import mutated
from tools.fuzz.readers import is_accepted

FIXTURES = Path(__file__).parent.parent / "fixtures"
SPARE_BYTES = 512 * 2**20


@pytest.fixture
def memory_cap():
    """Only Linux both reports and enforces the size of a process."""
    if sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_AS)
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    lower_caps = [cap for cap in before if cap != resource.RLIM_INFINITY]
    resource.setrlimit(resource.RLIMIT_AS, (min([in_use + SPARE_BYTES, *lower_caps]), before[1]))
    yield
    resource.setrlimit(resource.RLIMIT_AS, before)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("reader", "sample", "count"),
    [
        ("settings", "settings_version_1.toml", 300),
        ("replay", "replay_version_1.json", 600),
        ("gltf", "one_of_everything.gltf", 600),
        ("playing", "one_of_everything.gltf", 300),
    ],
)
def test_a_mutated_file_is_read_or_refused(tmp_path, memory_cap, reader, sample, count):
    valid, accepted = (FIXTURES / sample).read_bytes(), 0
    assert is_accepted(reader, valid, tmp_path)
    for seed in range(count):
        random, data = Random(seed), valid
        for _ in range(random.randint(1, 3)):
            data = mutated(data, random)
        accepted += is_accepted(reader, data, tmp_path)
    assert count / 50 < accepted < count, "the mutations should reach both outcomes"
