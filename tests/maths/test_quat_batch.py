import math

import numpy as np
import pytest
from rotation_cases import AWKWARD, BAD_QUATS, RANDOM, assert_close, assert_same_rotation
from scipy.spatial.transform import Rotation

from game.maths import batch

A = np.array(AWKWARD + RANDOM)
B = Rotation.random(len(A), random_state=3).as_quat()
VECTORS, SCALES = np.random.default_rng(4).normal(size=(2, len(A), 3))
RA, RB = Rotation.from_quat(A), Rotation.from_quat(B)


def assert_same_rotations(actual, expected):
    for row, wanted in zip(actual, expected.as_quat(), strict=True):
        assert_same_rotation(row, wanted)


def test_products_and_conjugates_match_scipy():
    assert_same_rotations(batch.multiply(A, B), RA * RB)
    assert_same_rotations(batch.multiply(B[0], A), RB[0] * RA)
    assert_same_rotations(batch.conjugate(A), RA.inv())


def test_rotate_pairs_rows_or_shares_one():
    assert_close(batch.rotate(A * 3, VECTORS), RA.apply(VECTORS))
    assert_close(batch.rotate(B[0], VECTORS), RB[0].apply(VECTORS))
    assert_close(batch.rotate(A, VECTORS[0]), RA.apply(VECTORS[0]))


def test_normalise_survives_tiny_and_huge_rows_side_by_side():
    assert_close(batch.normalise(np.outer([5e-324, 1e-160, 3, 1.7e308], np.ones(4))), np.full((4, 4), 0.5))


@pytest.mark.parametrize("t", [0, 0.3, 1, np.linspace(-0.5, 1.5, len(A))], ids=["0", "0.3", "1", "per row"])
@pytest.mark.parametrize(
    "ends", [B, A, -A, A + 1e-9 * B, A + 1e-3 * B], ids=["far", "equal", "negated", "tiny", "close"]
)
def test_slerp_matches_scipy(ends, t):
    arcs = (RA.inv() * Rotation.from_quat(ends)).as_rotvec()
    assert_same_rotations(batch.slerp(A, ends, t), RA * Rotation.from_rotvec(arcs * np.reshape(t, (-1, 1))))


def test_trs_matrices_scale_then_rotate_then_translate():
    moved = batch.trs_matrices(VECTORS, A, SCALES) @ (1, 2, 3, 1)
    assert_close(moved[:, :3], RA.apply(SCALES * (1, 2, 3)) + VECTORS)
    assert_close(moved[:, 3], 1)


def test_empty_batch_stays_empty():
    none = np.empty((0, 4))
    assert batch.slerp(none, none, 0.5).shape == batch.multiply(none, none).shape == (0, 4)
    assert batch.to_matrices(none).shape == (0, 3, 3)


@pytest.mark.parametrize("bad", BAD_QUATS)
def test_one_bad_row_is_refused(bad):
    for use in (batch.normalise, batch.to_matrices, lambda q: batch.slerp(B[0], q, 0.5)):
        with pytest.raises(ValueError, match=r"zero|NaN"):
            use([B[0], bad])


def test_bad_shape_and_bad_t_are_refused():
    with pytest.raises(ValueError, match="shape"):
        batch.conjugate(VECTORS)
    with pytest.raises(ValueError, match="NaN"):
        batch.slerp(A, B, math.nan)
