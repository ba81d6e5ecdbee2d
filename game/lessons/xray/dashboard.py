"""The X-ray's screen: two views, a lamp for each part of the camera, a sentence, two plots and the controls."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from game.lessons.xray.activity import Lamp
from game.lessons.xray.comparison import PLOTTED_SECONDS, Comparison, Sample
from game.lessons.xray.controls import XrayControls
from game.lessons.xray.faults import FAULTS
from game.lessons.xray.layout import GAP, Layout
from game.lessons.xray.outside import Workings, outside_view
from game.rig.view import View
from game.settings import Settings
from game.shots.cameras import Cameras
from game.ui.brush import Brush
from game.ui.cards import Curve, Note, Plot
from game.ui.column import Column
from game.ui.rect import Rect
from game.ui.theme import Ink

USUAL_SENTENCE = (
    "Turn, and watch the camera slerp along the arc to its goal. The remaining angle halves in each half-life."
)
LARGEST_PLOTTED = 1000.0  # a cut would otherwise flatten the rest of the plot
FEWEST_LAMP_COLUMNS = 5


class _Quantity(NamedTuple):
    """Something to plot against time."""

    title: str
    read: Callable[[Sample], float]
    scale_step: float  # the top of the plot is a multiple of this


QUANTITIES = (
    _Quantity("Remaining angle, °", lambda sample: sample.remaining_degrees, 90.0),
    _Quantity("Angular speed, °/s", lambda sample: sample.degrees_a_second, 200.0),
)


class Dashboard:
    """Draws everything in the X-ray apart from the level itself."""

    def __init__(self, settings: Settings, comparison: Comparison) -> None:
        self._settings = settings
        self._comparison = comparison
        self.controls = XrayControls(settings)
        self._controls_column = Column("xray controls")
        self._plot_columns = [Column("xray angle"), Column("xray speed")]

    def views(self, layout: Layout, cameras: Cameras, players: View) -> list[tuple[Rect, View]]:
        """The left and the right view of the level, each with its rectangle. `players` is the live camera's view."""
        followers = cameras.followers
        if self._settings.xray.view == "split":
            return [(layout.left, followers.normal_view), (layout.right, followers.substitute_view or players)]
        return [(layout.left, players), (layout.right, self._outside_view(layout, cameras))]

    def draw(self, brush: Brush, layout: Layout, cameras: Cameras, keys: str, caption: str = "") -> dict[str, object]:
        """Draw one frame, with `keys` as a reminder under the controls. Returns the settings that the user changed."""
        followers = cameras.followers
        activity = self._comparison.activity
        _fill_around(brush, layout)
        if self._settings.xray.view != "split":
            workings = Workings(brush, layout.right, self._outside_view(layout, cameras))
            workings.draw(
                followers.studied, followers.view, activity.rays.fans, followers.controller.sidestep.room.lack
            )
        left_title, right_title = self._titles(cameras)
        _draw_title(brush, layout.left, left_title)
        _draw_title(brush, layout.right, right_title)
        _draw_lamps(brush, layout.lamps, activity.lamps(followers.studied))
        self._draw_sentence(brush, layout.sentence, caption)

        plot_rects = layout.plots.grid(len(QUANTITIES), gap=GAP)
        for column, rect, quantity in zip(self._plot_columns, plot_rects, QUANTITIES, strict=True):
            column.draw(brush, rect, [self._plot(quantity)])

        cards = [*self.controls.cards(), Note(keys, "dim", 0.85)]
        changed = self._controls_column.draw(brush, layout.controls.inset(GAP), cards, grow=0.9)
        return self.controls.apply(changed)

    def _outside_view(self, layout: Layout, cameras: Cameras) -> View:
        framing = cameras.followers.normal.framing
        aspect = layout.right.width / layout.right.height
        return outside_view(self._settings.xray.view, framing.pivot, framing.distance, aspect)

    def _titles(self, cameras: Cameras) -> tuple[str, str]:
        xray = self._settings.xray
        if xray.fault in FAULTS:
            studied = f"Broken: {FAULTS[xray.fault].title}"
        elif cameras.followers.students:
            studied = "Your functions"
        elif xray.view == "split":
            studied = "Choose a way to break it"
        else:
            studied = "The player's view"
        if xray.view == "split":
            return "Correct", studied
        return studied, "From above" if xray.view == "top" else "From outside"

    def _draw_sentence(self, brush: Brush, rect: Rect, caption: str) -> None:
        fault = FAULTS.get(self._settings.xray.fault)
        sentence = caption or (fault.warning if fault else USUAL_SENTENCE)
        write = partial(brush.write, rect.inset(GAP, 0), sentence, wrap=True)
        brush.part(rect, sentence, write, "page")

    def _plot(self, quantity: _Quantity) -> Plot:
        comparison = self._comparison
        now = comparison.correct[-1].time if comparison.correct else 0.0
        substitute_name = "broken" if self._settings.xray.fault in FAULTS else "yours"
        runs: list[tuple[str, Sequence[Sample], Ink]] = [
            ("correct", comparison.correct, "blue"),
            (substitute_name, comparison.substitute, "orange"),
        ]
        curves = []
        highest = quantity.scale_step
        for name, samples, ink in runs:
            if samples:
                values = [min(LARGEST_PLOTTED, quantity.read(sample)) for sample in samples]
                curves.append(Curve(name, [sample.time - now for sample in samples], values, ink))
                highest = max(highest, *values)
        top = math.ceil(highest / quantity.scale_step) * quantity.scale_step
        return Plot(quantity.title, curves, "s", (-PLOTTED_SECONDS, 0.0), (0.0, top))


def _draw_title(brush: Brush, view: Rect, title: str) -> None:
    width = min(view.width - 12, brush.measure(title, 0.9, "bold")[0] + 20)
    tab = Rect(view.x + GAP, view.y + GAP, width, 34.0)
    brush.fill(tab, "panel", 0.9)
    brush.write(tab.inset(8, 2), title, 0.9, "orange" if title.startswith("Broken") else "text", "bold")


def _draw_lamps(brush: Brush, rect: Rect, lamps: list[Lamp]) -> None:
    title_width = min(brush.measure("Acting:", 0.8)[0], 70.0) + 2 * GAP
    title, rect = rect.cut_left(title_width)
    brush.part(title, None, partial(brush.write, title, "Acting:", 0.8, align=0.5))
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
    left = layout.left
    screen = brush.screen
    brush.backdrop(Rect(left.right, 0.0, GAP, left.height), "page")
    if not brush.kept:
        brush.backdrop(layout.controls, "page")
        brush.backdrop(Rect(0.0, left.bottom, screen.width, screen.height - left.bottom), "page")
