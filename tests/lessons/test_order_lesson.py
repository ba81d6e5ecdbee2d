"""What the order lesson tells the class, against scipy and algebra."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.lessons import order as subject
from game.lessons.kit.course import Course
from game.lessons.kit.models import aircraft
from game.shots.free import SPEED, turned


def course(describe):
    index = [step.describe is describe and step.revealed for step in subject.lesson.steps].index(True)
    return Course({"it": subject.lesson}, "it", index)


def at_the_end(describe, **values):
    lecture = course(describe)
    lecture.values.update(values)
    return lecture.advance(lecture.step.seconds)


def drawn(scene):
    (body,) = (each for each in scene.bodies if each.shape is aircraft() and each.opacity == 1)
    return Rotation.from_matrix(body.matrix[:3, :3])


def degrees_between(one, other):
    return math.degrees((one.inv() * other).magnitude())


def test_quarter_turns_in_opposite_orders_end_120_degrees_apart():
    show = at_the_end(subject.either_order)
    ab, ba = map(drawn, show.scenes)
    assert ab.approx_equal(Rotation.from_euler("xy", (-90, 90), degrees=True), 1e-6)
    assert ba.approx_equal(Rotation.from_euler("yx", (90, -90), degrees=True), 1e-6)
    assert degrees_between(ab, ba) == pytest.approx(120) and show.cards[-1].text == "120° apart"


def test_the_products_differ_by_twice_the_cross_product():
    ab, ba = at_the_end(subject.either_order, **{"a, about y": 50, "b, about x": 110}).cards[-2].rows
    cross = np.cross((0, math.sin(math.radians(25)), 0), (math.sin(math.radians(55)), 0, 0))
    assert np.subtract(ab[1:], ba[1:]) == pytest.approx((*2 * cross, 0))


def test_own_axes_in_one_order_are_world_axes_in_the_other():
    for scene in at_the_end(subject.two_readings, **{"a, about y": 50, "b, about x": 110}).scenes:
        assert drawn(scene).approx_equal(Rotation.from_euler("YX", (50, 110), degrees=True), 1e-6)


def test_the_side_of_the_product_chooses_the_axis():
    start = Rotation.from_quat(subject.BANKED)
    left, right = (drawn(scene) * start.inv() for scene in at_the_end(subject.whose_axis, **{"r, about y": 70}).scenes)
    assert left.as_rotvec(degrees=True) == pytest.approx((0, 70, 0), abs=1e-4)
    assert right.as_rotvec(degrees=True) == pytest.approx(start.apply((0, 70, 0)), abs=1e-4)


@pytest.mark.parametrize("name", subject.CANDIDATES)
@pytest.mark.parametrize(("on_right", "answer"), [(False, "g q⁻¹"), (True, "q⁻¹ g")])
def test_only_the_right_relative_turn_reaches_the_goal(name, on_right, answer):
    show = at_the_end(subject.relative, r=name, **{"Multiply on the right: q r": on_right})
    miss = degrees_between(drawn(show.scenes[1]), Rotation.from_quat(subject.GOAL))
    assert miss < 1e-3 if name == answer else miss > 20


def test_swapped_products_roll_where_they_should_pitch():
    views = [Rotation.from_quat(scene.view.orientation) for scene in at_the_end(subject.swapped_products).scenes]
    assert views[0].as_euler("YXZ", degrees=True) == pytest.approx((90, 0, 30))
    assert views[1].as_euler("YXZ", degrees=True) == pytest.approx((90, 30, 0))


def test_a_lap_of_the_mouse_rolls_by_its_area_unless_yaw_is_on_the_left():
    roll = Rotation.from_quat(subject.circling(subject.both_on_the_right, 10)[60]).as_euler("YXZ")[2]
    assert abs(roll) == pytest.approx(math.pi * math.radians(10) ** 2, rel=0.03)
    assert Rotation.from_quat(subject.circling(turned, 10)[60]).magnitude() < 1e-9


def test_the_free_camera_moves_along_its_own_axes():
    lecture = course(subject.fly)
    before = lecture.advance(0.5, {"J", "I"}).scenes[0].view
    after = lecture.advance(2.0, {"W"}).scenes[0].view
    forward = Rotation.from_euler("YX", (0.6, 0.6)).apply((0, 0, -1))
    assert after.position - before.position == pytest.approx(forward * SPEED, rel=0.1)
    assert (after.position - before.position).normalised() == pytest.approx(forward)
