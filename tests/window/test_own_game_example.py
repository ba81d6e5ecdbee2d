"""The example in docs/camera.md, run as it is printed, in pyglet's usual OpenGL 3 window."""

import re
import subprocess
import sys

import numpy as np
from window_driver import OLD_DRIVER, ROOT, wait_for


def test_the_example_draws_its_hero_in_front_of_the_wall_and_follows_a_turn(desktop):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/camera.md").read_text(encoding="utf-8"), re.DOTALL)
    environment = {name: value for name, value in desktop.environment.items() if name not in OLD_DRIVER}

    def hero_and_wall():
        red, green, _ = np.moveaxis(desktop.picture()[150:650, 200:1080].astype(int), 2, 0)
        return np.count_nonzero(red - green > 20), np.count_nonzero(green > 10)

    with subprocess.Popen([sys.executable, "-c", example], cwd=ROOT, env=environment) as process:
        try:
            wait_for(lambda: process.poll() is not None or hero_and_wall()[0] > 3000, "the hero")
            assert process.poll() is None
            assert hero_and_wall()[1] == 0, "the camera is inside the wall, with its back to it"
            desktop.xdotool("keydown", "a")
            wait_for(lambda: (seen := hero_and_wall())[0] > 3000 and seen[1] > 50_000, "the wall to come into view")
        finally:
            process.kill()
