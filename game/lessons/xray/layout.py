"""Where the parts of the X-ray go in the window. Lengths are in screen units."""

from typing import NamedTuple

from game.ui.rect import Rect

GAP = 6.0
CONTROLS_WIDTH = 330.0
LECTURE_CAPTION_HEIGHT = 92.0  # two lines of large text
LECTURE_PLOT_SHARE = 0.25  # of the window's height


class Layout(NamedTuple):
    """The rectangles of the X-ray's screen."""

    views: Rect  # the next two, and the gap between them
    left: Rect
    right: Rect
    sentence: Rect
    plots: Rect
    lamps: Rect | None = None  # a lecture's layout has neither of these
    controls: Rect | None = None


class KeyHelp(NamedTuple):
    """Reminders of the keys, which name the user's own bindings."""

    usual: str  # under the controls
    to_show_controls: str  # these two appear only in a lecture
    to_hide_controls: str


def full_layout(screen: Rect) -> Layout:
    """The two views go at the top left, the lamps, sentence and plots below them, and the controls on the right."""
    controls, rest = screen.cut_right(CONTROLS_WIDTH)
    lower, views = rest.cut_bottom(min(340.0, 0.48 * screen.height))
    lamps, lower = lower.inset(GAP).cut_top(52.0, GAP / 2)
    sentence, plots = lower.cut_top(60.0, GAP / 2)
    left, right = views.grid(2, gap=GAP)
    return Layout(views, left, right, sentence, plots, lamps, controls)


def lecture_layout(screen: Rect) -> Layout:
    """The caption goes at the top, one plot at the bottom, and the two views fill the rest."""
    caption, rest = screen.cut_top(LECTURE_CAPTION_HEIGHT)
    plot, views = rest.cut_bottom(LECTURE_PLOT_SHARE * screen.height)
    left, right = views.grid(2, gap=GAP)
    return Layout(views, left, right, caption.inset(GAP, 3), plot.inset(GAP))
