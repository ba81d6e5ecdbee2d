import io
import json
import re
import sys
from contextlib import closing

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from student_files import ARRAY_SLERP, LONG_WAY, PLAIN, RIGHT, STARTER, edited, line_of

from game.formats.errors import InputError
from game.student.assignments import FUNCTIONS
from game.student.cases import REFERENCE, cases_for
from game.student.check import check_file, check_with
from game.student.launchers import FreshLauncher, new_launcher
from game.student.limits import Limits
from game.student.source import StudentFile


@pytest.fixture(scope="module")
def launcher():
    with closing(new_launcher()) as launcher:
        yield launcher


@pytest.fixture
def check(launcher, tmp_path, capsys):
    def run(text, name="mine.py"):
        path = tmp_path / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return check_with(launcher, path, FUNCTIONS), capsys.readouterr().out

    return run


def named(report):
    return re.findall(r"Likely mistake: (.*)\.", report)


@pytest.mark.parametrize("path", RIGHT, ids=lambda path: path.stem)
def test_right_solutions_pass(path, capsys):
    assert check_file(path) == 0
    assert "6 right, 0 wrong" in capsys.readouterr().out


def test_expected_answers_agree_with_scipy():
    turn = Rotation.from_quat
    oracles = {
        "multiply": lambda a, b: turn(a) * turn(b),
        "from_axis_angle": lambda axis, angle: Rotation.from_rotvec(np.array(axis) * angle),
        "matrix_to_quat": lambda m: Rotation.from_matrix(m.reshape(4, 4).T[:3, :3]),
        "slerp": lambda a, b, t: turn(a) * Rotation.from_rotvec((turn(a).inv() * turn(b)).as_rotvec() * t),
    }
    for name, oracle in oracles.items():
        for case in cases_for(name):
            assert oracle(*case.arguments).approx_equal(turn(REFERENCE[name](*case.arguments)))
    for (q, v), *_ in cases_for("rotate"):
        assert np.allclose(REFERENCE["rotate"](q, v), turn(q).apply(v))
        assert np.allclose(REFERENCE["quat_to_matrix"](q).reshape(4, 4).T[:3, :3], turn(q).as_matrix())


