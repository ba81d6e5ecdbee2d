"""Putting the verdicts on the six functions into words."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path

from game.student.answers import EXERCISES
from game.student.assignment import Outcome, Result
from game.student.diagnosis import Finding
from game.student.formatting import PLACES, describe_rotation, format_answer, format_argument
from game.student.runner import Fault
from game.student.source import StudentFile
from game.student.trials import Trial
from game.student.verdicts import Verdict, examine

WIDTH = 100  # characters in a line of the report
INDENT = " " * 8  # before the details of a mistake
PRINTED_LINES = 6  # how much of a function's own output is shown
ALL_PLACES = 17  # enough decimal places to show a rounding error


def outcomes(file: StudentFile, names: Iterable[str]) -> Iterator[Outcome]:
    """Mark the exercises `names` in a loaded file."""
    for verdict in examine(file, names):
        mistakes = tuple(dict.fromkeys(verdict.mistakes))
        yield Outcome(verdict.name, verdict.mark, _report(verdict), _remarks(verdict), mistakes)


def tally(result: Result) -> str:
    """Return words such as "4 right, 1 wrong, 1 not written."."""
    if not result.is_attempt:
        return f"This file defines none of {', '.join(EXERCISES)}.\nStart from the file that --starter mine.py writes."
    missing = result.count("missing")
    if missing == len(EXERCISES):
        return "Nothing written yet."
    counts = (
        f"{result.count('right', 'borrowed')} right, {result.count('wrong', 'error')} wrong, {missing} not written."
    )
    borrowed = result.count("borrowed")
    return f"{counts} Of the right ones, {borrowed} borrowed." if borrowed else counts


def advice(result: Result, path: Path) -> str:
    """Suggest what the student could do next."""
    if not result.is_attempt or result.count("borrowed"):
        return ""
    if result.count("missing") == len(EXERCISES):
        return " Replace a `raise NotImplementedError` with your own code, and check again."
    sight = "what goes wrong" if result.count("wrong", "error") else "your code at work"
    suggestion = f"To see {sight}, play with --use in place of --check"
    if "long way round" in result.outcomes["slerp"].mistakes:
        suggestion += ", and hold A or D for a full turn"
    return f" {suggestion}."


def _report(verdict: Verdict) -> str:
    name = verdict.name
    if verdict.mark == "missing":
        return f"  -     {name}: not written yet"
    if verdict.mark == "right":
        return f"  ok    {name}"
    if verdict.mark == "borrowed":
        return f"  ok    {name}: borrowed. It {verdict.borrowing}"
    if not verdict.findings:
        return f"  wait  {name}: {verdict.first_step}. Once that is correct, this passes"
    headline = f"  WRONG {name}: {verdict.failure_count}"
    if verdict.waits_for:
        headline += f", even given a correct {' and '.join(verdict.waits_for)}"
    details = []
    for finding in verdict.findings:
        details += ["", *_counter_example(finding.trial), *_advice(finding)]
    return "\n".join([headline, textwrap.indent("\n".join(details), INDENT), ""])


def _remarks(verdict: Verdict) -> str:
    remarks = [verdict.borrowing, verdict.first_step, *verdict.mistakes]
    for finding in verdict.findings:
        got = finding.trial.got
        if isinstance(got, Fault):
            remarks.append(f"{got.message} ({got.place})" if got.place else got.message)
        elif not finding.mistakes:
            remarks.append(verdict.failure_count)
    return ", ".join(filter(None, remarks))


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
