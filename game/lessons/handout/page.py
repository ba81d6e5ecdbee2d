"""The handout's HTML page. Anything that would answer a question is folded away. A lecturer's notes are omitted."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from importlib.resources import files
from typing import NamedTuple

from game.formats.command import command_name
from game.formats.moves import TAP, Move
from game.lessons import all_lessons
from game.lessons.handout.figures import Figure
from game.lessons.handout.markup import formula, listing, literal, readings, rich, spoken, tag
from game.lessons.handout.outline import Entry, Topic
from game.lessons.kit.course import Course
from game.lessons.kit.show import Show
from game.lessons.lecture import PlayStep, QuestionStep, TextStep
from game.lessons.xray.faults import FAULTS
from game.ui.theme import THEMES

ROOM_SETTINGS = ("interface.", "sound.")  # these suit the lecture room, so the handout's commands omit them

PAGE = """<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header>
<p class="kicker">slerpcam handout</p>
<h1>{title}</h1>
{advice}
</header>
<main>
{steps}
</main>
</body>
</html>
"""
ADVICE = (
    '<p>Decide on each question before you <span class="on-screen">open its answer</span>'
    '<span class="on-paper">turn to the answers at the end</span>. '
    "The pictures are stills: to move and drag one, run the command under it.</p>"
)


class Artists(NamedTuple):
    """The functions that draw the pictures. Only these need OpenGL."""

    lesson: Callable[[Show], Sequence[Figure]]  # a step's scenes and plots
    glimpse: Callable[[PlayStep], Figure]  # the start of a period of play
    fault: Callable[[PlayStep], Sequence[Figure]]  # the correct camera and the faulty one


class Article(NamedTuple):
    """One entry of the handout, as pieces of HTML."""

    source: str  # where the entry comes from, such as a lesson's title
    shown: str
    folded: str = ""  # hidden until the reader opens it
    fold_title: str = "Answer"


def handout_page(title: str, entries: Iterable[Entry], artists: Artists) -> str:
    """Return a complete HTML document. `title` is plain text."""
    articles = [_article_for(entry, artists) for entry in entries]
    elements = []
    if any(article.folded for article in articles):
        elements.append('<h2 id="answers">Answers</h2>')  # in print, the style sheet moves this to the end
    elements += [_article_element(article, number) for number, article in enumerate(articles, start=1)]
    return PAGE.format(title=literal(title), style=_style(), advice=ADVICE, steps="\n".join(elements))


def _article_element(article: Article, number: int) -> str:
    html = tag("section", tag("p", f"{number} · {article.source}", "kicker") + article.shown)
    if article.folded:
        summary = tag("summary", tag("span", f"{number} · ", "on-paper") + article.fold_title)
        html += tag("details", summary + article.folded)
    return tag("article", html)


def _article_for(entry: Entry, artists: Artists) -> Article:
    match entry:
        case Topic():
            return _topic_article(entry, artists)
        case TextStep():
            lines = [tag("p", literal(text)) for text in (entry.formula, entry.paragraph, *entry.bullets)]
            return Article("Slide", tag("h2", literal(entry.title)) + "".join(lines))
        case QuestionStep():
            return _question_article(entry)
        case PlayStep():
            return _play_article(entry, artists)


def _topic_article(topic: Topic, artists: Artists) -> Article:
    lesson = all_lessons()[topic.lesson]
    question = lesson.steps[topic.position].question
    shown = _lesson_step(topic, "h2", artists)
    if question is None:
        return Article(rich(lesson.title), shown)
    choices = [rich(choice) for choice in question.choices]
    answer_step = _lesson_step(Topic(topic.lesson, topic.position + 1), "h3", artists)
    return Article(rich(lesson.title), shown, _correct_choice(choices, question.answer) + answer_step)


def _question_article(step: QuestionStep) -> Article:
    choices = [literal(choice) for choice in step.choices]
    shown = tag("h2", literal(step.text)) + _choice_list(choices)
    folded = _correct_choice(choices, step.answer) + tag("p", literal(step.explanation), "words")
    return Article("Question", shown, folded)


def _play_article(step: PlayStep, artists: Artists) -> Article:
    fault = FAULTS.get(step.settings.get("xray.fault", "none"))
    if fault:
        heading = f"Break the camera: {fault.title}"
    elif step.settings.get("xray.view", "off") == "off":
        heading = "Try it in the game"
    else:
        heading = "Try it in the X-ray view"

    shown = tag("h2", rich(heading)) + tag("p", literal(step.caption), "words")
    shown += _pictures([artists.glimpse(step)], heading)
    if step.moves:
        moves = ", then ".join(_describe_move(move) for move in step.moves)
        shown += tag("p", literal(f"The moves: {moves}."))
    settings = {name: value for name, value in step.settings.items() if not name.startswith(ROOM_SETTINGS)}
    shown += _command_line([f"--set {name}={str(value).lower()}" for name, value in settings.items()])

    folded = ""
    if fault:
        folded = tag("p", rich(fault.description)) + _pictures(artists.fault(step), heading)
    return Article("In the game", shown, folded, "What goes wrong")


def _lesson_step(topic: Topic, heading_element: str, artists: Artists) -> str:
    """Return the HTML of one step, as it is at the time of its screenshot."""
    course = Course(all_lessons(), topic.lesson, topic.position)
    step = course.step
    show = course.run_to(step.still)
    html = tag(heading_element, rich(step.heading)) + tag("p", rich(show.caption))
    html += _pictures(artists.lesson(show), spoken(step.heading))
    if step.revealed:
        html += readings(show.cards) + formula(show.formula)
        if show.code:
            html += listing(show.code)
    elif step.question:
        html += _choice_list([rich(choice) for choice in step.question.choices])
    return html + _command_line([f"--lesson {topic.lesson}:{topic.position + 1}"])


def _describe_move(move: Move) -> str:
    name = " and ".join(move.actions).replace("_", " ") or "wait"
    return name if move.seconds == TAP else f"{name} for {move.seconds:g} s"


def _choice_list(choices: Sequence[str]) -> str:
    items = [f"<li><b>{_letter(index)}</b> <span>{choice}</span></li>" for index, choice in enumerate(choices)]
    return tag("ol", "".join(items))


def _correct_choice(choices: Sequence[str], answer: int | None) -> str:
    if not choices or answer is None:
        return ""
    return tag("p", f"{_letter(answer)}: {choices[answer]}", "right")


def _letter(index: int) -> str:
    return chr(ord("A") + index)


def _pictures(figures: Sequence[Figure], subject: str) -> str:
    kind = "pictures four" if len(figures) == 4 else "pictures"  # four go in two rows of two
    return tag("div", "".join(figure.html(subject) for figure in figures), kind)


def _command_line(options: Sequence[str]) -> str:
    """Return the command that opens a step. Each option is a span, so that a line is not broken inside one."""
    spans = [tag("span", literal(part)) for part in (command_name(), *options)]
    return tag("p", tag("code", " ".join(spans)), "live")


def _style() -> str:
    """Return the style sheet, with a class for each colour of the light theme, which the pictures use."""
    rules = ""
    for name, rgba in THEMES["light"].items():
        hex_code = bytes(round(255 * channel) for channel in rgba[:3]).hex()
        rules += f":root {{ --{name}: #{hex_code}; }} .{name} {{ color: var(--{name}); }}\n"
    return rules + files(__package__).joinpath("style.css").read_text("utf-8")
