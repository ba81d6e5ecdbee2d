import math

import pytest
from rotation_cases import AWKWARD, BAD_QUATS, RANDOM, assert_close, assert_same_rotation, from_scipy
from scipy.spatial.transform import Rotation

from game.maths.euler import ORDERS, from_euler, to_euler
from game.quat import IDENTITY

every_order = pytest.mark.parametrize("order", [*ORDERS, *map(str.upper, ORDERS)])


def test_there_are_twelve_orders():
    assert sorted(ORDERS) == [a + b + c for a in "xyz" for b in "xyz" for c in "xyz" if a != b != c]


@every_order
def test_both_ways_match_scipy(order):
    for q, angles in zip(RANDOM, Rotation.from_quat(RANDOM).as_euler(order), strict=True):
        assert_close([to_euler(order, q), to_euler(order, q * -2)], [angles, angles])
        assert_same_rotation(from_euler(order, angles), q)


@every_order
def test_half_turns_and_identities_survive_a_round_trip(order):
    for q in AWKWARD[::3]:
        assert_same_rotation(q, Rotation.from_euler(order, to_euler(order, q)), 1e-11)


@every_order
def test_rotation_is_kept_in_and_beside_gimbal_lock(order):
    for locked in (0, math.pi) if order[0] == order[2] else (math.pi / 2, -math.pi / 2):
        for gap in (0, 1e-13, -1e-11, 1e-8, -1e-5):
            q = from_scipy(Rotation.from_euler(order, [0.7, locked + gap, -2.9]))
            angles = to_euler(order, q)
            assert_same_rotation(q, Rotation.from_euler(order, angles), 1e-11)
            if gap == 0:
                assert_close(angles[1:], (locked, 0))


@pytest.mark.parametrize("order", ["", "xy", "xyy", "xYz", "abc", "xyzx"])
def test_unknown_order_is_refused(order):
    with pytest.raises(ValueError, match="not an Euler order"):
        from_euler(order, (0, 0, 0))
    with pytest.raises(ValueError, match="not an Euler order"):
        to_euler(order, IDENTITY)


@pytest.mark.parametrize("bad", BAD_QUATS)
def test_bad_quaternion_has_no_angles(bad):
    with pytest.raises(ValueError, match=r"zero|NaN"):
        to_euler("xyz", bad)
