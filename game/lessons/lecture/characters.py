"""Finding the characters of a lecture that the fonts cannot draw, so that the lecturer knows before the class does."""

from __future__ import annotations

import math
import unicodedata

from game.formats.errors import printable
from game.lessons.lecture.steps import Lecture, LectureStep, QuestionStep, ShowStep, TextStep
from game.ui.fonts import undrawable
from game.ui.typesetting import as_typed, typeset

MOST_NAMED = 4  # characters in one warning


def undrawable_warnings(lecture: Lecture) -> list[str]:
    """Return a warning for each step that has such characters, and for the lecture's title and summary."""
    characters_by_place = {"title": _drawn_characters(lecture.title), "summary": _drawn_characters(lecture.summary)}
    for number, step in enumerate(lecture.steps, start=1):
        characters_by_place[f"step {number}"] = _drawn_characters(" ".join(_own_words(step)))
    all_missing = undrawable(set().union(*characters_by_place.values()))

    warnings = []
    for place, characters in characters_by_place.items():
        missing = sorted(characters & all_missing)
        if missing:
            names = ", ".join(map(_describe, missing[:MOST_NAMED]))
            if len(missing) > MOST_NAMED:
                names += f" and {len(missing) - MOST_NAMED} more"
            warnings.append(f"{place}: the fonts cannot draw {names}. Use other characters, or a PDF slide.")
    return warnings


def _own_words(step: LectureStep) -> list[str]:
    """Return the lecturer's text that the step puts on the screen."""
    match step:
        case ShowStep():
            return list(step.captions.values())
        case TextStep():
            return [step.title, step.paragraph, step.formula, *step.bullets]
        case QuestionStep():
            return [step.text, step.explanation, *step.choices]
    return [step.caption]


def _drawn_characters(text: str) -> set[str]:
    """Return the characters that the fonts must have. A superscript, for example, is drawn as a small ordinary one."""
    lines = typeset(as_typed(text), lambda part, size: 0.0, math.inf)
    return {character for line in lines for run in line.runs for character in run.text}


def _describe(character: str) -> str:
    name = unicodedata.name(character, "unnamed").lower()
    return f"{printable(character)} (U+{ord(character):04X}, {name})"
