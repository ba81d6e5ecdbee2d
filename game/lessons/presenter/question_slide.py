"""The slide for a lecturer's own question. It has no scene, so its text fills the screen."""

from __future__ import annotations

from functools import partial

from game.lessons.lecture import QuestionStep
from game.lessons.presenter.layout import BALLOT
from game.lessons.presenter.talk import Talk
from game.ui.brush import Brush
from game.ui.cards import Ballot, Card
from game.ui.column import Column
from game.ui.rect import Rect
from game.ui.typesetting import as_typed

TEXT_HEIGHTS = (68.0, 60.0, 52.0, 46.0, 40.0, 35.0, 30.0, 26.0, 23.0, 20.0)  # the first that fits is used
HEADING_SIZE = 1.25  # a multiple of that height
EXPLANATION_SIZE = 0.85


def draw_question(brush: Brush, rect: Rect, talk: Talk, asked: QuestionStep) -> None:
    """Draw the question and its choices. Space is kept for the explanation, so nothing moves when it is revealed."""
    step = talk.step
    rect = rect.inset(0.04 * rect.width, 8)
    explanation = as_typed(asked.explanation)
    column = Column()
    cards: list[Card] = []
    if step.question and asked.choices:
        correct = asked.answer if step.revealed else None
        cards.append(Ballot(BALLOT, step.question.choices, talk.picked, correct))

    original_em = brush.em
    for em in TEXT_HEIGHTS:
        brush.em = em
        heading_height = _paragraph_height(brush, step.heading, HEADING_SIZE, "bold", rect.width)
        ballot_height = column.height(brush, rect.width, cards) + 1 if cards else 0.0
        explanation_height = _paragraph_height(brush, explanation, EXPLANATION_SIZE, "plain", rect.width)
        total_height = heading_height + ballot_height + explanation_height
        if total_height <= rect.height:
            break

    shrink = min(1.0, rect.height / total_height)
    rect = rect.inset(0, (rect.height - shrink * total_height) / 2)
    heading_rect, rect = rect.cut_top(shrink * heading_height)
    ballot_rect, explanation_rect = rect.cut_top(shrink * ballot_height)

    draw_heading = partial(brush.write, heading_rect, step.heading, HEADING_SIZE, "accent", "bold", wrap=True)
    brush.part(heading_rect, (), draw_heading, "page")
    if cards:
        changes = column.draw(brush, ballot_rect, cards)
        talk.picked = changes.get(BALLOT, talk.picked)
    if explanation and step.revealed:
        draw_explanation = partial(brush.write, explanation_rect, explanation, EXPLANATION_SIZE, wrap=True)
        brush.part(explanation_rect, (), draw_explanation, "page")
    brush.em = original_em


def _paragraph_height(brush: Brush, text: str, size: float, font: str, width: float) -> float:
    """Return the height of wrapped text with a margin, or 0 if there is no text."""
    if not text:
        return 0.0
    _, height = brush.measure(text, size, font, width)
    return height + brush.em
