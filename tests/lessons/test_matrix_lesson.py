"""What the lesson on matrices tells the class, checked against scipy and algebra."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.lessons import all_lessons, matrix
from game.lessons.kit import models
from game.lessons.kit.counting import matrix_times_vector
from game.lessons.kit.course import Course
from game.maths.transform import Transform
from game.quat import Quat
from game.ui.cards import Table

TURNS = Rotation.random(20, random_state=8)


def shown(describe, time=None, values=()):
    index = max(index for index, step in enumerate(matrix.lesson.steps) if step.describe is describe)
    course = Course(all_lessons(), "matrix", index)
    course.values.update(values)
    return course.advance(course.step.seconds if time is None else time)


def aircraft(show):
    bodies = [body for scene in show.scenes for body in scene.bodies]
    return [body.matrix for body in bodies if body.shape is models.aircraft() and body.opacity == 1]


def table(show):
    (card,) = (card for card in show.cards if isinstance(card, Table))
    return card.rows


def test_the_first_column_of_a_quarter_turn_about_y():
    rows = np.array(table(shown(matrix.columns)))
    assert rows == pytest.approx(Rotation.from_euler("y", 90, degrees=True).as_matrix(), abs=1e-6)
    assert rows[:, 0] == pytest.approx((0, 0, -1), abs=1e-6)


def test_the_translation_is_in_the_last_four_floats():
    last = table(shown(matrix.sixteen, values={"translation": (1, 2, 3)}))[-1]
    assert last == ["m[12–15]", *(f"{{accent:{each}.0}}" for each in (1, 2, 3, 1))]


def test_listing_by_rows_gives_opengl_the_inverse():
    for turn in TURNS:
        read = matrix.listed_by_rows(Quat(*turn.as_quat())).reshape(4, 4, order="F")
        assert read[:3, :3] == pytest.approx(turn.inv().as_matrix(), abs=1e-6)


def test_equation_6_has_two_wrong_cells_that_a_turn_about_y_hides():
    for turn in TURNS:
        wrong = np.abs(matrix.equation_6(Quat(*turn.as_quat())) - turn.as_matrix()) > 1e-6
        assert np.argwhere(wrong).tolist() == [[1, 0], [2, 1]]
    about_y = Rotation.from_euler("y", 70, degrees=True)
    assert matrix.equation_6(Quat(*about_y.as_quat())) == pytest.approx(about_y.as_matrix(), abs=1e-6)


@pytest.mark.parametrize(("degrees", "error"), [(0, 0), (90, 0), (179, 0), (180, 180)])
def test_copied_signs_fail_only_at_the_half_turn(degrees, error):
    true = Rotation.from_rotvec(np.array([1, -1, 0]) / math.sqrt(2) * degrees, degrees=True)
    drawn = np.array(aircraft(shown(matrix.copied_signs, values={"Angle θ": degrees})))[:, :3, :3]
    assert np.degrees((Rotation.from_matrix(drawn) * true.inv()).magnitude()) == pytest.approx([0, error], abs=0.1)


def test_the_view_is_the_inverse_of_the_pose():
    turned = Rotation.from_matrix(np.array(table(shown(matrix.the_view, 3)))[:3, :3])
    assert turned.as_rotvec(degrees=True) == pytest.approx((0, -35, 0), abs=1e-4)
    pose = np.identity(4)
    pose[:3, :3], pose[0, 3] = Rotation.from_euler("y", 35, degrees=True).as_matrix(), 2
    assert np.array(table(shown(matrix.the_view))) == pytest.approx(np.linalg.inv(pose), abs=1e-6)


def test_the_wrong_inverse_translation_is_right_only_for_an_even_scale():
    for scale, is_right in (((2, 2, 2), True), ((1, 1, 2), False)):
        transform = Transform((3, 1, -1), Quat(*TURNS[0].as_quat()), scale)
        found = matrix.inverse_in_the_wrong_order(transform)
        assert found[:3, 3] == pytest.approx(TURNS[0].inv().apply(np.divide((-3, -1, 1), scale)))
        assert np.allclose(found, np.linalg.inv(transform.matrix())) == is_right
    right, wrong = aircraft(shown(matrix.undoing))
    assert right == pytest.approx(np.identity(4), abs=1e-6)
    assert np.linalg.norm(wrong[:3, 3]) > 1


def test_the_matrix_pays_for_itself_after_three_points():
    # Two cross products and w times a vector, against two products in each of nine cells and then nine a point.
    assert [matrix.multiplications(n) for n in (1, 3, 300)] == [(15 * n, 18 + 9 * n) for n in (1, 3, 300)]
    assert matrix_times_vector(TURNS[0].as_matrix().tolist(), 1, 2, 3) == pytest.approx(TURNS[0].apply((1, 2, 3)))
