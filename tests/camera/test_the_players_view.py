"""With modern controls, the view stays as the player left it."""

import pytest
from playing import hold, level, play, tap, view_pitch, view_yaw

from benchmarks.shapes import wall
from game.formats.events import Look

OPEN = level()
PASSAGE = level(wall((-1.5, -9), (-1.5, 9)), wall((1.5, -9), (1.5, 9)))
MODERN = {"scheme": "modern"}
LOOK_DOWN = [(0.1, Look(0, -30))]


@pytest.mark.parametrize("where", [OPEN, PASSAGE], ids=["open", "passage"])
def test_a_tap_does_not_swing_the_view(where):
    run = play(where, hold("turn_left", 0.5, 0.65), 5, controls=MODERN)
    assert run.yaw[-1] > 60
    assert abs(view_yaw(run)).max() < 10


def test_the_camera_follows_during_a_run_and_stops_with_the_character():
    yaw = view_yaw(play(OPEN, hold("turn_left", 0, 1.5), 4, controls=MODERN))
    assert yaw[90] > 45
    assert yaw[-1] == pytest.approx(yaw[120], abs=0.2)


def test_a_chosen_pitch_survives_many_small_steps():
    steps = [event for second in range(1, 9) for event in hold("forward", second, second + 0.5)]
    assert view_pitch(play(OPEN, LOOK_DOWN + steps, 9, fps=30, controls=MODERN))[-1] == pytest.approx(-42)


@pytest.mark.parametrize("ending", [tap("recentre", 2), hold("forward", 2, 6)], ids=["R", "a long run"])
def test_a_chosen_pitch_ends_with(ending):
    pitch = view_pitch(play(OPEN, LOOK_DOWN + ending, 9, fps=30, controls=MODERN))
    assert (pitch[59], pitch[-1]) == pytest.approx((-42, -12), abs=0.1)


@pytest.mark.parametrize("action", ["recentre", "about_face"])
def test_asking_for_it_puts_the_camera_behind_a_character_at_rest(action):
    run = play(OPEN, hold("turn_left", 0, 0.2) + tap(action, 1), 4.5, fps=30, controls=MODERN)
    assert (view_yaw(run)[-1] - run.yaw[-1] + 180) % 360 - 180 == pytest.approx(0, abs=0.5)


def test_classic_controls_still_take_the_view_back():
    assert view_pitch(play(OPEN, LOOK_DOWN + hold("forward", 1, 1.15), 5, fps=30))[-1] == pytest.approx(-12, abs=0.1)
