"""The camera's numbers, live: from its quaternion to the sixteen floats that OpenGL is given."""

from __future__ import annotations

import math
from collections.abc import Iterable

from game.render.things import Matrices
from game.ui.pen import DIM, GOLD, SHADE, WHITE, Pen, faded

WIDTH, HEIGHT = 372.0, 412.0
COLUMN = 84.0


def draw_panel(pen: Pen, matrices: Matrices, t: float, half_life: float, text_size: float) -> float:
    """Returns the share of the window's width that it leaves free."""
    pen = pen.zoomed(text_size, 2.7 * WIDTH, HEIGHT + 130)
    left, top = pen.width - WIDTH - 16, 16.0
    pen.box((left, top), (WIDTH, HEIGHT), faded(SHADE, 0.84))
    left += 16

    def heading(y: float, text: str) -> None:
        pen.text((left, top + y), text, 18, GOLD, "bold")

    def row(y: float, cells: Iterable[str], dim: bool = False) -> None:
        for column, cell in enumerate(cells, start=1):
            pen.text((left + column * COLUMN, top + y), cell, 17 if dim else 21, DIM if dim else WHITE, "mono", 1.0)

    axis, angle = matrices.view.orientation.to_axis_angle()
    heading(12, "Camera quaternion")
    row(36, "xyzw", dim=True)
    row(55, map(_number, matrices.view.orientation))
    heading(92, "Axis and angle")
    row(117, [*map(_number, axis), f"{math.degrees(angle):.1f}°"])
    heading(154, "This frame's slerp")
    pen.text((left, top + 179), f"t = 1 - 2^(-dt / {half_life:g}) = {t:.4f}", 21, font="mono")
    heading(216, "glLoadMatrixf: the view matrix")
    row(241, ["m[0-3]", "m[4-7]", "m[8-11]", "m[12-15]"], dim=True)
    for index, numbers in enumerate(matrices.view_matrix.reshape(4, 4).T.tolist()):
        row(262 + 24 * index, map(_number, numbers))
    pen.text(
        (left, top + 368),
        "Stored column by column. It undoes the camera's pose, so it is built from the conjugate.",
        15,
        DIM,
        wrap=WIDTH - 32,
    )
    return (left - 16) / pen.width


def _number(value: float) -> str:
    return f"{value:z.3f}" if abs(value) < 100 else f"{value:.0f}"
