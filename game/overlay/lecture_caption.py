"""A lecture's caption over the game, large enough for the back of a room."""

from game.ui.brush import Brush
from game.ui.pen import Pen
from game.ui.rect import Rect
from game.ui.typesetting import as_typed

TEXT_SIZE = 1.7  # a multiple of the ordinary text height
TALLEST_SHARE = 0.25  # of the window. A caption that needs more is shrunk

# In the pen's units.
SIDE_MARGIN = 40.0
BOTTOM_MARGIN = 84.0  # the keys are listed below this
PADDING = 12.0


def draw_lecture_caption(pen: Pen, caption: str, text_size: float) -> None:
    """Draw a lecturer's plain text in a box near the bottom of the window."""
    brush = Brush(pen, "dark", text_size)
    text = as_typed(caption)
    width, height = brush.measure(text, TEXT_SIZE, wrap=pen.width - 2 * SIDE_MARGIN)
    width = min(width + 1, pen.width - 2 * SIDE_MARGIN)  # the extra unit keeps the same line breaks after rounding
    height = min(height, TALLEST_SHARE * pen.height)
    rect = Rect((pen.width - width) / 2, pen.height - BOTTOM_MARGIN - PADDING - height, width, height)
    brush.fill(rect.inset(-1.5 * PADDING, -PADDING), "page", 0.85)
    brush.write(rect, text, TEXT_SIZE, align=0.5, wrap=True)
