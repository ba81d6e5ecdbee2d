"""pyglet picks its audio driver once for a process, so each of these runs in its own."""

import ctypes.util
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest
from scipy.io import wavfile
from scipy.signal import correlate

from game.formats.assets import asset_path

ROOT = Path(__file__).parents[2]
PRELUDE = """
import gc, time, pyglet
pyglet.options.audio, pyglet.options.shadow_window = ({driver!r},), False
from game.audio.sound import MOST_VOICES, Sound
sound = Sound()

def players():
    gc.collect()
    return [thing for thing in gc.get_objects() if type(thing) is pyglet.media.Player]

def finish():
    for _ in range(400):
        time.sleep(0.05)
        pyglet.app.platform_event_loop.step(0)
        sound.update()
        if not players():
            return
    raise AssertionError("players were never released")
"""
EVERYTHING = """
for _ in range(2):
    sound.play("step"); sound.play("unheard of"); sound.set_loop("slide", 1); sound.set_loop("unheard of", 1)
    sound.volume = 0.5; sound.update(); sound.set_loop("slide", 0); sound.close()
"""
needs_openal = pytest.mark.skipif(
    sys.platform != "linux" or not ctypes.util.find_library("openal"),
    reason="needs OpenAL Soft (libopenal1 on Debian), whose wave-file back end stands in for a loudspeaker",
)


def run(folder, script, driver="openal", back_end="wave"):
    config = folder / "openal.conf"
    config.write_text(
        "[general]\nchannels=mono\nsample-type=int16\nfrequency=22050\ndither=false\noutput-limiter=false\n"
        f"[wave]\nfile={folder / 'heard.wav'}\n"
    )
    (folder / "alsa.conf").write_text("")
    devices = {"ALSOFT_CONF": str(config), "ALSOFT_DRIVERS": back_end, "ALSA_CONFIG_PATH": str(folder / "alsa.conf")}
    code = PRELUDE.format(driver=driver) + textwrap.dedent(script)
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=os.environ | devices, capture_output=True, text=True, timeout=90
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def record(folder, script):
    assert run(folder, script) == ""
    data = (folder / "heard.wav").read_bytes()
    return np.frombuffer(data[data.index(b"data") + 8 :], "<i2").astype(float)


def original(name):
    return wavfile.read(asset_path(f"sounds/{name}.wav"))[1].astype(float)


def find(heard, sound):
    """Where a sound is in a recording, how alike the two are, and how strong it is there."""
    start = correlate(heard, sound, "valid").argmax()
    part = heard[start : start + len(sound)]
    return start, np.corrcoef(part, sound)[0, 1], part @ sound / (sound @ sound)


def test_no_library_is_silent_and_leaves_our_own_output_working(tmp_path):
    script = "sound.play('gong'); assert not players()" + EVERYTHING + "print('ours')"
    assert run(tmp_path, script, driver="silent") == "ours\n"


@needs_openal
def test_no_device_is_silent_although_alsa_complains(tmp_path):
    assert run(tmp_path, "sound.play('gong'); assert not players()" + EVERYTHING, back_end="alsa") == ""


@needs_openal
def test_unknown_names_and_use_after_closing_are_harmless(tmp_path):
    assert run(tmp_path, EVERYTHING + "assert not players()") == ""


@needs_openal
def test_sounds_come_out_scaled_by_gain_and_volume(tmp_path):
    heard = record(tmp_path, "sound.play('grab'); finish(); sound.volume = 0.5; sound.play('shot', 0.5); finish()")
    _, grab_likeness, grab_strength = find(heard, original("grab"))
    _, shot_likeness, shot_strength = find(heard, original("shot"))
    assert min(grab_likeness, shot_likeness) > 0.98
    assert shot_strength / grab_strength == pytest.approx(0.25, rel=0.05)


@needs_openal
def test_muting_silences_what_is_playing_and_what_follows(tmp_path):
    script = """
    sound.play("gong"); sound.set_loop("slide", 1); time.sleep(0.3)
    sound.volume = 0
    sound.play("relic"); sound.set_loop("ambience", 1); time.sleep(1)
    """
    heard = record(tmp_path, script)
    assert np.abs(heard).max() > 1000
    assert not heard[-4000:].any()


@needs_openal
def test_a_loop_comes_round_without_a_gap_and_stops(tmp_path):
    heard = record(tmp_path, "sound.set_loop('slide', 1); time.sleep(2); sound.set_loop('slide', 0); finish()")
    slide = original("slide")
    assert find(heard, np.concatenate([slide[-2000:], slide[:2000]]))[1] > 0.98


@needs_openal
def test_a_flood_of_sounds_is_capped_then_released(tmp_path):
    script = """
    for _ in range(600):
        sound.play("step")
    assert len(players()) == MOST_VOICES
    assert sum(type(thing).__name__ == "OpenALBuffer" for thing in gc.get_objects()) in range(1, 4 * MOST_VOICES)
    finish()
    """
    assert np.abs(record(tmp_path, script)).max() > 1000


@needs_openal
def test_no_step_is_heard_twice_running(tmp_path):
    heard = record(tmp_path, "for _ in range(2): sound.play('step'); finish()")
    assert sum(find(heard, original(f"step_{n}"))[1] > 0.98 for n in (1, 2, 3, 4)) == 2


@needs_openal
def test_a_device_that_fails_in_play_is_given_up(tmp_path):
    script = """
    sound.set_loop("ambience", 1)
    def unplugged(*_):
        raise RuntimeError("no device")
    pyglet.media.get_audio_driver().create_audio_player = unplugged
    sound.play("gong"); sound.set_loop("ambience", 0.5); sound.update()
    assert not players()
    """
    assert run(tmp_path, script) == ""


def test_no_decoder_of_compressed_sound_is_loaded(tmp_path):
    script = """
    import sys
    assert "pyglet.media" in sys.modules
    assert not any(module for name, module in sys.modules.items() if "ffmpeg" in name or "gstreamer" in name)
    """
    run(tmp_path, script, driver="silent")
