"""The slide for a lecturer's own words: a title, and then any paragraph, bullets and formula."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from game.lessons.lecture import TextStep
from game.ui.brush import ORDINARY_TEXT, Brush
from game.ui.rect import Rect
from game.ui.typesetting import as_typed, with_exponents

LARGEST_EM = 44.0  # the height of the body's text in screen units, if it fits
SMALLEST_EM = 8.0
MARGIN = 0.045  # a fraction of the slide's width

# In ems.
OPENING_TITLE_SIZE = 1.9
TITLE_SIZE = 1.25
FORMULA_SIZE = 1.5
FORMULA_PADDING = 0.45
BULLET_INDENT = 0.9
BULLET_RADIUS = 0.13
GAP = 0.55


class _Heights(NamedTuple):
    """The heights of a slide's parts, in screen units. A part that is absent has the height 0."""

    title: float
    formula: float
    paragraphs: list[float]


def draw_text_slide(brush: Brush, rect: Rect, step: TextStep) -> None:
    """Draw the slide, with the largest text that fits."""
    brush.part(rect, step, partial(_draw, brush, rect, step), "page")


def _draw(brush: Brush, rect: Rect, step: TextStep) -> None:
    rect = rect.inset(MARGIN * rect.width, 0.5 * MARGIN * rect.width)
    original_em = brush.em
    brush.em = LARGEST_EM * original_em / ORDINARY_TEXT
    while _total_height(brush, step, rect.width) > rect.height and brush.em > SMALLEST_EM:
        brush.em = brush.a_pixel_less(brush.em)
    if _is_title_slide(step):
        _draw_title_slide(brush, rect, step)
    else:
        _draw_content_slide(brush, rect, step)
    brush.em = original_em


def _draw_title_slide(brush: Brush, rect: Rect, step: TextStep) -> None:
    heights = _measure(brush, step, rect.width)
    rect = rect.inset(0, (rect.height - _total_height(brush, step, rect.width)) / 2)
    title_rect, rect = rect.cut_top(heights.title, GAP * brush.em)
    brush.write(title_rect, as_typed(step.title), OPENING_TITLE_SIZE, "accent", "bold", align=0.5, wrap=True)
    brush.write(rect, as_typed(step.paragraph), align=0.5, wrap=True)


def _draw_content_slide(brush: Brush, rect: Rect, step: TextStep) -> None:
    heights = _measure(brush, step, rect.width)
    # Spread a short slide out a little, but keep its parts together.
    spare_height = rect.height - _total_height(brush, step, rect.width)
    gap = GAP * brush.em + min(spare_height / (len(heights.paragraphs) + 2), 0.4 * brush.em)

    title_rect, rect = rect.cut_top(heights.title, gap)
    brush.write(title_rect, as_typed(step.title), TITLE_SIZE, "accent", "bold", wrap=True)
    if step.formula:
        formula_rect, rect = rect.cut_top(heights.formula, gap)
        brush.fill(formula_rect, "panel")
        inside = formula_rect.inset(FORMULA_PADDING * brush.em)
        brush.write(inside, with_exponents(step.formula), FORMULA_SIZE, align=0.5)
    for text, height in zip(_paragraphs_of(step), heights.paragraphs, strict=True):
        place, rect = rect.cut_top(height, gap)
        if step.bullets:
            margin, place = place.cut_left(BULLET_INDENT * brush.em)
            centre = margin.x + 0.3 * brush.em, margin.y + 0.54 * brush.em
            brush.pen.disc(centre, BULLET_RADIUS * brush.em, brush.theme["accent"])
        brush.write(place, text, wrap=True)


def _is_title_slide(step: TextStep) -> bool:
    return not step.bullets and not step.formula


def _paragraphs_of(step: TextStep) -> list[str]:
    return [as_typed(text) for text in (step.paragraph, *step.bullets) if text]


def _measure(brush: Brush, step: TextStep, width: float) -> _Heights:
    title_size = OPENING_TITLE_SIZE if _is_title_slide(step) else TITLE_SIZE
    title = brush.measure(as_typed(step.title), title_size, "bold", width).height

    formula = 0.0
    if step.formula:
        padding = 2 * FORMULA_PADDING * brush.em
        formula = brush.measure(with_exponents(step.formula), FORMULA_SIZE).height + padding

    text_width = width - BULLET_INDENT * brush.em if step.bullets else width
    paragraphs = [brush.measure(text, wrap=text_width).height for text in _paragraphs_of(step)]
    return _Heights(title, formula, paragraphs)


def _total_height(brush: Brush, step: TextStep, width: float) -> float:
    heights = _measure(brush, step, width)
    parts = [height for height in (heights.title, heights.formula, *heights.paragraphs) if height > 0]
    return sum(parts) + GAP * brush.em * (len(parts) - 1)
