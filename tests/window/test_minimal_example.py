"""examples/minimal.py, started as a student starts it and judged by what is on the screen."""

import ast
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image
from window_driver import ROOT, wait_for

from game.quat import IDENTITY, Quat, slerp
from game.vec3 import UP

EXAMPLE = ROOT / "examples" / "minimal.py"
SOURCE = EXAMPLE.read_text(encoding="utf-8")
# A range of hues in degrees, which shade and fog hardly change, and the least saturation.
# Red is a pillar ahead, and purple is one behind.
COLOURS = {"rucksack": (22, 32, 0.8), "shirt": (168, 180, 0.6), "red": (345, 360, 0.3), "purple": (265, 290, 0.3)}


class Sight:
    """One look at the screen."""

    def __init__(self, desktop):
        hue, saturation, _ = np.moveaxis(np.asarray(Image.fromarray(desktop.picture()).convert("HSV")), 2, 0)
        self.degrees, self.saturation = hue * (360 / 255), saturation / 255

    def columns(self, thing):
        low, high, saturation = COLOURS[thing]
        return np.nonzero((low <= self.degrees) & (self.degrees <= high) & (self.saturation > saturation))[1]

    def area(self, thing):
        return len(self.columns(thing))

    def lag(self):
        """Pixels by which the rucksack is right of the shirt: positive if the figure faces left of the camera."""
        rucksack, shirt = self.columns("rucksack"), self.columns("shirt")
        return rucksack.mean() - shirt.mean() if len(rucksack) and len(shirt) else np.nan

    def is_from_behind(self):
        return abs(self.lag()) < 2 and self.area("rucksack") > 1500


@pytest.fixture
def example(desktop, tmp_path):
    """The running example, with the keyboard's focus. It is started from some other folder."""
    with subprocess.Popen([sys.executable, EXAMPLE], cwd=tmp_path, env=desktop.environment) as process:
        try:
            wait_for(lambda: process.poll() is not None or Sight(desktop).is_from_behind(), "the figure")
            assert process.poll() is None
            wait_for(lambda: desktop.xdotool("getactivewindow", "getwindowname") == "slerp", "the focus")
            yield process
        finally:
            process.kill()


def see(desktop, condition, what):
    wait_for(lambda: condition(Sight(desktop)), what)


@contextmanager
def holding(desktop, key):
    desktop.xdotool("keydown", key)
    yield
    desktop.xdotool("keyup", key)


def tap_until(desktop, key, condition, what):
    """The key is up while we look, so a slow look cannot let the figure walk past what we are looking for."""
    wait_for(lambda: desktop.xdotool("keydown", key, "sleep", 0.1, "keyup", key) or condition(Sight(desktop)), what)


def test_the_camera_lags_through_a_turn_and_then_catches_up(desktop, example):
    # The lag lasts for as long as the key is held, so there is no moment to miss.
    for key, side in (("a", 1), ("d", -1)):
        with holding(desktop, key):
            see(desktop, lambda sight, side=side: sight.lag() * side > 10, f"the figure's side while {key} is held")
        see(desktop, Sight.is_from_behind, "the camera to catch up")


def test_s_and_w_walk_and_q_turns_about_and_escape_quits(desktop, example):
    at_first = Sight(desktop)
    assert at_first.area("red") > 2000 and at_first.area("purple") == 0
    tap_until(desktop, "s", lambda sight: sight.area("red") < 0.85 * at_first.area("red"), "the pillar to shrink")
    tap_until(desktop, "w", lambda sight: sight.area("red") > 0.95 * at_first.area("red"), "the pillar to grow")
    desktop.xdotool("key", "q")
    see(desktop, lambda sight: sight.is_from_behind() and sight.area("purple") > 2000, "the view the other way")
    assert Sight(desktop).area("red") < 100
    desktop.xdotool("key", "Escape")
    wait_for(lambda: example.poll() is not None, "the example to quit")
    assert example.returncode == 0


@pytest.mark.parametrize("frames", [1, 7, 240])
def test_half_of_the_turn_is_left_after_a_half_life_at_any_frame_rate(frames):
    (follow,) = (node for node in ast.parse(SOURCE).body if getattr(node, "name", "") == "follow")
    names = {"HALF_LIFE": 0.5, "Quat": Quat, "slerp": slerp}
    exec(ast.unparse(follow), names)  # importing the example would open its window
    heading, facing = IDENTITY, Quat.from_axis_angle(UP, 3.0)
    for _ in range(frames):
        heading = names["follow"](heading, facing, 0.5 / frames)
    assert heading.angle_to(facing) == pytest.approx(1.5)


def test_it_is_narrow_enough_for_a_projector_and_shows_the_three_calls():
    assert max(map(len, SOURCE.splitlines())) <= 100
    calls = {ast.unparse(node.func) for node in ast.walk(ast.parse(SOURCE)) if isinstance(node, ast.Call)}
    assert {"slerp", "quat_to_matrix", "GL.glLoadMatrixf", "pyglet.app.run"} <= calls


def test_it_takes_only_the_quaternion_the_vector_and_the_set_up_from_the_project():
    nodes = list(ast.walk(ast.parse(SOURCE)))
    modules = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    ours = {name for name in modules if name.split(".")[0] not in {*sys.stdlib_module_names, "pyglet", "OpenGL"}}
    assert ours == {"bootstrap", "game.quat", "game.vec3"}