FOUR_ROOTS = """
import math
def matrix_to_quat(m):
    a, b, c = m[0], m[5], m[10]
    x, y, z, w = (math.sqrt(max(0, 1 + s)) / 2 for s in (a - b - c, b - a - c, c - a - b, a + b + c))
    return math.copysign(x, m[6] - m[9]), math.copysign(y, m[8] - m[2]), math.copysign(z, m[1] - m[4]), w
"""
UNNORMALISED = ("[each / math.hypot(*blend) for each in blend]", "blend")
FLIP_TOO_LATE = ("if dot < 0:", "if -0.9995 <= dot < 0:", "if dot > 0.9995:", "if abs(dot) > 0.9995:")
DIVIDES_INSIDE = ("(t * theta)", "(t * theta / math.sin(theta))", ") / math.sin(theta) for", ") for")
MISTAKES = [
    (LONG_WAY, ["long way round"]),
    (edited("b, dot = [-each for each in b], -dot", "dot = -dot"), ["dot negated, but not b"]),
    (edited("dot > 0.9995", "True"), ["nlerp"]),
    (edited("dot > 0.9995", "True", *UNNORMALISED), ["nlerp", "not unit"]),
    (edited("dot > 0.9995", "dot >= 0.2"), ["fast slerp"]),
    (edited("dot > 0.9995", "False"), ["fails at equal ends"]),
    (edited(*FLIP_TOO_LATE), ["fails at opposite ends"]),
    (edited(*UNNORMALISED), ["not unit"]),
    (edited(" / math.sin(theta) for", " for"), ["not unit"]),
    (edited(UNNORMALISED[0], "a"), ["stalls at close ends"]),
    (edited("from_a, from_b =", "from_b, from_a =", "(q - p) * t", "(q - p) * (1 - t)"), ["ends swapped"]),
    (edited("angle / 2", "angle"), ["full angle"]),
    (edited("angle / 2", "math.radians(angle) / 2"), ["degrees"]),
    (edited("axis] + [math.cos(half)]", "axis]", "[each * math.sin", "[math.cos(half)] + [each * math.sin"), ["wxyz"]),
    (edited("def multiply(a, b)", "def multiply(b, a)"), ["swapped order"]),
    (edited("aw * by - ax * bz", "aw * by + ax * bz", "def rotate", "def _unused"), ["a slip in y"]),
    (edited("(q, (*v, 0)), inverse)", "(inverse, (*v, 0)), q)"), ["reversed sandwich"]),
    (edited("(*v, 0)", "(*(v.normalised() if any(v) else v), 0)"), ["normalised v"]),
    (edited("(-q.x, -q.y, -q.z, q.w)", "(q.x, q.y, q.z, -q.w)"), ["w negated"]),
    (edited("(-q.x, -q.y, -q.z, q.w)", "-q"), ["no conjugate"]),
    (edited("(p * from_a + q * from_b) /", "p * from_a + q * from_b /"), ["missing brackets"]),
    (edited("inverse)[:3]", "inverse)"), ["w left on"]),
    (edited("    first = [", "    q = q.conjugate()\n    first = ["), ["transposed"]),
    (edited("q.y * q.z + q.w * q.x", "q.y * q.z + q.w * q.y"), ["a slip in m[6]"]),
    (edited("    trace =", "    m = m.reshape(4, 4).T.ravel()\n    trace ="), ["transposed"]),
    (edited("m[0] + m[5] + m[10]\n", "m[0][0] + m[1][1] + m[2][2]\n"), ["m is flat"]),
    (edited("trace > 0", "True"), ["fails at half turns"]),
    (edited("s / 4, (m[6] + m[9]) / s", "s / 4, (m[6] - m[9]) / s"), ["one branch"]),
    (FOUR_ROOTS, ["fails at half turns"]),
    *[
        (edited(UNNORMALISED[0], end, "dot > 0.9995", f"dot > {threshold}"), ["stalls at close ends"])
        for end, threshold in (("a", 0.5), ("b", 0.9), ("a", 0.98), ("a", 0.99999))
    ],
    (
        edited(UNNORMALISED[0], "a", "dot > 0.9995", "dot > 0.9", "if dot < 0:", "if dot < -0.9995:"),
        ["stalls at close ends", "long way round"],
    ),
    (edited("sin(t * theta)", "sin(t) * theta", "dot > 0.9995", "dot > 0.96"), ["misplaced bracket"]),
    (edited("(1 - t) * theta", "1 - t * theta"), ["misplaced bracket"]),
    (edited("t) * theta)", "t) * theta / math.sin(theta))", *DIVIDES_INSIDE), ["misplaced bracket"]),
    (edited("math.sin(half)", "math.sin(angle) / 2"), ["misplaced bracket"]),
    ("def rotate(q, v): return q * v * q.inverse()", ["v is not a quaternion"]),
    (edited("(*v, 0)", "v"), ["v is not a quaternion"]),
    (edited("q.y**2 + q.z**2", "q.y^2 + q.z^2"), ["^ is not a power"]),
    ("def matrix_to_quat(m): return m[0] ^ 2", ["^ is not a power"]),
    (edited("math.sin(half)", "sin(half)"), ["missing import"]),
    (edited("math.hypot(*blend)", "np.linalg.norm(blend)"), ["missing import"]),
    (ARRAY_SLERP.replace("dot < 0", "dot < -0.9995"), ["long way round"]),
]


@pytest.mark.parametrize(("text", "mistakes"), MISTAKES, ids=[" & ".join(names) for _, names in MISTAKES])
def test_each_mistake_is_named_and_no_other(check, text, mistakes):
    status, report = check(text)
    assert (status, named(report)) == (1, mistakes)


def test_the_counter_example_gives_the_call_and_both_answers(check):
    _, report = check(edited("angle / 2", "angle"))
    assert "from_axis_angle(Vec3(0, 1, 0), 1.5708)" in report
    assert re.search(r"got +\(0, 1, 0, 0\) +180° about y", report)
    assert re.search(r"expected +\(0, 0.7071, 0, 0.7071\) +90° about y", report)


def test_an_unknown_mistake_gets_no_name(check):
    status, report = check("from game import quat\ndef slerp(a, b, t): return quat.slerp(a, b, t * t)")
    assert (status, named(report)) == (1, [])
    assert "none of the usual mistakes" in report


@pytest.mark.parametrize(
    "text",
    [
        edited("dot > 0.9995", "dot > 0.95"),
        edited("b, dot = [-each for each in b], -dot", "dot = -dot\n        for i in range(4): b[i] *= -1"),
        edited("    inverse = (-q.x, -q.y, -q.z, q.w)", "    inverse = q.conjugate()\n    q.w = q.w"),
        edited("(*v, 0)", "v + (0,)"),
        edited("sum(a[i] * b[i] for i in range(4))", "a @ b"),
        edited("    trace =", "    m, given = list(m), m\n    given[:] = 0\n    trace ="),
        edited("    half =", "    print('θ', angle)\n    half ="),
        PLAIN + "\nexit(3)\n",
        PLAIN + "\nif __name__ == '__main__':\n    input()\n",
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        (PLAIN + "# 90°\n").encode("cp1252"),
        ("# coding: shift_jis\n" + PLAIN + "回転 = 1\n").encode("shift_jis"),
    ],
    ids=[
        "wide fallback",
        "assigns to an item",
        "assigns to w",
        "joins tuples",
        "expects arrays",
        "clears m",
        "prints",
        "exits",
        "main",
        "bom",
        "utf-16",
        "cp1252",
        "coding comment",
    ],
)
def test_harmless_habits_pass(check, text):
    status, report = check(text)
    assert status == 0, report
    assert "6 right" in report


