"""Reading lecture files, and giving them with no window."""

import re
from contextlib import ExitStack

import pytest
from pdf_files import pdf_of
from window_driver import ROOT

from game.app.lecture_run import LectureRun
from game.app.options import parse_options
from game.formats.errors import InputError
from game.formats.events import Press
from game.lessons import all_lessons
from game.lessons.kit.course import Course
from game.lessons.lecture import read_lecture, shipped_lectures
from game.lessons.presenter.notes import notes_on
from game.lessons.presenter.talk import Talk
from game.settings import Settings
from game.ui.typesetting import typeset

FIXTURE = ROOT / "tests/fixtures/lecture_version_1.toml"


@pytest.fixture
def typed(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "week.toml").write_text(text, encoding)
        return read_lecture(tmp_path / "week.toml")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_version_1_is_read_however_it_was_saved(typed, encoding):
    lecture = typed(FIXTURE.read_text("utf-8").replace("\n", "\r\n"), encoding)
    play, question, one, several = lecture.steps
    assert lecture.title == "Rotations, week 3"
    assert play.settings == {"xray.view": "split", "xray.fault": "no_sign_flip"}
    assert play.moves == ((("turn_left",), 4), ((), 1.5), (("forward", "turn_right"), 2), (("about_face",), 0.1))
    assert (question.text, question.answer, question.minute) == ("Which way will Zoë's camera go?", 1, 2)
    assert (one.lesson, one.indices, several.indices) == ("double-cover", (6, 7), (0, 1, 2, 3))


def test_the_documented_example_is_a_lecture(typed, tmp_path):
    (tmp_path / "week3.pdf").write_bytes(pdf_of(["One"] * 5))
    (example,) = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/formats.md").read_text("utf-8"), re.DOTALL)
    assert len(typed(example).steps) == 5


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ('show = "ordr:1"', "Did you mean order"),
        ('show = "order:99"', "no step '99'"),
        ('show = "order:4-2"', "backwards"),
        ('shwo = "order:1"', 'Did you mean "show"'),
        ('notes = "Hello"', "one of show, title"),
        ('show = "order"\nplay = {}', "both show and play"),
        ('show = "order"\nanswer = "A"', "answer goes with question"),
        ('question = "?"\nchoices = ["x", "y"]\nanswer = "C"', 'from "A" to "B"'),
        ('question = "?"\nchoices = ["x", "y"]\nanswer = 1', 'from "A" to "B"'),
        ('question = "?"\nchoices = "xy"', "choices must list"),
        ('play = { "xray.fault" = "no_sign" }', "xray.fault"),
        ('play = { "level.scale" = 2 }', "cannot change"),
        ('play = {}\nmoves = ["turn_lft 2"]', 'Did you mean "turn_left"'),
        ('play = {}\nmoves = ["wait -1"]', "must be a number"),
    ],
)
def test_a_mistake_names_its_file_its_step_and_its_cause(typed, step, cause):
    with pytest.raises(InputError, match=rf"week\.toml: step 2: .*{cause}"):
        typed(f"[[step]]\nplay = {{}}\n[[step]]\n{step}")


def test_a_question_that_is_answered_later_stays_open_until_then(typed):
    lecture = typed("".join(f'[[step]]\nshow = "order:{number}"\n' for number in (1, 5, 2)))
    assert [step.indices for step in lecture.steps] == [(0,), (4, 5), (1,)]


def test_text_is_neither_markup_on_the_screen_nor_a_command_to_the_terminal(typed):
    words = "Is {x:1} in e^(it)?"
    talk = Talk(typed(f'[[step]]\nquestion = "{words}"\nnotes = "\\u001b[2J"'))
    (line,) = typeset(talk.step.heading, lambda text, size: len(text), 1000)
    assert [(run.text, run.colour, run.size) for run in line.runs] == [(words, None, 1.0)]
    assert words in notes_on(talk) and "\x1b" not in notes_on(talk)


@pytest.mark.parametrize("name", shipped_lectures())
def test_a_shipped_plan_runs_forward_and_fits_in_fifty_minutes(name):
    minutes = [step.minute for step in read_lecture(name).steps]
    assert minutes == sorted(set(minutes)) and minutes[0] == 0 and minutes[-1] < 50


def test_the_index_keeps_each_lessons_place():
    course = Course(all_lessons(), "order", 6)
    course.in_index = True
    course.select(1)
    course.select(-1)
    course.turn_page(1)
    assert (course.in_index, course.name, course.index) == (False, "order", 6)


def test_moves_repeat_and_show_the_fault_until_a_key_takes_over_and_settings_are_undone(typed, tmp_path):
    play = 'play = { "xray.fault" = "no_sign_flip", "camera.distance" = 3 }\nmoves = ["turn_left 1"]'
    talk = Talk(typed(f'[[step]]\n{play}\n[[step]]\nshow = "order:1"'))
    with ExitStack() as stack:
        options = parse_options(["--lecture", str(tmp_path / "week.toml"), "--headless", "--fps", "20"])
        game = LectureRun(options, talk, None, stack).game
        session, gaps = game.session, []
        for _ in range(120):
            game.frame(0.05)
            if session.cameras.followers.substitute_view:
                gaps.append(
                    session.cameras.followers.substitute_view.orientation.angle_to(
                        session.cameras.followers.normal_view.orientation
                    )
                )
        assert max(gaps) > 2 and session.settings.camera.distance == 3
        assert sum(event == Press("turn_left") for _, event in session.history) == 5
        session.take_over()
        session.change("camera.half_life", 2)
        game.frame(0.05)
        assert not session.script and not session.controls.held
        talk.turn_page(1)
        game.frame(0.05)
        assert session.settings == Settings()


def test_the_xrays_plots_start_afresh_on_each_page_with_no_spike(typed, tmp_path):
    step = '[[step]]\nplay = { "xray.fault" = "fixed_t" }\nmoves = ["about_face", "wait 9"]\n'
    talk = Talk(typed(step * 2))
    with ExitStack() as stack:
        options = parse_options(["--lecture", str(tmp_path / "week.toml"), "--headless", "--fps", "20"])
        game = LectureRun(options, talk, None, stack).game
        for _ in range(40):
            game.frame(0.05)
        assert max(sample.degrees_a_second for sample in game.comparison.correct) > 100
        talk.turn_page(1)
        for _ in range(10):  # the moves have not begun yet
            game.frame(0.05)
            samples = [*game.comparison.correct, *game.comparison.substitute]
            assert all(sample.degrees_a_second < 1 for sample in samples)
        assert len(samples) >= 16 and max(sample.remaining_degrees for sample in samples) < 1
