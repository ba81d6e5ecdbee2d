"""Where the parts of a step go on the screen, and how large their text is.

An `em` is the height of ordinary text, in screen units. Raising the text size setting never makes any text smaller.
"""

from __future__ import annotations

import copy
from typing import NamedTuple

from game.lessons.kit.course import Course
from game.lessons.kit.show import Show
from game.lessons.presenter.code_panel import code_height
from game.lessons.presenter.viewport import split
from game.ui.brush import ORDINARY_TEXT, Brush
from game.ui.cards import Ballot, Card, Note, Plot
from game.ui.column import Column
from game.ui.rect import Rect
from game.ui.widgets import LETTERS

# Text sizes, in ems.
HEADING = 1.55
CAPTION = 1.2
FORMULA = 2.1  # the largest text on a slide

# Lengths, in screen units.
GAP = 8.0
FORMULA_MARGIN = 12.0
TALLEST_HEADING = 46
COLUMN_WIDTH = 17.5 * ORDINARY_TEXT  # at every text size, because a wider column would shrink the scenes' titles
EM_STEP = 0.1 * ORDINARY_TEXT

# The largest fractions of the available space that these parts may take.
CAPTION_SHARE = 0.14
COLUMN_SHARE = 0.42
FORMULA_SHARE = 0.3

CODE_LINES = 2  # in an excerpt, unless more are marked
NARROWEST_COLUMN = 12  # ems
LEAST_PICTURE = 0.8  # large text may shrink a scene to this fraction of its usual size
BALLOT = "Your answer"  # the label of the card that lists a question's choices
MOST_BESIDE_A_BALLOT = 5  # with more cards than this, an answered question shows only the correct choice
CARDS_PER_PLOT = 4  # a plot is about as tall as this many other cards


class Layout(NamedTuple):
    """The rectangles of a step's parts at one text size."""

    em: float  # for the heading, caption, formula, code and the scenes' titles
    heading: Rect
    caption: Rect
    below: Rect  # everything under the caption
    code: Rect | None
    formula: Rect | None
    side: Rect  # the column of cards
    cells: list[Rect]  # one for each scene


class Plan(NamedTuple):
    """The layout that is chosen for a step, and the text size of its column."""

    layout: Layout
    usual: Layout  # the layout at the ordinary text size
    column_em: float


def plan(brush: Brush, rect: Rect, course: Course, show: Show) -> Plan:
    """Lay out a step in `rect`, with text as near to `brush.em` as fits."""
    column = Column()
    usual = _lay_out(brush, ORDINARY_TEXT, rect, course, show)
    usual_cards = cards_of(course, show, ORDINARY_TEXT)
    column_em = column.fitting_em(brush, usual.side, usual_cards, _wanted_column_em(ORDINARY_TEXT, usual.side, show))
    if brush.em <= ORDINARY_TEXT:
        layout = _lay_out(brush, brush.em, rect, course, show, usual)
        return Plan(layout, usual, column_em * brush.em / ORDINARY_TEXT)

    # Grow from the ordinary size in small steps. At each, first the slide's text and then the column's grows if it can.
    layout = usual
    cards = cards_of(course, show, brush.em)
    smallest_pictures = [LEAST_PICTURE * size for size in _picture_sizes(usual, usual, show)]
    em = ORDINARY_TEXT
    while em < brush.em:
        em = min(em + EM_STEP, brush.em)
        larger = _lay_out(brush, em, rect, course, show, usual)
        pictures = _picture_sizes(larger, usual, show)
        pictures_fit = all(size >= smallest for size, smallest in zip(pictures, smallest_pictures, strict=True))
        if pictures_fit and column.fitting_em(brush, larger.side, cards, column_em) == column_em:
            layout = larger
        wanted_column_em = _wanted_column_em(em, layout.side, show)
        column_em = max(column_em, column.fitting_em(brush, layout.side, cards, wanted_column_em))
    return Plan(layout, usual, column_em)


