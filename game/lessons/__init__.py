"""The lessons. Each module in this folder that defines `lesson` is a lesson, and is named after its file."""

from __future__ import annotations

import difflib
import importlib
import pkgutil
from functools import cache
from typing import TYPE_CHECKING

from game.formats.errors import InputError

if TYPE_CHECKING:
    from game.lessons.kit.lesson import Lesson


@cache
def all_lessons() -> dict[str, Lesson]:
    """Return every lesson by its name, in teaching order."""
    lessons: dict[str, Lesson] = {}
    for entry in pkgutil.iter_modules(__path__):
        if entry.ispkg:
            continue
        module = importlib.import_module(f"{__name__}.{entry.name}")
        if hasattr(module, "lesson"):
            lessons[entry.name.replace("_", "-")] = module.lesson
    names = sorted(lessons, key=lambda name: lessons[name].order)
    return {name: lessons[name] for name in names}


def find_lesson(request: str) -> tuple[str, int | None]:
    """Parse NAME or NAME:STEP, and return the lesson's name and the step's index, or None if no step is given.

    STEP counts from 1, and the index from 0. Raises InputError if there is no such lesson or step.
    """
    typed_name, colon, typed_step = request.partition(":")
    name = typed_name.strip().lower().replace("_", "-").replace(" ", "-")
    if name not in all_lessons():
        raise InputError(f"there is no lesson called {typed_name!r}. {_suggestion(name)}")
    if not colon:
        return name, None

    step_count = len(all_lessons()[name].steps)
    step_numbers = [str(number) for number in range(1, step_count + 1)]
    if typed_step.strip() not in step_numbers:
        raise InputError(f"the lesson {name} has steps 1 to {step_count}, and no step {typed_step!r}.")
    return name, int(typed_step) - 1


def _suggestion(unknown_name: str) -> str:
    """Return a sentence that names the most similar lesson, or lists them all."""
    names = list(all_lessons())
    similar = [name for name in names if unknown_name and unknown_name in name]
    if not similar:
        similar = difflib.get_close_matches(unknown_name, names)
    if similar:
        return f"Did you mean {similar[0]}?"
    return f"The lessons are {', '.join(names)}."
