"""The X-ray's screen: two views, a lamp for each part of the camera, a sentence, two plots and the controls.

In a lecture it shows only the views, one plot and the caption, all large, until the lecturer asks for the rest.
"""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

from game.lessons.xray.activity import Lamp
from game.lessons.xray.comparison import Comparison
from game.lessons.xray.controls import XrayControls
from game.lessons.xray.faults import FAULTS
from game.lessons.xray.layout import GAP, KeyHelp, Layout, full_layout, lecture_layout
from game.lessons.xray.outside import Workings, outside_view
from game.lessons.xray.plots import (
    ANGULAR_SPEED,
    CORRECT_INK,
    KEY_WIDTH,
    REMAINING_ANGLE,
    SUBSTITUTE_INK,
    Quantity,
    draw_large_plot,
    plot_of,
)
from game.rig.view import View
from game.settings import Settings
from game.shots.cameras import Cameras
from game.ui.brush import ORDINARY_TEXT, Brush
from game.ui.cards import Note, Plot
from game.ui.column import Column
from game.ui.rect import Rect
from game.ui.theme import Ink

USUAL_SENTENCE = "The camera slerps along the arc to its goal. The remaining angle halves in each half-life."
FEWEST_LAMP_COLUMNS = 5
HINT_HEIGHT = 22.0  # screen units


class _TextSizes(NamedTuple):
    """Multiples of the ordinary text height."""

    sentence: float
    title: float  # of a view
    label: float  # in the outside view


FULL_SIZES = _TextSizes(sentence=1.0, title=0.9, label=0.8)
LECTURE_SIZES = _TextSizes(sentence=1.7, title=1.45, label=1.35)


class _Title(NamedTuple):
    """The name of one view."""

    text: str
    ink: Ink = "text"


class Dashboard:
    """Draws everything in the X-ray apart from the level itself."""

    def __init__(self, settings: Settings, comparison: Comparison) -> None:
        self._settings = settings
        self._comparison = comparison
        self.controls = XrayControls(settings)
        self.is_lecturing = False
        self.shows_controls = True  # and the lamps, the rays, the second plot and the fault's name
        self._controls_column = Column("xray controls")
        self._plot_columns = {REMAINING_ANGLE: Column("xray angle"), ANGULAR_SPEED: Column("xray speed")}

    def start_page(self, is_lecturing: bool, shows_controls: bool) -> None:
        """Start afresh, at full speed and with empty plots. Call it when a lecture turns a page, or is left."""
        self.is_lecturing = is_lecturing
        self.shows_controls = shows_controls
        self.controls.speed = 1.0
        self._comparison.restart()

    def layout(self, screen: Rect) -> Layout:
        """Where the parts go at present."""
        return full_layout(screen) if self.shows_controls else lecture_layout(screen)

    def studied_view(self, screen: Rect) -> Rect:
        """The rectangle that shows the view of the camera being studied, such as a student's."""
        layout = self.layout(screen)
        return layout.right if self._settings.xray.view == "split" else layout.left

    def views(self, layout: Layout, cameras: Cameras, players: View) -> list[tuple[Rect, View]]:
        """The left and the right view of the level, each with its rectangle. `players` is the live camera's view."""
        followers = cameras.followers
        if self._settings.xray.view == "split":
            return [(layout.left, followers.normal_view), (layout.right, followers.substitute_view or players)]
        return [(layout.left, players), (layout.right, self._outside_view(layout, cameras))]

    def draw(self, brush: Brush, cameras: Cameras, keys: KeyHelp, caption: str = "") -> dict[str, object]:
        """Draw one frame, and return the settings that the user changed. A `caption` replaces the usual sentence."""
        layout = self.layout(brush.screen)
        sizes = FULL_SIZES if self.shows_controls else LECTURE_SIZES
        _fill_around(brush, layout)
        self._draw_over_the_views(brush, layout, cameras, sizes)

        fault = FAULTS.get(self._settings.xray.fault)
        sentence = caption or (fault.description if fault else USUAL_SENTENCE)
        write = partial(brush.write, layout.sentence.inset(GAP, 0), sentence, sizes.sentence, wrap=True)
        brush.part(layout.sentence, sentence, write, "page")

        if not (layout.lamps and layout.controls):
            draw_large_plot(brush, layout.plots, self._plot(REMAINING_ANGLE))
            self._draw_request_for_controls(brush, layout.plots, keys.to_show_controls)
            return {}

        _draw_lamps(brush, layout.lamps, self._comparison.activity.lamps(cameras.followers.studied))
        plot_rects = layout.plots.grid(len(self._plot_columns), gap=GAP)
        for (quantity, column), rect in zip(self._plot_columns.items(), plot_rects, strict=True):
            column.draw(brush, rect, [self._plot(quantity)])
        reminder = f"{keys.usual} {keys.to_hide_controls}" if self.is_lecturing else keys.usual
        cards = [*self.controls.cards(), Note(reminder, "dim", 0.85)]
        changed = self._controls_column.draw(brush, layout.controls.inset(GAP), cards, grow=0.9)
        return self.controls.apply(changed)

    def _draw_over_the_views(self, brush: Brush, layout: Layout, cameras: Cameras, sizes: _TextSizes) -> None:
        left_title, right_title = self._titles(cameras)
        left_tab = _tab_for(brush, layout.left, left_title, sizes.title)
        right_tab = _tab_for(brush, layout.right, right_title, sizes.title)
        if self._settings.xray.view != "split":
            followers = cameras.followers
            workings = Workings(brush, layout.right, self._outside_view(layout, cameras))
            if self.shows_controls:
                fans = self._comparison.activity.rays.fans
                workings.draw_collision_tests(followers.studied, fans, followers.controller.sidestep.room.lack)
            workings.draw_camera(followers.studied, followers.view)
            workings.draw_labels(sizes.label * brush.em, keep_clear=right_tab)
        for tab, title in ((left_tab, left_title), (right_tab, right_title)):
            brush.fill(tab, "panel", 0.9)
            brush.write(tab.inset(8, 2), title.text, sizes.title, title.ink, "bold", align=0.5)

    def _draw_request_for_controls(self, brush: Brush, plot: Rect, text: str) -> None:
        """Draw a small reminder under the plot's legend, which can also be clicked."""
        rect = Rect(plot.x + 10, plot.bottom - HINT_HEIGHT - 4, KEY_WIDTH - 20, HINT_HEIGHT)

        def draw() -> bool:
            brush.write(rect, text, 0.75 * ORDINARY_TEXT / brush.em, "dim")
            return brush.clicked("controls", rect)

        with brush.region("xray request", rect):
            if brush.part(rect, text, draw, "panel", takes_mouse=True):
                self.shows_controls = True

    def _outside_view(self, layout: Layout, cameras: Cameras) -> View:
        framing = cameras.followers.normal.framing
        aspect = layout.right.width / layout.right.height
        return outside_view(self._settings.xray.view, framing.pivot, framing.distance, aspect)

    def _titles(self, cameras: Cameras) -> tuple[_Title, _Title]:
        xray = self._settings.xray
        if xray.fault in FAULTS and self.shows_controls:
            studied = _Title(f"Faulty: {FAULTS[xray.fault].title}", SUBSTITUTE_INK)
        elif xray.fault in FAULTS:  # its name might answer the question that the class is being asked
            studied = _Title("Faulty camera", SUBSTITUTE_INK)
        elif cameras.followers.substitute:
            studied = _Title("Your code", SUBSTITUTE_INK)
        elif xray.view == "split":
            studied = _Title("No fault is chosen")
        else:
            studied = _Title("The player's view")
        if xray.view == "split":
            return _Title("Correct camera", CORRECT_INK), studied
        return studied, _Title("From above" if xray.view == "top" else "From outside")

    def _plot(self, quantity: Quantity) -> Plot:
        substitute_name = "Faulty" if self._settings.xray.fault in FAULTS else "Your code"
        return plot_of(quantity, self._comparison, substitute_name)


