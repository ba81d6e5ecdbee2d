import math

import numpy as np
import pytest
from hypothesis import given
from rotation_cases import (
    AWKWARD,
    BAD_QUATS,
    NOT_FINITE,
    RANDOM,
    ZERO_QUAT,
    assert_close,
    assert_same_rotation,
    directions,
    fractions,
    quats,
    rotations,
    seeded,
    turn,
    vectors,
)
from scipy.spatial.transform import Rotation, Slerp

from game.quat import IDENTITY, Quat, euler_to_quat, matrix_to_quat, quat_to_matrix, slerp

EXTREME_LENGTHS = [5e-324, 1e-200, 1e-20, 1e200, 1.7e308]


def test_hamiltons_rules():
    i, j, k = Quat(1, 0, 0, 0), Quat(0, 1, 0, 0), Quat(0, 0, 1, 0)
    assert i * i == j * j == k * k == i * j * k == (0, 0, 0, -1)
    assert (i * j, j * i) == (k, -k)


def test_operators_are_arithmetic_and_not_tuple_operations():
    a, b = Quat(1, 2, 3, 4), Quat(5, 6, 7, 8)
    assert a * b == (24, 48, 48, -6)
    assert (a + b, a - b) == ((6, 8, 10, 12), (-4, -4, -4, -4))
    assert a + ZERO_QUAT == a * IDENTITY == IDENTITY * a == a
    assert (a.dot(b), a.conjugate(), Quat(1, 2, 2, 4).norm()) == (70, (-1, -2, -3, 4), 5)


@pytest.mark.parametrize("two", [2, 2.0, np.float64(2), np.float32(2), np.int64(2)])
def test_any_kind_of_number_scales_from_either_side(two):
    for product in (two * Quat(1, 2, 3, 4), Quat(1, 2, 3, 4) * two):
        assert isinstance(product, Quat)
        assert product == (2, 4, 6, 8)


@seeded
@given(rotations, rotations)
def test_product_and_angle_between_match_scipy(a, b):
    ra, rb = Rotation.from_quat(a), Rotation.from_quat(b)
    assert_same_rotation(a * b, ra * rb)
    assert_close(a.angle_to(b * -3), (ra.inv() * rb).magnitude())


@seeded
@given(quats)
def test_inverse_of_a_non_unit_quaternion_works_on_both_sides(q):
    assert_close([q * q.inverse(), q.inverse() * q], [IDENTITY, IDENTITY])


@seeded
@given(quats, vectors)
def test_non_unit_quaternion_rotates_without_scaling(q, v):
    assert_close(q.rotate(v), Rotation.from_quat(q).apply(v))


@seeded
@given(directions, fractions)
def test_axis_and_angle_match_scipy_beyond_a_whole_turn(axis, fraction):
    degrees = 1440 * fraction - 720
    assert_same_rotation(Quat.from_axis_angle(axis, math.radians(degrees)), turn(axis, degrees))


def test_axis_and_angle_come_back_at_half_turns_and_tiny_angles():
    for q in AWKWARD + RANDOM:
        axis, angle = q.to_axis_angle()
        assert_close([axis.length(), angle], [1, Rotation.from_quat(q).magnitude()])
        assert_same_rotation(q, Rotation.from_rotvec(axis * angle))


@pytest.mark.parametrize("size", EXTREME_LENGTHS)
def test_extreme_lengths_neither_underflow_nor_overflow(size):
    third_turn = Quat(size, size, size, size)
    assert_same_rotation(Quat.from_axis_angle((size, size, size), math.tau / 3), (0.5, 0.5, 0.5, 0.5))
    assert_close(third_turn.rotate((1, 0, 0)), (0, 1, 0))
    assert_close(third_turn.to_axis_angle()[1], math.tau / 3)
    assert_same_rotation(slerp(IDENTITY, third_turn, 0.5), turn((1, 1, 1), 60))


def test_float32_arguments_are_worked_on_in_double_precision():
    q, v = np.float32([0.1, 0.2, 0.3, 0.9]), np.float32([1.1, 2.2, 3.3])
    assert_close(Quat(*q).rotate(v), Rotation.from_quat(q.astype(float)).apply(v.astype(float)))
    assert_same_rotation(Quat.from_axis_angle(v, np.float32(0.5)), turn(v.astype(float), math.degrees(0.5)))


@seeded
@given(vectors)
def test_euler_to_quat_is_x_then_y_then_z(angles):
    assert_same_rotation(euler_to_quat(*angles), Rotation.from_euler("xyz", angles))