@pytest.mark.parametrize(
    "text",
    [
        ARRAY_SLERP,
        edited("(q, (*v, 0))", "(q, v + [0])"),
        edited("inverse = (-q.x, -q.y, -q.z, q.w)", "inverse = [-each for each in q[:3]] + q[3:]"),
        edited("    trace =", "    assert m.count(1.0) >= 1\n    trace ="),
        edited("m[0] + m[5] + m[10]\n", "m[0] + m[5] + m[10] if m else 0\n"),
        edited("aw * bw - ax * bx - ay * by - az * bz", "2 * aw * bw - sum(a * b if hasattr(a, 'x') else [])").replace(
            "def rotate", "def _unused"
        ),
        "import numpy as np\ndef rotate(q, v):\n    c = 2 * np.cross(q[:3], v)\n    return v + (2 * q[3:] * c) / 2 + "
        "np.cross(q[:3], c)",
        "import numpy as np\nnp.errstate = 0\n"
        + edited("    half =", "    np.array = np.linalg.norm = [1]\n    half ="),
    ],
    ids=["* on arrays", "list v", "list q", "count in m", "truth of m", "* is not borrowed", "slices", "spoils numpy"],
)
def test_a_function_written_for_other_types_passes(check, text):
    status, report = check(text)
    assert status == 0, report
    assert "borrowed" not in report


@pytest.mark.parametrize(
    ("text", "expected_status", "note"),
    [
        (PLAIN + "t = float(input('t? '))\nprint(t)", 0, "no keyboard"),
        (PLAIN + "while True:\n try: t = float(input()); break\n except: pass", 0, "no keyboard"),
        ("import absent_plotting_library as plt\n" + PLAIN + "plt.show()", 0, "line 1 (ModuleNotFoundError"),
        (PLAIN + "assert slerp is rotate", 1, "AssertionError"),
        ("import time\ntime.sleep(60)\n" + PLAIN, 1, "line 2 (sleeps"),
    ],
    ids=["input", "input in a loop", "import", "own test", "sleep"],
)
def test_functions_are_checked_although_a_statement_fails(check, text, expected_status, note):
    status, report = check(text)
    assert (status, report.count("Skipped")) == (expected_status, 1)
    assert note in report
    assert "6 right" in report


def test_postponed_annotations_apply_to_the_whole_file(check):
    assert check("from __future__ import annotations\n" + edited("(a, b, t):", "(a: Absent, b, t):"))[0] == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("import time; time.sleep(1000)", "sleeps for more than 2 s"),
        ("import threading; threading.Event().wait()", "hangs"),
        ("9 ** 9 ** 9", "hangs"),
        ("import os; os._exit(3)", "quits (status 3)"),
        pytest.param(
            "bytearray(3 * 2**30)",
            "too much memory",
            marks=pytest.mark.skipif(sys.platform == "darwin", reason="macOS has no limit on memory"),
        ),
    ],
)
def test_a_function_that_never_returns_does_not_stop_the_others(check, monkeypatch, line, words):
    monkeypatch.setattr("game.student.check.ONE_FILE", Limits(call=1, statement=0.2, step=4, idle=0.5))
    status, report = check(f"{PLAIN}\ndef rotate(q, v):\n    {line}")
    assert status == 1
    assert words in report
    assert "5 right, 1 wrong" in report


def test_a_launcher_that_does_not_fork_gives_the_same_report(check, tmp_path, capsys):
    _, report = check(LONG_WAY)
    assert check_with(FreshLauncher(), tmp_path / "mine.py", FUNCTIONS) == 1
    assert capsys.readouterr().out == report


def notebook(*sources):
    cells = [{"cell_type": "code", "source": source.splitlines(keepends=True)} for source in sources]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "def slerp(:"}, *cells], "nbformat": 4})


def test_a_notebook_is_checked_without_its_magics_and_shell_lines(check):
    magics = "%matplotlib inline\n!pip install numpy\nfiles = !ls\nlen?\nif True:\n    %time 1"
    remainder = "seven = (15\n% 8)\nassert (seven\n!= 15)"
    status, report = check(notebook(magics, "%%bash\nrm x", "%%time\n" + PLAIN, remainder), "mine.ipynb")
    assert status == 0
    assert "6 right" in report
    assert "Skipped" not in report


