"""The game on a machine with a high-DPI screen, or with none of its extras, or one that quits as a Mac does."""

import io
import os
import runpy
import select
import shutil
import signal
import subprocess
import sys
from unittest.mock import MagicMock

import numpy as np
import pytest
import window_driver
from PIL import Image
from window_driver import OLD_DRIVER, ROOT, open_desktop

from game.formats.errors import InputError

YARD = ROOT / "tests" / "release" / "fixtures" / "yard.glb"
SMALL = ["--size", "320x200", "--quality", "low", "--level", YARD]
BLOCK = """
import sys
class Block:
    def find_spec(self, name, *_):
        if name in {names}:
            raise {error}("it will not load")
sys.meta_path.insert(0, Block())
"""
EXTRAS = ("imgui_bundle", "embreex", "meshopt", "DracoPy", "ufbx", "pyglet.media", "pyglet.input")
MAIN = "import sys\nfrom game.app import cli\nsys.exit(cli.main(sys.argv[1:]))"
# Stands in for pyglet's Cocoa modules. Like Cocoa, it ends the process unless the delegate says no.
COCOA = """
import os, sys, types
from unittest.mock import Mock
from game.app import cocoa, window

methods, configure = {}, window._configure
def method(encoding):
    def add(function):
        name = (function.__name__.replace("_", ":"), encoding)
        assert name not in methods, "Cocoa keeps the first callback, but pyglet would free it"
        methods[name] = function
    return add
def terminate():
    if methods.get(("applicationShouldTerminate:", b"Q@"), lambda *_: 1)(None, None) != 0:
        os._exit(0)
def configure_as_a_mac(offscreen):
    configure(offscreen)
    import pyglet.app
    sys.modules["pyglet.app.cocoa"] = Mock(**{"_AppDelegate_Implementation._AppDelegate.method": method})
    sys.modules["pyglet.libs.darwin.cocoapy"] = Mock(NSUIntegerEncoding=b"Q", terminate=terminate)
    cocoa.quit_by_closing_the_window()
    cocoa.quit_by_closing_the_window()  # as for a second window
window._configure = configure_as_a_mac
"""
NO_ITERATORS = """
from game.app import window
def create(*arguments, create=window._create):
    opened = create(*arguments)
    from imgui_bundle import imgui  # after OpenGL, as in the game
    for name in dir(imgui):
        if name.startswith("ImVector_"):
            getattr(imgui, name).__iter__ = None
    return opened
window._create = create
"""
CMD_Q = "__import__('sys').modules['pyglet.libs.darwin.cocoapy'].terminate()"


@pytest.fixture
def desktop(tmp_path):
    with open_desktop(tmp_path / "config") as desktop:
        yield desktop


def run(prelude, *options, **environment):
    command = [sys.executable, "-c", prelude + MAIN, *map(str, options)]
    return subprocess.run(command, cwd=ROOT, env=os.environ | OLD_DRIVER | environment, capture_output=True, text=True)


@pytest.fixture
def terminal():
    """The two ends of a terminal: one to read from, and one to give to a process."""
    import termios

    reader, writer = os.openpty()
    termios.tcsetwinsize(writer, (24, 200))
    yield reader, writer
    os.close(reader)
    os.close(writer)


def read_until(terminal, text, count=1):
    said = b""
    while said.count(text) < count:
        assert select.select([terminal[0]], [], [], window_driver.PATIENCE)[0], said
        said += os.read(terminal[0], 4096)


def wait_for_a_frame(terminal):
    read_until(terminal, b"Recording", 2)  # the progress bar has moved


def click_on(game, label):
    index = game.ask("[item.label for item in game.screen.menu.page.items]").index(label)
    game.until("len(game.screen.menu.buttons)")
    centre = game.ask(f"game.screen.menu.buttons[{index}].centre")
    game.point_at(*centre)
    game.desktop.xdotool("click", 1)


def test_with_no_extras_the_game_plays_pauses_and_quits(desktop, monkeypatch, capfd):
    monkeypatch.setattr(window_driver, "SPY", BLOCK.format(names=EXTRAS, error="OSError") + window_driver.SPY)
    with desktop.start(*SMALL) as game:
        start = game.ask("tuple(game.session.pose.position)")
        with game.holding("w"):
            game.until(f"__import__('math').dist(game.session.pose.position, {start}) > 0.2")
        game.key("x", "l")
        assert game.ask("(game.is_paused, game.session.settings.xray.view)") == (False, "off")
        assert "imgui" in game.ask("game.screen._notice")
        game.key("Tab", "Escape")
        click_on(game, "Quit")
        assert game.process.wait() == 0
    said = capfd.readouterr().err
    assert "imgui is missing" in said and "pip install" in said and "Traceback" not in said


def test_the_picture_says_that_imgui_is_missing(tmp_path):
    block = BLOCK.format(names=EXTRAS, error="ModuleNotFoundError")
    done = run(block, "--headless", "--seconds", 0, *SMALL, "--size", "640x400", "--screenshot", tmp_path / "a.png")
    assert done.returncode == 0, done.stderr
    corner = np.asarray(Image.open(tmp_path / "a.png")).astype(int)[310:350, 470:630]
    assert np.median(corner) < 60, "a dark box"
    assert (corner[..., 0] - corner[..., 2] > 80).sum() > 100, "gold letters"


