"""The handout's notes, in which each explanation stands beside its pictures. A lecturer's `notes` are omitted."""

from __future__ import annotations

from game.formats.command import command_name
from game.formats.moves import TAP, Move
from game.lessons.handout.figures import Artists, pictures, slide_figure
from game.lessons.handout.markup import formula, listing, literal, readings, rich, spoken, step_label, tag
from game.lessons.handout.outline import LessonPage, NoteContent, OwnPage
from game.lessons.handout.solutions import is_a_solution
from game.lessons.kit.course import Course
from game.lessons.kit.lesson import Lesson, Step
from game.lessons.kit.show import Show
from game.lessons.kit.source import Code
from game.lessons.lecture import PlayStep, TextStep
from game.lessons.xray.faults import FAULTS
from game.ui.typesetting import with_exponents

ROOM_SETTINGS = ("interface.", "sound.")  # these suit the lecture room, so the handout's commands omit them


def note_html(number: int, content: NoteContent, artists: Artists) -> str:
    """Return the <article> for one note. `number` is that of its step."""
    match content:
        case LessonPage():
            return _lesson_note(number, content, artists)
        case OwnPage():
            return _own_page_note(number, content)
        case TextStep():
            return _text_note(number, content)
        case PlayStep():
            return _play_note(number, content, artists)


def still_of(step: Step) -> Show:
    """Return a step's frame at the time of its screenshot."""
    course = Course({"one step": Lesson(0, "", "", [step])}, "one step")
    return course.run_to(step.still)


def _lesson_note(number: int, page: LessonPage, artists: Artists) -> str:
    step = page.step
    show = still_of(step)
    figures = artists.lesson(show)
    words = tag("p", rich(show.caption)) + formula(show.formula)
    numbers = readings(show.cards) + _command_line([f"--lesson {page.source.lesson}:{page.position + 1}"])
    body = _arrange(words, pictures(figures, spoken(step.heading)), len(figures), numbers)
    question = tag("p", rich(step.question.text), "asked") if step.question else ""  # the heading may answer it
    return tag("article", question + _heading(number, rich(step.heading)) + body + _code(show.code))


def _own_page_note(number: int, own: OwnPage) -> str:
    name = own.source.name_of(own.page)
    figure = slide_figure(own.source.file, own.page, name)
    caption = tag("p", step_label(number) + literal(own.source.caption or name), "words")
    return tag("article", caption + figure.html(own.source.caption), "slide")


def _text_note(number: int, step: TextStep) -> str:
    html = _heading(number, literal(step.title)) + formula(with_exponents(step.formula))
    html += tag("p", literal(step.paragraph), "words")
    html += tag("ul", "".join(tag("li", literal(bullet)) for bullet in step.bullets))
    return tag("article", html)


def _play_note(number: int, step: PlayStep, artists: Artists) -> str:
    fault = FAULTS.get(step.settings.get("xray.fault", "none"))
    heading = f"In the game, with a fault: {fault.title}" if fault else "In the game"
    words = tag("p", literal(step.caption), "words")
    figures = []
    if fault:
        words += tag("p", rich(fault.description))
        figures = list(artists.fault(step))
    figures = figures or [artists.glimpse(step)]

    if step.moves:
        moves = ", then ".join(_describe_move(move) for move in step.moves)
        words += tag("p", literal(f"The moves: {moves}."), "controls")
    settings = {name: value for name, value in step.settings.items() if not name.startswith(ROOM_SETTINGS)}
    words += _command_line([f"--set {name}={str(value).lower()}" for name, value in settings.items()])
    body = tag("div", tag("div", words) + pictures(figures, heading), "beside game")
    return tag("article", _heading(number, rich(heading)) + body)


def _heading(number: int, html: str) -> str:
    return tag("h3", step_label(number) + html)


def _arrange(words: str, picture_html: str, picture_count: int, numbers: str) -> str:
    """One picture goes beside the words and the numbers. Several need more width, so they go under the words."""
    if picture_count <= 1:
        return tag("div", tag("div", words + numbers) + picture_html, "beside")
    if picture_count == 2:
        return words + tag("div", tag("div", numbers) + picture_html, "beside pair")
    return words + picture_html + numbers


def _code(code: Code | None) -> str:
    """Return a step's function. If the slide shows it only on request, so does the handout, and it is not printed."""
    if code is None or is_a_solution(code):
        return ""
    if code.is_on_slide:
        return listing(code)
    return tag("details", tag("summary", "Code") + listing(code))


def _describe_move(move: Move) -> str:
    name = " and ".join(move.actions).replace("_", " ") or "wait"
    return name if move.seconds == TAP else f"{name} for {move.seconds:g} s"


def _command_line(options: list[str]) -> str:
    """Return the command that opens a step. Each option is a span, so that a line is not broken inside one."""
    spans = [tag("span", literal(part)) for part in (command_name(), *options)]
    return tag("p", tag("code", " ".join(spans)), "live")