def test_matrices_match_scipy_both_ways_in_every_layout():
    for q in AWKWARD + RANDOM:
        expected = np.identity(4)
        expected[:3, :3] = Rotation.from_quat(q).as_matrix()
        flat = quat_to_matrix(q * 3)
        assert (flat.dtype, flat.shape) == (np.float32, (16,))
        assert_close(flat, expected.ravel(order="F"), 1e-7)
        assert_same_rotation(matrix_to_quat(flat), q, 2e-7)
        expected[:3, 3] = (4, 5, 6)
        for layout in (expected, expected[:3, :3].tolist(), expected.ravel(order="F")):
            assert_same_rotation(matrix_to_quat(layout), q)
            assert matrix_to_quat(layout).w >= 0


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.diag([1, 1.001, 1]), "scale"),
        (np.zeros((3, 3)), "scale"),
        (np.diag([1e300, 1e300, 1e300]), "scale"),
        ([[1, 0.6, 0], [0, 0.8, 0], [0, 0, 1]], "shear"),
        (np.diag([1, 1, -1]), "mirror"),
        (np.diag([1, 1, 1, 2]), "bottom row"),
        (np.diag([1, math.nan, 1]), "NaN"),
        ([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, math.inf, 0, 0, 1], "infinity"),
        (np.identity(3).ravel(), "shape"),
    ],
)
def test_matrix_that_is_no_rotation_is_refused_with_the_cause(matrix, cause):
    with pytest.raises(ValueError, match=cause):
        matrix_to_quat(matrix)


@pytest.mark.parametrize("degrees", [0, 1e-12, 1e-6, 2e-6, 1e-3, 1, 3.6, 90, 179.9999])
@pytest.mark.parametrize("sign", [1, -1])
def test_slerp_matches_scipy_for_equal_close_and_opposite_signed_ends(degrees, sign):
    for a in RANDOM[:5]:
        b = a * turn((1, -2, 3), degrees) * sign
        reference = Slerp([0, 1], Rotation.from_quat([a, b]))
        for t in (0, 0.1, 0.5, 0.77, 1):
            assert_same_rotation(slerp(a, b, t), reference(t))


@seeded
@given(quats, quats, fractions)
def test_slerp_turns_at_a_steady_speed_the_short_way(a, b, t):
    whole, between = a.angle_to(b), slerp(a, b, t)
    assert_close([a.angle_to(between), between.angle_to(b)], [t * whole, (1 - t) * whole])


@pytest.mark.parametrize("t", [-1.5, 0.25, 1, 3])
def test_slerp_over_an_exact_half_turn_and_past_its_ends(t):
    assert_same_rotation(slerp(IDENTITY, Quat(0, 1, 0, 0), t), turn((0, 1, 0), 180 * t))


@pytest.mark.parametrize("bad", BAD_QUATS)
def test_zero_or_non_finite_quaternion_is_no_rotation(bad):
    for use in (
        Quat.normalised,
        Quat.inverse,
        Quat.to_axis_angle,
        quat_to_matrix,
        IDENTITY.angle_to,
        lambda q: q.angle_to(IDENTITY),
        lambda q: q.rotate((1, 2, 3)),
        lambda q: slerp(q, IDENTITY, 1),
        lambda q: slerp(IDENTITY, q, 0),
    ):
        with pytest.raises(ValueError, match="zero" if bad == ZERO_QUAT else "NaN"):
            use(bad)


@pytest.mark.parametrize("bad", NOT_FINITE)
def test_non_finite_number_is_refused_in_any_argument(bad):
    q = Quat(0, bad, 0, 1)
    for call in (
        q.norm,
        q.conjugate,
        lambda: -q,
        lambda: q.dot(IDENTITY),
        lambda: q + q,
        lambda: q - q,
        lambda: IDENTITY * q,
        lambda: bad * IDENTITY,
        lambda: IDENTITY.rotate((0, 0, bad)),
        lambda: slerp(IDENTITY, IDENTITY, bad),
        lambda: Quat.from_axis_angle((1, bad, 0), 1),
        lambda: Quat.from_axis_angle((1, 0, 0), bad),
        lambda: euler_to_quat(0, bad, 0),
    ):
        with pytest.raises(ValueError, match="NaN or infinite"):
            call()


def test_zero_axis_is_refused_even_for_no_turn():
    with pytest.raises(ValueError, match="axis is zero"):
        Quat.from_axis_angle((0, 0, 0), 0)