def _tab_for(brush: Brush, view: Rect, title: _Title, size: float) -> Rect:
    """Return the rectangle of a view's title, at its top left."""
    width, height = brush.measure(title.text, size, "bold")
    return Rect(view.x + GAP, view.y + GAP, min(view.width - 2 * GAP, width + 20), height + 12)


def _draw_lamps(brush: Brush, rect: Rect, lamps: list[Lamp]) -> None:
    title_width = min(brush.measure("Active:", 0.8)[0], 70.0) + 2 * GAP
    title, rect = rect.cut_left(title_width)
    brush.part(title, None, partial(brush.write, title, "Active:", 0.8, align=0.5))
    brush.part(rect.inset(-1), [lamp.name for lamp in lamps], lambda: None, "page")  # clears lamps that have gone
    columns = max(FEWEST_LAMP_COLUMNS, math.ceil(len(lamps) / 2))
    for lamp, cell in zip(lamps, rect.grid(columns, 2, GAP / 2), strict=False):
        brush.part(cell, lamp, partial(_draw_lamp, brush, cell, lamp), "page")


def _draw_lamp(brush: Brush, cell: Rect, lamp: Lamp) -> None:
    brush.fill(cell, "panel")
    brush.fill(cell, "accent", lamp.glow)
    brush.write(cell, lamp.name, 0.8, "page" if lamp.glow > 0.5 else "dim", "bold", 0.5)
    if not lamp.is_enabled:
        _, middle = cell.centre
        brush.stroke([(cell.x + 4, middle), (cell.right - 4, middle)], "red")


def _fill_around(brush: Brush, layout: Layout) -> None:
    """Paint the background between and around the two views."""
    views = layout.views
    screen = brush.screen
    brush.backdrop(Rect(layout.left.right, views.y, GAP, views.height), "page")
    if brush.kept:
        return
    above = Rect(0.0, 0.0, screen.width, views.y)
    below = Rect(0.0, views.bottom, screen.width, screen.height - views.bottom)
    for rect in (above, below, layout.controls):
        if rect and rect.height > 0:
            brush.backdrop(rect, "page")
