"""`--check FILE`: the report on a student's functions."""

from __future__ import annotations

import math
import os
import textwrap
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from game.formats.errors import InputError
from game.quat import Quat, matrix_to_quat
from game.student.answers import EXERCISES, Numbers
from game.student.console import say
from game.student.diagnosis import Finding
from game.student.runner import Fault
from game.student.source import StudentFile
from game.student.trials import Trial
from game.student.verdicts import Verdict, examine, prepare_answers

WIDTH = 100
PRINTED_LINES = 6


def check_file(path: str | os.PathLike[str]) -> int:
    """Print the report. 0 if every function that is written passes; 1 if one fails or the file holds no exercise."""
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder. Name a file inside it, or add --marks marks.csv to mark them all.")
    prepare_answers()
    with closing(StudentFile(path)) as file:
        say(f"Checking {path}\n")
        if fault := file.load():
            say(fault.headline(file.path.name))
            say(textwrap.indent(fault.source[:WIDTH], "    "))
            say("\nThe file has to run before anything in it can be checked.")
            if fault.error is not SyntaxError:
                say('Put any trials of your own under `if __name__ == "__main__":`.')
            return 1
        verdicts = list(examine(file))
        for verdict in verdicts:
            _report(verdict)
        say("\n".join(["", *file.notes, _summary(file, verdicts)]))
        return 1 if any(each.has_failed for each in verdicts) or not (file.functions or file.stubs) else 0


def _report(verdict: Verdict) -> None:
    name, trials = verdict.name, verdict.trials
    if verdict.mark == "missing":
        say(f"  -     {name}: not written yet")
    elif not verdict.has_failed:
        say(f"  ok    {name}" + (": borrowed. It calls the game's own" if verdict.mark == "borrowed" else ""))
    elif not verdict.findings:
        say(f"  wait  {name}: {verdict.first_step}. With that right, this passes")
    else:
        given = f", even given a right {' and '.join(verdict.waits_for)}" if verdict.waits_for else ""
        say(f"  WRONG {name}: fails {sum(not trial.is_right for trial in trials)} of {len(trials)} calls{given}")
        for finding in verdict.findings:
            say(textwrap.indent("\n".join(["", *_counter_example(finding.trial), *_advice(finding)]), " " * 8))
        say("")


def _summary(file: StudentFile, verdicts: list[Verdict]) -> str:
    written, failed = len(file.functions), sum(each.has_failed for each in verdicts)
    if not written and not file.stubs:
        return f"This file defines none of {', '.join(EXERCISES)}.\nStart from the file that --starter mine.py writes."
    if not written:
        return "Nothing written yet. Replace a `raise NotImplementedError` with your own code, and check again."
    tally = f"{written - failed} right, {failed} wrong, {len(EXERCISES) - written} not written."
    if borrowed := sum(each.mark == "borrowed" for each in verdicts):
        return f"{tally} Of the right ones, {borrowed} borrowed from the game."
    play = f"To see {'what goes wrong' if failed else 'your code at work'}, play with --use in place of --check"
    is_long_way = any("long way round" in each.mistakes for each in verdicts)
    return f"{tally} {play}{', and hold A or D for a whole turn' * is_long_way}."


def _counter_example(trial: Trial) -> Iterator[str]:
    exercise, arguments = EXERCISES[trial.name], trial.case.arguments
    places = 17 if trial.case.hazard.endswith("ends") else 4  # there the last digits are the point
    yield f"call      {trial.name}({', '.join(_argument(each, places) for each in arguments)})"
    meanings = [(name, _meaning(each)) for name, each in zip(exercise.parameters, arguments, strict=True)]
    if words := "; ".join(f"{name} is {meaning}" for name, meaning in meanings if meaning):
        yield f"          {words}"
    if isinstance(trial.got, Fault):
        yield f"got       {trial.got.place + ': ' if trial.got.place else ''}{trial.got.message}"
        if trial.got.source:
            yield f"              {trial.got.source[:WIDTH]}"
    else:
        yield f"got       {_answer(trial.got, trial.has_wrong_length)}"
    yield f"expected  {_answer(trial.expected)}"
    for line in trial.printed.splitlines()[:PRINTED_LINES]:
        yield f"printed   {line[:WIDTH]}"


def _advice(finding: Finding) -> Iterator[str]:
    for name, advice in finding.mistakes:
        yield f"Likely mistake: {name}."
        yield textwrap.fill(advice, WIDTH - 8)
    if not finding.mistakes and finding.trial.numbers:
        yield "This matches none of the usual mistakes. Work the call through on paper, and print each step."


def _argument(value: Any, places: int) -> str:
    if isinstance(value, float):
        return _number(value, 4)
    return f"{type(value).__name__}({_numbers(value, places)})" if isinstance(value, tuple) else _answer(value)


def _meaning(value: Any) -> str:
    if isinstance(value, Quat):
        return _turn(value)
    return _turn(matrix_to_quat(value)) if hasattr(value, "shape") else ""


def _answer(numbers: Numbers, with_length: bool = False) -> str:
    if len(numbers) == 16:
        return "[" + ",   ".join(_numbers(numbers[start : start + 4]) for start in range(0, 16, 4)) + "]"
    length = f", of length {math.hypot(*numbers):.6g}" if with_length else ""
    return f"({_numbers(numbers)})" + (f"   {_turn(Quat(*numbers))}{length}" if len(numbers) == 4 else "")


def _turn(q: Quat) -> str:
    """As it is written, so past 180° where w < 0."""
    q = q.normalised()
    sine = math.hypot(q.x, q.y, q.z)
    if sine < 1e-12:
        return "no turn"
    axis, degrees = [each / sine for each in q[:3]], math.degrees(2 * math.atan2(sine, q.w))
    for name, each in zip("xyz", axis, strict=True):
        if abs(each) > 1 - 1e-9:
            return f"{math.copysign(degrees, each):.4g}° about {name}"
    return f"{degrees:.4g}° about ({_numbers(tuple(axis), 2)})"


def _numbers(values: Numbers, places: int = 4) -> str:
    return ", ".join(_number(float(each), places) for each in values)


def _number(value: float, places: int) -> str:
    return repr(round(value, places) + 0.0).removesuffix(".0")
