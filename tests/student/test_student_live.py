import math
import os
import threading
from contextlib import ExitStack, closing

import numpy as np
import pytest
from playing import hold, level, node, play, view_yaw
from scipy.spatial.transform import Rotation
from student_files import ARRAY_SLERP, LONG_WAY, PLAIN, RIGHT, STARTER, edited, line_of

from benchmarks.shapes import box
from game.formats.errors import InputError
from game.formats.events import Look, Turn
from game.lessons.xray.comparison import Comparison
from game.maths.directions import yaw_of
from game.maths.functions import OURS
from game.maths.transform import Transform, gl_matrix, view_matrix
from game.quat import IDENTITY, Quat, quat_to_matrix
from game.student import runner
from game.student.live import StudentCode
from game.world.machinery import Machinery

HALF = math.sqrt(0.5)
LEFT = Quat(0.0, HALF, 0.0, HALF)
HALFWAY = (0, math.sin(math.pi / 8), 0, math.cos(math.pi / 8))
STAYS, JUMPS = "def slerp(a, b, t): return a\n", "def slerp(a, b, t): return b\n"
NEGATED = "from game import quat\ndef slerp(a, b, t): return -quat.slerp(a, b, t)"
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


def run(functions=OURS):
    return play(level(), EVENTS, 1.5, fps=30, functions=functions)


@pytest.mark.parametrize(
    "text",
    [*(each.read_text() for each in RIGHT), NEGATED, "from game.quat import slerp\ndef multiply(a, b): return a * b"],
    ids=["plain", "numpy", "negated", "borrowed"],
)
def test_right_solutions_change_no_digit(use, text):
    code = use(text)
    ours, theirs = run(), run(code.functions)
    assert theirs.views == ours.views
    drawn = [view_matrix(view.position, view.orientation, code.functions) for view in theirs.views]
    assert np.array_equal(drawn, [view.matrix() for view in ours.views])
    assert code.using
    assert code.problems == []


@pytest.mark.parametrize("text", [JUMPS, edited("angle / 2", "angle"), "def multiply(a, b): return a.conjugate() * b"])
def test_a_wrong_function_moves_the_students_camera_and_no_other(use, text):
    ours = run()
    theirs = run(use(text).functions)
    assert np.abs(view_yaw(theirs) - view_yaw(ours)).max() > 45
    assert theirs.session.cameras.followers.normal_view == ours.views[-1]
    assert run().views == ours.views


@pytest.mark.parametrize("key", ["turn_left", "turn_right"])
@pytest.mark.parametrize("has_wall", [False, True], ids=["open", "sidestepping"])
def test_with_no_sign_check_a_held_turn_goes_the_long_way_round(use, key, has_wall):
    where = level(*[box((-5, 0, -1.5), (5, 4, -0.6))] * has_wall)
    ours, theirs = (play(where, hold(key), 4.0, fps=30, functions=each) for each in (OURS, use(LONG_WAY).functions))
    assert np.abs(view_yaw(ours) - view_yaw(theirs)).max() > 300


@pytest.mark.parametrize("library", ["math", "numpy"])
def test_the_formula_alone_reports_zero_over_zero_once_and_still_goes_the_long_way_round(use, library):
    code = use(
        f"import {library} as m\n"
        "def slerp(a, b, t):\n"
        "    arc = m.acos(a.dot(b))\n"
        "    return [(p * m.sin((1 - t) * arc) + q * m.sin(t * arc)) / m.sin(arc) for p, q in zip(a, b)]\n"
    )
    ours, theirs = (
        play(level(), hold("turn_left", 0.1), 4.0, fps=30, functions=each) for each in (OURS, code.functions)
    )
    assert np.abs(view_yaw(ours) - view_yaw(theirs)).max() > 300
    assert code.using == ["slerp"]
    assert len(code.problems) == len(set(code.problems)) >= 2


def test_the_door_turns_by_the_students_slerp(use):
    def degrees_turned(functions):
        machinery = Machinery(level(nodes=[node("revolving_door", (9, 0, 9), seconds=3)]), functions)
        machinery.machines[0].step(set(), 2.5)  # halfway from the last key back to the first
        return math.degrees(yaw_of(machinery.machines[0].pose.rotation.rotate((0, 0, 1))))

    assert (degrees_turned(OURS), degrees_turned(use(LONG_WAY).functions)) == pytest.approx((-60, 120))


def test_a_transposed_matrix_reaches_what_is_drawn_and_nothing_else(use):
    functions = use(edited("    first = [", "    q = q.conjugate()\n    first = [")).functions
    right = Rotation.from_quat(LEFT).as_matrix()
    for matrix, expected in (
        (view_matrix((0, 0, 0), LEFT, functions), right),
        (gl_matrix(Transform(rotation=LEFT), functions), right.T),
        (quat_to_matrix(LEFT), right),  # as a lesson calls it
    ):
        assert matrix.dtype == np.float32
        assert np.allclose(matrix.reshape(4, 4).T[:3, :3], expected, atol=1e-6)


