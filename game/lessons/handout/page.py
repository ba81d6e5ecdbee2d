"""The handout's HTML page: definitions, notes, a summary of the formulas, and then questions and answers."""

from __future__ import annotations

from collections.abc import Callable
from importlib.resources import files

from game.lessons.handout.figures import Artists
from game.lessons.handout.markup import formula, literal, rich, step_label, tag
from game.lessons.handout.notes import note_html
from game.lessons.handout.outline import Definition, Formula, Outline
from game.lessons.handout.questions import question_html
from game.ui.theme import THEMES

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
<h1>{title}</h1>
<p>The numbers in boxes are the step numbers that the screen shows. To move a picture, run the command beside it.</p>
</header>
<main>
{sections}
</main>
</body>
</html>
"""


def handout_page(title: str, outline: Outline, artists: Artists, on_progress: Callable[[], object]) -> str:
    """Return a complete HTML document. `title` is plain text. `on_progress` is called for each note and question."""
    notes = []
    for number, note in outline.notes:
        notes.append(note_html(number, note, artists))
        on_progress()
    questions = []
    for number, question in outline.questions:
        questions.append(question_html(number, question, artists))
        on_progress()

    sections = [
        _section("Definitions", tag("dl", "".join(map(_definition, outline.definitions)))),
        _section("Notes", "".join(notes)),
        _section("Formulas", tag("table", "".join(map(_formula_row, outline.formulas)))),
        _section("Questions", "".join(question.asked for question in questions)),
        _section("Answers", "".join(question.printed_answer for question in questions), is_only_printed=True),
    ]
    return PAGE.format(title=literal(title), style=_style(), sections="\n".join(sections))


def _section(title: str, html: str, is_only_printed: bool = False) -> str:
    """Return a titled section, or "" if it would be empty."""
    if not html:
        return ""
    hidden = " hidden" if is_only_printed else ""  # the style sheet shows it on paper
    return f'<section id="{title.lower()}"{hidden}><h2>{title}</h2>{html}</section>'


def _definition(definition: Definition) -> str:
    term = tag("dt", step_label(definition.number) + literal(definition.idea.term))
    return tag("div", term + tag("dd", rich(definition.idea.definition)))


def _formula_row(row: Formula) -> str:
    return tag("tr", tag("th", step_label(row.number) + rich(row.name)) + tag("td", formula(row.text)))


def _style() -> str:
    """Return the style sheet, with a class for each colour of the light theme, which the pictures use."""
    rules = ""
    for name, rgba in THEMES["light"].items():
        hex_code = bytes(round(255 * channel) for channel in rgba[:3]).hex()
        rules += f":root {{ --{name}: #{hex_code}; }} .{name} {{ color: var(--{name}); }}\n"
    return rules + files(__package__).joinpath("style.css").read_text("utf-8")
