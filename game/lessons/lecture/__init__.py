"""Lecture files, which list lesson steps, the lecturer's own slides and questions, and periods of play.

Nothing here needs a window.
"""

from game.formats.assets import shipped_lectures
from game.lessons.lecture.reader import read_lecture
from game.lessons.lecture.steps import (
    LETTERS,
    Lecture,
    LectureStep,
    PlayStep,
    QuestionStep,
    ShowStep,
    SlidesStep,
    TextStep,
)

__all__ = [
    "LETTERS",
    "Lecture",
    "LectureStep",
    "PlayStep",
    "QuestionStep",
    "ShowStep",
    "SlidesStep",
    "TextStep",
    "read_lecture",
    "shipped_lectures",
]