def cards_of(course: Course, show: Show, em: float) -> list[Card]:
    """Return the column's cards. An open question hides the step's own cards, which would reveal the answer."""
    question = course.step.question
    if question is None or not question.choices:
        return show.cards if show.revealed else []
    if not show.revealed:
        return [Ballot(BALLOT, question.choices, course.picked)]

    most_cards = MOST_BESIDE_A_BALLOT if em <= ORDINARY_TEXT else 0
    card_count = sum(CARDS_PER_PLOT if isinstance(card, Plot) else 1 for card in show.cards)
    if card_count > most_cards:
        answer = f"✓ {LETTERS[question.answer]}: {question.choices[question.answer]}"
        return [Note(answer, "green", 1.05), *show.cards]
    return [Ballot(BALLOT, question.choices, course.picked, question.answer), *show.cards]


def heading_size(em: float) -> float:
    """Return the size of the heading, in ems."""
    return min(HEADING, TALLEST_HEADING / em)


def _lay_out(brush: Brush, em: float, rect: Rect, course: Course, show: Show, usual: Layout | None = None) -> Layout:
    """Cut each part off `rect` in turn. The scenes share what remains."""
    brush = copy.copy(brush)
    brush.em = em
    whole_height = rect.height

    if course.step.revealed:
        heading_height = heading_size(em) * em
    else:  # a question may take several lines
        _, heading_height = brush.measure(course.step.heading, heading_size(em), "bold", rect.width)
    heading, rect = rect.cut_top(heading_height + 2, gap=2)

    if show.caption:
        _, caption_height = brush.measure(show.caption, CAPTION, wrap=rect.width)
        caption, rect = rect.cut_top(min(caption_height, CAPTION_SHARE * whole_height), GAP + 2)
    else:
        caption, rect = rect.cut_top(0.0, GAP)
    below = rect

    code = None
    if show.code and show.code.is_on_slide and show.revealed:
        code, rect = rect.cut_bottom(code_height(brush, show.code.excerpt(CODE_LINES)), GAP)

    formula = None
    if show.formula and show.revealed:
        formula_height = _formula_height(brush, show.formula, rect.width - 2 * FORMULA_MARGIN)
        formula, rect = rect.cut_bottom(min(formula_height + 2 * GAP, FORMULA_SHARE * whole_height), GAP)

    side = rect
    if show.scenes and cards_of(course, show, em):
        side, rect = rect.cut_right(min(COLUMN_WIDTH, COLUMN_SHARE * rect.width), GAP)
    if not show.scenes:  # the cards take the scenes' place
        side = rect
    cells = _scene_cells(rect, len(show.scenes), usual)
    return Layout(em, heading, caption, below, code, formula, side, cells)


def _formula_height(brush: Brush, text: str, width: float) -> float:
    """Return the height of a formula, which is drawn smaller if it is wider than `width`."""
    text_width, text_height = brush.measure(text, FORMULA)
    shrink = min(1.0, 1.05 * width / max(text_width, 1.0))  # with 5% to spare, since text comes in whole pixels
    return text_height * shrink


def _wanted_column_em(em: float, side: Rect, show: Show) -> float:
    """Return the largest text height for the column. It may exceed `em`, unless a plot needs the spare space."""
    if not show.scenes:  # the cards are the whole slide
        growth = 1.5
    elif show.revealed and any(isinstance(card, Plot) for card in show.cards):
        growth = 1.15
    else:
        growth = 1.35
    return min(side.width / NARROWEST_COLUMN, em * growth)


def _picture_sizes(layout: Layout, usual: Layout, show: Show) -> list[float]:
    """Return the shorter side of each scene's picture, which decides how large the scene appears."""
    sizes = []
    for scene, cell, usual_cell in zip(show.scenes, layout.cells, usual.cells, strict=True):
        picture = split(cell, scene, layout.em, usual_cell).picture
        sizes.append(min(picture.width, picture.height))
    return sizes


def _scene_cells(rect: Rect, count: int, usual: Layout | None) -> list[Rect]:
    """Return the full grid that makes each scene largest. It has the same number of columns at every text size."""
    if count == 0:
        return []
    if usual:
        columns = len({cell.x for cell in usual.cells})
        return rect.grid(columns, count // columns, GAP / 2)
    grids = [rect.grid(columns, count // columns, GAP / 2) for columns in range(count, 0, -1) if count % columns == 0]

    def scene_size(cells: list[Rect]) -> float:
        """Estimate the size of a scene that is a little wider than it is tall, and has a title."""
        return min(0.8 * cells[0].width, cells[0].height - 30)

    return max(grids, key=scene_size)
