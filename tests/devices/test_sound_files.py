import io

import numpy as np
import pytest
from scipy.io import wavfile
from scipy.signal import welch

from game.formats.assets import asset_path
from tools.sounds import build

STEPS = ["step_1", "step_2", "step_3", "step_4"]
ONCE = [
    *STEPS,
    "jump",
    "land",
    "grab",
    "roll",
    "relic",
    "checkpoint",
    "lever",
    "splash",
    "stone",
    "lock",
    "shot",
    "gong",
    "ending",
]
LOOPS = ["slide", "ambience"]


@pytest.fixture(scope="module")
def files():
    return build()


def signal(files, name):
    rate, data = wavfile.read(io.BytesIO(files[f"{name}.wav"]))
    assert (rate, data.dtype, data.ndim) == (22_050, np.int16, 1)
    return data / 32768


def test_every_sound_is_there_within_the_budget(files):
    assert set(files) == {f"{name}.wav" for name in ONCE + LOOPS}
    assert sum(map(len, files.values())) < 1_500_000


def test_a_rebuild_gives_the_committed_files(files):
    assert build() == files
    committed = {path.name: path.read_bytes() for path in asset_path("sounds").iterdir()}
    assert committed.keys() == files.keys()
    for name in ONCE + LOOPS:
        # Another machine's sine may round a sample the other way.
        np.testing.assert_allclose(signal(committed, name), signal(files, name), rtol=0, atol=1 / 32768)


@pytest.mark.parametrize("name", ONCE + LOOPS)
def test_audible_with_headroom_and_no_offset(files, name):
    sound = signal(files, name)
    assert 0.08 < np.abs(sound).max() < 0.61
    assert abs(sound.mean()) < 1e-4


@pytest.mark.parametrize("name", ONCE)
def test_starts_and_ends_without_a_click(files, name):
    sound = signal(files, name)
    assert sound[0] == sound[-1] == 0
    assert np.abs(sound[:2]).max() < 0.002
    assert np.abs(sound[-100:]).max() < 0.002


@pytest.mark.parametrize("name", LOOPS)
def test_the_seam_of_a_loop_is_like_any_other_place(files, name):
    sound = signal(files, name)
    seam = len(sound) // 2
    sound = np.roll(sound, seam)
    bends = np.abs(np.diff(sound, 2))
    assert bends[seam - 2 : seam].max() < np.quantile(bends, 0.99)
    assert 0.7 < sound[seam - 4000 : seam].std() / sound[seam : seam + 4000].std() < 1.4


def test_steps_differ_but_are_equally_loud(files):
    steps = np.array([signal(files, name) for name in STEPS])
    assert np.ptp(20 * np.log10(steps.std(axis=1))) < 2
    assert np.abs(np.corrcoef(steps) - np.eye(4)).max() < 0.9


@pytest.mark.parametrize("name", ["relic", "checkpoint", "ending"])
def test_music_is_in_d_major(files, name):
    hz, power = welch(signal(files, name), 22_050, nperseg=8192)
    semitones_above_a = np.round(12 * np.log2(hz[1:] / 440)) % 12
    assert power[1:][np.isin(semitones_above_a, [0, 2, 4, 5, 7, 9, 10])].sum() > 0.97 * power.sum()
