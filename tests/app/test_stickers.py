"""The words over the game are kept from frame to frame. They must look as they would if drawn afresh."""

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

stack = ExitStack()
game = start(parse_options("--headless --quality low --size 480x300 --seconds 9 --screenshot".split() + [PATH]), stack)
screen, session = game.screen, game.session
from game.overlay import pointer, screen as module

def picture():
    screen.draw(screen.matrices(session.view), 0.0)
    return screen.viewer.picture().astype(int)

def check(what):
    assert screen._is_ordinary_play
    kept = picture()
    with patch.object(module.Screen, "_is_ordinary_play", False):
        assert (np.abs(kept - picture()) > 40).any(axis=2).sum() <= 4, what

game.frame(0.0)
check("at the start")
with patch.object(module, "draw_hud", side_effect=AssertionError("nothing has changed")):
    picture()
screen.notify("A notice")
check("a notice")
atlas = screen.interface.io.fonts.tex_data.unique_id
for size in range(100, 400, 50):
    with screen.interface.frame((480, 300), 0.0) as pen:
        pen.text((0, 0), "ABCDEFG", size)
assert screen.interface.io.fonts.tex_data.unique_id != atlas
check("the letters in a new texture")
session.send(Press("turn_left"))
kinds = set()
for turn in range(8):
    for frame in range(15):
        game.frame(1 / 60)
    kinds.add(pointer.pointer_for(session, 1.6).angle is None)
    check(turn)
assert kinds == {True, False}, "a diamond and an arrow"
"""


def test_kept_words_and_pointers_look_like_fresh_ones(tmp_path):
    script = f"PATH = {str(tmp_path / 'a.png')!r}\n{SCRIPT}"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=os.environ | OLD_DRIVER, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
