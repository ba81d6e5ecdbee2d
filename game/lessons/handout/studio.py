"""Drawing a step's scenes and plots one to a picture, so that a phone can stack them and keep their labels legible."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from game.lessons.handout.figures import PICTURE, Figure, plot_figure, scene_figure
from game.lessons.kit.course import Orbit
from game.lessons.kit.show import Show
from game.lessons.presenter.viewport import Viewport
from game.render.canvas import read_pixels
from game.render.diagrams import Diagrams
from game.render.things import QUALITIES
from game.ui.brush import Brush
from game.ui.cards import Plot
from game.ui.context import Interface
from game.ui.plots import draw_plot
from game.ui.rect import Rect

# Text and lines are sized for a whole screen. A picture is the corner of this one, so that they come out large in it.
SCREEN = 1430, 936
PLOT_TEXT = 1.25  # its scales are in small type, which a phone would lose


class Studio:
    """It needs an OpenGL window of the size PICTURE."""

    def __init__(self) -> None:
        self._interface, self._diagrams = Interface(), Diagrams(QUALITIES["high"].samples)

    def figures(self, show: Show) -> list[Figure]:
        figures = []
        orbit = Orbit(zoom=1.3 if len(show.scenes) == 3 else 1.0)  # three abreast are tall, and use the height
        for scene in show.scenes:
            with self._frame() as (brush, rect):
                Viewport(brush, rect, replace(scene, title="", note=""), orbit).draw(self._diagrams)
            figures.append(scene_figure(scene, read_pixels(PICTURE)))
        for card in show.cards if show.revealed else ():  # a plot would answer an open question
            if isinstance(card, Plot):
                with self._frame() as (brush, rect):
                    brush.em *= PLOT_TEXT
                    draw_plot(brush, rect.inset(14, 0), card._replace(title=""))
                figures.append(plot_figure(card, read_pixels(PICTURE)))
        return figures

    def close(self) -> None:
        self._diagrams.delete()
        self._interface.close()

    @contextmanager
    def _frame(self) -> Iterator[tuple[Brush, Rect]]:
        with self._interface.frame(SCREEN, 0.0) as pen:
            brush, (width, height) = Brush(pen, "light"), (side / pen.scale for side in PICTURE)
            self._diagrams.begin(PICTURE, brush.theme["panel"])
            yield brush, Rect(0.0, brush.screen.height - height, width, height)
            self._diagrams.finish()
