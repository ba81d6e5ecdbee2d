import inspect
import math
import os
import threading
from contextlib import ExitStack, closing

import numpy as np
import pytest
from playing import hold, level, play, view_yaw
from student_files import LONG_WAY, PLAIN, RIGHT, STARTER, edited, line_of

from game import quat
from game.formats.errors import InputError
from game.formats.events import Look, Turn
from game.maths.transform import view_matrix
from game.quat import IDENTITY, Quat, slerp
from game.student import runner
from game.student.live import StudentCode

HALF = math.sqrt(0.5)
LEFT = Quat(0.0, HALF, 0.0, HALF)
HALFWAY = (0, math.sin(math.pi / 8), 0, math.cos(math.pi / 8))
STAYS, JUMPS = "def slerp(a, b, t): return a\n", "def slerp(a, b, t): return b\n"
EVENTS = [*hold("forward"), (0.1, Turn(120)), (0.5, Turn(150)), (0.8, Turn(170)), (1.3, Look(20, -10))]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mine.py"


@pytest.fixture
def use(path):
    def start(text):
        path.write_text(text, encoding="utf-8")
        return stack.enter_context(closing(StudentCode(path)))

    with ExitStack() as stack:
        yield start


def run():
    return play(level(), EVENTS, 1.5, fps=30)


@pytest.mark.parametrize("solution", RIGHT, ids=lambda solution: solution.stem)
def test_right_solutions_play_the_same_game(solution):
    ours = run()
    with closing(StudentCode(solution)) as code:
        theirs = run()
        matrices = [view.matrix() for view in theirs.views]
        assert (len(code.using), code.problems) == (6, [])
    assert np.allclose(theirs.eye, ours.eye, atol=1e-3)
    assert np.allclose(matrices, [view.matrix() for view in ours.views], atol=1e-3)


def test_a_wrong_slerp_moves_the_camera_differently_until_closed(use):
    ours = view_yaw(run())
    code = use(JUMPS)
    assert np.abs(view_yaw(run()) - ours).max() > 45
    assert (code.using, code.problems) == (["slerp"], [])
    code.close()
    assert np.array_equal(view_yaw(run()), ours)


def test_the_long_way_round_is_not_mended(use):
    use(LONG_WAY)
    assert slerp(IDENTITY, -LEFT, 0.5).angle_to(IDENTITY) == pytest.approx(math.radians(135))


def test_a_transposed_matrix_reaches_the_view(use):
    right = view_matrix((0, 0, 0), LEFT).reshape(4, 4)
    use(edited("    first = [", "    q = q.conjugate()\n    first = ["))
    wrong = view_matrix((0, 0, 0), LEFT)
    assert wrong.dtype == np.float32
    assert np.allclose(wrong.reshape(4, 4), right.T, atol=1e-6)


def test_from_axis_angle_makes_the_cameras_turns(use):
    ours = view_yaw(run())
    use(edited("angle / 2", "angle"))
    assert np.abs(view_yaw(run()) - ours).max() > 45


def test_matrix_to_quat_shows_in_what_is_drawn(use):
    right = view_matrix((0, 0, 0), LEFT).reshape(4, 4)
    use("from game import quat\ndef matrix_to_quat(m): return quat.matrix_to_quat(m.reshape(4, 4))")
    assert np.allclose(view_matrix((0, 0, 0), LEFT).reshape(4, 4), right.T, atol=1e-6)


def test_methods_and_keywords_are_diverted_but_multiples_are_not(use):
    use("def multiply(a, b): return b\ndef rotate(q, v): return v\ndef from_axis_angle(axis, angle): return 1, 0, 0, 0")
    assert tuple(LEFT * IDENTITY) == IDENTITY
    assert LEFT.rotate(v=iter((2, 0, 0))) == (2, 0, 0)
    assert Quat.from_axis_angle((0, 5, 0), angle=1) == (1, 0, 0, 0)
    assert IDENTITY * 2 == (0, 0, 0, 2)


def test_using_our_operators_does_not_recurse(use):
    code = use(
        "from game import quat\ndef multiply(a, b): return b * a\ndef slerp(a, b, t): return quat.slerp(b, a, t)"
    )
    assert Quat(HALF, 0, 0, HALF) * LEFT == pytest.approx((0.5, 0.5, -0.5, 0.5))
    assert slerp(IDENTITY, LEFT, 0) == pytest.approx(LEFT)
    assert code.problems == []


