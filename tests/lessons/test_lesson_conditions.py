"""Claims that hold only under a condition, which the step must state and show. Checked against scipy and algebra."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from game.lessons import all_lessons, double_cover, drift, find_lesson, follow_camera, interpolation, order, skeleton
from game.lessons.kit.course import Course
from game.maths.interpolation import nlerp
from game.quat import Quat
from game.ui.cards import Plot
from game.vec3 import Vec3


def shown(step, values=(), seconds=0.0):
    course = Course(all_lessons(), *find_lesson(step))
    course.values.update(values)
    return course.advance(seconds)


def test_the_locked_angles_cancel_here_and_make_80_degrees_in_aerospace():
    ours = Rotation.from_euler("YXZ", [(0, -90, 0), (40, -90, -40)], degrees=True)
    theirs = Rotation.from_euler("ZYX", [(0, 90, 0), (40, 90, -40)], degrees=True)
    assert [math.degrees((b * a.inv()).magnitude()) for a, b in (ours, theirs)] == pytest.approx([0, 80], abs=1e-6)
    left_wing, nose = (1, 0, 0), (0, 0, 1)
    assert Rotation.from_euler("Y", 40, degrees=True).apply(nose) @ left_wing > 0
    assert Rotation.from_euler("Z", -40, degrees=True).apply(left_wing)[1] < 0


@pytest.mark.parametrize(
    ("step", "same_tilt"),
    [("follow-camera:10", {"Tilt, from 10° to": 10}), ("keyframes:10", {"Give all q₂'s tilt": True})],
)
def test_the_horizon_rolls_only_between_different_tilts(step, same_tilt):
    def worst_roll(values):
        (plot,) = (card for card in shown(step, values).cards if isinstance(card, Plot))
        return np.abs(plot.curves[0].ys).max()

    assert worst_roll(same_tilt) < 1e-3 < 3 < worst_roll({})


@pytest.mark.parametrize(("tilt", "is_level"), [(10, True), (50, False)])
def test_scipy_agrees_about_the_horizon(tilt, is_level):
    middle = Slerp([0, 1], Rotation.from_euler("YX", [(0, -10), (170, -tilt)], degrees=True))(0.5)
    assert middle.approx_equal(Rotation.from_quat(follow_camera.one_slerp(*np.radians([170, -tilt]), 0.5)))
    assert (abs(middle.apply((1, 0, 0))[1]) < 1e-9) == is_level


def test_equal_ends_are_an_error_in_python_and_nan_in_numpy():
    a, arc = np.array([0, 0, 0, 1], np.float32), math.acos(1.0)
    with pytest.raises(ZeroDivisionError):
        _ = math.sin(0.5 * arc) / math.sin(arc)
    with np.errstate(invalid="ignore"):
        assert np.isnan(follow_camera.equation_9(a, a, 0.5)).all()


def test_the_usual_matrix_distorts_with_an_unnormalised_q_and_most_at_a_half_turn():
    for turn in Rotation.random(20, random_state=3):
        usual = drift.usual_matrix(Quat(*turn.as_quat()) * 1.1)
        assert usual == pytest.approx(1.21 * turn.as_matrix() - 0.21 * np.identity(3))
        assert np.linalg.cond(usual) < 1.42
    assert np.linalg.svd(drift.usual_matrix(drift.HALF_TURN * 1.1))[1] == pytest.approx([1.42, 1.42, 1])
    skews = [float(scene.note.split("°")[0]) for scene in shown("drift:4", seconds=7).scenes]
    assert skews[1] == 0 < min(skews[0], skews[2])


@pytest.mark.parametrize(("whole_turns", "w"), [(1, -1), (2, 1)])
def test_both_belts_close_as_rotations_and_only_one_as_quaternions(whole_turns, w):
    for swing in (0.0, 0.4, 1.0):
        first, *_, last = double_cover.belt(whole_turns, swing)
        assert Rotation.from_quat(last).approx_equal(Rotation.from_quat(first))
        assert first.dot(last) == pytest.approx(w)


@pytest.mark.parametrize("t", [0.1, 0.3, 0.7, 0.9])
def test_nlerp_is_on_slerps_path_behind_and_then_ahead(t):
    ends = interpolation.START, interpolation.goal(170)
    lead = interpolation.nlerp_lead(170, t)
    assert Slerp([0, 1], Rotation.from_quat(ends))(t + lead / 170).approx_equal(Rotation.from_quat(nlerp(*ends, t)))
    assert (lead > 0) == (t > 0.5)


def test_the_code_beside_the_relative_turn_is_the_right_answer():
    q, goal = Rotation.random(2, random_state=5)
    r = shown("order:8").code.function(Quat(*q.as_quat()), Quat(*goal.as_quat()))
    assert (Rotation.from_quat(r) * q).approx_equal(goal)
    assert shown("order:8").code.function is order.CANDIDATES["g q⁻¹"]


def test_adding_one_to_w_leaves_nothing_to_normalise_when_v_is_opposite():
    u = Vec3(0.6, 0.0, 0.8)
    assert skeleton.cross_and_dot(u, -u) + Quat(0, 0, 0, 1) == pytest.approx((0, 0, 0, 0))


@pytest.mark.parametrize("step", ["order:9", "order:11", "follow-camera:7", "gimbal-lock:11"])
def test_an_open_question_shows_no_reading_of_what_it_asks(step):
    assert {scene.note for scene in shown(step).scenes} == {""}


@pytest.mark.parametrize("step", ["drift:5", "drift:6"])
def test_an_exaggerated_error_is_labelled(step):
    assert all("×500" in scene.title for scene in shown(step).scenes)
