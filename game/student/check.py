"""`--check FILE`: the report on a student's functions."""

from __future__ import annotations

import os
import textwrap
from collections.abc import Iterator
from contextlib import closing

from game.formats.errors import InputError
from game.student.answers import EXERCISES
from game.student.console import say
from game.student.diagnosis import Finding
from game.student.formatting import PLACES, describe_rotation, format_answer, format_argument
from game.student.runner import Fault
from game.student.source import StudentFile
from game.student.trials import Trial
from game.student.verdicts import Verdict, examine, prepare_answers

WIDTH = 100  # characters in a line of the report
INDENT = " " * 8  # before the details of a mistake
PRINTED_LINES = 6  # how much of a function's own output is shown
ALL_PLACES = 17  # enough decimal places to show a rounding error


def check_file(path: str | os.PathLike[str]) -> int:
    """Print the report on a student's file, and return the exit status.

    The status is 0 if every function that is written passes. It is 1 if one fails, or if the file has no exercise.
    """
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder. Name a file inside it, or add --marks marks.csv to mark them all.")
    prepare_answers()
    with closing(StudentFile(path)) as file:
        say(f"Checking {path}\n")
        fault = file.load()
        if fault:
            _report_loading_fault(file, fault)
            return 1
        verdicts = list(examine(file))
        for verdict in verdicts:
            _report(verdict)
        say("\n".join(["", *file.notes, _summary(file, verdicts)]))
        has_exercises = file.functions or file.stubs
        if not has_exercises or any(verdict.has_failed for verdict in verdicts):
            return 1
        return 0


def _report_loading_fault(file: StudentFile, fault: Fault) -> None:
    say(fault.headline(file.path.name))
    say(textwrap.indent(fault.source[:WIDTH], "    "))
    say("\nThe file has to run before anything in it can be checked.")
    if fault.error is not SyntaxError:
        say('Put any tests of your own under `if __name__ == "__main__":`.')


def _report(verdict: Verdict) -> None:
    name = verdict.name
    if verdict.mark == "missing":
        say(f"  -     {name}: not written yet")
    elif verdict.mark == "right":
        say(f"  ok    {name}")
    elif verdict.mark == "borrowed":
        say(f"  ok    {name}: borrowed. It calls the game's own")
    elif not verdict.findings:
        say(f"  wait  {name}: {verdict.first_step}. Once that is correct, this passes")
    else:
        _report_findings(verdict)


def _report_findings(verdict: Verdict) -> None:
    headline = f"  WRONG {verdict.name}: {verdict.failure_count}"
    if verdict.waits_for:
        headline += f", even given a correct {' and '.join(verdict.waits_for)}"
    say(headline)
    for finding in verdict.findings:
        lines = ["", *_counter_example(finding.trial), *_advice(finding)]
        say(textwrap.indent("\n".join(lines), INDENT))
    say("")


def _summary(file: StudentFile, verdicts: list[Verdict]) -> str:
    written = len(file.functions)
    if not written and not file.stubs:
        return f"This file defines none of {', '.join(EXERCISES)}.\nStart from the file that --starter mine.py writes."
    if not written:
        return "Nothing written yet. Replace a `raise NotImplementedError` with your own code, and check again."
    failed = sum(verdict.has_failed for verdict in verdicts)
    borrowed = sum(verdict.mark == "borrowed" for verdict in verdicts)
    tally = f"{written - failed} right, {failed} wrong, {len(EXERCISES) - written} not written."
    if borrowed:
        return f"{tally} Of the right ones, {borrowed} borrowed from the game."
    sight = "what goes wrong" if failed else "your code at work"
    suggestion = f"To see {sight}, play with --use in place of --check"
    if any("long way round" in verdict.mistakes for verdict in verdicts):
        suggestion += ", and hold A or D for a full turn"
    return f"{tally} {suggestion}."


def _counter_example(trial: Trial) -> Iterator[str]:
    """Yield the lines that show a failed call, its answer and the expected answer."""
    arguments = trial.case.arguments
    # When the ends of a slerp are almost equal or opposite, the last digits are what matters.
    places = ALL_PLACES if trial.case.hazard.endswith("ends") else PLACES
    yield f"call      {trial.name}({', '.join(format_argument(each, places) for each in arguments)})"
    meanings = []
    for parameter, argument in zip(EXERCISES[trial.name].parameters, arguments, strict=True):
        meaning = describe_rotation(argument)
        if meaning:
            meanings.append(f"{parameter} is {meaning}")
    if meanings:
        yield f"          {'; '.join(meanings)}"
    if isinstance(trial.got, Fault):
        place = f"{trial.got.place}: " if trial.got.place else ""
        yield f"got       {place}{trial.got.message}"
        if trial.got.source:
            yield f"              {trial.got.source[:WIDTH]}"
    else:
        yield f"got       {format_answer(trial.got, with_length=trial.has_wrong_length)}"
    yield f"expected  {format_answer(trial.expected)}"
    for line in trial.printed.splitlines()[:PRINTED_LINES]:
        yield f"printed   {line[:WIDTH]}"


def _advice(finding: Finding) -> Iterator[str]:
    for mistake in finding.mistakes:
        yield f"Likely mistake: {mistake.name}."
        yield textwrap.fill(mistake.advice, WIDTH - len(INDENT))
    if not finding.mistakes and finding.trial.numbers:
        yield "This matches none of the usual mistakes. Work through the call on paper, and print each step."
