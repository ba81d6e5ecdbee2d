"""What the lesson on averaging, swing and twist tells the class, checked against scipy and algebra."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.lessons import all_lessons, averaging
from game.lessons.kit.arm import arm_places
from game.lessons.kit.course import Course
from game.quat import IDENTITY


def shown(describe, time=0.0, values=()):
    index = max(index for index, step in enumerate(averaging.lesson.steps) if step.describe is describe)
    course = Course(all_lessons(), "averaging", index)
    course.values.update(values)
    return course.advance(time)


def summed(*degrees):
    """The heading of a sum of quaternions about one axis, by complex numbers. Adding 360° changes a sign."""
    return 2 * np.angle(np.exp(0.5j * np.radians(degrees)).sum(), deg=True)


def written(degrees):
    return f"{math.remainder(degrees, 360):.0f}°".replace("-", "−")


def test_the_mean_of_angles_faces_away():
    assert [row[1].lstrip("−") for row in shown(averaging.angles).cards[-1].rows] == ["0°", "180°"]


def test_one_sign_moves_the_sum_by_tens_of_degrees():
    moved = abs(summed(-40, 10, 60) - summed(-40, 10, 60 - 360))
    assert moved > 20 and shown(averaging.signs, 5).cards[-1].rows[0][1] == written(moved)


def test_aligned_sums_depend_on_the_first_only_when_far_apart():
    expected = [written(summed(*each)) for each in ((-100, 10, -250), (-100, 10, 110), (260, 10, 110))]
    assert shown(averaging.aligning).cards[-1].rows == [expected] and len(set(expected)) == 3
    assert len(set(shown(averaging.aligning, values={"a": (0, 0, 1)}).cards[-1].rows[0])) == 1


@pytest.mark.parametrize("is_negated", [False, True])
def test_the_long_axis_is_scipys_mean(is_negated):
    show = shown(averaging.eigenvector, values={"Store c as −c": is_negated})
    turns = Rotation.from_rotvec(np.outer((-60, 20, 90), (0, 1, 0)), degrees=True)
    assert f"Mean: {written(turns.mean().as_rotvec(degrees=True)[1])}" in show.scenes[0].note
    assert show.cards[1].value == pytest.approx(np.linalg.svd(turns.as_quat())[1][0] ** 2)


def test_half_of_the_signs_ruin_the_sum_of_readings_and_not_their_mean():
    truth, readings = Rotation.from_quat(averaging.TRUE_POSE), averaging.readings(math.radians(14), 0)
    error = math.degrees((Rotation.from_quat(readings).mean() * truth.inv()).magnitude())
    before, after = ([int(s.note.split("°")[0]) for s in shown(averaging.noisy_arm, time).scenes] for time in (0, 7))
    assert before[1] == after[1] == round(error)
    assert before[0] < 10 and after[0] > 90


@pytest.mark.parametrize("degrees", [30, 90, 120])
def test_three_swings_twist_by_the_area_that_they_go_round(degrees):
    # The triangle's angles are 90°, 90° and the swing out, so that is its excess and its area.
    twist = Rotation.from_euler("y", degrees, degrees=True)
    assert Rotation.from_quat(averaging.round_trip(math.radians(degrees), 3)).approx_equal(twist, atol=1e-9)
    assert f"Twist {degrees}°" in shown(averaging.three_swings, 8, {"Swing out by": degrees}).scenes[0].note


def test_the_arm_is_split_into_what_was_dragged_and_what_was_set():
    note = shown(averaging.splitting, 0, {"aim": arm_places(IDENTITY)[0] + (1, 1, 0), "Twist": -30}).scenes[0].note
    assert "Swing 135°" in note and "Twist −30°" in note


def test_a_limit_keeps_the_aim():
    asked, limited = shown(averaging.limiting, 6).scenes
    assert "160°" in asked.note and "70°" in limited.note
    assert limited.handles[0].at == pytest.approx(asked.handles[0].at)
