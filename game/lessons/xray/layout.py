"""Where the parts of the X-ray go in the window."""

from typing import NamedTuple

from game.ui.rect import Rect

GAP = 6.0


class Layout(NamedTuple):
    """The rectangles of the X-ray's screen."""

    views: Rect  # the next two, and the gap between them
    left: Rect
    right: Rect
    lamps: Rect
    sentence: Rect
    plots: Rect
    controls: Rect


def layout_of(screen: Rect) -> Layout:
    """The two views go at the top left, the lamps, sentence and plots below them, and the controls on the right."""
    controls, rest = screen.cut_right(330.0)
    lower, views = rest.cut_bottom(min(340.0, 0.48 * screen.height))
    lamps, lower = lower.inset(GAP).cut_top(52.0, GAP / 2)
    sentence, plots = lower.cut_top(60.0, GAP / 2)
    left, right = views.grid(2, gap=GAP)
    return Layout(views, left, right, lamps, sentence, plots, controls)
