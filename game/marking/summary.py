"""What the lecturer is told when a class has been marked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import get_args

from game.marking.grades import Grade
from game.student.assignment import Assignment, Mark, Result

MISTAKES_SHOWN = 10


def totals(results: list[Result], assignment: Assignment) -> Iterator[str]:
    """Yield a table of how often each mark was given, and then the commonest mistakes."""
    width = max(map(len, assignment.tasks)) + 1
    yield " " * width + "".join(f"{mark:>10}" for mark in get_args(Mark))
    for task in assignment.tasks:
        counts = Counter(result.outcomes[task].mark for result in results)
        yield f"{task:<{width}}" + "".join(f"{counts[mark]:>10}" for mark in get_args(Mark))
    outcomes = [outcome for result in results for outcome in result.outcomes.values()]
    mistakes = Counter(f"{outcome.task}: {mistake}" for outcome in outcomes for mistake in outcome.mistakes)
    if mistakes:
        yield ""
        yield "Commonest mistakes:"
        for mistake, count in mistakes.most_common(MISTAKES_SHOWN):
            yield f"{count:>5}  {mistake}"


def headline(grades: list[Grade]) -> str:
    """Return words such as "13 students in Moodle's download: 12 marked, 1 not marked."."""
    systems = sorted({f"{grade.student.label.system}'s" for grade in grades if grade.student.label})
    source = f" in {' and '.join(systems)} download" if systems else ""
    unmarked = sum(grade.score is None for grade in grades)
    return f"{counted(len(grades), 'student')}{source}: {len(grades) - unmarked} marked, {unmarked} not marked."


def needing_attention(grades: list[Grade]) -> Iterator[str]:
    """Yield the lists of students whom the lecturer has to look at."""
    unmarked = [f"{grade.student.title}: {grade.reason}" for grade in grades if grade.score is None]
    doubtful = [f"{grade.student.title}: {caution}" for grade in grades for caution in grade.cautions]
    late = [grade.student.title for grade in grades if grade.student.label and grade.student.label.is_late]
    yield from section("Not marked, so there is no score:", unmarked)
    yield from section("Marked, but worth a look:", doubtful)
    yield from section("Late, with no penalty applied:", late)


def section(title: str, lines: list[str]) -> list[str]:
    """Return an indented list under its title, or nothing if the list is empty."""
    return ["", title, *(f"  {line}" for line in lines)] if lines else []


def counted(count: int, noun: str) -> str:
    """Return words such as "1 student" or "2 students"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
