import math

import numpy as np
import pytest
from hypothesis import given
from rotation_cases import AWKWARD, RANDOM, ZERO_QUAT, assert_close, assert_same_rotation, quats, seeded, vectors
from scipy.spatial.transform import Rotation

from game.maths.drift import from_three_components, gram_schmidt, to_three_components
from game.maths.products import eight_multiply_product, sandwich
from game.quat import IDENTITY, Quat


@seeded
@given(quats, quats)
def test_eight_multiplies_give_the_vector_form_of_the_product(a, b):
    u, v = np.array(a[:3]), np.array(b[:3])
    assert_close(eight_multiply_product(a, b), [*(np.cross(u, v) + a.w * v + b.w * u), a.w * b.w - u @ v])


@seeded
@given(quats, vectors)
def test_sandwich_matches_scipy(q, v):
    assert_close(sandwich(q, v), Rotation.from_quat(q).apply(v))


def test_gram_schmidt_is_the_q_of_a_qr_decomposition():
    noise = np.random.default_rng(2)
    for matrix in Rotation.from_quat(RANDOM).as_matrix():
        drifted = matrix + noise.normal(scale=0.05, size=(3, 3))
        q, r = np.linalg.qr(drifted)
        assert_close(gram_schmidt(drifted), q * np.sign(np.diag(r)))


def test_three_components_keep_the_rotation_whatever_the_sign_of_w():
    for q in AWKWARD + RANDOM:
        assert_same_rotation(from_three_components(to_three_components(q)), q, 1e-12 if abs(q.w) > 1e-3 else 3e-8)


def test_half_turn_rounded_to_just_over_unit_length_is_not_nan():
    assert from_three_components((1.0001, 0, 0)) == (1, 0, 0, 0)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gram_schmidt(np.diag([1, 1, -1])), "mirror"),
        (lambda: gram_schmidt(np.ones((3, 3))), "flat"),
        (lambda: gram_schmidt(np.diag([1, 1, math.nan])), "NaN"),
        (lambda: gram_schmidt(np.identity(4)), "shape"),
        (lambda: from_three_components((1, 1, 0)), "too long"),
        (lambda: to_three_components(ZERO_QUAT), "zero"),
        (lambda: sandwich(ZERO_QUAT, (1, 0, 0)), "zero"),
        (lambda: eight_multiply_product(IDENTITY, Quat(math.inf, 0, 0, 1)), "infinite"),
    ],
)
def test_bad_input_is_refused_with_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
