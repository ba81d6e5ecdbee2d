import io
import json
import tempfile
import zipfile
from pathlib import Path

import pytest
from downloads import (
    AXIS_ANGLE,
    FULL_ANGLE,
    MULTIPLY,
    ROTATE,
    canvas_recipient,
    grades_of,
    moodle_recipient,
    read_table,
    scores,
    write_folder,
    zipped,
)

from game.app.cli import main
from game.marking import running, unpacking
from game.marking.names import read_label
from game.student.limits import Limits

NOTEBOOK = json.dumps({"cells": [{"cell_type": "code", "source": ["%pylab\n", AXIS_ANGLE]}], "nbformat": 4})
ESCAPED = AXIS_ANGLE.replace("<", "&lt;")
PARAGRAPHS = "".join(f"<p>{line.replace('    ', '&nbsp; &nbsp; ')}</p>\r\n" for line in ESCAPED.splitlines())
LINE_BREAKS = ESCAPED.replace("    ", "&nbsp;" * 4).replace("\n", "<br />\n")


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def feedback():
    with zipfile.ZipFile("feedback.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Ann Lee_12_assignsubmission_file", ("Moodle", "Ann Lee", "12", None, "")),
        ("Ann Lee_12_assignsubmission_file_", ("Moodle", "Ann Lee", "12", None, "")),
        ("李 安_12_assignsubmission_file_lab_1_2_a.py", ("Moodle", "李 安", "12", None, "lab_1_2_a.py")),
        ("Default group_assignsubmission_onlinetext", ("Moodle", "Default group", "", None, "")),
        ("leeann_LATE_12_34_lab_1_2_a-1.py", ("Canvas", "leeann", "12", True, "lab_1_2_a-1.py")),
        ("müller_zoë_12_34_5.py", ("Canvas", "müller_zoë", "12", False, "5.py")),
        ("leeann_12_text.html", ("Canvas", "leeann", "12", False, "text.html")),
        ("LATE_anon_a1B2c_34_mine.py", ("Canvas", "anon", "a1B2c", True, "mine.py")),
        ("ann_lee_12.py", None),
    ],
)
def test_names_are_read_as_moodle_and_canvas_write_them(name, expected):
    label = read_label(name)
    assert (label and label[:5]) == expected


MOODLE = {
    "Plain_1_assignsubmission_file/MINE.PY": FULL_ANGLE + "print('\x1b[2J')",
    "Notebook_2_assignsubmission_file/mine.ipynb": NOTEBOOK,
    "Zips_3_assignsubmission_file/a.zip": zipped({"b.ZIP": zipped({"lab/mine.py": AXIS_ANGLE, "__MACOSX/._a.py": ""})}),
    "Text_4_assignsubmission_file/mine.py.txt": AXIS_ANGLE,
    "Online_5_assignsubmission_onlinetext/onlinetext.html": f"<p>Here is my answer:</p>{PARAGRAPHS}<p>Thanks</p>",
    "Online_5_assignsubmission_file/notes.pdf": "%PDF",
    "Helper_6_assignsubmission_file/mine.py": "from helpers import *\n" + AXIS_ANGLE,
    "Helper_6_assignsubmission_file/helpers.py": MULTIPLY,
    "Helper_6_assignsubmission_file/test_mine.py": "import mine\nprint(mine.from_axis_angle)",
    "Split_7_assignsubmission_file/a.py": MULTIPLY,
    "Split_7_assignsubmission_file/b.py": AXIS_ANGLE,
    "=Report_8_assignsubmission_file/report.pdf": "%PDF",
    "Syntax_9_assignsubmission_file/mine.py": "def slerp(a, b, t:",
    "Damaged_10_assignsubmission_file/mine.zip": zipped({"mine.py": AXIS_ANGLE})[:-30],
}


