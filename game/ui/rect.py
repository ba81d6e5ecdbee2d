"""Rectangles and sizes on the screen, and ways to divide a rectangle for layout."""

from __future__ import annotations

from typing import NamedTuple


class Size(NamedTuple):
    """A width and a height."""

    width: float
    height: float


class Rect(NamedTuple):
    """An axis-aligned rectangle. (x, y) is its top left corner, and y increases downwards."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def top_left(self) -> tuple[float, float]:
        return self.x, self.y

    @property
    def bottom_right(self) -> tuple[float, float]:
        return self.right, self.bottom

    @property
    def size(self) -> Size:
        return Size(self.width, self.height)

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(self, across: float, down: float | None = None) -> Rect:
        """Move the sides inwards by `across`, and the top and bottom by `down`. Negative amounts enlarge it."""
        down = across if down is None else down
        return Rect(self.x + across, self.y + down, self.width - 2 * across, self.height - 2 * down)

    def cut_top(self, height: float, gap: float = 0.0) -> tuple[Rect, Rect]:
        """Return a strip from the top, and the rest. They are `gap` apart."""
        strip = Rect(self.x, self.y, self.width, height)
        rest = Rect(self.x, self.y + height + gap, self.width, self.height - height - gap)
        return strip, rest

    def cut_bottom(self, height: float, gap: float = 0.0) -> tuple[Rect, Rect]:
        """Return a strip from the bottom, and the rest. They are `gap` apart."""
        rest, strip = self.cut_top(self.height - height - gap, gap)
        return strip, rest

    def cut_left(self, width: float, gap: float = 0.0) -> tuple[Rect, Rect]:
        """Return a strip from the left, and the rest. They are `gap` apart."""
        strip = Rect(self.x, self.y, width, self.height)
        rest = Rect(self.x + width + gap, self.y, self.width - width - gap, self.height)
        return strip, rest

    def cut_right(self, width: float, gap: float = 0.0) -> tuple[Rect, Rect]:
        """Return a strip from the right, and the rest. They are `gap` apart."""
        rest, strip = self.cut_left(self.width - width - gap, gap)
        return strip, rest

    def grid(self, columns: int, rows: int = 1, gap: float = 0.0) -> list[Rect]:
        """Divide the rectangle into equal cells, `gap` apart, and return them row by row."""
        step_x = (self.width + gap) / columns
        step_y = (self.height + gap) / rows
        return [
            Rect(self.x + column * step_x, self.y + row * step_y, step_x - gap, step_y - gap)
            for row in range(rows)
            for column in range(columns)
        ]

    def in_pixels(self, scale: float, screen_height: float) -> tuple[int, int, int, int]:
        """Return (left, bottom, width, height) in pixels, measured from the bottom left as in OpenGL.

        `scale` is the number of pixels per unit, and `screen_height` is in units.
        """
        left, top, right, bottom = (round(side * scale) for side in (self.x, self.y, self.right, self.bottom))
        return left, round(screen_height * scale) - bottom, max(1, right - left), max(1, bottom - top)

    def overlaps(self, other: Rect) -> bool:
        """Return whether the rectangles share some area. Touching edges do not count."""
        return self.x < other.right and other.x < self.right and self.y < other.bottom and other.y < self.bottom

    def holds_point(self, point: tuple[float, float]) -> bool:
        """Return whether the point is inside the rectangle or on its edge."""
        x, y = point
        return self.x <= x <= self.right and self.y <= y <= self.bottom

    def holds(self, other: Rect) -> bool:
        """Return whether `other` lies completely inside this rectangle."""
        return self.x <= other.x and other.right <= self.right and self.y <= other.y and other.bottom <= self.bottom
