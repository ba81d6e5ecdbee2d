"""macOS and Windows draw --headless pictures in a buffer of our own. Here Mesa plays their part."""

import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image
from window_driver import OLD_DRIVER, ROOT

AS_ELSEWHERE = """
import sys
from game.app import cli, window
configure = window._configure
def configure_and_pretend(offscreen):
    configure(offscreen)
    window.LINUX = False
window._configure = configure_and_pretend
assert cli.main(sys.argv[1:]) == 0
from game.render.canvas import Canvas
assert Canvas.window != 0
"""


def picture(program, arguments, path):
    command = [sys.executable, *program, "--headless", "--size", "320x180", "--screenshot", path, *arguments.split()]
    environment = {**os.environ, **OLD_DRIVER, "SLERPCAM_GL_CHECKS": "1"}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    with Image.open(path) as image:
        return np.asarray(image).astype(int)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Mesa")
@pytest.mark.parametrize("arguments", ["--seconds 0.1 --quality low", "--seconds 0.1 --quality high", "--lesson drift"])
def test_the_buffer_holds_the_picture_that_the_window_would(arguments, tmp_path):
    in_the_window = picture(["run_demo.py"], arguments, tmp_path / "window.png")
    in_the_buffer = picture(["-c", AS_ELSEWHERE], arguments, tmp_path / "buffer.png")
    assert in_the_window.std() > 10
    assert np.abs(in_the_buffer - in_the_window).mean() < 2  # edges are sampled the other way up
