"""A lesson is a list of steps, and a step is some words and a function that describes each frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from game.lessons.kit.show import Show
from game.lessons.kit.source import Code

Describe: TypeAlias = Callable[[Show], None]


class Question(NamedTuple):
    text: str
    choices: Sequence[str]
    answer: int  # an index into the choices
    setting: str = ""  # the caption while the class decides


class Step(NamedTuple):
    heading: str
    caption: str
    describe: Describe
    seconds: float = 0.0
    endless: bool = False
    still: float = 0.0
    formula: str = ""
    code: Code | None = None
    keys: str = ""
    question: Question | None = None
    revealed: bool = True


@dataclass
class Lesson:
    order: float
    title: str
    summary: str
    steps: list[Step] = field(default_factory=list)

    def step(
        self,
        heading: str,
        caption: str,
        *,
        seconds: float = 0.0,
        endless: bool = False,
        still: float | None = None,
        formula: str = "",
        code: Code | None = None,
        keys: str = "",
        question: Question | None = None,
    ) -> Callable[[Describe], Describe]:
        """Add the decorated function as the next step.

        Its clock runs for `seconds`, rests, and starts again. An `endless` step is a simulation that goes by
        `show.dt`: it cannot be scrubbed, and `seconds` is only how long a recording stays on it.
        `still` is the moment for a screenshot. `keys` says what the held keys do.
        A `question` adds a step before this one: the same scene stopped at time 0, with `show.revealed` False.
        """

        def add(describe: Describe) -> Describe:
            if question:
                self.steps.append(Step(question.text, question.setting, describe, question=question, revealed=False))
            moment = 0.7 * seconds if still is None else still
            self.steps.append(Step(heading, caption, describe, seconds, endless, moment, formula, code, keys, question))
            return describe

        return add
