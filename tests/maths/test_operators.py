"""Vec3 and Quat are tuples underneath. None of a tuple's own operators may show through as a wrong answer."""

import copy
import operator
import pickle
from fractions import Fraction

import numpy as np
import pytest

from game.quat import Quat
from game.vec3 import Vec3

# Whole numbers are the dangerous case, because an int times a sequence repeats the sequence.
VECTORS = [Vec3(1, 2, 3), Vec3(1.0, 2.0, 3.0)]
QUATS = [Quat(1, 2, 3, 4), Quat(1.0, 2.0, 3.0, 4.0)]
THREE_NUMBERS = [(1, 2, 3), [1, 2, 3]]
OTHER_SEQUENCES = [(), (2,), [2], (1, 2, 3, 4), [1, 2, 3, 4], ((1,), (2,), (3,)), "2", "123"]
SEQUENCES = THREE_NUMBERS + OTHER_SEQUENCES
NUMBERS = [2, 2.0, Fraction(2), np.float64(2), np.float32(2), np.int64(2), np.array(2.0)]

SUMS = [operator.add, operator.iadd, operator.sub, operator.isub]
PRODUCTS = [operator.mul, operator.imul, operator.truediv, operator.itruediv]


def assert_refused_on_either_side(operation, values, others):
    for value in values:
        for other in others:
            with pytest.raises(TypeError):
                operation(value, other)
            with pytest.raises(TypeError):
                operation(copy.copy(other), value)


@pytest.mark.parametrize("operation", PRODUCTS)
def test_a_vector_is_multiplied_and_divided_only_by_a_number(operation):
    assert_refused_on_either_side(operation, VECTORS, [*VECTORS, *QUATS, *SEQUENCES, None, 1j])


@pytest.mark.parametrize("operation", PRODUCTS)
def test_a_quaternion_is_not_multiplied_by_a_sequence(operation):
    assert_refused_on_either_side(operation, QUATS, [*VECTORS, *SEQUENCES, None, 1j])


@pytest.mark.parametrize("operation", SUMS)
def test_a_vector_is_added_only_to_three_numbers(operation):
    assert_refused_on_either_side(operation, VECTORS, [*QUATS, *OTHER_SEQUENCES, 2, None])


@pytest.mark.parametrize("operation", SUMS)
def test_a_quaternion_is_added_only_to_a_quaternion(operation):
    assert_refused_on_either_side(operation, QUATS, [*VECTORS, *SEQUENCES, 2, None])


def test_they_can_still_be_sorted_as_released_programs_may_do():
    assert sorted([Vec3(1, 0, 0), Vec3(0, 2, 0)]) == [(0, 2, 0), (1, 0, 0)]
    assert max(Quat(0, 0, 0, -1), Quat(0, 0, 0, 1)) == (0, 0, 0, 1)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
def test_an_array_never_ends_up_inside_a_vector_or_a_quaternion(operation):
    for value in VECTORS + QUATS:
        with pytest.raises(TypeError):
            operation(value, np.ones((3, 3)))


def test_a_quaternion_is_divided_only_by_a_number():
    assert Quat(2, -4, 6, 1) / 2 == Quat(1, -2, 3, 0.5)
    for divisor in (Quat(0, 0, 0, 1), np.ones(4), "2"):
        with pytest.raises(TypeError):
            Quat(2, -4, 6, 1) / divisor


def test_a_vector_is_not_divided_by_an_array():
    with pytest.raises(TypeError):
        Vec3(1, 2, 3) / np.ones(3)


@pytest.mark.parametrize("two", NUMBERS)
def test_any_kind_of_number_still_scales(two):
    v = Vec3(1, 2, 3)
    assert v * two == Vec3(2, 4, 6)
    assert tuple(two * v) == (2, 4, 6)
    assert v / two == Vec3(0.5, 1, 1.5)
    assert Quat(1, 2, 3, 4) * two == Quat(2, 4, 6, 8)


def test_any_three_numbers_are_still_added_to_a_vector():
    v = Vec3(1, 2, 3)
    for other in THREE_NUMBERS:
        for total in (v + other, other + v):
            assert isinstance(total, Vec3)
            assert total == (2, 4, 6)
    assert v - np.ones(3) == (0, 1, 2)
    assert (np.ones((2, 3)) + v).tolist() == [[2, 3, 4], [2, 3, 4]]


@pytest.mark.parametrize("value", VECTORS + QUATS)
def test_the_harmless_parts_of_a_tuple_remain(value):
    assert value == tuple(value)
    assert value in {tuple(value)}
    assert value[:2] == (1, 2)
    assert min(value) == 1
    assert pickle.loads(pickle.dumps(value)) == value
