"""The Tab panel: the camera's live numbers, from its quaternion to the 16 floats that OpenGL is given."""

from __future__ import annotations

import math
from collections.abc import Iterable

from game.render.things import Matrices
from game.rig.heading.goal import Goal
from game.ui.pen import DIM, GOLD, SHADE, WHITE, Pen, faded

# In pixels, at the usual text size.
WIDTH = 372.0
HEIGHT = 434.0
MARGIN = 16.0
COLUMN = 84.0


def draw_panel(pen: Pen, matrices: Matrices, goal: Goal, text_size: float) -> float:
    """Draw the panel at the top right. Returns the fraction of the window's width that it leaves free."""
    pen = pen.zoomed(text_size, 2.7 * WIDTH, HEIGHT + 130)
    panel_left = pen.width - WIDTH - MARGIN
    pen.box((panel_left, MARGIN), (WIDTH, HEIGHT), faded(SHADE, 0.84))
    left = panel_left + MARGIN
    top = MARGIN

    def heading(y: float, text: str) -> None:
        pen.text((left, top + y), text, 18, GOLD, "bold")

    def row(y: float, cells: Iterable[str], is_dim: bool = False) -> None:
        size = 17 if is_dim else 21
        colour = DIM if is_dim else WHITE
        for column, cell in enumerate(cells, start=1):
            pen.text((left + column * COLUMN, top + y), cell, size, colour, "mono", 1.0)

    def note(y: float, text: str) -> None:
        pen.text((left, top + y), text, 15, DIM, wrap=WIDTH - 2 * MARGIN)

    heading(12, "Camera quaternion")
    row(36, "xyzw", is_dim=True)
    row(55, map(_number, matrices.view.orientation))

    axis, angle = matrices.view.orientation.to_axis_angle()
    heading(92, "Axis and angle")
    row(117, [*map(_number, axis), f"{math.degrees(angle):.1f}°"])

    heading(154, "This frame's slerp")
    pen.text((left, top + 180), slerp_equation(goal), 18, font="mono")
    note(205, "The exponent is seconds of following ÷ half-life.")

    heading(238, "glLoadMatrixf: the view matrix")
    row(263, ["m[0-3]", "m[4-7]", "m[8-11]", "m[12-15]"], is_dim=True)
    for index, numbers in enumerate(matrices.view_matrix.reshape(4, 4).T.tolist()):
        row(284 + 24 * index, map(_number, numbers))
    note(390, "Stored column by column. It undoes the camera's pose, so it is built from the conjugate.")
    return panel_left / pen.width


def slerp_equation(goal: Goal) -> str:
    """The equation for t, with this frame's numbers in it.

    The seconds are those for which the camera followed. They are less than the frame's length under modern controls,
    during an about-face, and after the mouse has moved.
    """
    if goal.half_life == 0:
        return f"t = {goal.fraction:g}, as the half-life is 0"
    return f"t = 1-2^(-{goal.seconds:.4f}/{goal.half_life:.3g}) = {goal.fraction:.3f}"


def _number(value: float) -> str:
    return f"{value:z.3f}" if abs(value) < 100 else f"{value:.0f}"
