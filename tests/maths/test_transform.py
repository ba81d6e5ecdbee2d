import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rotation_cases import ZERO_QUAT, assert_close, assert_same_rotation, rotations, seeded, turn, vectors
from scipy.spatial.transform import Rotation

from game.maths.transform import Transform, gl_matrix, view_matrix
from game.quat import IDENTITY

scales = st.tuples(*[st.floats(0.1, 5) | st.floats(-5, -0.1)] * 3)


def reference_matrix(translation, rotation, scale=(1, 1, 1)):
    moved, turned = np.identity(4), np.identity(4)
    moved[:3, 3] = translation
    turned[:3, :3] = Rotation.from_quat(rotation).as_matrix()
    return moved @ turned @ np.diag([*scale, 1])


@seeded
@given(vectors, rotations, scales, vectors)
def test_every_form_agrees_with_t_r_s_under_uneven_and_mirrored_scale(translation, rotation, scale, point):
    transform, expected = Transform(translation, rotation, scale), reference_matrix(translation, rotation, scale)
    assert_close(transform.matrix(), expected)
    assert_close(transform.inverse_matrix(), np.linalg.inv(expected), 1e-9)
    assert_close(transform.apply(point), (expected @ [*point, 1])[:3], 1e-9)
    assert_close(transform.apply_inverse(point), np.linalg.solve(expected, [*point, 1])[:3], 1e-9)
    assert_close(Transform.from_matrix(expected).matrix(), expected)
    assert_close(Transform.from_matrix(expected.ravel(order="F")).matrix(), expected)
    assert gl_matrix(transform).dtype == np.float32
    assert_close(gl_matrix(transform), expected.ravel(order="F"), 1e-5)


@seeded
@given(vectors, rotations)
def test_view_matrix_is_the_inverse_of_the_cameras_pose(position, orientation):
    view = view_matrix(position, orientation)
    assert view.dtype == np.float32
    assert_close(view, np.linalg.inv(reference_matrix(position, orientation)).ravel(order="F"), 1e-5)


def test_blend_slerps_the_rotation_and_lerps_the_rest():
    blend = Transform().blend(Transform((4, 0, 8), -turn((0, 1, 0), 160), (5, 1, 1)), 0.25)
    assert (blend.translation, blend.scale) == ((1, 0, 2), (2, 1, 1))
    assert_same_rotation(blend.rotation, turn((0, 1, 0), 40))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Transform(translation=(0, math.nan, 0)), "translation"),
        (lambda: Transform(rotation=ZERO_QUAT), "zero"),
        (lambda: Transform(scale=(1, 1, math.inf)), "scale"),
        (lambda: Transform(scale=(1, 0, 1)).inverse_matrix(), "no inverse"),
        (lambda: Transform(scale=(1, 0, 1)).apply_inverse((1, 2, 3)), "no inverse"),
        (lambda: Transform.from_matrix(np.diag([1, 0, 1, 1])), "zero scale"),
        (lambda: Transform.from_matrix(np.identity(4) + np.eye(4, k=1)), "shear"),
        (lambda: Transform.from_matrix(reference_matrix((1, 2, 3), IDENTITY).T), "transposed"),
        (lambda: Transform.from_matrix(np.full(16, math.nan)), "NaN"),
        (lambda: Transform.from_matrix(np.identity(3)), "shape"),
        (lambda: view_matrix((math.nan, 0, 0), IDENTITY), "NaN"),
    ],
)
def test_impossible_transform_is_refused_with_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
