"""What the frame-rate lesson tells the class, against closed forms."""

import numpy as np
import pytest

from game.lessons import frame_rate as subject
from game.lessons.kit.course import Course
from game.maths.damping import half_life_fraction
from game.quat import Quat

RATES = (15, 30, 60, 144, 240)


def gaps(result):
    return np.array([subject.remaining_degrees(heading) for heading in result.headings])


def labels(describe):
    index = [step.describe is describe and step.revealed for step in subject.lesson.steps].index(True)
    course = Course({"it": subject.lesson}, "it", index)
    return {label.text for label in course.run_to(course.step.still).scenes[0].labels}


@pytest.mark.parametrize(("fps", "left"), [(30, 41), (144, 2)])
def test_a_fixed_t_counts_frames_and_not_seconds(fps, left):
    result = subject.simulate(subject.fixed_t, 0.1, fps)
    assert gaps(result) == pytest.approx(90 * 0.9 ** np.arange(len(result.times)))
    assert round(np.interp(0.25, result.times, gaps(result))) == left


@pytest.mark.parametrize("fps", RATES)
def test_rate_times_dt_overshoots_once_a_frame_is_longer_than_one_over_the_rate(fps):
    left = gaps(subject.simulate(subject.rate_times_dt, 25, fps))
    assert left == pytest.approx(90 * (1 - 25 / fps) ** np.arange(len(left)), abs=1e-6)
    assert (left.min() < -1) == (fps < 25)


@pytest.mark.parametrize("fps", RATES)
@pytest.mark.parametrize("uneven", [False, True])
def test_a_half_life_puts_every_frame_on_one_curve(fps, uneven):
    result = subject.simulate(half_life_fraction, 0.1, fps, uneven)
    assert gaps(result) == pytest.approx(90 * 0.5 ** (np.array(result.times) / 0.1))
    assert (np.ptp(np.diff(result.times)) > 0.5 / fps) == uneven


def test_the_class_is_shown_those_numbers():
    assert {f"{fps} fps: {90 * 0.9 ** (fps / 5):.1f}°" for fps in (15, 60, 240)} <= labels(subject.fixed)
    assert {f"{fps} fps: 22.5°" for fps in (15, 60, 240)} <= labels(subject.by_half_life)
    assert {"0.50 twice", "0.75 once"} <= labels(subject.two_frames)


@pytest.mark.parametrize("name", subject.RULES)
def test_the_rules_that_are_played_agree_at_60_fps(name):
    rule, constant, *_ = subject.RULES[name]
    assert rule(1 / 60, constant) == pytest.approx(0.1)


@pytest.mark.parametrize("fps", RATES)
def test_normalising_the_step_moves_a_metre_a_frame(fps):
    assert subject.flight_path(subject.careless_rotate, fps, 1.0)[-1] == pytest.approx((fps, 0, 0), abs=1e-9)
    assert subject.flight_path(Quat.rotate, fps, 1.0)[-1] == pytest.approx((6, 0, 0), abs=1e-9)
