"""The lessons' words, cards and code as HTML. All text is escaped here."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from html import escape

from game.lessons.kit.source import Code, coloured
from game.ui.cards import Buttons, Card, Field, Meter, Note, Slider, Table, Toggle, number
from game.ui.typesetting import Run, typeset

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def literal(text: str) -> str:
    """Someone else's words, letter for letter. Safe inside an attribute too."""
    return escape(_UNWRITABLE.sub("\ufffd", text))


def rich(text: str) -> str:
    """A lesson's words, with their colours, superscripts and subscripts."""
    return "<br>".join("".join(map(_run, runs)) for runs in _lines(text))


def spoken(text: str) -> str:
    """A lesson's words with no colours, for alt text."""
    return re.sub(r"\{\w+:([^{}]*)\}", r"\1", text).replace("\n", " ")


def tag(name: str, inside: str, kind: str = "") -> str:
    """An element of the class `kind`, or nothing if it would be empty."""
    opening = f'{name} class="{kind}"' if kind else name
    return f"<{opening}>{inside}</{name}>" if inside else ""


def formula(text: str) -> str:
    """A wide gap parts two equations, so that is where a narrow screen breaks the line."""
    parts = re.split(r" {3,}(?![^{]*\})|\n", text)
    return tag("p", " ".join(tag("span", rich(part)) for part in parts if part), "formula")


def listing(code: Code) -> str:
    rows = []
    for line in code.lines():
        words = "".join(_inked(literal(text), ink) for _, text, ink in coloured(line.text.strip()))
        indent, name = len(line.text) - len(line.text.lstrip()), "mark" if line.marked else "span"
        rows.append(f'<{name} style="--indent:{indent}">{" " * indent}{words}\n</{name}>')
    warning = ' <strong class="red">Wrong on purpose</strong>' if code.is_wrong else ""
    title = tag("figcaption", literal(code.place) + warning)
    return tag("figure", f"{title}<pre><code>{''.join(rows)}</code></pre>", "code")


def readings(cards: Sequence[Card]) -> str:
    """The side column, with each control as it was set for the picture. Plots are pictures, and are left out."""
    controls = tag("p", " ".join(tag("span", _setting(card)) for card in cards).strip(), "controls")
    groups: list[str] = []
    for before, card in zip([None, *cards], cards, strict=False):
        if isinstance(card, Meter) and isinstance(before, Meter | Note):  # bars go under the note that names them
            groups[-1] += _meter(card)
        elif isinstance(card, Meter):
            groups.append(_meter(card))
        elif isinstance(card, Note):
            groups.append(tag("p", _inked(rich(card.text), card.colour)))
        elif isinstance(card, Table):
            groups.append(_table(card))
    return controls + tag("div", "".join(tag("div", group) for group in groups), "readings")


def _lines(text: str) -> Iterable[list[Run]]:
    return (line.runs for line in typeset(text, lambda part, size: 0.0, math.inf))


def _run(run: Run) -> str:
    text = literal(run.text)
    return _inked(text if run.size == 1 else tag("sup" if run.drop < 0 else "sub", text), run.colour)


def _inked(inside: str, ink: str | None) -> str:
    return inside if ink in (None, "text") else tag("span", inside, str(ink))


def _setting(card: Card) -> str:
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
    zero, end = (min(1.0, max(0.0, (each - card.low) / (card.high - card.low))) for each in (0, card.value))
    bar = f'<i style="margin-left:{min(zero, end):.0%};width:{abs(end - zero):.0%}"></i>'
    label, value = f'<b class="{card.colour}">{rich(card.label)}</b>', rich(card.text or number(card.value))
    return tag("p", label + tag("span", bar, f"bar {card.colour}") + tag("span", value), "meter")


def _table(card: Table) -> str:
    def row(cells: Sequence[float | str], name: str) -> str:
        texts = [rich(cell if isinstance(cell, str) else number(cell, card.places)) for cell in cells]
        inks = [*card.colours, *["text"] * len(texts)]
        return tag("tr", "".join(f"<{name}>{_inked(a, ink)}</{name}>" for a, ink in zip(texts, inks, strict=False)))

    head, body = tag("thead", row(card.header, "th")), tag("tbody", "".join(row(each, "td") for each in card.rows))
    is_named = all(isinstance(each[0], str) for each in card.rows)
    kind = "matrix" if card.brackets else "named" if is_named else ""
    return tag("table", tag("caption", rich(card.title)) + head + body, kind)
