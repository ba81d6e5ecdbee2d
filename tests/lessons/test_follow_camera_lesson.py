"""What the follow-camera lesson tells the class, against scipy and algebra."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from game.lessons import follow_camera as subject
from game.lessons.kit.course import Course


def course(describe):
    index = [step.describe is describe and step.revealed for step in subject.lesson.steps].index(True)
    return Course({"it": subject.lesson}, "it", index)


def test_the_explorer_turns_at_once_and_only_the_rigid_camera_jumps():
    rigid, slerped = course(subject.rigid_or_slerped).run_to(subject.ROTATE_AT + 1 / 60).scenes
    facing = Rotation.from_euler("y", 90, degrees=True).as_matrix()
    for scene in (rigid, slerped):
        assert scene.bodies[-1].matrix[:3, :3] == pytest.approx(facing, abs=1e-6)
    assert subject.heading_degrees(rigid.view) == pytest.approx(90)
    assert subject.heading_degrees(slerped.view) == pytest.approx(90 * (1 - 0.5 ** (1 / 60 / 0.3)))


@pytest.mark.parametrize("tilt", [-20, 12, 70])
def test_the_eye_is_on_a_circle_about_the_pivot_and_looks_at_it(tilt):
    lecture = course(subject.from_the_side)
    lecture.values.update({"Tilt θ": tilt, "Distance d": 4.0, "Height": 2.0})
    view, angle = lecture.advance(0).scenes[1].view, math.radians(tilt)
    assert view.position == pytest.approx((0, 2 + 4 * math.sin(angle), -4 * math.cos(angle)))
    assert view.position + view.forward * 4 == pytest.approx((0, 2, 0))


def test_each_half_life_halves_the_gap():
    labels = [label.text for label in course(subject.halving).run_to(subject.ROTATE_AT + 1).scenes[0].labels]
    assert {"0 s: 120°", "0.5 s: 60°", "1.0 s: 30°"} <= set(labels)


def test_one_long_frame_stands_for_many_short_ones():
    camera = subject.new_camera(0.3)
    for frame in range(300):
        degrees = 0 if frame < 60 else 90 if frame < 260 else -30
        view = camera.update(subject.AT_REST._replace(yaw=math.radians(degrees)), 0.01)
    assert subject.follow(subject.ZIGZAG, 0.3, 3.0)[1].position == pytest.approx(view.position)


def test_a_lerp_passes_along_the_chord_and_a_slerp_keeps_its_distance():
    lerped, slerped = course(subject.lerp_or_slerp).run_to(1.0).cards[-1].curves
    tilt = math.radians(12)
    nearest = subject.DISTANCE * math.hypot(math.sin(tilt), math.cos(tilt) * math.cos(math.radians(80)))
    assert min(lerped.ys) == pytest.approx(nearest, abs=0.03) and nearest < 1
    assert slerped.ys == pytest.approx([subject.DISTANCE] * len(slerped.ys))


def test_one_slerp_rolls_the_horizon_and_two_do_not():
    one, two = course(subject.rolling_horizon).run_to(3).cards[-1].curves
    ends = Rotation.from_euler("YX", [(0, -10), (170, -50)], degrees=True)
    rolls = np.abs(Slerp([0, 1], ends)(one.xs).as_euler("YXZ", degrees=True)[:, 2])
    assert one.ys == pytest.approx(rolls, abs=1e-6) and round(rolls.max()) == 21
    assert max(two.ys) < 1e-9


def test_two_slerps_are_what_the_game_does():
    camera = subject.new_camera(1.0, tilt=10.0)
    camera.settings.tilt_degrees = 50.0
    view = camera.update(subject.AT_REST._replace(yaw=math.radians(170)), 1.0)
    ours = Rotation.from_euler("y", math.pi) * Rotation.from_quat(subject.two_slerps(*np.radians([170, -50]), 0.5))
    assert ours.approx_equal(Rotation.from_quat(view.orientation), 1e-9)


@pytest.mark.parametrize("half_life", [0.05, 0.25, 0.35])
def test_the_printed_formula_is_right_until_the_camera_rests(half_life):
    headings = subject.unguarded_swing(half_life)
    yaw = Rotation.from_quat(headings[round(60 * half_life)]).as_rotvec(degrees=True)[1]
    assert yaw == pytest.approx(-45, abs=1e-3)
    assert np.isnan(headings[-1]).all()


def test_the_keys_take_over_and_a_held_key_turns_once():
    lecture = course(subject.drive)
    for _ in range(16):
        view = lecture.advance(1 / 64, {"Q"}).scenes[0].view
    assert lecture.values["state"].pose.yaw == math.pi / 2
    assert subject.heading_degrees(view) == pytest.approx(45)
