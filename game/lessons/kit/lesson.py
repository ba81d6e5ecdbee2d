"""A lesson is a list of steps. A step is some text, and a function that describes each frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from game.lessons.kit.ideas import Idea, ideas_named
from game.lessons.kit.show import Show
from game.lessons.kit.source import Code

Describe: TypeAlias = Callable[[Show], None]

STILL_FRACTION = 0.7  # by default, a screenshot is taken this far through a step


class Question(NamedTuple):
    """A multiple-choice question, which the class answers before it sees the step."""

    text: str
    choices: Sequence[str]
    answer: int  # an index into the choices
    setting: str = ""  # the caption that is shown while the class decides
    introduces: Sequence[str] = ()  # the ideas that the setting defines


class Step(NamedTuple):
    """One page of a lesson. `Lesson.step` explains the fields."""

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
    revealed: bool = True  # False on the page that asks the question
    needs: tuple[Idea, ...] = ()
    introduces: tuple[Idea, ...] = ()


@dataclass
class Lesson:
    """A titled list of steps on one topic."""

    order: float  # lessons are listed in increasing order of this number
    title: str
    summary: str  # one line for the index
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
        needs: Sequence[str] = (),
        introduces: Sequence[str] = (),
    ) -> Callable[[Describe], Describe]:
        """Add the decorated function as the next step.

        The step's clock runs for `seconds`, pauses briefly, and starts again. An `endless` step is a simulation that
        advances by `show.dt`. It cannot be scrubbed, and `seconds` is only how long a recording stays on it.

        `still` is the time of a screenshot, in seconds. `keys` tells the presenter what the held keys do.
        A `question` adds a step before this one: the same scene stopped at time 0, with `show.revealed` False.

        `needs` names the ideas that the class must know already, and `introduces` those that this step defines.
        Both use the terms in ideas.py, and raise ValueError for any other.
        """
        needed = ideas_named(needs)
        introduced = ideas_named(introduces)

        def add(describe: Describe) -> Describe:
            if question:
                asked = Step(
                    question.text,
                    question.setting,
                    describe,
                    question=question,
                    revealed=False,
                    needs=needed,
                    introduces=ideas_named(question.introduces),
                )
                self.steps.append(asked)
            step = Step(
                heading,
                caption,
                describe,
                seconds=seconds,
                endless=endless,
                still=STILL_FRACTION * seconds if still is None else still,
                formula=formula,
                code=code,
                keys=keys,
                question=question,
                needs=needed,
                introduces=introduced,
            )
            self.steps.append(step)
            return describe

        return add
