"""`--gradebook`: filling in the scores in a copy of Moodle's grading worksheet or Canvas's gradebook export.

The formats are those of Moodle's mod/assign/gradingtable.php and mod/assign/feedback/offline/importgradeslib.php, and
of Canvas's lib/gradebook_exporter.rb and lib/gradebook_importer.rb.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from game.formats.errors import InputError
from game.marking.grades import Grade
from game.marking.names import System
from game.marking.spreadsheet import Sheet, read_number, read_sheet
from game.marking.students import Student

_PARTICIPANT = re.compile(r"\D+?(\d+)\s*")  # "Participant 1234", in any language
_CANVAS_ASSIGNMENT = re.compile(r"(?P<title>.*) \((?P<id>\d+)\)\s*", re.DOTALL)  # "Quaternions (5678)"
_FEWEST_MOODLE_COLUMNS = 4


class Row(NamedTuple):
    """One student's row in a gradebook."""

    cells: list[str]
    id: str
    name: str
    maximum: str  # the cell that holds the highest possible grade
    group: str = ""  # in Moodle, if students hand in as groups
    obstacle: str = ""  # why the grade must not be changed


@dataclass
class Gradebook:
    """A gradebook, with the column that the scores go in."""

    system: System
    sheet: Sheet
    column: int
    rows: list[Row]

    def rows_of(self, student: Student) -> list[Row]:
        """Return the student's row, or a row for each member of a group."""
        if not student.label or student.label.system != self.system:
            return []
        if any(row.group for row in self.rows):  # the number in a group's download is the group's, and in no row
            return [row for row in self.rows if _letters(row.group) == _letters(student.name)]
        return [row for row in self.rows if row.id == student.id]

    def fill_in(self, grades: list[Grade]) -> list[str]:
        """Write each score in its cell, scaled to the maximum. Return what the lecturer should be told."""
        remarks = []
        filled = 0
        changed = 0
        for grade in grades:
            rows = self.rows_of(grade.student)
            if not rows:
                remarks.append(f"{grade.student.title} handed in, but is not in the gradebook.")
            if grade.score is None:
                continue
            for row in rows:
                if row.obstacle:
                    remarks.append(f"{row.name} scored {grade.score} of {grade.out_of}, but {row.obstacle}.")
                    continue
                old = row.cells[self.column]
                new = _scaled(grade.score / grade.out_of, row.maximum)
                row.cells[self.column] = new
                filled += 1
                if old.strip() and read_number(old) != read_number(new):
                    changed += 1
        handed_in = {row.id for grade in grades for row in self.rows_of(grade.student)}
        absent = [row.name for row in self.rows if row.id not in handed_in]
        if absent:
            remarks.append(f"No hand-in, so left as they were: {'; '.join(absent)}.")
        title = self.sheet.header[self.column].strip()
        headline = f'The column "{title}" is filled in for {filled} of {len(self.rows)}, out of {self.rows[0].maximum}.'
        if changed:
            headline += f" In {changed} of those rows, it replaces a different grade."
        return [headline, *remarks]


def read_gradebook(path: Path, students: list[Student], column_name: str | None) -> Gradebook:
    """Read the gradebook for these students, or raise InputError. `column_name` chooses one of Canvas's columns."""
    sheet = read_sheet(path, _find_canvas_header)
    if sheet:
        gradebook = _canvas_gradebook(path, sheet, students, column_name)
    else:
        sheet = read_sheet(path, _find_moodle_header)
        if not sheet:
            raise InputError(
                f"{path}: this is neither Moodle's grading worksheet nor Canvas's gradebook export, or it has no "
                'students. Use "Download grading worksheet" in Moodle, or "Export" in Canvas\'s Gradebook.'
            )
        gradebook = _moodle_gradebook(path, sheet)
    if not any(gradebook.rows_of(student) for student in students):
        raise _nobody_matches(path, gradebook.system)
    return gradebook


def _nobody_matches(path: Path, system: System) -> InputError:
    return InputError(
        f"{path}: none of the students who handed in is in this {system} gradebook. "
        "Check that both files are for the same assignment, and that neither has been edited."
    )


def _scaled(fraction: float, maximum: str) -> str:
    """Write a share of the maximum to two decimal places, with the decimal mark that the gradebook uses."""
    highest = read_number(maximum)
    assert highest
    grade = min(round(fraction * highest, 2), highest)  # Moodle ignores a grade that is above the maximum
    text = f"{grade:.2f}" if grade == round(grade, 2) else str(grade)
    return text.replace(".", ",") if maximum.rfind(",") > maximum.rfind(".") else text


def _letters(name: str) -> str:
    """Reduce a name to what survives in a file name."""
    return re.sub(r"[\W_]", "", name).casefold()


def _find_moodle_header(rows: list[list[str]]) -> int | None:
    """The header is the first row with several cells, and there must be a participant below it."""
    for index, row in enumerate(rows):
        titles = [cell.strip().lower() for cell in row]
        if sum(map(bool, titles)) >= _FEWEST_MOODLE_COLUMNS:
            column = titles.index("identifier") if "identifier" in titles else 0
            identifiers = [cells[column] for cells in rows[index + 1 :] if len(cells) > column]
            return index if any(map(_PARTICIPANT.fullmatch, identifiers)) else None
    return None


