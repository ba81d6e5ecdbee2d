"""The X-ray redraws only what has changed. It must look as it would if drawn whole."""

import os
import subprocess
import sys

from window_driver import OLD_DRIVER, ROOT

SCRIPT = """
from contextlib import ExitStack
from unittest.mock import patch
import numpy as np
from game.app.options import parse_options
from game.app.start import start
from game.formats.events import Press

arguments = "--headless --quality low --size 660x432 --seconds 99 --set xray.view=outside --screenshot".split()
stack = ExitStack()
game = start(parse_options([*arguments, PATH]), stack)
screen, session = game.screen, game.session
from game.render.leftovers import RetainedFrame
screen._last_frame = RetainedFrame()  # as in a window

def picture():
    screen.draw(screen.matrices(session.view), 0.0)
    return screen.viewer.picture().astype(int)

def check(what):
    for frame in range(3):
        game.frame(1 / 60)
        kept = picture()
    assert "Active:" not in screen.brush.sizes, what
    with patch.object(RetainedFrame, "is_in_window", return_value=False):
        assert (np.abs(kept - picture()) > 2).any(axis=2).sum() == 0, what

session.send(Press("turn_left"))
check("at the start")
for key, value in (
    ("camera.feelers", False), ("camera.feelers", True), ("camera.dodge", False), ("xray.fault", "fixed_t"),
    ("xray.view", "split"), ("xray.fault", "none"),
):
    session.change(key, value)
    check(key)
session.settings.interface.theme = "light"
check("another theme")
screen.notify("A notice that is long enough to reach from one side of the window to the other, over the controls")
picture()
screen.notify("", 0.0)
check("after a notice")
screen.dashboard.start_page(is_lecturing=True, shows_controls=False)
screen.caption = "What goes wrong?"
for view in ("split", "outside"):
    session.change("xray.view", view)
    session.change("xray.fault", "euler_lerp")
    session.send(Press("about_face"))
    check(f"a lecture's {view} view")
    with patch.object(RetainedFrame, "is_in_window", return_value=False):
        picture()
    brush = screen.brush
    assert not brush.problems(), brush.problems()
    assert not any("Euler" in text for text in brush.sizes) and "Half-life" not in brush.targets
    small = [text for text, heights in brush.sizes.items() if min(heights) < 432 / 30]
    assert small == ["Tab: show the controls"], small
screen.dashboard.shows_controls = True
check("with the controls again")
screen.viewer._rung = lambda: ("low", 0.6)
check("stretched")
stack.close()
"""


def test_drawing_only_what_has_changed_gives_the_same_picture(tmp_path):
    script = f"PATH = {str(tmp_path / 'shot.png')!r}\n{SCRIPT}"
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, env=os.environ | OLD_DRIVER, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
