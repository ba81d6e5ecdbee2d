import numpy as np
import pytest
from playing import hold, level, play, sequence, tap

from benchmarks.shapes import box, column, ramp, stairs

OPEN = level()
FORWARD = hold("forward")


def block(height, half_width=3):
    return box((-half_width, 0, 2), (half_width, height, 40))


def grab(*more):
    return hold("forward", 0, 0.95) + tap("jump", 0.6) + [event for events in more for event in events]


@pytest.mark.parametrize(
    ("keys", "state", "way"),
    [
        ([], "jump", (0, 0)),
        (hold("forward", 0, 0.7), "jump", (0, 1)),
        (hold("back", 0, 0.1), "back_jump", (0, -1)),
        (hold("turn_left", 0, 0.1), "side_jump", (1, 0)),
        (hold("turn_right", 0, 0.1), "side_jump", (-1, 0)),
    ],
)
def test_the_four_jumps(keys, state, way):
    run = play(OPEN, keys + tap("jump", 0), 1.5)
    assert run.states[10] == state
    assert run.feet[:, 1].max() == pytest.approx(0.95, abs=0.005)
    assert np.sign(run.feet[-1, [0, 2]].round(3)).tolist() == list(way)
    assert (run.yaw[-1], run.states[-1]) == (0, "idle")


@pytest.mark.parametrize(("early", "counts"), [(0.1, True), (0.3, False)])
def test_a_jump_pressed_just_before_landing_counts(early, counts):
    run = play(OPEN, tap("jump", 0) + tap("jump", 0.65 - early), 1)
    assert (run.feet[-1, 1] > 0.8) == counts


@pytest.mark.parametrize(("late", "counts"), [(0.08, True), (0.25, False)])
def test_a_jump_pressed_just_after_the_edge_counts(late, counts):
    cliff = level(box((-3, 0, -3), (3, 5, 2)))
    off_at = play(cliff, FORWARD, 1, start=(0, 5, 0)).states.index("fall") / 60
    run = play(cliff, FORWARD + tap("jump", off_at + late), 1.2, start=(0, 5, 0))
    assert (run.feet[:, 1].max() > 5.5) == counts


@pytest.mark.parametrize("height", [0.5, 0.9, 1.25])
def test_a_low_block_is_vaulted(height):
    run = play(level(block(height)), FORWARD + tap("jump", 0.6), 2)
    assert sequence(run.states)[1:] == ["run", "vault", "run"]
    assert run.feet[-1, 1] == pytest.approx(height)


@pytest.mark.parametrize("yaw", [0, 35])
@pytest.mark.parametrize("jump_at", [0.1, 0.7])
@pytest.mark.parametrize("height", [1.4, 1.7, 2.0, 2.3, 2.6])
def test_forward_and_a_jump_are_enough_to_climb_a_ledge(height, jump_at, yaw):
    run = play(level(block(height, 20)), FORWARD + tap("jump", jump_at), 3, yaw=yaw)
    assert run.feet[-1, 1] == pytest.approx(height)
    assert ("hang" in run.states) == (height >= 2)
    assert np.linalg.norm(np.diff(run.feet, axis=0), axis=1).max() < 0.15


@pytest.mark.parametrize(
    "obstacle",
    [block(2.8), np.concatenate([block(2), box((-3, 2, 2), (3, 5, 40))]), column(0, 2, 0.6)],
    ids=["too high", "a seam", "a column"],
)
def test_what_is_no_ledge_is_not_grabbed(obstacle):
    run = play(level(obstacle), FORWARD + tap("jump", 0.6), 2)
    assert not {"hang", "pull_up", "vault"} & set(run.states)


def test_stairs_are_not_vaulted():
    run = play(level(stairs(2, 0.25, 0.3, 20)), FORWARD + tap("jump", 0.3) + tap("jump", 1), 2)
    assert set(run.states) <= {"idle", "run", "jump"}


def test_it_hangs_until_told_otherwise():
    run = play(level(block(2.5)), grab(), 4)
    assert run.states[-1] == "hang"
    assert run.feet[-1] == pytest.approx([0, 0.5, 1.69])


@pytest.mark.parametrize(("key", "height"), [("forward", 2.5), ("jump", 2.5), ("back", 0)])
def test_leaving_a_hang(key, height):
    run = play(level(block(2.5)), grab(tap(key, 2)), 4)
    assert (run.feet[-1, 1], run.states[-1]) == (pytest.approx(height), "idle")


@pytest.mark.parametrize(("key", "side"), [("turn_left", 1), ("turn_right", -1)])
def test_a_shimmy_stops_where_the_ledge_ends(key, side):
    run = play(level(block(2.5)), grab(hold(key, 1.5)), 6)
    assert run.feet[210, 0] - run.feet[150, 0] == pytest.approx(side)
    assert 2.6 < run.feet[-1, 0] * side < 3
    assert (run.states[-1], run.yaw[-1]) == ("hang", pytest.approx(0, abs=1e-6))


def test_a_shimmy_leads_to_where_there_is_room_to_pull_up():
    where = level(block(2.5, 6), box((-6, 3.3, 2), (1, 6, 40)))
    run = play(where, grab(hold("forward", 1.5, 2), hold("turn_left", 2, 4), hold("forward", 4)), 6)
    assert sequence(run.states)[-5:] == ["jump", "hang", "shimmy", "pull_up", "run"]
    assert run.feet[-1, 1] == pytest.approx(2.5)


def test_a_long_jump_catches_the_far_edge():
    where = level(box((-3, 0, -3), (3, 5, 2)), box((-3, 0, 5.9), (3, 5.3, 40)))
    run = play(where, FORWARD + tap("jump", 0.5), 3.5, start=(0, 5, 0))
    assert run.feet[-1, 1] == pytest.approx(5.3)


@pytest.mark.parametrize("degrees", [47, 55, 68])
def test_a_steep_slope_is_slid_down_facing_downhill(degrees):
    crest = 2 + 6 / np.tan(np.radians(degrees))
    run = play(level(ramp(2, degrees, 6, width=30)), [], 4, start=(0, 5.7, crest - 0.6), yaw=150)
    assert sequence(run.states).count("slide") == 1
    assert (run.feet[-1, 1], run.yaw[-1]) == (0, pytest.approx(180))
