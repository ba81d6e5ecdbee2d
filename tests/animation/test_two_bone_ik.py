import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from game.animation.ik import swing, two_bone
from game.vec3 import ZERO, Vec3

points = st.builds(Vec3, *[st.floats(-1, 1)] * 3)
lengths = st.floats(0.1, 1)


@settings(derandomize=True, deadline=None)
@given(points, points, lengths, lengths, points)
def test_bones_keep_their_lengths_and_get_as_near_as_they_can(root, target, upper, lower, bend):
    knee, ankle = two_bone(root, target, upper, lower, bend)
    assert math.dist(root, knee) == pytest.approx(upper, abs=1e-6)
    assert math.dist(knee, ankle) == pytest.approx(lower, abs=1e-6)
    distance = math.dist(root, target)
    nearest = max(distance - upper - lower, abs(upper - lower) - distance, 0)
    assert math.dist(ankle, target) == pytest.approx(nearest, abs=1e-6)


def test_a_three_four_five_triangle_bends_the_way_it_is_asked():
    knee, _ = two_bone(ZERO, Vec3(0, -5, 0), 3, 4, Vec3(0, 7, -1))
    assert knee == pytest.approx((0, -1.8, -2.4))


@pytest.mark.parametrize("v", [(0, 2, 0), (3, -1, 2), (5, 0, 0), (-2, 0, 0), (-2, 1e-7, 0)])
def test_swing_is_the_smallest_turn_even_between_opposites(v):
    turn, direction = Rotation.from_quat([*swing(Vec3(3, 0, 0), Vec3(*v))]), Vec3(*v).normalised()
    assert turn.apply((1, 0, 0)) == pytest.approx([*direction], abs=1e-6)
    assert turn.magnitude() == pytest.approx(math.acos(direction.x), abs=1e-6)
