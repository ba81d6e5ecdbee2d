"""Where the parts of the X-ray go in the window."""

from typing import NamedTuple

from game.ui.rect import Rect

GAP = 6.0


class Layout(NamedTuple):
    views: Rect  # the next two, and the gap between them
    left: Rect
    right: Rect
    rules: Rect
    sentence: Rect
    plots: Rect
    controls: Rect


def layout_of(screen: Rect) -> Layout:
    controls, rest = screen.cut_right(330.0)
    lower, views = rest.cut_bottom(min(340.0, 0.48 * screen.height))
    rules, lower = lower.inset(GAP).cut_top(52.0, GAP / 2)
    sentence, plots = lower.cut_top(60.0, GAP / 2)
    left, right = views.grid(2, gap=GAP)
    return Layout(views, left, right, rules, sentence, plots, controls)
