"""Converting a lesson's text, cards and code to HTML. All text is escaped here."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from html import escape

from game.lessons.kit.source import Code, SourceLine, coloured
from game.ui.cards import Buttons, Card, Field, Meter, Note, Slider, Table, Toggle, number
from game.ui.typesetting import Run, typeset, without_markup

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")  # control characters and surrogates
_BETWEEN_EQUATIONS = re.compile(r" {3,}(?![^{]*\})|\n")  # a wide gap outside any braces, or a line break


def literal(text: str) -> str:
    """Escape plain text, such as a lecturer's own. The result is also safe inside an attribute."""
    return escape(_UNWRITABLE.sub("\ufffd", text))


def rich(text: str) -> str:
    """Convert a lesson's text to HTML, with its colours, superscripts and subscripts."""
    lines = typeset(text, lambda part, size: 0.0, math.inf)  # the browser wraps the text, so widths do not matter
    return "<br>".join("".join(map(_run, line.runs)) for line in lines)


def spoken(text: str) -> str:
    """Return a lesson's text on one line with no colour markup, for alt text. The result is not yet escaped."""
    return without_markup(text).replace("\n", " ")


def tag(name: str, inside: str, kind: str = "") -> str:
    """Return an element of the CSS class `kind` round the HTML `inside`, or "" if `inside` is empty."""
    if not inside:
        return ""
    attributes = f' class="{kind}"' if kind else ""
    return f"<{name}{attributes}>{inside}</{name}>"


def step_label(number: int | None) -> str:
    """Return the box that holds a step's number, or "" if there is no number."""
    return "" if number is None else tag("span", str(number), "step") + " "


def equations(text: str) -> list[str]:
    """Split a formula at its line breaks and its wide gaps."""
    return [equation for equation in _BETWEEN_EQUATIONS.split(text) if equation]


def formula(text: str) -> str:
    """Return a paragraph with a span for each equation, so that a narrow screen breaks the line between equations."""
    lines = []
    for line in text.split("\n"):
        spans = [tag("span", rich(equation)) for equation in equations(line)]
        lines.append(tag("span", " ".join(spans), "line"))
    return tag("p", " ".join(filter(None, lines)), "formula")


def listing(code: Code) -> str:
    """Return a figure that holds a whole function, with its marked lines highlighted."""
    lines = "".join(_code_line(line) for line in code.lines())
    warning = ' <strong class="red">Wrong on purpose</strong>' if code.is_wrong else ""
    title = tag("figcaption", literal(code.place) + warning)
    return tag("figure", f"{title}<pre><code>{lines}</code></pre>", "code")


def readings(cards: Sequence[Card]) -> str:
    """Return a step's side column, with the value that each control had. Plots are omitted: they become figures."""
    control_values = " ".join(tag("span", _control_value(card)) for card in cards)
    groups: list[str] = []
    previous = None
    for card in cards:
        if isinstance(card, Meter) and isinstance(previous, Meter | Note):  # bars stay with the note that names them
            groups[-1] += _meter(card)
        elif isinstance(card, Meter):
            groups.append(_meter(card))
        elif isinstance(card, Note):
            groups.append(tag("p", _in_colour(rich(card.text), card.colour)))
        elif isinstance(card, Table):
            groups.append(_table(card))
        previous = card
    controls = tag("p", control_values.strip(), "controls")
    return controls + tag("div", "".join(tag("div", group) for group in groups), "readings")


def _run(run: Run) -> str:
    html = literal(run.text)
    if run.size != 1:
        html = tag("sup" if run.drop < 0 else "sub", html)
    return _in_colour(html, run.colour)


def _in_colour(html: str, colour: str | None) -> str:
    if colour is None or colour == "text":
        return html
    return tag("span", html, colour)


def _code_line(line: SourceLine) -> str:
    html = "".join(_in_colour(literal(run.text), run.colour) for run in coloured(line.text.strip()))
    indent = len(line.text) - len(line.text.lstrip())
    element = "mark" if line.marked else "span"
    return f'<{element} style="--indent:{indent}">{" " * indent}{html}\n</{element}>'


def _control_value(card: Card) -> str:
    """Return a control's label and value, or "" if the card has no value to show."""
    match card:
        case Slider():
            return f"{rich(card.label)}: <b>{number(card.value, card.places)}{rich(card.unit)}</b>"
        case Toggle():
            return f"{rich(card.label)}: <b>{'on' if card.value else 'off'}</b>"
        case Field() if card.text:
            return f"{rich(card.label)}: <b>{literal(card.text)}</b>"
        case Buttons(chosen=str(chosen)):
            return f"<b>{rich(chosen)}</b>"
    return ""


def _meter(card: Meter) -> str:
    def fraction_along(value: float) -> float:
        return min(1.0, max(0.0, (value - card.low) / (card.high - card.low)))

    zero = fraction_along(0)
    end = fraction_along(card.value)
    label = f'<b class="{card.colour}">{rich(card.label)}</b>'
    bar = f'<i style="margin-left:{min(zero, end):.0%};width:{abs(end - zero):.0%}"></i>'
    value = rich(card.text or number(card.value))
    return tag("p", label + tag("span", bar, f"bar {card.colour}") + tag("span", value), "meter")


def _table(card: Table) -> str:
    if card.brackets:
        kind = "matrix"
    elif all(isinstance(row[0], str) for row in card.rows):
        kind = "named"  # the first column names the rows
    else:
        kind = ""
    head = tag("thead", _table_row(card, card.header, "th"))
    body = tag("tbody", "".join(_table_row(card, row, "td") for row in card.rows))
    return tag("table", tag("caption", rich(card.title)) + head + body, kind)


def _table_row(card: Table, cells: Sequence[float | str], element: str) -> str:
    html = ""
    for column, cell in enumerate(cells):
        text = cell if isinstance(cell, str) else number(cell, card.places)
        colour = card.colours[column] if column < len(card.colours) else None
        html += f"<{element}>{_in_colour(rich(text), colour)}</{element}>"  # `tag` would drop an empty cell
    return tag("tr", html)