@pytest.mark.parametrize("layout", ["zip", "no folders", "unzipped"])
def test_every_student_in_a_moodle_download_gets_one_row_and_one_report(layout, capsys):
    files = {name.replace("/", "_"): data for name, data in MOODLE.items()} if layout == "no folders" else MOODLE
    if layout == "unzipped":
        write_folder("class/download", files)
    else:
        Path("class").write_bytes(zipped(files))
    grades = grades_of("class", "--feedback", "feedback.zip")
    marked = {"Plain": "0", "Notebook": "1", "Zips": "1", "Text": "1", "Online": "1", "Helper": "2", "Split": "2"}
    assert scores(grades) == marked | {"'=Report": "", "Syntax": "", "Damaged": ""}
    assert "from_axis_angle: full angle" in grades["Plain"]["feedback"]
    summary = capsys.readouterr().out
    assert "10 students in Moodle's download: 7 marked, 3 not marked." in summary
    for name, reason in (("'=Report", "report.pdf"), ("Syntax", "SyntaxError"), ("Damaged", "mine.zip is damaged")):
        assert reason in grades[name]["feedback"]
        assert reason in summary
    reports = {moodle_recipient(name): data.decode() for name, data in feedback().items()}
    assert sorted(map(int, reports)) == list(range(1, 11))
    assert "Likely mistake: full angle" in reports["1"]
    assert "Score: 2 of 6" in reports["6"]


def test_a_canvas_download_is_marked_and_its_feedback_can_be_uploaded(capsys):
    files = {
        "helper_LATE_1_91_mine-2.py": "from my_helpers import multiply\n" + AXIS_ANGLE,
        "helper_LATE_1_92_my_helpers-1.py": MULTIPLY,
        "nohelper_2_93_mine.py": "from my_helpers import multiply\n" + AXIS_ANGLE,
        "notebook_3_94_mine.ipynb": NOTEBOOK,
        "zip_4_95_lab.zip": zipped({"mine.py": AXIS_ANGLE}),
        "typed_5_text.html": f"<title>Lab: A</title><h1>Lab: A</h1>\n<div>\n  <p>{LINE_BREAKS}</p>\n</div>",
        "link_6_link.html": "<a href='elsewhere'>My work</a>",
        "copier_7_96_mine.py": "from source_8_98_mine import *\n" + AXIS_ANGLE,
        "source_8_98_mine.py": MULTIPLY,
    }
    Path("submissions.zip").write_bytes(zipped(files))
    grades = grades_of("submissions.zip", "--feedback", "feedback.zip", "--marks", "marks.csv")
    ones = dict.fromkeys(["nohelper", "notebook", "zip", "typed", "copier", "source"], "1")
    assert scores(grades) == ones | {"helper": "2", "link": ""}
    assert [name for name, row in grades.items() if row["late"] == "yes"] == ["helper"]
    assert grades["copier"]["multiply"] == "borrowed"
    assert "No module named 'my_helpers'" in grades["nohelper"]["feedback"]
    assert len(read_table("marks.csv")) == 1 + 8

    reports = {canvas_recipient(name): data for name, data in feedback().items()}
    assert set(reports) == {("1", "91"), ("2", "93"), ("3", "94"), ("4", "95"), ("7", "96"), ("8", "98"), None}
    # Canvas returns each under the name of the upload, so it has to open as that kind of file.
    assert "Score: 1 of 6" in json.loads(reports["3", "94"])["cells"][0]["source"]
    assert b"Score: 1 of 6" in zipfile.ZipFile(io.BytesIO(reports["4", "95"])).read("feedback.txt")
    assert "by hand in Canvas:\n  link (6)\n  typed (5)\n" in capsys.readouterr().out


def test_a_plain_folder_has_a_student_for_each_file_or_folder(capsys):
    files = {
        "ann.py": MULTIPLY + AXIS_ANGLE,
        "ann.pdf": "%PDF",
        "bob.py": "import ann\ndef multiply(a, b): return ann.multiply(a, b)\n" + ROTATE,
        "cy.py": "import shortcuts\n" + AXIS_ANGLE.replace("math.", "shortcuts."),
        "shortcuts.py": "from math import sin, cos",
        "dee/lab.py": AXIS_ANGLE,
        "dee/lab_old.py": FULL_ANGLE,
        "group 1/eve.py": AXIS_ANGLE,
        "group 1/fay.py": FULL_ANGLE,
        "gus.zip": zipped({"run_demo.py": "", "game/a.py": MULTIPLY, "tests/b.py": MULTIPLY, "mine.py": FULL_ANGLE}),
    }
    write_folder("class", files)
    expected = {"ann": "2", "bob": "1", "cy": "1", "dee": "1", "group 1/eve": "1", "group 1/fay": "0", "gus": "0"}
    for _ in range(2):  # the second run finds the first one's output among the hand-ins
        grades = grades_of("class", "--feedback", "class/feedback.zip", "--marks", "class/marks.csv")
        assert scores(grades) == expected
    assert "another student's file" in grades["bob"]["feedback"]
    assert "dee/lab.py is marked, but dee/lab_old.py would get other marks" in capsys.readouterr().out


