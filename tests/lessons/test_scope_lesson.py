"""What the scope lesson tells the class, against trigonometry and closed forms."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.lessons import scope as subject
from game.lessons.kit.course import Course


def course(describe):
    index = [step.describe is describe and step.revealed for step in subject.lesson.steps].index(True)
    return Course({"it": subject.lesson}, "it", index)


def yaws(aims):
    return Rotation.from_quat(aims).as_rotvec(degrees=True)[:, 1]


def jumps(zoom, slerped):
    return np.diff([subject.shift(aim, zoom) for aim in subject.aims(zoom, 60.0, 1.0, slerped)])


@pytest.mark.parametrize(("zoom", "per_cent"), [(1, 2), (16, 30)])
def test_the_jump_grows_with_the_zoom(zoom, per_cent):
    expected = 50 * zoom * math.tan(math.radians(1)) / math.tan(math.radians(25))
    assert jumps(zoom, False).max() == pytest.approx(expected) and round(expected) == per_cent


def test_slerped_the_picture_is_about_as_fast_at_any_zoom():
    fastest = [jumps(zoom, True).max() for zoom in (1, 4, 16)]
    assert max(fastest) < 0.5 and max(fastest) / min(fastest) < 1.15
    assert subject.worst_jump(subject.aims(16, 60.0, 1.0, True), 16) == pytest.approx(fastest[-1])


@pytest.mark.parametrize(("zoom", "distance", "half_life"), [(1, 60, 0.05), (16, 60, 0.8), (8, 30, 0.3), (8, 120, 0.6)])
def test_the_turret_closes_on_the_step_with_the_half_life_of_its_zoom_and_range(zoom, distance, half_life):
    seconds = np.maximum(0, np.arange(301) - 29) / 60
    assert yaws(subject.aims(zoom, distance, 1.0, True)) == pytest.approx(0.5 ** (seconds / half_life) - 1, abs=1e-3)


def test_one_step_stays_on_a_near_target_and_leaves_a_far_one():
    near, far = (f"{distance * math.tan(math.radians(1)):.1f} m from the centre" for distance in (30, 120))
    assert [scene.note for scene in course(subject.far_target).run_to(5).scenes] == [f"{near}: a hit", f"{far}: a miss"]


def test_a_slerped_view_lags_as_a_first_order_filter_does():
    hand = np.degrees([subject.target_yaw(frame / 60) for frame in range(361)])
    assert yaws(subject.tracking(0.0)) == pytest.approx(hand, abs=1e-9)
    phase = math.tau / 3 * 0.15 / math.log(2)
    lag = np.abs(yaws(subject.tracking(0.15)) - hand)[120:].max()
    assert lag == pytest.approx(14 * phase / math.hypot(1, phase), rel=0.05)


def test_both_sights_end_where_the_keys_sent_the_motor():
    lecture = course(subject.take_the_controls)
    lecture.advance(0.01, {"D", "W"})
    direct, turret = (tuple(scene.view.forward) for scene in lecture.advance(30.0).scenes)
    assert direct == pytest.approx(Rotation.from_euler("YX", (-0.5, -0.5), degrees=True).apply((0, 0, 1)))
    assert turret == pytest.approx(direct, abs=1e-6)
