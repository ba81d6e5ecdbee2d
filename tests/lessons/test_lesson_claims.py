"""What the lessons on axis and angle, the sandwich and interpolation tell the class, checked against scipy."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from game.lessons import all_lessons, interpolation, sandwich
from game.lessons.kit import parsing
from game.lessons.kit.course import Course
from game.quat import Quat
from game.ui.cards import Field, Meter


def meters(show):
    return [card.value for card in show.cards if isinstance(card, Meter)]


def fields(show):
    return {card.label: card for card in show.cards if isinstance(card, Field)}


def test_the_questions_quaternion_turns_the_aircraft_by_the_answer():
    course = Course(all_lessons(), "axis-angle", 1)
    drawn = course.run_to(course.step.seconds).scenes[0].bodies[0].matrix[:3, :3]
    question = course.step.question
    assert f"{math.degrees(Rotation.from_matrix(drawn).magnitude()):.0f}°" == question.choices[question.answer] == "90°"


@pytest.mark.parametrize("degrees", [-300, 0, 45, 180, 360])
def test_the_bars_hold_the_half_angle(degrees):
    course = Course(all_lessons(), "axis-angle", 2)
    course.values.update({"Angle θ": degrees, "axis": (2, -1, 2)})
    expected = Rotation.from_rotvec(np.array([2, -1, 2]) / 3 * degrees, degrees=True).as_quat()
    assert meters(course.advance(0)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("label", "text"),
    [
        ("x y z w", "[0.5, 0.5, −0.5, 0.5]"),
        ("w x y z", "1 1 1 -1"),
        ("Axis, θ", "(1, 1, -1) 120°"),
        ("Euler °", "0 90 -90"),
        ("Rows", "0 1 0; 0 0 -1; -1 0 0"),
    ],
)
def test_any_notation_sets_all_the_others(label, text):
    course = Course(all_lessons(), "axis-angle", 5)
    course.values[label] = fields(course.advance(0))[label].parse(text)
    course.advance(0)
    shown = fields(course.advance(0))
    expected = Rotation.from_euler("YXZ", [0, 90, -90], degrees=True)
    for each in ("x y z w", "w x y z", "Axis, θ", "Euler °"):
        assert (Rotation.from_quat(shown[each].parse(shown[each].text)) * expected.inv()).magnitude() < 2e-3


@pytest.mark.parametrize(
    ("parse", "text", "hint"),
    [
        (parsing.quaternion, "banana", "not a number"),
        (parsing.quaternion, "1 2 3", "needs 4 numbers"),
        (parsing.quaternion, "0 0 0 0", "no rotation"),
        (parsing.vector, "nan 0 0", "within a million"),
        (parsing.vector, "1/0 0 0", "not a number"),
        (parsing.axis_and_degrees, "0 0 0 90", "direction"),
        (parsing.matrix_rows, "2 0 0 0 1 0 0 0 1", "length 1"),
        (parsing.matrix_rows, "-1 0 0 0 1 0 0 0 1", "mirror"),
    ],
)
def test_nonsense_gets_a_hint(parse, text, hint):
    with pytest.raises(ValueError, match=hint):
        parse(text)


def test_one_product_turns_half_way_and_leaks_and_the_second_mends_it():
    half = sandwich.two_products(120, 1, 0)
    assert math.degrees(math.atan2(half.x, half.z)) == pytest.approx(60)
    assert half.w == pytest.approx(-math.sin(math.radians(60)) * sandwich.V.y)
    turned = Rotation.from_euler("y", 120, degrees=True).apply(sandwich.V)
    assert sandwich.two_products(120, 1, 1) == pytest.approx([*turned, 0])


def test_the_wrong_sandwiches_are_wrong_as_the_captions_say():
    q, v = Quat(0.3, -0.8, 0.4, 1.1), sandwich.V
    rotation = Rotation.from_quat(q)
    assert sandwich.reversed_sandwich(q, v) == pytest.approx(rotation.inv().apply(v))
    assert sandwich.conjugate_sandwich(q, v) == pytest.approx(rotation.apply(v) * np.dot(q, q))
    assert sandwich.normalising_sandwich(q, v).length() == pytest.approx(1)


def test_only_slerp_is_rigid_direct_and_steady():
    turn = interpolation.GOAL_DEGREES
    euler, matrix, nlerp, slerp = (interpolation.measure(name, turn) for name in interpolation.METHODS)
    ends = Rotation.from_quat([interpolation.START, interpolation.goal(turn)])
    path = Slerp([0, 1], ends)(np.linspace(0, 1, len(slerp.trail)))
    assert slerp.trail == pytest.approx(path.apply([0, 0, 1.21]), abs=1e-6)
    assert slerp.speeds == pytest.approx([turn] * len(slerp.speeds))
    assert euler.degrees > 1.2 * turn
    assert min(matrix.volumes) == pytest.approx(math.cos(math.radians(turn / 2)) ** 2, abs=1e-6)
    assert nlerp.degrees == pytest.approx(turn)
    assert max(nlerp.speeds) == pytest.approx(math.degrees(4 * math.tan(math.radians(turn / 4))), rel=1e-3)
    for each in (euler, matrix, nlerp):
        assert each.trail[[0, -1]] == pytest.approx(slerp.trail[[0, -1]], abs=1e-6)


@pytest.mark.parametrize(("turn", "worst"), [(90, 0.9), (179.9, 8.1)])
def test_nlerps_worst_error_is_as_captioned(turn, worst):
    assert max(interpolation.nlerp_lead(turn, t) for t in np.linspace(0, 1, 101)) == pytest.approx(worst, abs=0.06)
