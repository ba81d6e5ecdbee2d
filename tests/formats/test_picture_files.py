import sys

import numpy as np
import pytest
from PIL import Image, ImageSequence

from game.formats.errors import InputError
from game.formats.pictures import open_recording, save_png

NOISE = np.random.default_rng(1).integers(0, 256, (48, 64, 3), dtype=np.uint8)


def scene(step, background=(20, 60, 200), size=(33, 47)):
    """A red square that moves right along the top."""
    rgb = np.full((*size, 3), background, np.uint8)
    rgb[2:12, step % 30 : step % 30 + 10] = (230, 30, 30)
    return rgb


def record(path, frames, fps=25):
    with open_recording(path, fps) as recording:
        for frame in frames:
            recording.add(frame)
    return path


def played(path):
    with Image.open(path) as gif:
        return [(np.array(frame.convert("RGB"), int), frame.info["duration"]) for frame in ImageSequence.Iterator(gif)]


def test_a_png_holds_the_exact_pixels_even_of_a_flipped_view(tmp_path):
    save_png(tmp_path / "shot.PNG", NOISE[::-1])
    with Image.open(tmp_path / "shot.PNG") as image:
        assert image.format == "PNG"
        assert np.array_equal(image, NOISE[::-1])


def test_a_gif_shows_each_frame_through_changes_of_colour(tmp_path):
    frames = [scene(0), scene(0), scene(5), scene(9, (10, 220, 40)), scene(2, (0, 0, 0)), scene(3, (255, 255, 255))]
    for (shown, _), wanted in zip(played(record(tmp_path / "a.GIF", frames)), frames, strict=True):
        assert np.abs(shown - wanted).max() <= 4


@pytest.mark.parametrize("fps", [1, 24, 30, 50, 60, 100, 144, 240])
@pytest.mark.parametrize("count", [7, 60, 61])
def test_a_gif_lasts_as_long_as_the_run_with_no_delay_that_viewers_would_slow(tmp_path, fps, count):
    delays = [delay for _, delay in played(record(tmp_path / "a.gif", map(scene, range(count)), fps))]
    assert sum(delays) == pytest.approx(1000 * count / fps, abs=5)
    assert min(delays) >= 20


def test_a_still_picture_is_stored_once(tmp_path):
    once = record(tmp_path / "once.gif", [NOISE]).stat().st_size
    assert record(tmp_path / "still.gif", [NOISE] * 30).stat().st_size < once + 30 * 40


def test_a_resized_window_keeps_the_first_size(tmp_path):
    shown = played(record(tmp_path / "a.gif", [scene(0), scene(1, size=(80, 90))]))
    assert [frame.shape for frame, _ in shown] == [(33, 47, 3)] * 2


def test_an_mp4_of_odd_size_has_every_frame(tmp_path):
    ffmpeg = pytest.importorskip("imageio_ffmpeg")
    about, *frames = ffmpeg.read_frames(str(record(tmp_path / "a.mp4", map(scene, range(20)), fps=40)))
    assert (about["size"], about["fps"], len(frames)) == ((48, 34), 40, 20)
    last = np.frombuffer(frames[-1], np.uint8).reshape(34, 48, 3)[:33, :47]
    assert np.abs(last.astype(int) - scene(19)).mean() < 6


def test_an_mp4_without_ffmpeg_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="pip install imageio-ffmpeg"):
        record(tmp_path / "a.mp4", [])


@pytest.mark.skipif(sys.platform == "win32", reason="making links needs a privilege")
def test_an_mp4_is_made_by_the_systems_ffmpeg_if_the_package_is_missing(tmp_path, monkeypatch):
    package = pytest.importorskip("imageio_ffmpeg")
    (tmp_path / "ffmpeg").symlink_to(package.get_ffmpeg_exe())
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert record(tmp_path / "a.mp4", [scene(0)]).read_bytes()[4:8] == b"ftyp"


def test_a_wrong_extension_or_no_frames_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"a\.avi: .*\.gif or \.mp4"):
        record(tmp_path / "a.avi", [])
    with pytest.raises(InputError, match=r"a\.jpg: .*\.png"):
        save_png(tmp_path / "a.jpg", NOISE)
    with pytest.raises(InputError, match="before its first frame"):
        record(tmp_path / "a.gif", [])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["a.gif", "a.mp4"])
def test_an_interrupted_recording_keeps_the_old_file(tmp_path, name):
    path = tmp_path / name
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), open_recording(path, 30) as recording:
        recording.add(NOISE)
        raise KeyboardInterrupt
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]
