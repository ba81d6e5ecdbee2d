"""The slerp itself, on open ground."""

import math
import random

import numpy as np
import pytest
from playing import distances, hold, level, on_screen, play, tap, view_pitch, view_yaw, worst_roll
from scipy.integrate import solve_ivp

from game.formats.events import Look, Turn, Zoom
from game.maths.damping import ease, goal_delay

OPEN = level()


@pytest.mark.parametrize("half_life", [0.1, 0.25, 0.8])
@pytest.mark.parametrize("fps", [30, 60, 144, 240])
def test_the_angle_left_halves_every_half_life(fps, half_life):
    run = play(OPEN, [(0.21, Turn(130))], 2, fps, camera={"half_life": half_life})
    after = run.time > 0.21
    assert run.yaw[after] == pytest.approx(130)
    assert 130 - view_yaw(run)[after] == pytest.approx(130 * 0.5 ** ((run.time[after] - 0.21) / half_life), abs=1e-6)
    assert view_pitch(run) == pytest.approx(-12)


def test_a_half_life_of_zero_is_rigid():
    run = play(OPEN, hold("turn_left"), 1, camera={"half_life": 0})
    assert view_yaw(run) == pytest.approx(run.yaw, abs=1e-6)


def test_at_rest_it_is_above_and_behind_and_looks_just_over_the_head():
    run = play(OPEN, [], 0.1, start=(3, 0, 4), yaw=90, camera={"distance": 5, "tilt_degrees": 30, "height": 2})
    assert run.eye[-1] == pytest.approx([3 - 5 * math.cos(math.pi / 6), 2 + 2.5, 4])
    assert on_screen(run, height=2) == pytest.approx(0, abs=1e-9)


def test_roll_is_a_setting_and_banks_to_the_left():
    right = play(OPEN, [], 0.1, camera={"roll_degrees": 20, "tilt_degrees": 0}).turned.apply((1, 0, 0))
    assert right[-1, 1] == pytest.approx(math.sin(math.radians(20)))


@pytest.mark.parametrize("fps", [30, 240])
def test_the_spring_is_critically_damped_and_is_half_way_after_a_half_life(fps):
    run = play(OPEN, [(0, Turn(130))], 1.5, fps, camera={"spring": True, "half_life": 0.3})
    x = 1.67835 * run.time / 0.3
    assert 130 - view_yaw(run) == pytest.approx(130 * (1 + x) * np.exp(-x), abs=0.1)


def test_the_mouse_has_no_lag_and_the_camera_comes_back_after_a_pause():
    yaw = view_yaw(play(OPEN, [(0.5, Look(70, 0)), *hold("forward")], 2.5))
    assert yaw[[29, 30, 120]] == pytest.approx([0, -70, -70])
    assert yaw[150] == pytest.approx(-70 / 4)


def test_recentre_does_not_wait():
    assert view_yaw(play(OPEN, [(0, Look(70, 0)), *tap("recentre", 0.25)], 0.5))[-1] == pytest.approx(-35)


def test_roll_stays_at_nothing_whatever_the_mouse_does():
    rng = random.Random(5)
    events = [(t / 30, Look(rng.uniform(-200, 200), rng.uniform(-120, 120))) for t in range(120)]
    assert worst_roll(play(OPEN, events + [(t, Turn(rng.uniform(-180, 180))) for t in range(7)], 7)) < 1e-9


def test_the_wheel_zooms_within_limits():
    run = play(OPEN, [(0, Zoom(2)), (1.5, Zoom(1e6)), (3, Zoom(-1e6))], 5)
    from_pivot = np.linalg.norm(run.eye - (0, 1.85, 0), axis=1)
    assert from_pivot[[89, 179, 300]] == pytest.approx([4 * 0.88**2, 1.2, 12], abs=0.02)
    assert np.abs(np.diff(distances(run))).max() < 0.3


@pytest.mark.parametrize("spring", [False, True])
@pytest.mark.parametrize("scheme", ["classic", "modern"])
def test_running_turning_and_jumping_give_the_same_camera_at_30_and_240_fps(scheme, spring):
    events = hold("forward", 0.11, 6) + hold("turn_left", 0.73, 2.2) + hold("turn_right", 3.01, 3.9)
    events += (
        tap("jump", 1.52) + tap("jump", 4.4) + tap("about_face", 6.07) + [(2.61, Turn(-115)), (6.5, Look(40, -20))]
    )
    settings = {"controls": {"scheme": scheme}, "camera": {"spring": spring}}
    slow, fast = (play(OPEN, events, 9, fps, **settings) for fps in (30, 240))
    assert np.degrees((slow.turned * fast.turned[::8].inv()).magnitude()).max() < 0.5
    assert np.linalg.norm(slow.eye - fast.eye[::8], axis=1).max() < 0.04


@pytest.mark.parametrize("dt", [1e-6, 0.004, 0.05, 1.0])
def test_easing_toward_a_moving_goal_is_exact(dt):
    solved = solve_ivp(lambda t, x: (3 + 7 * t - x) * math.log(2) / 0.2, (0, dt), [1.0], rtol=1e-11, atol=1e-12)
    assert ease(1.0, 3 + 7 * (dt - goal_delay(dt, 0.2)), dt, 0.2) == pytest.approx(solved.y[0, -1], abs=1e-8)
