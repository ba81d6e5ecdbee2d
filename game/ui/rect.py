"""A rectangle on the screen, and ways to cut it up."""

from __future__ import annotations

from typing import NamedTuple


class Rect(NamedTuple):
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
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(self, across: float, down: float | None = None) -> Rect:
        down = across if down is None else down
        return Rect(self.x + across, self.y + down, self.width - 2 * across, self.height - 2 * down)

    def cut_top(self, height: float, gap: float = 0.0) -> tuple[Rect, Rect]:
        """The piece, and what is left. So too for the other sides."""
        x, y, width, whole = self
        return Rect(x, y, width, height), Rect(x, y + height + gap, width, whole - height - gap)

    def cut_bottom(self, height: float, gap: float = 0.0) -> tuple[Rect, Rect]:
        return self.cut_top(self.height - height - gap, gap)[::-1]

    def cut_left(self, width: float, gap: float = 0.0) -> tuple[Rect, Rect]:
        x, y, whole, height = self
        return Rect(x, y, width, height), Rect(x + width + gap, y, whole - width - gap, height)

    def cut_right(self, width: float, gap: float = 0.0) -> tuple[Rect, Rect]:
        return self.cut_left(self.width - width - gap, gap)[::-1]

    def grid(self, columns: int, rows: int = 1, gap: float = 0.0) -> list[Rect]:
        """Equal cells, row by row."""
        across, down = (self.width + gap) / columns, (self.height + gap) / rows
        return [
            Rect(self.x + column * across, self.y + row * down, across - gap, down - gap)
            for row in range(rows)
            for column in range(columns)
        ]

    def in_pixels(self, scale: float, screen_height: float) -> tuple[int, int, int, int]:
        """Left, bottom, width and height, as OpenGL counts them."""
        left, top, right, bottom = (round(side * scale) for side in (self.x, self.y, self.right, self.bottom))
        return left, round(screen_height * scale) - bottom, max(1, right - left), max(1, bottom - top)

    def overlaps(self, other: Rect) -> bool:
        return self.x < other.right and other.x < self.right and self.y < other.bottom and other.y < self.bottom

    def holds(self, other: Rect) -> bool:
        return self.x <= other.x and other.right <= self.right and self.y <= other.y and other.bottom <= self.bottom
