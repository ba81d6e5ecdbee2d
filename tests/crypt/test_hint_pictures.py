"""Every hint has a picture, and the die's map agrees with the room."""

from functools import cache

import pytest

from game.formats.assets import asset_path
from game.overlay.hint_pictures import hint_picture
from game.overlay.sketches import SIZE, Line
from game.vec3 import X_AXIS, Z_AXIS
from game.world.level import load_level
from game.world.puzzles.puzzle import HINT_SECONDS
from game.world.puzzles.puzzles import Puzzles


@cache
def puzzles():
    return Puzzles(load_level(asset_path("crypt.glb")))


def test_every_hint_has_a_picture_that_fits_its_frame():
    for puzzle in puzzles().all:
        for number in range(1, len(puzzle.HINTS) + 1):
            puzzle.seconds_tried = number * HINT_SECONDS
            lines = [shape for shape in hint_picture(puzzle, Z_AXIS) if isinstance(shape, Line)]
            assert lines, puzzle.label
            assert all(0 <= x <= SIZE.width and 0 <= y <= SIZE.height for line in lines for x, y in line.points)


@pytest.mark.parametrize(
    ("forward", "steps"), [(Z_AXIS, ["right", "up"]), (-Z_AXIS, ["left", "down"]), (-X_AXIS, ["up", "left"])]
)
def test_the_first_dies_map_shows_right_and_then_ahead_as_the_camera_sees_it(forward, steps):
    die = puzzles().by_label["die_1"]
    die.seconds_tried = 3 * HINT_SECONDS
    arrows = [shape.points for shape in hint_picture(die, forward) if isinstance(shape, Line) and shape.has_arrow]
    names = {(1, 0): "right", (-1, 0): "left", (0, -1): "up", (0, 1): "down"}
    assert [names[round((x1 - x0) / 20), round((y1 - y0) / 20)] for (x0, y0), (x1, y1) in arrows] == steps
