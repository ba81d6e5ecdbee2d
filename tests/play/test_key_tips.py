"""Keys are taught one at a time, and the text over the game keeps to the window's edges."""

import pytest
from playing import hold, level, play, tap

from benchmarks.shapes import box
from game.overlay.footer import draw_footer
from game.overlay.hud import Hud, draw_hud
from game.overlay.key_help import KeyHint, key_help
from game.overlay.key_tips import KeyTips
from game.ui.pen import Pen, units_of
from game.ui.rect import Rect, Size

STEERED = tap("forward", 0) + tap("turn_left", 0.1) + tap("turn_right", 0.2)


def key_taught(where, events, seconds=0.5, **options):
    tips = KeyTips(play(where, events, seconds, fps=4, **options).session)
    tips.observe()
    tip = tips.choose()
    return tip and tip.key


def test_running_comes_first_then_steering_and_then_nothing_on_open_ground():
    assert [key_taught(level(), events) for events in ([], tap("forward", 0), STEERED)] == ["W", "A D", None]
    assert key_taught(level(), [], keys={"forward": "I"}) == "I"


@pytest.mark.parametrize(("height", "key"), [(1.0, "Space"), (6.0, None)])
def test_jumping_is_taught_at_a_block_but_not_at_a_wall(height, key):
    assert key_taught(level(box((-3, 0, 2), (3, height, 4))), STEERED) == key


def test_a_wall_under_a_low_roof_is_not_taken_for_a_block():
    assert key_taught(level(box((-3, 0, 2), (3, 2.2, 4)), box((-3, 2.2, -3), (3, 2.4, 4))), STEERED) is None


def test_walking_is_taught_at_an_edge_once_jumping_is_known():
    tower = level(box((-3, 0, -3), (3, 5, 0.9)))
    assert key_taught(tower, STEERED, start=(0, 5, 0)) == "Space"
    assert key_taught(tower, STEERED + tap("jump", 0.5), seconds=2.5, start=(0, 5, 0)) == "Shift"


def test_an_optional_tip_goes_away_by_itself():
    session = play(level(), STEERED + hold("back", 0.3), 0.5, fps=4).session
    tips, shown = KeyTips(session), []
    tips.observe()
    for _ in range(20):
        session.step_world_to(session.time + 0.5)
        shown.append(tips.choose())
    assert (shown[0].key, shown[-1]) == ("Q", None)


class BoxPen(Pen):
    """Records the boxes behind the text. A letter is half as wide as it is high."""

    def __init__(self, pixels):
        self.width, self.height = units_of(pixels)
        self.scale, self.boxes = 1.0, []

    def measure(self, text, size, font="plain", wrap=0.0):
        width = len(text) * size / 2
        return Size(min(width, wrap), size * -(-width // wrap)) if wrap else Size(width, size)

    def box(self, corner, size, colour=None, rounding=0):
        self.boxes.append(Rect(*corner, *size))

    def text(self, *arguments, **options):
        pass

    def keycap(self, corner, name, size):
        return self.keycap_width(name, size)


@pytest.mark.parametrize("pixels", [(1280, 720), (1024, 768)])
def test_no_text_covers_the_middle_of_the_window_or_other_text(pixels):
    pen, keys = BoxPen(pixels), key_help(play(level(), [], 0).session)
    draw_hud(pen, Hud(hint="h" * 80, status="s" * 70, clue="c" * 70), 1.0)
    draw_footer(pen, "n" * 90, KeyHint("E", "p" * 50), keys, 1.0)
    middle = Rect(0.24 * pen.width, 0.12 * pen.height, 0.76 * pen.width, 0.7 * pen.height)
    assert [key for key, _ in keys] == ["X", "L", "Tab", "Esc"]
    for index, rect in enumerate(pen.boxes):
        assert not any(rect.overlaps(other) for other in [middle, *pen.boxes[:index]])