def test_a_time_out_counts_only_when_the_file_has_run_alone(monkeypatch):
    monkeypatch.setattr(running, "FIRST_TRY", Limits(0.01, 0.01, 2, 0.5, is_first_try=True))
    monkeypatch.setattr(running, "SECOND_TRY", Limits(0.3, 0.01, 4, 3))
    busy = (
        "def busy():\n    end = time.process_time() + 0.15\n    while time.process_time() < end: pass\n    return 2\n"
    )
    uses_two = AXIS_ANGLE.replace("/ 2", "/ two")
    files = {
        "slow_call.py": f"import functools, time\n@functools.cache\n{busy}" + AXIS_ANGLE.replace("/ 2", "/ busy()"),
        "slow_load.py": f"import time\n{busy}two = busy()\n{uses_two}",
        "loop.py": AXIS_ANGLE + "def multiply(a, b):\n    while True: pass",
    }
    write_folder("class", files)
    grades = grades_of("class")
    assert scores(grades) == {"slow_call": "1", "slow_load": "1", "loop": "1"}
    assert grades["loop"]["multiply"] == "error"


def listed(files):
    Path("class.zip").write_bytes(zipped(files))
    Path("deep/unpacked").mkdir(parents=True)
    return {entry.name: entry for entry in unpacking.list_entries(Path("class.zip"), Path("deep/unpacked"))}


def test_nothing_is_unpacked_outside_the_temporary_folder(tmp_path):
    link = zipfile.ZipInfo("link.py")
    link.external_attr = 0o120777 << 16
    names = ["../../a.py", str(tmp_path / "b.py"), "..\\..\\c.py", "C:/d.py", ".. /e.py", "x" * 300 + ".py", "nul.py"]
    entries = listed({**dict.fromkeys(names, "pass"), link: "../../f.py", "z.zip": zipped({"../../../g.py": "pass"})})
    assert "link" in entries.pop("link.py").problem
    assert [entry.path.read_text() for entry in entries.values()] == ["pass"] * 8
    outside = [path for path in tmp_path.rglob("*.py") if tmp_path / "deep/unpacked" not in path.parents]
    assert outside == []


def test_a_students_zip_that_passes_a_limit_is_refused_alone(monkeypatch):
    monkeypatch.setattr(unpacking, "STUDENT_LIMITS", (10, 2**20))
    deep = zipped({"a.py": ""})
    for _ in range(3):
        deep = zipped({"a.zip": deep})
    locked = bytearray(zipped({"a.py": "pass"}))
    locked[locked.index(b"PK\x01\x02") + 8] |= 1
    many = zipped({f"{number}.py": "" for number in range(11)})
    large = zipped({"inner.zip": zipped({"a.py": " " * 2**21})})
    entries = listed({"deep.zip": deep, "many.zip": many, "large.zip": large, "locked.zip": locked, "fine.py": ""})
    assert {name.split(".")[0]: entry.problem for name, entry in entries.items()} == {
        "deep": "is nested too deeply (the limit is 3 zips, one inside another)",
        "many": "holds too many files (the limit is 10)",
        "large": "is too large when unpacked (the limit is 1 MiB)",
        "locked": "needs a password",
        "fine": "",
    }


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--check class.zip", "add --grades"),
        ("--check class.zip --grades grades.csv", "too many files (the limit is 2)"),
        ("--check damaged.zip --grades grades.csv", "damaged.zip: this zip is damaged"),
        ("--check . --feedback class.zip", "is not a zip of feedback"),
        ("--check class.zip --feedback feedback.txt", "End its name with .zip"),
        ("--check class.zip --grades worksheet.csv", "is not a table of grades"),
        ("--check class.zip --grades worksheet.csv --gradebook worksheet.csv", "also given to --gradebook"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_changed(arguments, words, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(unpacking, "CLASS_LIMITS", (2, 2**20))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    files = {
        "class.zip": zipped(dict.fromkeys(["a.py", "b.py", "c.py"], "")),
        "damaged.zip": b"PK\x03\x04",
        "worksheet.csv": b"Identifier,Grade\nParticipant 1,\n",
    }
    write_folder(".", files)
    assert main(arguments.split()) == 2
    assert words in capsys.readouterr().err
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files
