"""Examples 2 to 5, and the game in docs/library.md, started as a student starts them."""

import importlib.util
import re
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest
from window_driver import OLD_DRIVER, ROOT, wait_for

import slerpcam

FIRST_GAME, OWN_LEVEL = re.findall(r"```python\n(.*?)```", (ROOT / "docs/library.md").read_text("utf-8"), re.DOTALL)
needs_panda3d = pytest.mark.skipif(not importlib.util.find_spec("panda3d"), reason="needs Panda3D")


@contextmanager
def running(desktop, script, folder, environment):
    with subprocess.Popen([sys.executable, script], cwd=folder, env=environment) as process:
        try:
            wait_for(lambda: process.poll() is not None or middle_of(desktop).std(axis=(0, 1)).min() > 15, "a picture")
            assert process.poll() is None
            yield process
        finally:
            process.kill()


def middle_of(desktop):
    return desktop.picture()[200:600:4, 300:980:4].astype(int)


def run_sideways_and_quit(desktop, process):
    before = middle_of(desktop)

    def has_moved():
        desktop.xdotool("keydown", "d", "sleep", 0.2, "keyup", "d")
        return np.mean(np.abs(middle_of(desktop) - before).max(axis=2) > 25) > 0.2

    wait_for(has_moved, "the scenery to move")
    desktop.xdotool("key", "Escape")
    assert process.wait(60) == 0


@pytest.mark.parametrize(
    "name", ["mouse_look", "spring_arm", "small_game", pytest.param("panda3d_game", marks=needs_panda3d)]
)
def test_an_example_can_be_played(desktop, tmp_path, name):
    with running(desktop, ROOT / "examples" / f"{name}.py", tmp_path, desktop.environment) as process:
        run_sideways_and_quit(desktop, process)


def test_the_guides_game_can_be_played_from_a_file_named_game(desktop, tmp_path):
    (tmp_path / "game.py").write_text(FIRST_GAME, encoding="utf-8")
    environment = {name: value for name, value in desktop.environment.items() if name not in OLD_DRIVER}
    with running(desktop, "game.py", tmp_path, {**environment, "PYTHONPATH": str(ROOT)}) as process:
        run_sideways_and_quit(desktop, process)


def test_the_guides_second_listing_stops_the_camera_at_its_wall():
    names = {}
    exec(OWN_LEVEL, names)
    assert names["view"].position.z > -2 or abs(names["view"].position.x) > 4


def test_the_reference_lists_every_name_and_method():
    page = (ROOT / "docs/reference.md").read_text("utf-8")
    assert [name for name in slerpcam.__all__ if f"`{name}" not in page] == []
    for kind in (slerpcam.FollowCamera, slerpcam.Character, slerpcam.Level):
        assert [name for name in vars(kind) if not name.startswith("_") and f"`.{name}" not in page] == []


PLAY_WITHOUT_DRAWING = """
import math, random, sys
sys.path.insert(0, sys.argv[1])
import small_game, spring_arm
from pyglet.window import key

# The spring arm's camera is never within the near plane's 0.15 m of a wall.
game = spring_arm.Game()
rng = random.Random(1)
shortest = math.inf
for frame in range(1200):
    if frame % 40 == 0:
        keys = rng.choice([(0, 1), (1, 0), (-1, 1), (0, -1)])
        game.on_look(rng.uniform(-2, 2), rng.uniform(-0.5, 0.5))
    game.move(*keys, 1 / 60)
    position = game.place_camera(1 / 60).position
    shortest = min(shortest, game.arm_length)
    for box in [spring_arm.FLOOR, *spring_arm.WALLS]:
        assert max(abs(p - c) - s / 2 for p, c, s in zip(position, box.centre, box.size)) > 0.15
assert shortest < 1

# The small game can be won. Each place is reached by running straight to it, and jumping where that is marked.
game = small_game.Game()
route = [(0, 1, 0), (7, 1.5, 0), (0, -2, 0), (-4.5, -2, 0), (-4.5, 7.5, 0), (-1.9, 7.5, 0), (-1.9, 5.7, 0),
         (-1.9, 4.5, 1), (-4.5, 4.5, 1), (-4.5, 2, 0), (-4.5, 8, 0), (0, 8, 0), (0, 9.8, 0), (0, 14, 1),
         (-1.8, 14, 0), (-6, 14, 1), (-7.8, 14, 0), (-12.7, 14, 1), (-13.7, 14, 1), (-15, 14, 1)]
for x, z, jumps in route:
    if jumps:
        game.on_key_press(key.SPACE, 0)
    for _ in range(300):
        way = (small_game.Vec3(x, 0, z) - game.hero.pose.position).flat()
        if way.length() < 0.15 and game.hero.pose.state in ("run", "walk", "idle", "land"):
            break
        game.hero.update(way.normalised(), 1 / 60)
        game.apply_rules(1 / 60)
    else:
        sys.exit(f"{(x, z)} was not reached from {game.hero.pose}")
assert game.gems == [], game.gems
game.on_refresh(1 / 60)
game.on_key_press(key.R, 0)
assert len(game.gems) == 6 and math.dist(game.hero.pose.position, small_game.START.position) < 0.01
"""


def test_the_spring_arm_avoids_walls_and_the_small_game_can_be_won(desktop):
    command = [sys.executable, "-c", PLAY_WITHOUT_DRAWING, ROOT / "examples"]
    result = subprocess.run(command, env=desktop.environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
