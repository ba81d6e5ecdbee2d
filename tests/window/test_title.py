"""The title, with real keys and a real mouse."""

import pytest

from game.app.options import parse_options, says_what_to_do

SMALL = ("--size", "320x200", "--quality", "low")
AT_THE_TITLE = "game.input.is_at_the_title"
FEET = "game.session.pose.position"


@pytest.mark.parametrize(
    "typed", ["--headless", "--replay a.json", "--save-replay a.json", "--level crypt", "--continue", "--seconds 0"]
)
def test_an_option_that_says_what_to_do_skips_it(typed):
    assert says_what_to_do(parse_options(typed.split()))


def test_options_about_the_window_do_not():
    assert not says_what_to_do(parse_options([*SMALL, "--fullscreen"]))


def test_a_movement_key_starts_play_and_counts_and_the_wait_does_not(desktop):
    with desktop.start(*SMALL) as running:
        running.key("l")
        running.until("game.lectern.presenter is not None")
        running.key("Escape")
        waited = running.until(f"{AT_THE_TITLE} and game.session.time > 1 and game.session.time")
        with running.holding("Up"):
            running.until(f"{FEET}.z > 2")
        assert running.ask(f"{AT_THE_TITLE}, game.session.camera_name") == (False, "follow")
        assert running.ask("game.session.world.started_at") >= waited
        with running.holding("BackSpace"):
            running.until(f"{FEET}.z < 1")
            running.settle()
            assert running.ask("game.session.camera_name") == "follow"


def test_the_mouse_chooses_a_lecture(desktop):
    with desktop.start(*SMALL) as running:
        x, y, width, height = running.until("game.screen.title.rects and tuple(game.screen.title.rects[3])")
        running.click(x + width / 2, y + height / 2)
        running.key("Next")
        assert running.until("game.lectern.is_lecturing") and not running.ask(AT_THE_TITLE)
