"""Real keys and a real mouse in a real window, on a driver that offers only OpenGL 2.1."""

import csv
import math
import subprocess
import sys

import numpy as np
import pytest
from window_driver import ROOT, wait_for

from benchmarks.shapes import floor, model_of
from game.formats.gltf import write_glb

FEET = "game.session.pose.position"
VIEW = "game.session.view.forward"
PAUSED = "game.input.is_paused"


@pytest.fixture
def field(tmp_path):
    (tmp_path / "field.glb").write_bytes(write_glb(model_of(floor(500))))
    return ["--level", tmp_path / "field.glb", "--size", "480x320"]


def degrees_between(a, b):
    return math.degrees(math.acos(min(1.0, np.dot(a, b))))


def test_keys_move_the_explorer_and_the_camera_follows(desktop, field):
    with desktop.start(*field) as running:
        with running.holding("w"):
            running.until(f"{FEET}.z > 2")
        with running.holding("Left"):
            running.until("game.session.pose.yaw > 1")
        running.until("game.session.pose.state == 'idle'")
        yaw = running.ask("game.session.pose.yaw")
        running.until(f"{VIEW}.flat().normalised().dot(({math.sin(yaw)}, 0, {math.cos(yaw)})) > 0.9999")
        desktop.xdotool("key", "space")
        running.until(f"{FEET}.y > 0.3")
        assert desktop.picture().std() > 20


def test_a_click_captures_the_mouse_and_escape_frees_it_and_pauses(desktop, field):
    with desktop.start(*field, "--set", "camera.recentre_delay=3600") as running:
        before = running.ask(VIEW)
        running.point_at(100, 100)
        running.click(240, 160)
        assert degrees_between(running.ask(VIEW), before) < 1e-3
        for _ in range(10):
            desktop.xdotool("mousemove_relative", 20, 0)
            running.settle()
        x, _, z = running.ask(VIEW)
        assert math.degrees(math.atan2(x, z)) == pytest.approx(-200 * 0.15, abs=1)
        assert running.ask("game.session.pose.yaw") == 0

        distance = f"(game.session.view.position - {FEET}).length()"
        far = running.ask(distance)
        desktop.xdotool("click", "--repeat", 4, 4)
        running.until(f"{distance} < {far * 0.8}")
        running.key("r")
        running.until(f"abs({VIEW}.x) < 0.01")

        running.key("Escape")
        assert running.ask(f"{PAUSED}, window._mouse_exclusive") == (True, False)
        time = running.ask("game.session.time")
        running.key("w", "s")
        assert running.ask(f"game.session.time, {FEET}") == (time, (0, 0, 0))
        running.key("Escape")
        running.until(f"game.session.time > {time}")


def test_losing_the_focus_leaves_no_key_stuck_and_the_view_still(desktop, field):
    with desktop.start(*field) as running:
        running.click(240, 160)
        with running.holding("w"):
            running.until(f"{FEET}.z > 1")
            desktop.xdotool("windowminimize", running.window)
            running.until("not game.session.controls.held")
        before = running.ask(VIEW)
        desktop.xdotool("mousemove", 900, 700)
        running.focus()
        running.until("game.session.pose.state == 'idle'")
        assert degrees_between(running.ask(VIEW), before) < 0.5
        with running.holding("w"):
            running.until("game.session.pose.state == 'run'")


def test_resizing_and_full_screen_fill_the_window(desktop, field):
    with desktop.start(*field) as running:
        desktop.xdotool("windowsize", running.window, 300, 600)
        running.until("game.screen.viewer.size == (300, 600)")
        running.key("F11")
        running.until("game.screen.viewer.size == (1280, 800)")
        wait_for(lambda: desktop.picture()[[2, -3]][:, [2, -3]].sum(axis=2).min() > 100, "a picture in all corners")
        running.focus()
        with running.holding("w"):
            running.until(f"{FEET}.z > 0.5")
        running.key("F11")
        running.until("game.screen.viewer.size == (300, 600)")


def test_the_control_scheme_is_remembered_between_runs(desktop, field, tmp_path):
    settings = tmp_path / "mine.toml"
    settings.write_text("", encoding="utf-8")
    with desktop.start(*field, "--settings", settings) as running:
        running.key("c")
        wait_for(lambda: "modern" in settings.read_text(encoding="utf-8"), "the saved scheme")
    with desktop.start(*field, "--settings", settings) as running:
        assert running.ask("game.session.settings.controls.scheme") == "modern"


def test_live_play_is_saved_as_a_replay_that_ends_in_the_same_place(desktop, field, tmp_path):
    with desktop.start(*field, "--save-replay", tmp_path / "live.json", "--trace", tmp_path / "live.csv") as running:
        running.key("c")
        running.click(240, 160)
        with running.holding("d"):
            desktop.xdotool("mousemove_relative", 150, 10)
            running.until(f"{FEET}.length() > 2")
            running.key("space")
        running.key("Escape", "Up")
        desktop.xdotool("key", "Return")
        assert running.process.wait(60) == 0
    again = [*field, "--headless", "--replay", tmp_path / "live.json", "--trace", tmp_path / "again.csv"]
    subprocess.run([sys.executable, "run_demo.py", *map(str, again)], cwd=ROOT, check=True)
    live, replayed = (list(csv.DictReader((tmp_path / name).open()))[-1] for name in ("live.csv", "again.csv"))
    assert math.hypot(float(live["x"]), float(live["z"])) > 2
    assert [float(replayed[axis]) for axis in "xyz"] == pytest.approx([float(live[axis]) for axis in "xyz"], abs=0.1)
