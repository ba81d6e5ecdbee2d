"""The mean against scipy's, and swing and twist against rotations built from known parts."""

import math

import numpy as np
import pytest
from rotation_cases import AWKWARD, BAD_QUATS, RANDOM, assert_close, assert_same_rotation, from_scipy, turn
from scipy.spatial.transform import Rotation

from game.maths.averaging import mean
from game.maths.swing_twist import limit_twist, swing_twist, twist_angle
from game.quat import IDENTITY, Quat

AXIS, SQUARE = np.array([1, 2, 2]) / 3, (2, -2, 1)


@pytest.mark.parametrize("count", [1, 2, 3, 50])
def test_the_mean_is_scipys_whatever_the_signs_lengths_and_order(count):
    turns, weights = RANDOM[:count], np.linspace(1, 3, count)
    rescaled = [q * (-2.5) ** (index % 3) for index, q in enumerate(turns)]
    assert_same_rotation(mean(rescaled[::-1]), Rotation.from_quat(turns).mean())
    assert_same_rotation(mean(rescaled, weights * 5e307), Rotation.from_quat(turns).mean(weights))
    assert mean(rescaled).w >= 0


@pytest.mark.parametrize(
    ("turns", "weights"),
    [([], None), *(([IDENTITY] * 2, each) for each in ([1], [0, 0], [2, -1], [1, math.nan]))]
    + [([q], None) for q in BAD_QUATS],
)
def test_a_mean_refuses_bad_input(turns, weights):
    with pytest.raises(ValueError, match=r"weight|quaternion"):
        mean(turns, weights)


@pytest.mark.parametrize("swung", [0, 1e-7, 60, 179])
@pytest.mark.parametrize("twisted", [0, 25, -100, 179])
def test_known_parts_come_back_and_a_limit_changes_only_the_twist(swung, twisted):
    swing, twist = (Rotation.from_quat(q) for q in (turn(SQUARE, swung), turn(AXIS, twisted)))
    for q in (from_scipy(swing * twist), from_scipy(swing * twist) * -3):
        for found, expected in zip(swing_twist(q, AXIS * 7), (swing, twist), strict=True):
            assert_same_rotation(found, expected)
        assert twist_angle(q, AXIS) == pytest.approx(math.radians(twisted), abs=1e-12)
        limited = swing * Rotation.from_quat(turn(AXIS, np.clip(twisted, -40, 40)))
        assert_same_rotation(limit_twist(q, AXIS, math.radians(40)), limited)


def test_the_parts_multiply_back_even_when_the_bone_is_turned_right_round():
    for q in AWKWARD + RANDOM:
        swing, twist = swing_twist(q, (0, 1, 0))
        assert_same_rotation(swing * twist, q)
        assert_close([swing.y, twist.x, twist.z], 0)
    assert swing_twist(Quat(1, 0, 0, 0), (0, 1, 0))[1] == IDENTITY


@pytest.mark.parametrize(("axis", "limit"), [((0, 0, 0), 1), (AXIS, -1), (AXIS, math.nan)])
def test_a_bad_axis_or_limit_is_refused(axis, limit):
    with pytest.raises(ValueError, match=r"axis|limit"):
        limit_twist(IDENTITY, axis, limit)
