import csv
import io
import zipfile
from pathlib import Path

import pytest
from downloads import AXIS_ANGLE, MULTIPLY, moodle_recipient, read_table, zipped

from game.app.cli import main
from game.formats.errors import InputError
from game.marking.gradebook import read_gradebook
from game.marking.grades import Grade
from game.marking.names import read_label
from game.marking.students import Student
from game.student.assignment import Outcome, Result

TITLES = "Identifier|Full name|ID number|Status|Grade|Maximum grade|Grade can be changed|Last modified (grade)|Comments"
WORKSHEET = [
    TITLES.split("|"),
    ["Participant 1", "Zoë Müller", "007", "Submitted for grading", "", "20.00", "Yes", "-", 'a "b",\r\nc; d'],
    ["Participant 2", "Unmarked", "008", "Submitted for grading", "3.00", "20.00", "Yes", "-", ""],
    ["Participant 3", "Locked", "009", "Submitted for grading", "1.00", "20.00", "No", "-", ""],
    ["Participant 11", "Absent", "010", "No submission", "", "20.00", "Yes", "-", ""],
]
EXPORT = [
    ["Student", "ID", "SIS Login ID", "Section", "Week 1 (71)", "Slerp (part 2) (72)", "Final Score (2026)"],
    ["", "", "", "", "", "Manual Posting", ""],
    ["    Points Possible", "", "", "", "5.00", "7.50", "(read only)"],
    ["Müller, Zoë", "1", "007", "A", "4.00", "", "80.00"],
    ["Excused, E", "2", "008", "A", "", "EX", ""],
]


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(rows, encoding="utf-8", delimiter=",", above=""):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    Path("book.csv").write_bytes((above + text.getvalue()).encode(encoding))


def changed(rows, **cells):
    """Copy a table with some cells changed. They are named as in a spreadsheet, such as E2."""
    rows = [list(row) for row in rows]
    for name, value in cells.items():
        rows[int(name[1:]) - 1][ord(name[0]) - ord("A")] = value
    return rows


def fill_in(scores, column=None, delimiter=","):
    """Give scores out of 6 to the students with these file names. Return the new table and the remarks."""
    grades = []
    for name, score in scores.items():
        label = read_label(name)
        result = Result({str(task): Outcome(str(task), "right", "") for task in range(score or 0)})
        grades.append(Grade(Student(label.student, label), 6, result, reason="a PDF" if score is None else ""))
    gradebook = read_gradebook(Path("book.csv"), [grade.student for grade in grades], column)
    remarks = gradebook.fill_in(grades)
    Path("filled.csv").write_bytes(gradebook.sheet.encode())
    return read_table("filled.csv", delimiter), "\n".join(remarks)


@pytest.mark.parametrize(
    "form",
    [
        {},
        {"encoding": "cp1252", "delimiter": ";", "above": "sep=;\r\n"},
        {"encoding": "utf-16", "delimiter": "\t"},
        {"encoding": "utf-8-sig", "above": "Week 3,,,\r\n\r\n"},
    ],
)
def test_only_the_grades_change_in_a_moodle_worksheet(form):
    save(WORKSHEET, **form)
    scores = {f"A_{number}_assignsubmission_file": score for number, score in ((1, 4), (2, None), (3, 6), (4, 6))}
    table, remarks = fill_in(scores)
    assert table == changed(WORKSHEET, E2="13.33")
    for words in ("Locked scored 6 of 6, but", "A (4) handed in, but is not in", "left as they were: Absent."):
        assert words in remarks


def test_a_worksheet_in_another_language_keeps_its_decimal_comma():
    rows = [
        ["ID", "Vollständiger Name", "Status", "Bewertung", "Bestwertung", "Bewertung kann geändert werden"],
        ["Teilnehmer/in1", "A", "Zur Bewertung abgegeben", "", "100,00", "Ja"],
        ["Teilnehmer/in2", "B", "Zur Bewertung abgegeben", "50,00", "100,00", "Ja"],
    ]
    save(rows)
    assert fill_in({"A_1_assignsubmission_file": 1})[0] == changed(rows, D2="16,67")


def test_canvas_gets_the_empty_column_or_the_one_named():
    save(EXPORT)
    scores = {"a_1_91_a.py": 2, "b_2_92_a.py": 6}
    table, remarks = fill_in(scores)
    assert table == changed(EXPORT, F4="2.50")
    assert '"Slerp (part 2) (72)" is filled in for 1 of 2' in remarks
    assert "is excused" in remarks
    for column in ("week 1", "71"):
        table, remarks = fill_in(scores, column)
        assert table == changed(EXPORT, E4="1.67", E5="5.00")
        assert "In 1 of those rows, it replaces a different grade" in remarks


def test_canvas_keeps_its_semicolons():
    rows = changed(EXPORT, F3="1.000,00")
    save(rows, delimiter=";")
    assert fill_in({"a_1_91_a.py": 3}, delimiter=";")[0] == changed(rows, F4="500,00")


@pytest.mark.parametrize(
    ("rows", "student", "words"),
    [
        (changed(EXPORT, E4=""), "a_1_91_a.py", r"--column .*\n +Week 1 \(71\)\n +Slerp \(part 2\) \(72\)$"),
        (changed(EXPORT, F3="0.00"), "a_1_91_a.py", "Give it some points"),
        (EXPORT[:2] + EXPORT[3:], "a_1_91_a.py", "Points Possible"),
        (WORKSHEET, "a_1_91_a.py", "none of the students"),
        (WORKSHEET, "A_5_assignsubmission_file", "none of the students"),
        (changed([row[:2] + row[3:] for row in WORKSHEET[:2]], E1="Scale", E2="Fail\nPass"), "a_1_2_a.py", "scale"),
        ([["name", "mark"], ["Ann", "3"]], "a_1_91_a.py", "neither"),
        ([], "a_1_91_a.py", "neither"),
    ],
)
def test_a_gradebook_that_does_not_fit_is_refused(rows, student, words):
    save(rows)
    with pytest.raises(InputError, match=f"(?s)book.csv: .*{words}"):
        fill_in({student: 6})


def test_each_member_of_a_moodle_group_gets_its_grade_and_its_report():
    # The group's number is also the number of a participant in the other group.
    rows = changed(WORKSHEET, C1="Group", C2="Team_A", C3="Team_A", C4="Team B", C5="Team B")
    save(rows)
    before = Path("book.csv").read_bytes()
    Path("class.zip").write_bytes(zipped({"Team A_11_assignsubmission_file/mine.py": AXIS_ANGLE + MULTIPLY}))
    arguments = "--check class.zip --gradebook book.csv --grades grades.csv --feedback feedback.zip"
    for _ in range(2):  # a second run may replace the first one's files
        assert main(arguments.split()) == 0
    assert read_table("grades.csv") == changed(rows, E2="6.67", E3="6.67")
    assert Path("book.csv").read_bytes() == before
    with zipfile.ZipFile("feedback.zip") as archive:
        assert [moodle_recipient(name) for name in archive.namelist()] == ["1", "2"]
