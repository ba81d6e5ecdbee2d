"""Mistakes in the article and in popular tutorials. Each test pins the right value where the mistake would show."""

import math

import numpy as np
import pytest
from rotation_cases import assert_close, assert_same_rotation, degrees_between, turn
from scipy.spatial.transform import Rotation

from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, roll_of, yaw_quat
from game.maths.integrate import derivative, euler_step, rk4_step
from game.maths.interpolation import nlerp
from game.maths.products import sandwich
from game.maths.transform import Transform
from game.quat import IDENTITY, Quat, matrix_to_quat, quat_to_matrix, slerp

Y, Z = (0, 1, 0), (0, 0, 1)


def test_equation_6_is_transposed_and_has_two_wrong_cells():
    x, y, z, w = q = turn((1, 2, 3), 70)
    printed = [
        [1 - 2 * y * y - 2 * z * z, 2 * y * z + 2 * w * x, 2 * x * z - 2 * w * y],
        [2 * x * y - 2 * w * z, 1 - 2 * x * x - 2 * z * z, 2 * y * z - 2 * w * x],
        [2 * x * z + 2 * w * y, 2 * y * z - 2 * w * x, 1 - 2 * x * x - 2 * y * y],
    ]
    ours = quat_to_matrix(q).reshape(4, 4).T[:3, :3]
    assert_close(ours, Rotation.from_quat(q).as_matrix(), 1e-7)
    assert np.argwhere(abs(ours.T - printed) > 1e-6).tolist() == [[0, 1], [1, 2]]


@pytest.mark.parametrize("degrees", [1e-7, 0.1, 2])
def test_slerp_of_close_ends_is_unit_and_keeps_the_sign_flip(degrees):
    assert_same_rotation(slerp(IDENTITY, -turn(Y, degrees), 0.5), turn(Y, degrees / 2), 1e-15)


def test_equation_11_is_an_equality():
    q, omega, dt = turn((1, 2, 3), 70), np.array([0.5, -2, 1]), 1e-5
    before, after = ((Rotation.from_rotvec(omega * t) * Rotation.from_quat(q)).as_quat() for t in (-dt, dt))
    assert_close(derivative(q, omega), (after - before) / (2 * dt), 1e-9)


def test_first_four_floats_are_a_column_and_not_a_row():
    assert_close(quat_to_matrix(turn(Z, 90))[:4], (0, 1, 0, 0), 1e-7)


def test_inverse_on_the_left_turns_the_opposite_way():
    q = turn(Z, 90)
    assert_close([q.rotate((1, 0, 0)), sandwich(q, (1, 0, 0))], [(0, 1, 0)] * 2)
    assert_close(q.inverse() * Quat(1, 0, 0, 0) * q, (0, -1, 0, 0))


def test_rotating_a_step_keeps_its_length():
    assert_close(turn(Y, 90).rotate((0, 0, 4.5 / 60)), (0.075, 0, 0))


def test_half_turn_about_a_diagonal_keeps_its_relative_signs():
    assert_same_rotation(matrix_to_quat([[0, -1, 0], [-1, 0, 0], [0, 0, -1]]), (0.5**0.5, -(0.5**0.5), 0, 0))


def test_axis_and_angle_keep_their_digits_at_and_beside_both_identities():
    for sign in (1, -1):
        assert (IDENTITY * sign).to_axis_angle() == ((1, 0, 0), 0)
        axis, angle = (Quat(0, 5e-11, 0, 1) * sign).to_axis_angle()
        assert_close([*axis, angle / 1e-10], [0, 1, 0, 1])


@pytest.mark.parametrize(("degrees", "nlerp_error"), [(90, 0.9), (2 * math.degrees(math.acos(0.2)), 5.2), (180, 8.1)])
def test_nlerp_is_no_stand_in_for_slerp_on_large_turns(degrees, nlerp_error):
    def worst(interpolate):
        return max(
            degrees_between(interpolate(IDENTITY, turn(Y, degrees), t), turn(Y, degrees * t))
            for t in np.linspace(0, 1, 101)
        )

    assert worst(slerp) < 1e-10
    assert worst(nlerp) == pytest.approx(nlerp_error, abs=0.06)


def test_inverse_translation_unrotates_before_it_unscales():
    inverse = Transform((2, 4, 0), turn(Z, 90), (2, 1, 1)).inverse_matrix()
    assert_close(inverse[:3, 3], (-2, 2, 0))  # the other order gives (-4, 1, 0)
    with pytest.raises(ValueError, match="shear"):
        Transform.from_matrix(Transform((2, 4, 0), turn(Z, 45), (2, 1, 1)).inverse_matrix())


@pytest.mark.parametrize(("fps", "left_by_fixed_t"), [(30, 41), (144, 2)])
def test_fixed_t_depends_on_the_frame_rate_and_a_half_life_does_not(fps, left_by_fixed_t):
    def left_after_a_quarter_second(t):
        q, goal = IDENTITY, turn(Y, 90)
        frames, part_frame = divmod(fps / 4, 1)
        for _ in range(int(frames)):
            q = slerp(q, goal, t)
        return degrees_between(slerp(q, goal, 1 - (1 - t) ** part_frame), goal)

    assert left_after_a_quarter_second(0.1) == pytest.approx(left_by_fixed_t, abs=0.5)
    assert_close(left_after_a_quarter_second(half_life_fraction(1 / fps, 0.125)), 22.5, 1e-9)


def test_slerp_between_level_views_rolls_unless_yaw_and_pitch_are_kept_apart():
    yaws = [yaw_quat(math.radians(degrees)) for degrees in (0, 170)]
    pitches = [pitch_quat(math.radians(degrees)) for degrees in (-10, -50)]
    steps = np.linspace(0, 1, 101)
    together = max(abs(roll_of(slerp(yaws[0] * pitches[0], yaws[1] * pitches[1], t))) for t in steps)
    apart = max(abs(roll_of(slerp(*yaws, t) * slerp(*pitches, t))) for t in steps)
    assert math.degrees(together) == pytest.approx(21, abs=0.5)
    assert apart < 1e-12


def test_euler_steps_swell_and_lag_where_rk4_does_not():
    by_euler = by_rk4 = IDENTITY
    for _ in range(600):
        by_euler, by_rk4 = euler_step(by_euler, (0, 5, 0), 1 / 60), rk4_step(by_rk4, (0, 5, 0), 1 / 60)
    truth = turn(Y, math.degrees(50))
    assert by_euler.norm() == pytest.approx(1.68, abs=0.005)
    assert degrees_between(by_euler, truth) == pytest.approx(1.7, abs=0.05)
    assert degrees_between(by_rk4, truth) == pytest.approx(0.00007, abs=0.000005)


def test_loop_of_one_whole_turn_closes_for_rotations_but_not_for_quaternions():
    """Rotations are not simply connected: it takes two whole turns to bring the quaternion home."""
    q, after_each_turn = IDENTITY, []
    for _ in range(2):
        for degrees in (120, 240, 0):
            q = slerp(q, turn(Y, degrees), 1)
        after_each_turn.append(q)
    assert_close(after_each_turn, [(0, 0, 0, -1), (0, 0, 0, 1)])
