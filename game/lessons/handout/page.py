"""The page itself. Whatever would answer a question is inside its fold, and a lecturer's notes are never read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from importlib.resources import files
from typing import NamedTuple

from game.formats.moves import TAP, Move
from game.lessons import all_lessons
from game.lessons.handout.figures import Figure
from game.lessons.handout.markup import formula, listing, literal, readings, rich, spoken, tag
from game.lessons.handout.outline import Entry, Topic
from game.lessons.kit.course import Course
from game.lessons.kit.show import Show
from game.lessons.lecture import PlayStep, QuestionStep
from game.lessons.xray.faults import FAULTS
from game.ui.theme import THEMES

COMMAND = "python run_demo.py"
PLAYERS_OWN = ("interface.", "sound.")  # a lecture's values for these suit only its own room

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
    """What draws the pictures, which is all that needs OpenGL."""

    lesson: Callable[[Show], Sequence[Figure]]
    glimpse: Callable[[PlayStep], Figure]
    fault: Callable[[PlayStep], Sequence[Figure]]


class Parts(NamedTuple):
    source: str
    shown: str
    folded: str = ""
    fold: str = "Answer"


def handout_page(title: str, entries: Iterable[Entry], artists: Artists) -> str:
    articles, has_folds = [], False
    for number, entry in enumerate(entries, 1):
        parts = _parts(entry, artists)
        section = tag("section", tag("p", f"{number} · {parts.source}", "kicker") + parts.shown)
        summary = tag("summary", tag("span", f"{number} · ", "on-paper") + parts.fold)
        articles.append(tag("article", section + (tag("details", summary + parts.folded) if parts.folded else "")))
        has_folds |= bool(parts.folded)
    steps = "\n".join(['<h2 id="answers">Answers</h2>'] * has_folds + articles)
    return PAGE.format(title=literal(title), style=_style(), advice=ADVICE, steps=steps)


def _parts(entry: Entry, artists: Artists) -> Parts:
    match entry:
        case Topic():
            return _topic(entry, artists)
        case QuestionStep():
            choices = [literal(each) for each in entry.choices]
            answer = _right(choices, entry.answer) + tag("p", literal(entry.explanation), "words")
            return Parts("Question", tag("h2", literal(entry.text)) + _choices(choices), answer)
        case PlayStep():
            return _play(entry, artists)


def _topic(topic: Topic, artists: Artists) -> Parts:
    lesson = all_lessons()[topic.lesson]
    step, shown = lesson.steps[topic.position], _step(topic, "h2", artists)
    if step.question is None:
        return Parts(rich(lesson.title), shown)
    choices = [rich(each) for each in step.question.choices]
    answer = _step(topic._replace(position=topic.position + 1), "h3", artists)
    return Parts(rich(lesson.title), shown, _right(choices, step.question.answer) + answer)


def _step(topic: Topic, heading: str, artists: Artists) -> str:
    course = Course(all_lessons(), *topic)
    step = course.step
    show = course.run_to(step.still)
    html = tag(heading, rich(step.heading)) + tag("p", rich(show.caption))
    html += _pictures(artists.lesson(show), spoken(step.heading))
    if step.revealed:
        html += readings(show.cards) + formula(show.formula) + (listing(show.code) if show.code else "")
    elif step.question:
        html += _choices([rich(each) for each in step.question.choices])
    return html + _live(f"--lesson {topic.lesson}:{topic.position + 1}")


def _play(step: PlayStep, artists: Artists) -> Parts:
    fault = FAULTS.get(step.settings.get("xray.fault", "none"))
    place = "the game" if step.settings.get("xray.view", "off") == "off" else "the X-ray view"
    heading = f"Break the camera: {fault.title}" if fault else f"Try it in {place}"
    shared = {name: value for name, value in step.settings.items() if not name.startswith(PLAYERS_OWN)}
    shown = tag("h2", rich(heading)) + tag("p", literal(step.caption), "words")
    shown += _pictures([artists.glimpse(step)], heading)
    shown += tag("p", literal(f"The moves: {', then '.join(map(_move, step.moves))}.") if step.moves else "")
    shown += _live(*(f"--set {name}={str(value).lower()}" for name, value in shared.items()))
    folded = tag("p", rich(fault.warning)) + _pictures(artists.fault(step), heading) if fault else ""
    return Parts("In the game", shown, folded, "What goes wrong")


def _move(move: Move) -> str:
    name = " and ".join(move.actions).replace("_", " ") or "wait"
    return name if move.seconds == TAP else f"{name} for {move.seconds:g} s"


def _choices(choices: Sequence[str]) -> str:
    return tag("ol", "".join(f"<li><b>{_letter(at)}</b> <span>{each}</span></li>" for at, each in enumerate(choices)))


def _right(choices: Sequence[str], answer: int | None) -> str:
    return tag("p", f"{_letter(answer)}: {choices[answer]}", "right") if choices and answer is not None else ""


def _letter(index: int) -> str:
    return chr(ord("A") + index)


def _pictures(figures: Sequence[Figure], subject: str) -> str:
    kind = "pictures four" if len(figures) == 4 else "pictures"  # two by two, and not three and one
    return tag("div", "".join(figure.html(subject) for figure in figures), kind)


def _live(*options: str) -> str:
    return tag("p", tag("code", " ".join(tag("span", literal(each)) for each in (COMMAND, *options))), "live")


def _style() -> str:
    """With the light theme's colours, so that the words match the pictures."""
    colours = {ink: bytes(round(255 * part) for part in rgba[:3]).hex() for ink, rgba in THEMES["light"].items()}
    inks = "".join(
        f":root {{ --{ink}: #{code}; }} .{ink} {{ color: var(--{ink}); }}\n" for ink, code in colours.items()
    )
    return inks + files(__package__).joinpath("style.css").read_text("utf-8")
