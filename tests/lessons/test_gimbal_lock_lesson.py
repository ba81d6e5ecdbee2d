"""What the lesson on gimbal lock tells the class, checked against scipy."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.lessons import all_lessons, gimbal_lock
from game.lessons.kit import models
from game.lessons.kit.course import Course
from game.lessons.kit.gimbals import axles, degrees_from_lock
from game.maths.euler import ORDERS
from game.vec3 import Vec3


def revealed(describe):
    index = max(index for index, step in enumerate(gimbal_lock.lesson.steps) if step.describe is describe)
    return Course(all_lessons(), "gimbal-lock", index)


def aircraft(show):
    bodies = [body for scene in show.scenes for body in scene.bodies if body.shape is models.aircraft()]
    return [Rotation.from_matrix(body.matrix[:3, :3]) for body in bodies]


def turns_per_angle(order, angles):
    """By finite differences: a row for each angle, of the world's axis about which it turns the body."""
    nudged = Rotation.from_euler(order, np.array(angles) + 1e-6 * np.identity(3))
    return (nudged * Rotation.from_euler(order, angles).inv()).as_rotvec() / 1e-6


@pytest.mark.parametrize("order", [each.upper() for each in ORDERS])
def test_the_axles_are_the_true_axes_and_every_order_loses_one(order):
    free, locked = Vec3(0.4, 0.7, -1.1), Vec3(0.4, gimbal_lock.locking_angle(order), -1.1)
    for angles, rank in ((free, 3), (locked, 2)):
        assert np.array(axles(order, angles)) == pytest.approx(turns_per_angle(order, angles), abs=1e-6)
        assert np.linalg.matrix_rank(turns_per_angle(order, angles), tol=1e-5) == rank
        assert (degrees_from_lock(order, angles) < 1e-9) == (rank == 2)


def test_opposite_yaw_and_roll_cancel_and_no_angle_turns_about_the_marked_line():
    course = revealed(gimbal_lock.locked)
    for time in (0, 2, 5):
        show = course.run_to(time)
        assert aircraft(show)[0].apply((0, 0, 1)) == pytest.approx((0, 1, 0), abs=1e-6)
        assert aircraft(show)[0].apply((1, 0, 0)) == pytest.approx((1, 0, 0), abs=1e-6)
    (lost,) = (label.at for label in show.scenes[0].labels if "lost axis" in label.text)
    assert lost.length() > 1
    assert turns_per_angle("YXZ", np.radians([40, -90, -40])) @ lost == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize("describe", [gimbal_lock.same_keys, gimbal_lock.rebuilt])
@pytest.mark.parametrize("fps", [7, 60])
def test_on_autopilot_only_own_axes_move_the_nose_whatever_is_stored(describe, fps):
    course = revealed(describe)
    by_angles, *kept = aircraft([course.advance(1 / fps) for _ in range(5 * fps)][-1])
    assert by_angles.apply((0, 0, 1)) == pytest.approx((0, 1, 0), abs=1e-6)
    assert len(kept) == (2 if describe is gimbal_lock.rebuilt else 1)
    assert all(each.approx_equal(Rotation.from_euler("XY", (-90, 75), degrees=True), atol=1e-6) for each in kept)
    home = aircraft([course.advance(1 / fps) for _ in range(5 * fps)][-1])
    assert [each.magnitude() for each in home] == pytest.approx([0] * len(home), abs=1e-6)


@pytest.mark.parametrize(("key", "axis"), [("W", "x"), ("A", "y"), ("E", "z")])
def test_a_key_takes_over_for_good_and_turns_about_the_bodys_own_axis(key, axis):
    course = revealed(gimbal_lock.same_keys)
    course.run_to(2.2)
    course.advance(0.5, {key})
    kept = aircraft(course.advance(4.0))[1]
    expected = Rotation.from_euler("x", -90, degrees=True) * Rotation.from_euler(axis, 30, degrees=True)
    assert kept.approx_equal(expected, atol=1e-6)


@pytest.mark.parametrize("miss", [1, 2, 30])
def test_the_yaw_peaks_at_the_rate_over_the_sine_of_the_miss(miss):
    assert gimbal_lock.yaw_through_the_pass(miss).peak_rate == pytest.approx(
        20 / math.sin(math.radians(miss)), rel=1e-3
    )
    path = Rotation.from_quat([gimbal_lock.past_the_pole(miss, time) for time in range(7)])
    assert np.degrees((path[1:] * path[:-1].inv()).magnitude()) == pytest.approx(20)
    assert math.degrees(math.acos(path[3].apply((0, 0, 1))[1])) == pytest.approx(miss)
