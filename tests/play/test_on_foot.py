import math

import numpy as np
import pytest
from playing import hold, level, play, sequence, tap, view_yaw, wrapped

from benchmarks.random_play import random_play
from benchmarks.shapes import box, column, extrude, ramp, stairs, wall
from game.formats.events import Look, Stick, Teleport, Turn
from game.vec3 import Vec3

OPEN = level()
FORWARD = hold("forward")


@pytest.mark.parametrize(
    ("events", "speed", "state"),
    [
        (FORWARD, 4.5, "run"),
        (FORWARD + hold("walk"), 1.6, "walk"),
        (hold("back"), -1.6, "back"),
        ([(0, Stick(0, 0.6))], 2.7, "run"),
    ],
)
def test_speeds(events, speed, state):
    run = play(OPEN, events, 2)
    assert run.feet[-1] - run.feet[60] == pytest.approx([0, 0, speed])
    assert run.states[-1] == state


def test_left_is_positive_yaw_and_leads_to_positive_x():
    run = play(OPEN, hold("turn_left", 0, 0.5) + hold("forward", 0.5), 1.5)
    assert run.yaw[-1] == pytest.approx(80)
    assert run.feet[-1, 0] > 4


@pytest.mark.parametrize("yaw", [0, 35, 70])
@pytest.mark.parametrize(("height", "climbs"), [(0.05, True), (0.25, True), (0.4, True), (0.42, False), (0.6, False)])
def test_steps(height, climbs, yaw):
    run = play(level(box((-50, 0, 2), (50, height, 50))), FORWARD, 3, yaw=yaw)
    assert run.feet[-1, 1] == pytest.approx(height if climbs else 0)
    assert run.feet[-1, 2] > 4 if climbs else run.feet[-1, 2] == pytest.approx(1.7, abs=1e-3)


@pytest.mark.parametrize(("degrees", "climbs"), [(10, True), (30, True), (45, True), (47, False), (60, False)])
def test_slopes(degrees, climbs):
    run = play(level(ramp(2, degrees, 2)), FORWARD, 4)
    assert run.feet[-1, 1] == pytest.approx(2 if climbs else 0)
    if climbs:
        surface = np.clip((run.feet[:, 2] - 2) * math.tan(math.radians(degrees)), 0, 2)
        assert run.feet[:, 1] == pytest.approx(surface, abs=1e-5)


@pytest.mark.parametrize("slope", [ramp(2, 44, 3), stairs(2, 0.2, 0.3, 15), stairs(2, 0.375, 0.4, 8)])
def test_running_down_keeps_the_feet_on_the_ground(slope):
    run = play(level(slope), FORWARD, 2.5, start=(0, 3, 9), yaw=180)
    assert set(run.states[1:]) == {"run"}
    assert run.feet[-1, 1] == 0


def test_hopping_does_not_climb_a_steep_slope():
    hops = [event for hop in range(40) for event in tap("jump", hop * 0.2)]
    assert play(level(ramp(2, 50, 8)), FORWARD + hops, 8).feet[:, 1].max() < 2


def test_it_slides_along_a_wall_at_the_speed_along_it():
    run = play(level(wall((-50, 2), (50, 2))), FORWARD, 3, yaw=30)
    assert run.feet[-1] - run.feet[-61] == pytest.approx([4.5 * math.sin(math.radians(30)), 0, 0], abs=1e-3)


def test_the_fastest_fall_does_not_pass_through_one_triangle():
    sheet = np.array([[(-9.0, 0, -9), (0, 0, 9), (9, 0, -9)]])
    run = play(level(sheet, with_floor=False), [], 9, fps=5, start=(0, 250, 0))
    assert run.feet[:, 1].min() == 0 == run.feet[-1, 1]