def test_the_xray_draws_only_the_students_half_with_their_functions(use):
    functions = use(JUMPS).functions
    session = run(functions).session
    cameras, comparison = session.cameras, Comparison(session.settings)
    session.settings.xray.view = "split"
    for fault, expected in (("none", functions), ("euler_lerp", OURS), ("none", functions)):
        session.settings.xray.fault = fault
        comparison.prepare(cameras, session.scene, session.pose)
        session.advance_to(session.time + 0.02)
        assert cameras.functions_for(cameras.followers.normal_view) is OURS
        assert (
            cameras.functions_for(cameras.followers.substitute_view) is cameras.functions_for(session.view) is expected
        )


def test_matrix_to_quat_shows_in_what_is_drawn(use):
    right = view_matrix((0, 0, 0), LEFT).reshape(4, 4)
    code = use("from game import quat\ndef matrix_to_quat(m): return quat.matrix_to_quat(m.reshape(4, 4))")
    assert np.allclose(view_matrix((0, 0, 0), LEFT, code.functions).reshape(4, 4), right.T, atol=1e-6)


def test_spoiling_math_spoils_only_the_students_own(use):
    code = use("import math\nmath.sin = math.cos\ndef rotate(q, v): return math.sin(0), 0, 0")
    assert code.functions.rotate(IDENTITY, (0, 1, 0)) == (1, 0, 0)
    assert math.sin(0) == 0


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
    played = run(use(text).functions)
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
        assert code.functions.slerp(IDENTITY, LEFT, 0.5) == pytest.approx(HALFWAY)
        code.poll()
    headline, source = code.problems
    assert headline.startswith(f"slerp, line 3: {message}")
    assert source.strip() == line
    assert code.using == ["rotate"]


def test_a_function_written_for_arrays_is_given_arrays(use):
    code = use(ARRAY_SLERP)
    assert code.functions.slerp(IDENTITY, LEFT, 0.5) == pytest.approx(HALFWAY)
    assert (code.using, code.problems) == (["slerp"], [])


def test_a_matrix_with_no_inverse_is_refused(use):
    code = use(edited("*third, 0, 0, 0, 1]", "*third, 0, 0, 0, 0]"))
    assert np.allclose(view_matrix((0, 0, 0), IDENTITY, code.functions), np.identity(4).ravel())
    assert "flattens" in code.problems[0]


def test_each_save_is_taken_up(use, path):
    code = use(STAYS)
    assert code.functions.slerp(IDENTITY, LEFT, 0.5) == IDENTITY

    before = path.stat()
    path.write_text(JUMPS)  # the same size, and on a coarse clock the same time
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    code.poll()
    assert code.functions.slerp(IDENTITY, LEFT, 0.5) == pytest.approx(LEFT)

    broken = PLAIN.replace("if dot < 0:", "if dot < 0")
    path.write_text(broken)
    code.poll()
    assert code.using == []
    assert code.problems[0].startswith(f"mine.py, line {line_of(broken, 'if dot < 0')}: SyntaxError")
    assert code.functions.slerp(IDENTITY, LEFT, 0.5) == pytest.approx(HALFWAY)

    path.write_text(STAYS)
    code.poll()
    assert (code.using, code.problems) == (["slerp"], [])


def test_saving_by_rename(use, path):
    code = use(STAYS)
    path.rename(path.with_suffix(".bak"))
    code.poll()
    assert (code.functions.slerp(IDENTITY, LEFT, 0.5), code.problems) == (IDENTITY, [])
    path.with_suffix(".new").write_text(JUMPS)
    path.with_suffix(".new").rename(path)
    code.poll()
    assert code.functions.slerp(IDENTITY, LEFT, 0.5) == pytest.approx(LEFT)


def test_saving_a_neighbour(use, path):
    path.with_name("my_blends.py").write_text(STAYS)
    code = use("from my_blends import slerp")
    path.with_name("my_blends.py").write_text(JUMPS + "\n")
    code.poll()
    assert code.functions.slerp(IDENTITY, LEFT, 0.5) == pytest.approx(LEFT)


def test_an_unchanged_file_is_run_once_and_printing_is_rationed(use, capsys):
    code = use("print('loaded')\ndef slerp(a, b, t):\n    print('called')\n    return a")
    for _ in range(100):
        code.poll()
        code.functions.slerp(IDENTITY, LEFT, 0.5)
    printed = capsys.readouterr().err
    assert (printed.count("loaded"), printed.count("called")) == (1, 39)


def test_the_starter_uses_nothing(use):
    code = use(STARTER.read_text())
    assert (code.using, code.problems) == ([], ["mine.py: nothing written yet"])


def test_closing_leaves_no_thread_behind(use):
    threads = threading.active_count()
    use(PLAIN).close()
    assert threading.active_count() == threads


def test_a_missing_file_is_bad_input(path):
    with pytest.raises(InputError, match="no such file"):
        StudentCode(path)
