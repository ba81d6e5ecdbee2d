"""The X-ray's column of buttons, sliders and switches."""

from __future__ import annotations

from typing import NamedTuple

from game.lessons.xray.activity import SWITCH_OF
from game.lessons.xray.faults import FAULTS
from game.settings import Settings
from game.ui.cards import Buttons, Card, Slider, Toggle


class _Range(NamedTuple):
    """A camera setting that has a slider."""

    setting: str
    low: float
    high: float
    unit: str
    decimals: int


# Each table is indexed by the label on the screen.
VIEWS = {"Outside": "outside", "Top": "top", "Split": "split"}
FAULT_BUTTONS = {"0 Correct": "none"}
FAULT_BUTTONS |= {f"{number} {FAULTS[name].title}": name for number, name in enumerate(FAULTS, start=1)}
SLIDERS = {
    "Half-life": _Range("half_life", 0.0, 2.0, " s", 2),
    "Distance": _Range("distance", 1.0, 10.0, " m", 1),
    "Height": _Range("height", 0.5, 4.0, " m", 2),
    "Tilt": _Range("tilt_degrees", -30.0, 80.0, "°", 0),
    "Roll": _Range("roll_degrees", -45.0, 45.0, "°", 0),
    "Field of view": _Range("fov_y_degrees", 20.0, 110.0, "°", 0),
    "Look-ahead": _Range("look_ahead", 0.0, 0.5, " s", 2),
    "Dead zone": _Range("dead_zone", 0.0, 1.0, " m", 2),
}
RIG_TOGGLES = {"Stages, not a spring arm": "feelers", **SWITCH_OF, "Dissolve": "dissolve"}
OTHER_TOGGLES = {
    "Spring: two slerps": "spring",
    "Ignore poles": "ignore_poles",
    "Steady height": "steady_height",
    "Distance follows pitch": "follow_pitch",
    "Landing shake": "shake",
    "Zones": "zones",
}
TOGGLES = RIG_TOGGLES | OTHER_TOGGLES
PAGES = ["Faults", "Tune", "Rig", "More"]


class XrayControls:
    """Lists the controls to draw, and turns what the user did with them into changes of settings."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._page = PAGES[0]
        self.speed = 1.0  # a factor of the game's time

    def cards(self) -> list[Card]:
        """The controls of the current page, from top to bottom."""
        return [
            Buttons("view", list(VIEWS), _label_of(self._settings.xray.view, VIEWS)),
            Buttons("page", PAGES, self._page),
            Slider("Game speed", self.speed, 0.0, 1.0, "×", 2),
            *self._cards_of_the_page(),
        ]

    def apply(self, changed: dict[str, object]) -> dict[str, object]:
        """Take the controls' new values, by label. Returns the settings to change, by their full names."""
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
                    settings["xray.fault"] = FAULT_BUTTONS[str(value)]
                case "Frame rate":
                    settings["xray.frames_a_second"] = value
                case _ if label in SLIDERS:
                    settings[f"camera.{SLIDERS[label].setting}"] = value
                case _:
                    settings[f"camera.{TOGGLES[label]}"] = value
        return settings

    def _cards_of_the_page(self) -> list[Card]:
        if self._page == "Tune":
            return [self._slider(label) for label in SLIDERS]
        if self._page == "Rig":
            return [self._toggle(label) for label in RIG_TOGGLES]
        if self._page == "More":
            return [self._toggle(label) for label in OTHER_TOGGLES]
        xray = self._settings.xray
        cards: list[Card] = [self._slider(label) for label in ("Half-life", "Distance", "Tilt")]
        cards.append(Buttons("fault", list(FAULT_BUTTONS), _label_of(xray.fault, FAULT_BUTTONS)))
        if xray.fault == "fixed_t":
            cards.append(Slider("Frame rate", xray.frames_a_second, 10, 240, " fps"))
        return cards

    def _slider(self, label: str) -> Slider:
        setting, low, high, unit, decimals = SLIDERS[label]
        return Slider(label, getattr(self._settings.camera, setting), low, high, unit, decimals)

    def _toggle(self, label: str) -> Toggle:
        return Toggle(label, getattr(self._settings.camera, TOGGLES[label]))


def _label_of(value: str, table: dict[str, str]) -> str:
    return next(label for label in table if table[label] == value)