@pytest.mark.parametrize("option", [("--lesson", "drift"), ("--lecture", "quaternions")])
def test_lessons_without_imgui_get_a_short_error(option, tmp_path):
    block = BLOCK.format(names=EXTRAS, error="ImportError")
    done = run(block, *option, "--headless", "--screenshot", tmp_path / "a.png")
    assert done.returncode == 2
    assert done.stderr.startswith("slerpcam: imgui is missing") and len(done.stderr.splitlines()) == 3


@pytest.mark.parametrize("options", [SMALL, ["--lesson", "drift"]])
def test_imguis_vectors_are_never_iterated_since_on_windows_that_gives_the_wrong_type(options, tmp_path):
    done = run(
        NO_ITERATORS, *options, "--headless", "--size", "320x200", "--seconds", 0.1, "--record", tmp_path / "a.gif"
    )
    assert done.returncode == 0, done.stderr
    assert "Recording" not in done.stderr, "a progress bar appears only on a terminal"


@pytest.mark.skipif(not shutil.which("xprop"), reason="needs xprop")
@pytest.mark.parametrize(
    ("dpi", "size", "pixels"), [("192", (320, 200), (640, 400)), ("288.5", (480, 400), (845, 704))]
)
def test_a_high_dpi_window_is_larger_but_fits_and_its_pictures_are_not(desktop, tmp_path, dpi, size, pixels):
    resources = ["-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", f"Xft.dpi: {dpi}\n"]
    subprocess.run(["xprop", "-root", *resources], env=desktop.environment, check=True)
    files = tmp_path / "last.png", tmp_path / "all.gif"
    with desktop.start(*SMALL, "--size", "{}x{}".format(*size), "--screenshot", files[0], "--record", files[1]) as game:
        game.key("Escape")
        assert "Geometry: {}x{}".format(*pixels) in desktop.xdotool("getwindowgeometry", game.window)
        click_on(game, "Quit")
        assert game.process.wait(window_driver.PATIENCE) == 0
    assert [Image.open(file).size for file in files] == [size, size]


def test_cmd_q_finishes_the_recording_and_saves(desktop, monkeypatch, tmp_path):
    monkeypatch.setattr(window_driver, "SPY", COCOA + window_driver.SPY)
    with desktop.start(*SMALL[:4], "--record", tmp_path / "a.gif") as game:
        game.ask("game.session.world.quest.achieved.add('i')")
        game.ask(CMD_Q)
        assert game.process.wait() == 0
    assert Image.open(tmp_path / "a.gif").size == (320, 200)
    assert '"i"' in (tmp_path / "data" / "slerpcam" / "saves" / "temple.json").read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals")
@pytest.mark.parametrize(
    ("options", "has_earlier"), [(SMALL, True), (["--lesson", "drift"], False), (["--lecture", "graphics"], False)]
)
def test_ctrl_c_finishes_a_headless_recording_and_spares_an_earlier_one(options, has_earlier, tmp_path, terminal):
    path = tmp_path / "film.gif"
    if has_earlier:
        path.write_bytes(b"earlier")
    options = [*options, "--headless", "--size", "160x100", "--seconds", 600, "--record", path]
    with subprocess.Popen([sys.executable, "-c", MAIN, *map(str, options)], cwd=ROOT, stderr=terminal[1]) as process:
        wait_for_a_frame(terminal)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    assert Image.open(tmp_path / ("film-2.gif" if has_earlier else "film.gif")).convert("RGB").size == (160, 100)
    if has_earlier:
        assert path.read_bytes() == b"earlier"
        read_until(terminal, b"film-2.gif")


@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals")
def test_ctrl_c_in_a_terminal_does_not_reach_the_video_encoder(tmp_path, terminal):
    ffmpeg = pytest.importorskip("imageio_ffmpeg")
    options = ["--lesson", "drift", "--headless", "--size", "160x100", "--seconds", 600, "--record", tmp_path / "a.mp4"]
    command = [sys.executable, "-c", MAIN, *map(str, options)]
    with subprocess.Popen(command, cwd=ROOT, stderr=terminal[1], start_new_session=True) as process:
        wait_for_a_frame(terminal)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        process.communicate()
    assert process.returncode == 130
    about, *frames = ffmpeg.read_frames(str(tmp_path / "a.mp4"))
    assert about["size"] == (160, 100) and frames


def test_on_windows_the_video_encoder_has_a_process_group_of_its_own(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "platform", "win32")
    for name, value in {"CREATE_NEW_PROCESS_GROUP": 0x200, "CREATE_NO_WINDOW": 0x8000000}.items():
        monkeypatch.setattr(subprocess, name, value, raising=False)
    monkeypatch.setattr(subprocess, "Popen", popen := MagicMock(**{"return_value.returncode": 1}))
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", MagicMock())
    mp4_writer = runpy.run_path(ROOT / "game" / "formats" / "mp4.py")["mp4_writer"]
    with pytest.raises(InputError), mp4_writer(io.BytesIO(), 30, tmp_path / "a.mp4") as write:
        write(Image.new("RGB", (2, 2)))
    assert popen.call_args.kwargs["creationflags"] & 0x200


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_wayland_is_told_of_xwayland_and_not_of_xvfb():
    done = run("", *SMALL, DISPLAY="", WAYLAND_DISPLAY="wayland-0")
    assert (done.returncode, "install xwayland" in done.stderr, "xvfb" in done.stderr) == (2, True, False)
