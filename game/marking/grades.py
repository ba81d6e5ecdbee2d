"""One grade for each student, from the results of all of that student's files."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from game.marking.students import File, Student
from game.student.assignment import Assignment, Result

FILES_NAMED = 5  # in a reason or a caution


@dataclass
class Grade:
    """A student's score, or the reason why there is none."""

    student: Student
    out_of: int
    result: Result | None = None  # the marks, or how the student's best file fails
    files: list[File] = field(default_factory=list)  # the files that `result` comes from
    reason: str = ""  # why there is no score
    cautions: list[str] = field(default_factory=list)  # why the lecturer should look at a score

    @property
    def score(self) -> int | None:
        """One point for each task that is right. A borrowed answer earns none."""
        if self.reason or not self.result:
            return None
        return self.result.count("right")

    @property
    def short_feedback(self) -> str:
        """The feedback in one line."""
        if self.reason or not self.result:
            return f"Not marked: {self.reason}"
        remarks = notes_on(self.result)
        missing = [task for task, outcome in self.result.outcomes.items() if outcome.mark == "missing"]
        if missing:
            remarks.append(f"not written: {', '.join(missing)}")
        if self.score == self.out_of:
            remarks.insert(0, "All correct")
        return " | ".join(remarks)


def notes_on(result: Result) -> list[str]:
    """Return the notes on a file, followed by the remarks on each of its tasks."""
    notes = [result.failure] if result.failure else []
    notes += result.notes
    for task, outcome in result.outcomes.items():
        if outcome.mark == "borrowed":
            notes.append(f"{task}: borrowed ({outcome.remarks})")
        elif outcome.remarks:
            notes.append(f"{task}: {outcome.remarks}")
    return notes


def grade_of(student: Student, results: dict[File, Result], assignment: Assignment) -> Grade:
    """Grade the student's most complete file. A task that it lacks is taken from the next file that has it."""
    grade = Grade(student, out_of=len(assignment.tasks))
    tried = [file for file in student.files if file.may_be_an_attempt]
    tried.sort(key=lambda file: _merit(file, results[file]), reverse=True)
    attempts = [file for file in tried if results[file].is_attempt and not results[file].failure]
    broken = [file for file in tried if results[file].failure]
    if not attempts:
        shown = (broken or tried)[:1]
        grade.files = shown
        grade.result = results[shown[0]] if shown else None
        grade.reason = _why_unmarked(student, broken, results, assignment)
        return grade

    best, *others = attempts
    combined = replace(results[best], outcomes=dict(results[best].outcomes), notes=list(results[best].notes))
    grade.result = combined
    grade.files = [best]
    for file in others:
        _fill_gaps(grade, combined, file, results[file])
    if combined.is_incomplete and grade.score != grade.out_of:
        grade.cautions.append(f"in {best.name}: {combined.notes[0]}")
    grade.cautions += [f"{file.name} {results[file].failure}" for file in broken if file.defines]
    grade.cautions += _problems(student)
    if combined.count("missing") == grade.out_of:
        grade.cautions.append(f"nothing is written in {best.name}")
    return grade


def _merit(file: File, result: Result) -> tuple[int, ...]:
    """Rank a file by how much it answers. Of two with the same answers, the one that defines them comes first."""
    written = 0 if result.failure else len(result.outcomes) - result.count("missing")
    return written, result.count("right"), len(file.defines), not result.is_incomplete


def _fill_gaps(grade: Grade, combined: Result, file: File, result: Result) -> None:
    differs = False
    for task, outcome in result.outcomes.items():
        if outcome.mark == "missing":
            continue
        if combined.outcomes[task].mark != "missing":
            differs = differs or outcome.mark != combined.outcomes[task].mark
            continue
        combined.outcomes[task] = outcome
        if file not in grade.files:
            grade.files.append(file)
            combined.notes += [f"In {file.name}: {note}" for note in result.notes]
    if differs:
        grade.cautions.append(f"{grade.files[0].name} is marked, but {file.name} would get other marks")


def _problems(student: Student) -> list[str]:
    """Say which of the student's files could not be read."""
    files = [file for file in student.files if file.entry.problem]
    if student.python_files:
        files = [file for file in files if file.entry.problem != "is empty"]
    return [f"{file.name or 'the folder'} {file.entry.problem}" for file in files[:FILES_NAMED]]


def _why_unmarked(student: Student, broken: list[File], results: dict[File, Result], assignment: Assignment) -> str:
    reasons = [f"{file.name}: {results[file].failure}" for file in broken[:FILES_NAMED]] + _problems(student)
    if reasons:
        return "; ".join(reasons)
    if student.python_files:
        return f"none of {', '.join(assignment.definitions)} is defined in {_list(student.python_files)}"
    return f"no Python was found in {_list(student.files)}"


def _list(files: list[File]) -> str:
    names = ", ".join(file.name for file in files[:FILES_NAMED])
    more = len(files) - FILES_NAMED
    return f"{names} and {more} more" if more > 0 else names
