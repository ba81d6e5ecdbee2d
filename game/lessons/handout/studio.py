"""Drawing each scene and plot of a step as a separate picture, so that a phone can stack them at a readable size."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from game.lessons.handout.figures import PICTURE, Figure, plot_figure, scene_figure
from game.lessons.kit.course import Orbit
from game.lessons.kit.scene import Scene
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

# Text and lines are scaled with the screen. Each picture is one corner of this larger screen, so they come out large.
SCREEN = (1430, 936)
PLOT_TEXT = 1.25  # enlarges a plot's text, whose scales would be too small on a phone
THREE_SCENE_ZOOM = 1.3  # three scenes in a row are composed for tall viewports, and need more height


class Studio:
    """Draws the pictures of lesson steps. It needs an OpenGL window of the size PICTURE."""

    def __init__(self) -> None:
        self._interface = Interface()
        self._diagrams = Diagrams(QUALITIES["high"].samples)

    def figures(self, show: Show) -> list[Figure]:
        """Return a figure for each scene of a frame, and then for each plot."""
        orbit = Orbit(zoom=THREE_SCENE_ZOOM if len(show.scenes) == 3 else 1.0)
        figures = [self._draw_scene(scene, orbit) for scene in show.scenes]
        if show.revealed:  # a plot would answer an open question
            figures += [self._draw_plot(card) for card in show.cards if isinstance(card, Plot)]
        return figures

    def close(self) -> None:
        """Free the OpenGL objects."""
        self._diagrams.delete()
        self._interface.close()

    def _draw_scene(self, scene: Scene, orbit: Orbit) -> Figure:
        without_captions = replace(scene, title="", note="")  # the page shows these as text
        with self._frame() as (brush, rect):
            Viewport(brush, rect, without_captions, orbit).draw(self._diagrams)
        return scene_figure(scene, read_pixels(PICTURE))

    def _draw_plot(self, plot: Plot) -> Figure:
        with self._frame() as (brush, rect):
            brush.em *= PLOT_TEXT
            draw_plot(brush, rect.inset(14, 0), plot._replace(title=""))
        return plot_figure(plot, read_pixels(PICTURE))

    @contextmanager
    def _frame(self) -> Iterator[tuple[Brush, Rect]]:
        """Begin a picture, and give a brush and the picture's rectangle, at the bottom left of SCREEN."""
        with self._interface.frame(SCREEN, 0.0) as pen:
            brush = Brush(pen, "light")
            width, height = (pixels / pen.scale for pixels in PICTURE)
            self._diagrams.begin(PICTURE, brush.theme["panel"])
            yield brush, Rect(0.0, brush.screen.height - height, width, height)
            self._diagrams.finish()