def test_a_fault_in_a_notebook_names_its_cell(check):
    _, report = check(notebook("def broken(:", PLAIN, "\ndef rotate(q, v): 1 / 0"), "mine.ipynb")
    assert "Cell 2 is left out" in report
    assert "cell 4, line 2: ZeroDivisionError" in report
    assert "5 right" in report


@pytest.mark.parametrize("text", ["", "[]", '{"cells": [1]}', notebook(PLAIN)[:-9]])
def test_a_damaged_notebook_is_bad_input(check, text):
    with pytest.raises(InputError, match=r"mine\.ipynb: this is not a Jupyter notebook"):
        check(text, "mine.ipynb")


def test_the_starter_has_nothing_written(capsys):
    assert check_file(STARTER) == 0
    report = capsys.readouterr().out
    assert report.count("not written yet") == 6
    assert "Nothing written yet" in report


def test_only_what_is_written_is_checked(check):
    status, report = check(STARTER.read_text() + PLAIN[PLAIN.index("def slerp") :])
    assert status == 0
    assert "1 right, 0 wrong, 5 not written" in report


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "defines none of"),
        ("from game.quat import *", "defines none of"),
        ("def Slerp(a, b, t): return a", "Did you mean slerp?"),
        ("\ndef slerp(a, b, t)\n    return a", "mine.py, line 2: SyntaxError"),
        ("import no_such_thing", "mine.py, line 1: ModuleNotFoundError"),
        ("exit()\ndef slerp(a, b, t): return a", "line 1: called exit()"),
        ("def slerp(a, b, t): exit(0)", "line 1: called exit()"),
        ("def slerp(a, b, t): input()", "no keyboard"),
        ("def slerp(a, b, t): c = a", "returned None"),
        ("def slerp(a, b): return a", "slerp(a, b, t)"),
        ("def slerp(a, b, t): return 'abcd'", "not 4 numbers"),
        ("def slerp(a, b, t): return slerp(a, b, t)", "RecursionError"),
        (
            "def multiply(a, b): raise NotImplementedError\ndef rotate(q, v): multiply(q, q)",
            "even given a correct multiply",
        ),
        (b"\x89PNG\0\1\2\3\xff" * 9, "SyntaxError"),
    ],
)
def test_broken_files_fail_with_the_reason(check, text, words):
    status, report = check(text)
    assert status == 1
    assert words in report


def test_nan_is_traced_to_the_line_that_made_it(check):
    text = "import numpy as np\ndef slerp(a, b, t):\n    s = np.arccos(2)\n    q = np.array(a) * s\n    return q\n"
    assert f"line {line_of(text, 'arccos')}: returned NaN" in check(text)[1]


@pytest.mark.parametrize(
    "text",
    [
        "while True: pass",
        "while True:\n try: sum(range(9999))\n except: pass",
        "def slerp(a, b, t):\n    while True: pass",
    ],
)
def test_an_endless_loop_is_stopped(check, monkeypatch, text):
    monkeypatch.setattr("game.student.check.ONE_FILE", Limits(call=0.1, statement=0.1, step=4, idle=3))
    status, report = check(text)
    assert status == 1
    assert "endless loop" in report


def test_a_time_out_names_the_loop_and_not_the_line_that_happened_to_be_running(check, monkeypatch):
    monkeypatch.setattr("game.student.check.ONE_FILE", Limits(call=0.1, statement=1, step=4, idle=3))
    text = "def work():\n    for _ in range(99999): pass\ndef slerp(a, b, t):\n    while t:\n        work()"
    assert "line 4: still running" in check(text)[1]


def test_a_neighbouring_module_can_be_imported_and_is_then_forgotten(check, tmp_path):
    (tmp_path / "my_maths.py").write_text(PLAIN)
    assert check("from my_maths import slerp")[0] == 0
    path = list(sys.path)
    with closing(StudentFile(tmp_path / "mine.py")) as file:
        assert file.load() is None
    assert sys.path == path
    assert "my_maths" not in sys.modules


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"absent\.py: no such file"):
        check_file(tmp_path / "absent.py")


def test_the_report_survives_an_ascii_console(tmp_path, monkeypatch):
    path = tmp_path / "回転.py"
    path.write_text(edited("angle / 2", "angle"))
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", console)
    assert check_file(path) == 1
    assert b"90 deg about y" in console.buffer.getvalue()
    assert b"q v q^-1" in console.buffer.getvalue()
