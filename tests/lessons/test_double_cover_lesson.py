"""What the lesson on the double cover tells the class, checked against scipy and algebra."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.lessons import all_lessons, double_cover
from game.lessons.kit import models
from game.lessons.kit.course import Course
from game.quat import Quat
from game.ui.cards import Meter, Table


def revealed(describe):
    index = max(index for index, step in enumerate(double_cover.lesson.steps) if step.describe is describe)
    return Course(all_lessons(), "double-cover", index)


def aircraft(scene):
    (body,) = (body for body in scene.bodies if body.shape is models.aircraft() and body.opacity == 1)
    return Rotation.from_matrix(body.matrix[:3, :3])


def degrees_travelled(path):
    return math.degrees((path[1:] * path[:-1].inv()).magnitude().sum())


def yaw(degrees):
    return Rotation.from_euler("y", degrees, degrees=True)


def test_minus_q_ends_where_q_does_and_the_inverse_does_not():
    scenes = revealed(double_cover.negated).run_to(4).scenes
    for scene, degrees in zip(scenes, (100, 100, -100), strict=True):
        assert aircraft(scene).approx_equal(yaw(degrees), atol=1e-6)


@pytest.mark.parametrize(("degrees", "w"), [(360, -1), (720, 1)])
def test_the_quaternion_needs_two_laps(degrees, w):
    course = revealed(double_cover.two_laps)
    course.values["Angle θ"] = degrees
    show = course.advance(0)
    assert aircraft(show.scenes[0]).magnitude() == pytest.approx(0, abs=1e-6)
    assert [card.value for card in show.cards if isinstance(card, Meter)] == pytest.approx([0, 0, 0, w])


@pytest.mark.parametrize(("degrees", "sign"), [(170, 1), (190, -1), (270, -1)])
def test_a_round_trip_negates_the_lower_half_of_the_sphere(degrees, sign):
    course = revealed(double_cover.round_trip)
    course.values["Angle θ"] = degrees
    (table,) = (card for card in course.advance(0).cards if isinstance(card, Table))
    assert table.rows[1][1:] == pytest.approx(sign * yaw(degrees).as_quat(), abs=1e-6)


@pytest.mark.parametrize(("start", "end", "degrees"), [(0, 4.5, 290), (5.2, 8, 70)])
def test_the_aircraft_flies_the_long_way_and_then_the_short(start, end, degrees):
    course = revealed(double_cover.short_and_long)
    path = Rotation.concatenate([aircraft(course.run_to(time).scenes[0]) for time in np.linspace(start, end, 20)])
    assert degrees_travelled(path) == pytest.approx(degrees, abs=1e-3)
    assert path[-1].approx_equal(yaw(-70), atol=1e-6)


def test_the_careless_short_cut_spins_nearly_a_whole_turn():
    a, b = Quat(*yaw(50).as_quat()), -Quat(*yaw(60).as_quat())
    path = [double_cover.careless_slerp(a, b, t) for t in np.linspace(0, 1, 201)]
    assert degrees_travelled(Rotation.from_quat(path)) == pytest.approx(350)
    assert path[100].norm() == pytest.approx(math.sin(math.radians(10 / 4)))


@pytest.mark.parametrize(("whole_turns", "w", "left"), [(1, -1, 360), (2, 1, 0)])
def test_only_the_double_twist_comes_out_while_both_ends_stay_still(whole_turns, w, left):
    belts = np.array([double_cover.belt(whole_turns, swing) for swing in np.linspace(0, 1, 41)])
    assert np.abs(belts[:, 0] - (0, 0, 0, 1)).max() < 1e-12
    assert np.abs(belts[:, -1] - (0, 0, 0, w)).max() < 1e-12
    assert np.linalg.norm(np.diff(belts, axis=0), axis=-1).max() <= math.pi / 40  # the belt never jumps
    assert degrees_travelled(Rotation.from_quat(belts[0])) == pytest.approx(360 * whole_turns)
    assert degrees_travelled(Rotation.from_quat(belts[-1])) == pytest.approx(left, abs=1e-6)
