"""A lesson in a real window, with real keys and a real mouse."""

import subprocess
import sys

import pytest
from PIL import Image
from window_driver import ROOT, open_desktop

COURSE, ROOM = "game.course", "game.presenter.classroom"


def place(game, target, across=0.5):
    """The pixel that is a fraction of the way across something that takes the mouse."""
    x, y, width, height = game.ask(f"tuple({ROOM}.brush.targets[{target!r}])")
    scale = game.ask(f"{ROOM}.brush.pen.scale")
    return (x + across * width) * scale, (y + height / 2) * scale


def enter(game, field, text):
    game.click(*place(game, field))
    game.desktop.xdotool("type", "--", text)
    game.settle()
    game.key("Return")


def test_a_presenter_goes_through_a_lesson(tmp_path):
    with open_desktop(tmp_path) as desktop, desktop.start("--lesson", "Axis-Angle", "--size", "800x450") as game:
        game.click(*place(game, "Your answer/C"))
        game.key("Next")
        game.until(f"({COURSE}.index, {COURSE}.picked) == (1, 2)")

        game.key("Next")
        game.drag(place(game, "Angle θ", 0.5), place(game, "Angle θ", 0.75))
        assert game.until(f"{COURSE}.values.get('Angle θ')") == pytest.approx(185, abs=15)
        x, y = place(game, "axis")
        for distance in (60, 120):  # in two moves, because one long jump is off by a few pixels of perspective
            game.drag(place(game, "axis"), (x - distance, y + 20))
        assert place(game, "axis") == pytest.approx((x - 120, y + 20), abs=12)
        game.drag((40, 100), (90, 100))
        game.until(f"{COURSE}.orbit.yaw < -0.3")
        game.key("space", "r")
        game.until(f"{COURSE}.values == {{}} and not {COURSE}.paused")

        game.key("Next", "Next", "Next")
        enter(game, "Axis, θ", "0 -1 0 90")
        turned = game.until(f"tuple({COURSE}.values.get('rotation', ()))")
        assert turned == pytest.approx((0, -(0.5**0.5), 0, 0.5**0.5))
        enter(game, "x y z w", "tr z +")  # each of these is also a presenter's key
        assert "not a number" in game.until(f"{ROOM}.slide.column.hints.get('x y z w')")
        assert game.ask(f"tuple({COURSE}.values['rotation']), {COURSE}.speed, {ROOM}.brush.theme['page'][0] < 0.5") == (
            turned,
            1.0,
            True,
        )
        x, y = place(game, "scene 1")
        game.drag((x, y), (x + 40, y))
        game.until(f"tuple({COURSE}.values['rotation']) != {turned}")

        game.key("t", "Prior", "Escape")
        game.until(f"{COURSE}.in_index and {COURSE}.index == 4 and {ROOM}.brush.theme['page'][0] > 0.5")
        game.key("F11")
        game.until("window.fullscreen")
        game.focus()
        desktop.xdotool("key", "Escape")
        assert game.process.wait(60) == 0


def test_held_keys_drive_a_simulation_and_the_wheel_zooms(tmp_path):
    options = "--lesson", "follow-camera:13", "--size", "640x360"
    with open_desktop(tmp_path) as desktop, desktop.start(*options) as game:
        state = f"{COURSE}.values['state']"
        game.key("q")  # a tap, which may be over before the next frame
        game.until(f"{state}.is_driven")
        yaw = game.ask(f"{state}.pose.yaw")
        with game.holding("d"):
            game.until(f"{state}.pose.yaw < {yaw - 0.5}")
        game.until(f"not {state}.was_held")
        game.point_at(*place(game, "scene 2"))
        desktop.xdotool("click", 4)
        assert game.until(f"{COURSE}.orbit.zoom < 1 and {COURSE}.orbit.zoom") == pytest.approx(0.9)


def test_a_recording_in_a_window_holds_every_frame(tmp_path):
    gif = tmp_path / "a.gif"
    options = "--lesson", "order:2", "--size", "320x180", "--fps", "5", "--seconds", "2", "--record", str(gif)
    with open_desktop(tmp_path) as desktop:
        done = subprocess.run([sys.executable, "run_demo.py", *options], cwd=ROOT, env=desktop.environment, timeout=120)
    assert done.returncode == 0
    with Image.open(gif) as recording:
        assert (recording.size, recording.n_frames) == ((320, 180), 11)
        assert len(recording.convert("RGB").getcolors()) > 50
