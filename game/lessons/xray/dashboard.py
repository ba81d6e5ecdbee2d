"""The X-ray's screen: two views, the rules, a sentence, two plots and a column of controls."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from operator import attrgetter

from game.camera import FollowCamera
from game.lessons.xray.activity import RULES, SPRING_ARM, Activity, is_on
from game.lessons.xray.comparison import PLOTTED_SECONDS, Comparison, Sample
from game.lessons.xray.faults import FAULTS
from game.lessons.xray.layout import GAP, Layout
from game.lessons.xray.outside import Workings, outside_view
from game.rig.view import View
from game.settings import Settings
from game.shots.cameras import Cameras
from game.ui.brush import Brush
from game.ui.cards import Buttons, Card, Curve, Note, Plot, Slider, Toggle
from game.ui.column import Column
from game.ui.rect import Rect
from game.ui.theme import Ink

USUAL = "Turn, and watch the camera slerp along the arc to its goal. The angle left halves in each half-life."
VIEWS = {"Outside": "outside", "Top": "top", "Split": "split"}
FAULT_NAMES = {"0 Right": "none", **{f"{n} {FAULTS[name].title}": name for n, name in enumerate(FAULTS, start=1)}}
SLIDERS = {  # label: setting, lowest, highest, unit, decimal places
    "Half-life": ("half_life", 0.0, 2.0, " s", 2),
    "Distance": ("distance", 1.0, 10.0, " m", 1),
    "Height": ("height", 0.5, 4.0, " m", 2),
    "Tilt": ("tilt_degrees", -30.0, 80.0, "°", 0),
    "Roll": ("roll_degrees", -45.0, 45.0, "°", 0),
    "Field of view": ("fov_y_degrees", 20.0, 110.0, "°", 0),
    "Look-ahead": ("look_ahead", 0.0, 0.5, " s", 2),
    "Dead zone": ("dead_zone", 0.0, 1.0, " m", 2),
}
PLOTS = (  # title, what to read from a sample, and the step by which the scale grows
    ("Angle left, °", attrgetter("degrees_left"), 90.0),
    ("Angular speed, °/s", attrgetter("degrees_a_second"), 200.0),
)
RIG_TOGGLES = {"Rules, not a spring arm": "feelers", **RULES, "Dissolve": "dissolve"}
OTHER_TOGGLES = {
    "Spring: two slerps": "spring",
    "Ignore poles": "ignore_poles",
    "Steady height": "steady_height",
    "Distance follows pitch": "follow_pitch",
    "Landing shake": "shake",
    "Zones": "zones",
}
TOGGLES = RIG_TOGGLES | OTHER_TOGGLES


class Dashboard:
    def __init__(self, settings: Settings, comparison: Comparison) -> None:
        self._settings, self._comparison = settings, comparison
        self._columns = [Column(f"xray {name}") for name in ("controls", "angle", "speed")]
        self._page = "Break"
        self.speed = 1.0  # of the game's time

    def views(self, layout: Layout, cameras: Cameras, players: View) -> list[tuple[Rect, View]]:
        """What to draw the level from, and where."""
        kind, studied = self._settings.xray.view, cameras.faulty_view or players
        if kind == "split":
            return [(layout.left, cameras.follow_view), (layout.right, studied)]
        framing, aspect = cameras.follow.framing, layout.right.width / layout.right.height
        return [(layout.left, players), (layout.right, outside_view(kind, framing.pivot, framing.distance, aspect))]

    def draw(
        self, brush: Brush, layout: Layout, cameras: Cameras, players: View, keys: str, caption: str = ""
    ) -> dict[str, object]:
        """Returns the settings that the user changed."""
        xray = self._settings.xray
        fault, is_split = FAULTS.get(xray.fault), xray.view == "split"
        _fill_around(brush, layout)
        if not is_split:
            outside = self.views(layout, cameras, players)[1][1]
            studied = cameras.faulty or cameras.follow, cameras.faulty_view or cameras.follow_view
            Workings(brush, layout.right, outside).draw(*studied, self._comparison.activity.rays.fans)
        broken = f"Broken: {fault.title}" if fault else "Choose a way to break it" if is_split else "The player's view"
        broken = "Your functions" if cameras.students and not fault else broken
        titles = ("Right", broken) if is_split else (broken, f"From {'above' if xray.view == 'top' else 'outside'}")
        for rect, title in zip((layout.left, layout.right), titles, strict=True):
            tab = Rect(
                rect.x + GAP, rect.y + GAP, min(rect.width - 12, brush.measure(title, 0.9, "bold")[0] + 20), 34.0
            )
            brush.fill(tab, "panel", 0.9)
            brush.write(tab.inset(8, 2), title, 0.9, "orange" if title.startswith("Broken") else "text", "bold")
        _draw_rules(brush, layout.rules, cameras.faulty or cameras.follow, self._comparison.activity)
        sentence = caption or (fault.warning if fault else USUAL)
        write = partial(brush.write, layout.sentence.inset(GAP, 0), sentence, wrap=True)
        brush.part(layout.sentence, sentence, write, "page")
        for column, rect, plot in zip(self._columns[1:], layout.plots.grid(2, gap=GAP), self._plots(), strict=True):
            column.draw(brush, rect, [plot])
        return self._changes(
            self._columns[0].draw(
                brush, layout.controls.inset(GAP), [*self._controls(), Note(keys, "dim", 0.85)], grow=0.9
            )
        )

    def _plots(self) -> list[Plot]:
        runs: list[tuple[str, Sequence[Sample], Ink]] = [("right", self._comparison.right, "blue")]
        other = "broken" if self._settings.xray.fault in FAULTS else "yours"
        runs += [(other, self._comparison.broken, "orange")] if self._comparison.broken else []
        now, plots = self._comparison.right[-1].time if self._comparison.right else 0.0, []
        for title, read, least in PLOTS:
            curves = [
                Curve(name, [s.time - now for s in samples], [min(1000.0, read(s)) for s in samples], ink)
                for name, samples, ink in runs
                if samples
            ]
            top = max([least, *(max(curve.ys) for curve in curves)])
            plots.append(Plot(title, curves, "s", (-PLOTTED_SECONDS, 0.0), (0.0, math.ceil(top / least) * least)))
        return plots

    def _controls(self) -> list[Card]:
        camera, xray = self._settings.camera, self._settings.xray
        view = next(name for name, kind in VIEWS.items() if kind == xray.view)
        cards: list[Card] = [
            Buttons("view", list(VIEWS), view),
            Buttons("page", ["Break", "Tune", "Rig", "More"], self._page),
        ]
        cards.append(Slider("Game speed", self.speed, 0.0, 1.0, "×", 2))
        sliders = [Slider(label, getattr(camera, name), *rest) for label, (name, *rest) in SLIDERS.items()]  # type: ignore[arg-type]
        if self._page == "Tune":
            return [*cards, *sliders]
        if self._page in ("Rig", "More"):
            toggles = RIG_TOGGLES if self._page == "Rig" else OTHER_TOGGLES
            return [*cards, *(Toggle(label, getattr(camera, name)) for label, name in toggles.items())]
        chosen = next(label for label, name in FAULT_NAMES.items() if name == xray.fault)
        cards += [*sliders[:2], sliders[3], Buttons("fault", list(FAULT_NAMES), chosen)]
        return cards + [Slider("Frame rate", xray.frames_a_second, 10, 240, " fps")] * (xray.fault == "fixed_t")

    def _changes(self, changed: dict[str, object]) -> dict[str, object]:
        settings: dict[str, object] = {}
        for label, value in changed.items():
            match label:
                case "page":
                    self._page = str(value)
                case "Game speed":
                    self.speed = float(str(value))
                case "view":
                    settings["xray.view"] = VIEWS[str(value)]
                case "fault":
                    settings["xray.fault"] = FAULT_NAMES[str(value)]
                case "Frame rate":
                    settings["xray.frames_a_second"] = value
                case _:
                    settings[f"camera.{SLIDERS[label][0] if label in SLIDERS else TOGGLES[label]}"] = value
        return settings


def _draw_rules(brush: Brush, rect: Rect, camera: FollowCamera, activity: Activity) -> None:
    """A lamp for each rule, which keeps its place. One that is switched off is struck out."""
    is_spring_arm = camera.settings.collision and not camera.settings.feelers
    lamps = {"Overlook": "framing", "Spring arm": SPRING_ARM} if is_spring_arm else RULES
    title, rect = rect.cut_left(min(brush.measure("Acting:", 0.8)[0], 70.0) + 2 * GAP)
    brush.part(title, None, partial(brush.write, title, "Acting:", 0.8, align=0.5))
    brush.part(rect.inset(-1), lamps, lambda: None, "page")
    for (name, switch), cell in zip(lamps.items(), rect.grid(len(RULES) // 2, 2, GAP / 2), strict=False):
        lamp = name, activity.glow(switch), switch != SPRING_ARM and not is_on(camera, switch)
        brush.part(cell, lamp, partial(_draw_lamp, brush, cell, *lamp), "page")


def _draw_lamp(brush: Brush, cell: Rect, name: str, glow: float, is_off: bool) -> None:
    brush.fill(cell, "panel")
    brush.fill(cell, "accent", glow)
    brush.write(cell, name, 0.8, "page" if glow > 0.5 else "dim", "bold", 0.5)
    if is_off:
        brush.stroke([(cell.x + 4, cell.centre[1]), (cell.right - 4, cell.centre[1])], "red")


def _fill_around(brush: Brush, layout: Layout) -> None:
    left, screen = layout.left, brush.screen
    below = Rect(0.0, left.bottom, screen.width, screen.height - left.bottom)
    brush.backdrop(Rect(left.right, 0.0, GAP, left.height), "page")
    if not brush.kept:
        brush.backdrop(layout.controls, "page")
        brush.backdrop(below, "page")