def _moodle_gradebook(path: Path, sheet: Sheet) -> Gradebook:
    sheet.delimiter = ","  # the only one that every version of Moodle's importer takes
    id_column = sheet.column("Identifier") or 0
    matches = [(cells, _PARTICIPANT.fullmatch(cells[id_column])) for cells in sheet.rows]
    participants = [(cells, match[1]) for cells, match in matches if match]
    grade_column, maximum_column = _moodle_columns(path, sheet, [cells for cells, _ in participants])

    def cell(cells: list[str], title: str) -> str:
        column = sheet.column(title)
        return "" if column is None else cells[column].strip()

    rows = []
    for cells, participant in participants:
        name = cell(cells, "Full name") or cells[id_column]
        maximum = cells[maximum_column].strip()
        if not read_number(maximum):
            raise InputError(f"{path}: the maximum grade for {name} is {maximum!r}, and not a number above 0.")
        obstacle = "the grade is locked in Moodle" if cell(cells, "Grade can be changed").lower() == "no" else ""
        rows.append(Row(cells, participant, name, maximum, cell(cells, "Group"), obstacle))
    return Gradebook("Moodle", sheet, grade_column, rows)


def _moodle_columns(path: Path, sheet: Sheet, rows: list[list[str]]) -> tuple[int, int]:
    """Return the indices of the columns for the grade and for its maximum."""
    grade = sheet.column("Grade")
    maximum = sheet.column("Maximum grade")
    if grade is not None and maximum is not None:
        return grade, maximum
    # The titles are in the lecturer's language. The maximum is the same number in every row, and follows the grade.
    for index in reversed(range(2, len(sheet.header))):
        is_constant = len({cells[index] for cells in rows}) == 1 and read_number(rows[0][index])
        grades = [cells[index - 1] for cells in rows if cells[index - 1].strip()]
        if is_constant and all(read_number(each) is not None for each in grades):
            return index - 1, index
    raise InputError(
        f'{path}: this has no columns "Grade" and "Maximum grade". '
        "It must be Moodle's grading worksheet, for an assignment that is graded in points and not on a scale."
    )


def _find_canvas_header(rows: list[list[str]]) -> int | None:
    for index, row in enumerate(rows):
        titles = [cell.strip().lower() for cell in row]
        if titles[:2] == ["student", "id"] or titles[:3] == ["lastname", "firstname", "id"]:
            return index
    return None


def _canvas_gradebook(path: Path, sheet: Sheet, students: list[Student], column_name: str | None) -> Gradebook:
    if sheet.delimiter != ";":
        sheet.delimiter = ","  # Canvas's importer takes only these two
    id_column = [title.strip().lower() for title in sheet.header].index("id")
    points = next((cells for cells in sheet.rows if "points possible" in cells[0].lower()), None)
    if points is None:
        raise InputError(f'{path}: the row "Points Possible" is missing. Export the gradebook from Canvas again.')
    people = [cells for cells in sheet.rows if cells[id_column].strip()]
    ids = {student.id for student in students}
    handed_in = [cells for cells in people if cells[id_column].strip() in ids]
    if not handed_in:
        raise _nobody_matches(path, "Canvas")
    column = _canvas_column(path, sheet, handed_in, column_name)
    maximum = points[column].strip()
    if not read_number(maximum):
        raise InputError(f'{path}: "{sheet.header[column]}" is out of {maximum!r}. Give it some points in Canvas.')
    obstacles = {"EX": "is excused in Canvas", "N/A": "is not assigned this work in Canvas"}
    rows = []
    for cells in people:
        obstacle = obstacles.get(cells[column].strip().upper(), "")
        rows.append(Row(cells, cells[id_column].strip(), ", ".join(cells[:id_column]), maximum, obstacle=obstacle))
    return Gradebook("Canvas", sheet, column, rows)


def _canvas_column(path: Path, sheet: Sheet, rows: list[list[str]], name: str | None) -> int:
    """Choose the assignment: the one named, or the only one, or the only one with no grade yet in any of `rows`."""
    matches = {index: _CANVAS_ASSIGNMENT.fullmatch(title) for index, title in enumerate(sheet.header)}
    assignments = {index: match for index, match in matches.items() if match and not _is_a_total(match["title"])}
    if name is not None:
        wanted = name.strip().casefold()
        choices = [
            index
            for index, match in assignments.items()
            if wanted in (match["id"], match["title"].strip().casefold(), match[0].strip().casefold())
        ]
    elif len(assignments) == 1:
        choices = list(assignments)
    else:
        choices = [index for index in assignments if all(read_number(cells[index]) is None for cells in rows)]
    if len(choices) == 1:
        return choices[0]
    if not assignments:
        raise InputError(f"{path}: this has no assignment's column. Publish the assignment, and export again.")
    problem = "it is not clear which column is for this work" if name is None else f"no single column is {name!r}"
    titles = "".join(f"\n    {match[0]}" for match in assignments.values())
    raise InputError(f"{path}: {problem}. Give --column with the title or the number of one of these:{titles}")


def _is_a_total(title: str) -> bool:
    """A total's title also ends in brackets if the course has grading periods, as in "Final Score (2026)"."""
    return bool(re.search(r"(?:Current|Final|Override) (?:Score|Points|Grade)$", title))
