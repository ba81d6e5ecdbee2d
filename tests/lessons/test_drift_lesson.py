"""What the lesson on drift and cost tells the class, checked against scipy and algebra."""

import math

import numpy as np
import pytest
from scipy.linalg import polar
from scipy.spatial.transform import Rotation

from game.lessons import all_lessons, drift
from game.lessons.kit import models
from game.lessons.kit.course import Course
from game.quat import Quat


@pytest.mark.parametrize("precision", drift.PRECISIONS)
def test_the_matrix_shears_and_the_quaternion_only_changes_size(precision):
    matrix = drift.drifted_matrices(precision)[-1]
    q = drift.drifted_quaternions(precision)[-1]
    magnified = drift.PRECISIONS[precision].magnification
    assert drift.distortion(matrix, 1) == pytest.approx(polar(matrix)[1])
    assert drift.shear_degrees(drift.distortion(matrix, magnified)) > 5
    assert abs(q.norm() ** (2 * magnified) - 1) > 0.05
    assert drift.sandwich_matrix(q) == pytest.approx(q.dot(q) * Rotation.from_quat(q).as_matrix())


def test_both_runs_make_the_same_turn():
    matrix = drift.drifted_matrices("float32")[-1]
    q = drift.drifted_quaternions("float32")[-1]
    exact = Rotation.from_rotvec(Rotation.from_quat(drift.SMALL_ROTATION).as_rotvec() * 36_000)
    assert Rotation.from_matrix(matrix).approx_equal(exact, atol=0.01)
    assert Rotation.from_quat(q).approx_equal(exact, atol=0.01)


def test_unit_columns_still_lean_and_gram_schmidt_is_qr():
    skewed = drift.distortion(drift.drifted_matrices("float32")[-1], 500)
    _, unit_columns, _, mended = drift.repair_stages(skewed).values()
    assert np.diag(unit_columns.T @ unit_columns) == pytest.approx(1)
    assert np.abs(unit_columns.T @ unit_columns - np.identity(3)).max() > 0.1
    q, r = np.linalg.qr(skewed)
    assert mended == pytest.approx(q * np.sign(np.diag(r)))


def test_the_counts_are_the_articles_and_the_plain_product_is_the_cheapest():
    matrices, plain, listing_4 = drift.product_costs().values()
    assert (matrices, plain) == ((27, 18, 0), (16, 12, 0))
    assert (listing_4.multiplications, listing_4.scalings) == (8, 4)
    assert sum(plain) < min(sum(matrices), sum(listing_4))


def test_all_three_products_draw_the_same_aircraft():
    index = max(index for index, step in enumerate(drift.lesson.steps) if step.describe is drift.cost)
    bodies = [body for scene in Course(all_lessons(), "drift", index).run_to(6).scenes for body in scene.bodies]
    drawn = Rotation.from_matrix([body.matrix[:3, :3] for body in bodies if body.shape is models.aircraft()])
    assert list(drawn.approx_equal(Rotation.from_euler("YZ", (50, 40), degrees=True), atol=1e-6)) == [True] * 3


def test_three_components_fail_near_a_half_turn_unless_the_largest_is_left_out():
    without_w = drift.storage_errors(drift.without_w, 8)
    assert max(without_w[:91]) < 2 < 10 < max(without_w[170:])
    # Each stored number is within 1/127. The one left out is at least ½, which at most doubles the error.
    bound = 2 * 2 * math.sqrt(3) / 127
    for turn in Rotation.random(200, random_state=10):
        assert Rotation.from_quat(drift.without_largest(Quat(*turn.as_quat()), 8)).approx_equal(turn, atol=bound)
