"""The presenter's clock and pages, and what must hold for every lesson."""

import numpy as np
import pytest

from game.formats.errors import InputError
from game.lessons import all_lessons, find_lesson
from game.lessons.kit import Code, Lesson
from game.lessons.kit.course import Course
from game.lessons.kit.source import coloured
from game.lessons.presenter.tour import Tour
from game.quat import slerp
from game.ui.cards import Buttons, Slider, Toggle
from game.ui.typesetting import typeset

STEPS = [(name, index) for name, lesson in all_lessons().items() for index in range(len(lesson.steps))]


@pytest.mark.parametrize("name", all_lessons())
def test_a_lesson_opens_with_a_question_or_a_definition_and_shows_a_formula_and_code(name):
    course = Course(all_lessons(), name)
    assert not course.step.revealed or course.step.introduces
    shows = [Course(all_lessons(), name, index).advance(0) for index in range(len(course.lesson.steps))]
    assert any(show.formula for show in shows) and any(show.code for show in shows)
    assert [mark for show in shows if show.code for mark in show.code.missing_marks()] == []


@pytest.mark.parametrize(("name", "index"), STEPS)
def test_every_control_can_go_to_its_extremes(name, index):
    course = Course(all_lessons(), name, index)
    edits = [{}]
    for card in course.advance(0).cards:
        if isinstance(card, Slider | Toggle | Buttons):
            values = (card.low, card.high) if isinstance(card, Slider) else getattr(card, "names", (True, False))
            edits += [{card.label: value} for value in values]
    for edit in edits:
        course.reset()
        for fraction in (0.5, 1.0):
            course.values.update(edit)
            if course.can_scrub:
                course.scrub(fraction * course.step.seconds)
            for scene in course.advance(1 / 60).scenes:
                assert all(np.isfinite(body.matrix).all() for body in scene.bodies), edit
                assert all(np.isfinite(lines.segments).all() for lines in scene.lines), edit


def test_pages_run_through_every_lesson_and_end_at_the_index():
    course, seen = Course(all_lessons()), []
    for _ in STEPS:
        course.turn_page(1)
        seen.append((course.name, course.index))
    assert seen == STEPS and not course.in_index
    course.turn_page(-1)
    assert (course.name, course.index) == STEPS[-2]
    course.turn_page(1)
    course.turn_page(1)
    assert course.in_index


def test_pause_slow_motion_single_frames_and_reset():
    lesson = Lesson(1, "", "")
    lesson.step("", "", seconds=2)(lambda show: None)
    course = Course({"one": lesson}, "one")
    assert course.advance(0.5).time == 0.5
    course.next_speed()
    assert course.advance(1.0).progress == 0.375
    course.nudge(-0.25)
    assert course.advance(1.0).time == 0.5
    course.scrub(99)
    assert course.advance(1.0).time == 2
    course.values["moved"] = 1
    course.reset()
    assert (course.time, course.values, course.paused) == (0, {}, False)


@pytest.mark.parametrize("seconds", [None, 3.0])
def test_a_tour_visits_every_step_however_short_it_is(seconds):
    course = Course(all_lessons(), "sandwich")
    tour, seen = Tour(course, None, seconds), []
    for _ in range(round(tour.seconds * 30)):
        tour.advance(1 / 30)
        seen.append(course.index)
    assert list(dict.fromkeys(seen)) == list(range(len(course.lesson.steps)))


def test_names_are_forgiving():
    assert find_lesson("Axis_Angle") == ("axis-angle", None)
    assert find_lesson("SANDWICH:2") == ("sandwich", 1)
    with pytest.raises(InputError, match="Did you mean sandwich"):
        find_lesson("sandwitch")
    for request in ("sandwich:0", "sandwich:99", "sandwich:x", "sandwich:"):
        with pytest.raises(InputError, match="has steps 1 to"):
            find_lesson(request)


def test_code_is_the_files_own_lines():
    with open(slerp.__code__.co_filename, encoding="utf-8") as file:
        source = file.read().splitlines()
    lines = Code(slerp, "b = -b").lines()
    assert [line.marked for line in lines].count(True) == 1
    for line in lines:
        assert line.text == source[line.number - 1] == "".join(text for _, text, _ in coloured(line.text))


def test_typesetting_wraps_colours_and_raises():
    first, second = typeset("turn {blue:by q}⁻¹ now", lambda text, size: len(text), wrap=12)
    assert [(run.text, run.colour, run.size < 1) for run in first.runs] == [
        ("turn", None, False),
        (" by q", "blue", False),
        ("−1", None, True),
    ]
    assert [run.text for run in second.runs] == ["now"]


def test_an_exponent_in_brackets_is_raised():
    (line,) = typeset("2^(−dt / h) or x^y", lambda text, size: len(text), wrap=99)
    assert [(run.text, run.size < 1) for run in line.runs] == [("2", False), ("−dt / h", True), (" or x^y", False)]


def guarded(value):
    """Wrong: for the test below."""
    size = abs(value)
    if size > 1:
        message = "too large"
        raise ValueError(message)
    return size * 2


def test_an_excerpt_leaves_out_guards_and_wrong_code_is_flagged():
    code = Code(guarded, "size * 2")
    assert [line.text.strip() for line in code.excerpt(2)] == ["size = abs(value)", "return size * 2"]
    assert code.is_wrong and not Code(slerp).is_wrong
