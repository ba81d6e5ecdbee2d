"""The lessons. Each module here that defines `lesson` is one, and is named after its file."""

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
    """By name, in teaching order."""
    files = [each.name for each in pkgutil.iter_modules(__path__) if not each.ispkg]
    modules = {file.replace("_", "-"): importlib.import_module(f"{__name__}.{file}") for file in files}
    found = {name: module.lesson for name, module in modules.items() if hasattr(module, "lesson")}
    return dict(sorted(found.items(), key=lambda entry: entry[1].order))


def find_lesson(request: str) -> tuple[str, int | None]:
    """From NAME or NAME:STEP as a person types it, the name and the step's index. People count steps from 1."""
    typed, colon, step = request.partition(":")
    name, lessons = typed.strip().lower().replace("_", "-").replace(" ", "-"), all_lessons()
    if name not in lessons:
        close = [each for each in lessons if name and name in each] or difflib.get_close_matches(name, lessons)
        advice = f"Did you mean {close[0]}?" if close else f"The lessons are {', '.join(lessons)}."
        raise InputError(f"there is no lesson called {typed!r}. {advice}")
    steps = [str(number) for number in range(1, len(lessons[name].steps) + 1)]
    if colon and step.strip() not in steps:
        raise InputError(f"the lesson {name} has steps 1 to {len(steps)}, and no step {step!r}.")
    return name, steps.index(step.strip()) if colon else None