@pytest.mark.parametrize(
    "text",
    [
        "def multiply(a, b): return [1e200 * each for each in b * a]",
        "def multiply(a, b): return 1e-200, 0, 0, 0",
        "def rotate(q, v): return v * 50",
        "def rotate(q, v): return 0, 1, 0",
        "def rotate(q, v): return 0, 0, 0",
        "def rotate(q, v): return 1e300, 1e300, 0",
        "def slerp(a, b, t): return 3, 0, 0, 0",
    ],
)
def test_wild_answers_leave_the_game_running(use, text):
    use(text)
    played = run()
    assert np.isfinite([view.matrix() for view in played.views]).all()
    assert np.abs(played.feet[:, 1]).max() < 0.01


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("c = 1 / 0", "ZeroDivisionError: division by zero"),
        ("c = float('nan'), 0, 0, 1", "returned NaN"),
        ("return 0, 0, 0, 0", "returned a zero quaternion"),
        ("return 0, 0, 1", "returned 3 numbers"),
        ("exit()", "called exit()"),
        ("while True: pass", "still running"),
    ],
)
def test_a_fault_shows_its_line_and_ours_takes_over(use, monkeypatch, line, message):
    monkeypatch.setattr(runner, "CALL_SECONDS", 0.2)
    code = use(f"def rotate(q, v): return v\ndef slerp(a, b, t):\n    {line}\n    return c\n")
    for _ in range(2):
        assert slerp(IDENTITY, LEFT, 0.5) == pytest.approx(HALFWAY)
        code.poll()
    headline, source = code.problems
    assert headline.startswith(f"slerp, line 3: {message}")
    assert source.strip() == line
    assert code.using == ["rotate"]


def test_a_matrix_with_no_inverse_is_refused(use):
    code = use(edited("*third, 0, 0, 0, 1]", "*third, 0, 0, 0, 0]"))
    assert np.allclose(view_matrix((0, 0, 0), IDENTITY), np.identity(4).ravel())
    assert "flattens" in code.problems[0]


def test_each_save_is_taken_up(use, path):
    code = use(STAYS)
    assert slerp(IDENTITY, LEFT, 0.5) == IDENTITY

    before = path.stat()
    path.write_text(JUMPS)  # the same size, and on a coarse clock the same time
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    code.poll()
    assert slerp(IDENTITY, LEFT, 0.5) == pytest.approx(LEFT)

    broken = PLAIN.replace("if dot < 0:", "if dot < 0")
    path.write_text(broken)
    code.poll()
    assert code.using == []
    assert code.problems[0].startswith(f"mine.py, line {line_of(broken, 'if dot < 0')}: SyntaxError")
    assert slerp(IDENTITY, LEFT, 0.5) == pytest.approx(HALFWAY)

    path.write_text(STAYS)
    code.poll()
    assert (code.using, code.problems) == (["slerp"], [])


def test_saving_by_rename(use, path):
    code = use(STAYS)
    path.rename(path.with_suffix(".bak"))
    code.poll()
    assert (slerp(IDENTITY, LEFT, 0.5), code.problems) == (IDENTITY, [])
    path.with_suffix(".new").write_text(JUMPS)
    path.with_suffix(".new").rename(path)
    code.poll()
    assert slerp(IDENTITY, LEFT, 0.5) == pytest.approx(LEFT)


def test_saving_a_neighbour(use, path):
    path.with_name("my_blends.py").write_text(STAYS)
    code = use("from my_blends import slerp")
    path.with_name("my_blends.py").write_text(JUMPS + "\n")
    code.poll()
    assert slerp(IDENTITY, LEFT, 0.5) == pytest.approx(LEFT)


def test_an_unchanged_file_is_run_once_and_printing_is_rationed(use, capsys):
    code = use("print('loaded')\ndef slerp(a, b, t):\n    print('called')\n    return a")
    for _ in range(100):
        code.poll()
        slerp(IDENTITY, LEFT, 0.5)
    printed = capsys.readouterr().err
    assert (printed.count("loaded"), printed.count("called")) == (1, 39)


def test_the_starter_uses_nothing(use):
    code = use(STARTER.read_text())
    assert (code.using, code.problems) == ([], ["mine.py: nothing written yet"])


def test_the_real_source_stays_readable_and_closing_leaves_nothing_behind(use):
    source, code_object, threads = inspect.getsource(slerp), quat.slerp.__code__, threading.active_count()
    code = use(PLAIN)
    assert inspect.getsource(slerp) == source
    code.close()
    assert (slerp.__code__, vars(slerp), threading.active_count()) == (code_object, {}, threads)


def test_a_missing_file_is_bad_input(path):
    with pytest.raises(InputError, match="no such file"):
        StudentCode(path)
