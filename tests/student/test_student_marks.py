import csv
import re
import runpy
from contextlib import closing
from inspect import getmodule, getsource

import pytest
from student_files import LONG_WAY, PLAIN, STARTER, edited

from game.app.cli import main
from game.quat import Quat, slerp
from game.student.source import StudentFile
from game.student.verdicts import examine
from game.vec3 import Vec3

SLIP = edited("aw * by - ax * bz", "aw * by + ax * bz")
GAME_SOURCE = getsource(getmodule(Quat))
LETTERS = {"r": "right", "b": "borrowed", "w": "wrong", "m": "missing", "e": "error"}
HAND_INS = {
    "group 1/deep/Zoë.PY": (PLAIN.encode("utf-16"), "rrrrrr"),
    "=1+1;@A1.py": (LONG_WAY, "rrrrrw"),
    "long.py": (
        LONG_WAY + "\nimport threading, time\nthreading.Thread(target=time.sleep, args=[999]).start()",
        "rrrrrw",
    ),
    "math.py": ("import math\nmath.dist = lambda *_: 0\ndef multiply(a, b): return b * a", "wmmmmm"),
    "quits.py": ("import os\nos._exit(0)", "eeeeee"),
    "exits.py": ("raise SystemExit", "eeeeee"),
    "quits_in_rotate.py": (PLAIN + "\nimport os\ndef rotate(q, v): os._exit(0)", "rerrrr"),
    "sleeps.py": ("import time\ntime.sleep(999)", "eeeeee"),
    "sleeps_in_slerp.py": (PLAIN + "\nimport time\ndef slerp(a, b, t): time.sleep(999)", "rrrrre"),
    "slip.py": (SLIP + "\nopen('litter.txt', 'w')", "wwrrrr"),
}


def spelt(letters):
    return [LETTERS[letter] for letter in letters]


def test_a_mixed_class_gets_one_true_row_each(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, (text, _) in {**HAND_INS, "._long.py": (b"\0\5\26\7", ""), "notes.txt": ("", "")}.items():
        (path := tmp_path / "class" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    assert main(["--check", "class", "--marks", "marks.csv"]) == 0
    text = (tmp_path / "marks.csv").read_text(encoding="utf-8")
    header, *rows = csv.reader(text.splitlines())
    assert ",".join(header) == "\ufefffile,multiply,rotate,from_axis_angle,quat_to_matrix,matrix_to_quat,slerp,notes"
    marks = {row[0].replace("'", ""): row[1:7] for row in rows}
    assert marks == {name: spelt(letters) for name, (_, letters) in HAND_INS.items()}
    assert rows[0][0] == "'=1+1;'@A1.py"
    assert "rotate: fix multiply first" in rows[-1][7]
    assert re.search(r"Commonest mistakes:\n +2  slerp: long way round", capsys.readouterr().out)
    assert not list(tmp_path.rglob("litter.txt"))


@pytest.mark.parametrize(
    ("folder", "marks"), [("absent", "m.csv"), ("empty", "m.csv"), (".", "a.py"), (".", "no/m.csv")]
)
def test_a_bad_folder_or_marks_file_is_refused(tmp_path, monkeypatch, folder, marks):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    (tmp_path / "a.py").write_text("work")
    assert main(["--check", folder, "--marks", marks]) == 2
    assert sorted(each.name for each in tmp_path.iterdir()) == ["a.py", "empty"]
    assert (tmp_path / "a.py").read_text() == "work"


def verdicts_on(text, folder):
    (folder / "mine.py").write_text(text, encoding="utf-8")
    with closing(StudentFile(folder / "mine.py")) as file:
        assert file.load() is None
        return list(examine(file))


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        ("from game.quat import Quat, slerp\nrotate = Quat.rotate\ndef multiply(a, b): return a * b", "bbmmmb"),
        ("def quat_to_matrix(q):\n    from game.quat import quat_to_matrix as f\n    return f(q)", "mmmbmm"),
        ("from game.quat import *\ndef rotate(q, v): return (q * Quat(*v, 0) * q.conjugate())[:3]", "mrmmmm"),
        (edited("    ax, ay, az, aw = a\n", "    ax, ay, az, aw = a * 1.0 if hasattr(a, 'x') else a\n"), "rrrrrr"),
        ("def multiply(a, b): return b * a", "wmmmmm"),
        (GAME_SOURCE + "multiply = lambda a, b: Quat(*a) * Quat(*b)\nrotate = Quat.rotate", "bbmbbb"),
        ("from game.quat import *\n" + re.sub(r"\barc\b|#.*", lambda m: m[0] + "2", getsource(slerp)), "mmmmmb"),
    ],
    ids=["named", "disguised", "another exercise", "a multiple", "borrowed wrongly", "copied", "copied and renamed"],
)
def test_borrowing_is_calling_or_copying_the_games_version_of_that_exercise(tmp_path, text, letters):
    assert [each.mark for each in verdicts_on(text, tmp_path)] == spelt(letters)


@pytest.mark.parametrize(
    ("text", "has_own_mistake"),
    [
        (SLIP, False),
        (
            SLIP.replace("return x, y, z, w", "import numpy; return numpy.array([x, y, z, w])").replace(
                "[:3]", ".tolist()[:3]"
            ),
            False,
        ),
        (PLAIN + "\ndef multiply(a, b): raise NotImplementedError", False),
        (SLIP.replace("(-q.x, -q.y, -q.z, q.w)", "q"), True),
    ],
    ids=["slip", "arrays", "empty", "both wrong"],
)
def test_a_function_is_not_blamed_for_one_that_it_calls(tmp_path, text, has_own_mistake):
    rotate = verdicts_on(text, tmp_path)[1]
    assert (rotate.first_step, rotate.mistakes) == ("fix multiply first", ["no conjugate"] * has_own_mistake)


def test_the_starter_is_written_but_never_over_a_file(tmp_path):
    path = tmp_path / "mine.py"
    assert main(["--starter", str(path)]) == 0
    assert path.read_bytes() == STARTER.read_bytes()
    path.write_text("work")
    assert (main(["--starter", str(path)]), path.read_text()) == (2, "work")


def test_the_starters_trials_work_as_typed():
    names = runpy.run_path(str(STARTER))
    exec(PLAIN, names)
    trials = re.findall(r"Try: (.+\)) is (\(.+?\))\.", STARTER.read_text(encoding="utf-8"))
    assert len(trials) == 4
    for call, answer in trials:
        assert tuple(eval(call, names)) == pytest.approx(eval(answer), abs=1e-3)


def test_normalized_may_be_spelt_with_a_z():
    assert (Quat(0, 3, 0, 4).normalized(), Vec3(3, 0, 4).normalized()) == ((0, 0.6, 0, 0.8), (0.6, 0, 0.8))
