"""Strategies, awkward cases and comparisons shared by the maths tests."""

import math

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from game.quat import Quat

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)

NOT_FINITE = [math.nan, math.inf, -math.inf]
ZERO_QUAT = Quat(0, 0, 0, 0)
BAD_QUATS = [ZERO_QUAT, Quat(math.nan, 0, 0, 1), Quat(0, 0, math.nan, 0), Quat(0, math.inf, 0, -math.inf)]


def from_scipy(rotation):
    return Quat(*rotation.as_quat().tolist())


def turn(axis, degrees):
    """A rotation built without the code under test."""
    return from_scipy(Rotation.from_rotvec(np.array(axis) / np.linalg.norm(axis) * math.radians(degrees)))


AWKWARD = [
    Quat(*(sign * np.array(turn(axis, degrees))).tolist())
    for axis in [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, -1, 0), (-1, 2, 3)]
    for degrees in [0, 1e-10, 1e-6, 0.01, 90, 180 - 1e-7, 180]
    for sign in (1, -1)
]
RANDOM = [Quat(*row) for row in Rotation.random(50, random_state=1).as_quat().tolist()]

fractions = st.floats(0, 1)
vectors = st.tuples(*[st.floats(-100, 100)] * 3)
directions = vectors.filter(lambda v: math.hypot(*v) > 1e-3)
quats = st.builds(Quat, *[st.floats(-5, 5)] * 4).filter(lambda q: math.hypot(*q) > 1e-2)
rotations = st.sampled_from(AWKWARD + RANDOM) | quats.map(lambda q: from_scipy(Rotation.from_quat(q)))


def assert_close(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance, equal_nan=False)


def assert_same_rotation(actual, expected, tolerance=1e-12):
    """`actual` has unit length and is `expected` (a quaternion or a scipy Rotation), up to sign."""
    expected = expected.as_quat() if isinstance(expected, Rotation) else np.array(expected)
    assert abs(math.hypot(*actual) - 1) < 1e-14
    assert_close(actual, expected if np.dot(actual, expected) >= 0 else -expected, tolerance)


def degrees_between(a, b):
    return math.degrees((Rotation.from_quat(a).inv() * Rotation.from_quat(b)).magnitude())
