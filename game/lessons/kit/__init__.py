"""The names that a lesson is written with. None of them needs a window or OpenGL. See docs/lessons.md."""

from game.lessons.kit.lesson import Lesson, Question
from game.lessons.kit.scene import Scene
from game.lessons.kit.show import Show, ease
from game.lessons.kit.source import Code, CodeOnRequest
from game.ui.cards import Curve, number
from game.ui.theme import Ink

__all__ = ["Code", "CodeOnRequest", "Curve", "Ink", "Lesson", "Question", "Scene", "Show", "ease", "number"]
