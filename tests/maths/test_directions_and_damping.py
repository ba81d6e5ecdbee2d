import math

import numpy as np
import pytest
from hypothesis import given
from rotation_cases import NOT_FINITE, RANDOM, assert_close, assert_same_rotation, directions, seeded, turn
from scipy.spatial.transform import Rotation

from game.maths.damping import half_life_fraction
from game.maths.directions import look_rotation, pitch_quat, roll_of, rotation_between, wrap_angle, yaw_of, yaw_quat
from game.quat import IDENTITY, Quat


def unit(v):
    return np.array(v) / np.linalg.norm(v)


@pytest.mark.parametrize(
    ("dt", "half_life", "expected"),
    [(0.2, 0.2, 0.5), (3, 1, 0.875), (0, 1, 0), (0, 0, 1), (1, 5e-324, 1), (1e-20, 1, 1e-20 * math.log(2))],
)
def test_half_life_fraction_from_tiny_steps_to_no_half_life(dt, half_life, expected):
    assert half_life_fraction(dt, half_life) == pytest.approx(expected, rel=1e-14, abs=0)


@pytest.mark.parametrize("arguments", [(-1, 1), (1, -1)])
def test_negative_times_are_refused(arguments):
    with pytest.raises(ValueError, match="negative"):
        half_life_fraction(*arguments)


def test_positive_yaw_turns_left_and_positive_pitch_looks_up():
    assert_close(yaw_quat(math.pi / 2).rotate((0, 0, 1)), (1, 0, 0))
    assert_close(pitch_quat(math.pi / 2).rotate((0, 0, -1)), (0, 1, 0))
    assert_close([yaw_of(v) for v in [(2, 9, 0), (-1, 0, -1), (0, 1, -0.0)]], [math.pi / 2, -0.75 * math.pi, 0])


def test_wrap_angle_crosses_the_seam():
    assert_close([wrap_angle(math.radians(d)) for d in (10, 190, -190, 3601)], np.radians([10, -170, 170, 1]))


@seeded
@given(directions, directions)
def test_rotation_between_is_the_smallest_turn(u, v):
    q = Rotation.from_quat(rotation_between(u, v))
    assert_close(q.apply(unit(u)), unit(v), 1e-11)
    assert_close(q.magnitude(), math.atan2(np.linalg.norm(np.cross(u, v)), np.dot(u, v)))


@pytest.mark.parametrize("gap", [0, 1e-15, 1e-12, 1e-10, 1e-8, 1e-4])
@pytest.mark.parametrize("sign", [1, -1])
def test_rotation_between_nearly_parallel_and_opposite_directions(gap, sign):
    for frame in [IDENTITY, *RANDOM[:10]]:
        u, v = Rotation.from_quat(frame).apply([(1, 0, 0), (sign, gap, 0)])
        assert_close(rotation_between(u, v).rotate(u), unit(v), 1e-11)


@seeded
@given(directions, directions)
def test_look_rotation_looks_forward_with_its_top_towards_up(forward, up):
    right, top, back = Rotation.from_quat(look_rotation(forward, up)).as_matrix().T
    assert_close(-back, unit(forward), 1e-11)
    assert_close(right @ unit(up), 0, 1e-11)
    assert top @ unit(up) > -1e-11


@pytest.mark.parametrize("y", [1, -1])
def test_looking_straight_up_or_down_is_a_plain_pitch(y):
    assert_same_rotation(look_rotation((0, y, 0)), turn((1, 0, 0), 90 * y))
    assert roll_of(yaw_quat(1) * look_rotation((0, y, 0))) == 0


@pytest.mark.parametrize("roll", [0, 1e-6, 0.4, -3])
@pytest.mark.parametrize("pitch", [0, -1, 1.57])
def test_roll_is_read_whatever_the_yaw_and_pitch(roll, pitch):
    assert_close(roll_of(Quat(*Rotation.from_euler("YXZ", [2, pitch, roll]).as_quat())), roll, 1e-11)


@pytest.mark.parametrize("bad", [(0, 0, 0), (1, math.nan, 0), (math.inf, 0, 0)])
@pytest.mark.parametrize("function", [rotation_between, look_rotation])
def test_vector_with_no_direction_is_refused(function, bad):
    for arguments in [(bad, (0, 1, 0)), ((0, 0, 1), bad)]:
        with pytest.raises(ValueError, match="direction"):
            function(*arguments)


@pytest.mark.parametrize("bad", NOT_FINITE)
def test_non_finite_angles_and_times_are_refused(bad):
    for use in (
        yaw_quat,
        pitch_quat,
        wrap_angle,
        lambda x: yaw_of((0, x, 1)),
        lambda x: half_life_fraction(x, 0),
        lambda x: half_life_fraction(1, x),
    ):
        with pytest.raises(ValueError, match="NaN"):
            use(bad)