def test_a_roof_stops_a_jump_and_a_low_one_stops_a_run():
    where = level(box((-5, 2, -5), (5, 2.1, 5)), box((-5, 1.5, 5), (5, 2.1, 9)))
    run = play(where, tap("jump", 0.1) + hold("forward", 1), 4)
    assert run.feet[:, 1].max() == pytest.approx(0.25, abs=0.05)
    assert 4.6 < run.feet[-1, 2] < 4.8


def test_a_step_under_a_roof_is_not_taken_without_headroom():
    run = play(level(box((-5, 0, 2), (5, 0.35, 9)), box((-5, 1.9, -5), (5, 2, 9))), FORWARD, 2)
    assert run.feet[:, 1].max() <= 0.151


def test_it_can_stand_in_a_crevice_and_jump_out():
    sides = [extrude([(0, 0, -9), (side, 1.2, -9), (side, 0, -9)], (0, 0, 18)) for side in (-0.4, 0.4)]
    run = play(level(*sides), tap("jump", 2), 2.4, start=(0.05, 3, 0))
    assert run.states[110] == "idle"
    assert run.feet[-1, 1] > run.feet[110, 1] + 0.8


def test_falling_off_the_world_brings_it_back():
    run = play(level(box((-2, -1, -2), (2, 0, 2)), with_floor=False), hold("forward", 0, 1), 4)
    assert run.feet[:, 1].min() < -5
    assert run.feet[-1].tolist() == [0, 0, 0]


def test_a_teleport_into_a_wall_ends_beside_it():
    run = play(level(wall((-5, 3), (5, 3))), [(0.1, Teleport(Vec3(0, 0, 3)))], 1)
    assert 0.32 < abs(run.feet[-1, 2] - 3) < 0.6


@pytest.mark.parametrize("yaw", [0, 50])
def test_walking_never_steps_off_an_edge_but_crosses_a_crack(yaw):
    where = level(box((-20, 0, -2), (20, 3, 1)), box((-20, 0, 1.08), (20, 3, 3)))
    run = play(where, FORWARD + hold("walk") + tap("about_face", 5), 5.1, start=(0, 3, 0), yaw=yaw)
    assert run.feet[:, 1] == pytest.approx(3)
    assert run.feet[-1, 2] == pytest.approx(3, abs=0.03)


def test_the_about_face_turns_at_once_and_rolls():
    run = play(OPEN, tap("about_face", 0.5), 2)
    assert run.yaw[29:31].tolist() == [0, 180]
    assert sequence(run.states) == ["idle", "roll", "idle"]


def test_modern_controls_move_as_the_camera_sees():
    run = play(OPEN, [*tap("switch_controls", 0), (0, Look(90, 0)), *hold("forward", 0.1)], 1)
    assert run.yaw[-1] == pytest.approx(-90)
    toward = play(OPEN, hold("back"), 2, controls={"scheme": "modern"})
    assert toward.feet[-1, 2] < -7
    assert wrapped(view_yaw(toward)) == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("scheme", ["classic", "modern"])
def test_one_replay_gives_one_world_at_any_frame_rate(scheme):
    where = level(stairs(3, 0.2, 0.3, 8), column(3, 1, 1), wall((-6, -9), (-4, 9)))
    events = [*random_play(4, 12), (3.3333, Turn(77))]
    slow, fast = (play(where, events, 12, fps, controls={"scheme": scheme}) for fps in (30, 144))
    assert slow.feet[::5].tolist() == fast.feet[::24].tolist()
    assert np.ptp(slow.feet, axis=0).max() > 3


def test_it_slides_along_the_line_where_a_floor_rises_to_meet_a_roof():
    where = level(ramp(2, 30, 3, width=60), box((-30, 2.2, -9), (30, 2.4, 20)))
    run = play(where, FORWARD, 3, yaw=45)
    assert run.feet[:, 1].max() == pytest.approx(2.2 - 1.75, abs=0.02)
    assert run.feet[-1, 0] - run.feet[-61, 0] > 2
