"""The menu's pages of settings. Each change takes effect at once, and is saved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from game.animation.matching import MOVES
from game.formats.bindings import rebind
from game.formats.errors import InputError
from game.formats.overrides import Slot, setting_slots
from game.formats.settings_file import save_settings
from game.overlay.key_help import MEANINGS, key_name
from game.overlay.screen import Screen
from game.play.session import Session
from game.settings import KeySettings
from game.ui.menu import Item, Page

Row = tuple[str, str] | tuple[str, str, float]  # a label, a setting, and for a number its step

PAGES: dict[str, Sequence[Row]] = {
    "Mouse and movement": [
        ("Control scheme", "controls.scheme"),
        ("Mouse sensitivity", "controls.sensitivity", 0.02),
        ("Invert left and right", "controls.invert_x"),
        ("Invert up and down", "controls.invert_y"),
    ],
    "Camera": [
        ("Half-life", "camera.half_life", 0.05),
        ("Spring", "camera.spring"),
        ("Distance", "camera.distance", 0.5),
        ("Height", "camera.height", 0.05),
        ("Tilt", "camera.tilt_degrees", 2),
        ("Roll", "camera.roll_degrees", 5),
        ("Field of view", "camera.fov_y_degrees", 5),
        ("Swing back after", "camera.recentre_delay", 0.5),
        ("Fixed and tracking shots", "camera.zones"),
        ("Reduced motion", "camera.reduced_motion"),
    ],
    "Picture and sound": [
        ("Quality", "graphics.quality"),
        ("Text size", "interface.text_size", 0.1),
        ("Theme of lessons", "interface.theme"),
        ("Keys on screen", "interface.show_keys"),
        ("Hints and marker", "interface.show_hud"),
        ("Volume", "sound.volume", 0.1),
        ("Mute", "sound.muted"),
    ],
}


class SettingsPages:
    def __init__(
        self, screen: Screen, session: Session, path: Path | None, path_was_named: bool, buttons: dict[str, str]
    ) -> None:
        """`buttons` names the gamepad's button for each action that has one."""
        self._screen, self._menu, self._session, self._path = screen, screen.menu, session, path
        self._path_was_named, self._buttons = path_was_named, buttons
        self.awaiting_key_for: str | None = None
        self._unsaved: dict[str, Any] = {}  # what the file itself still lacks

    def show(self, parent: Page) -> None:
        items: list[Item] = []
        page = Page("Settings", items, parent=parent)
        for title, rows in PAGES.items():
            inner = self._page(title, [self._item(*row) for row in rows], page)
            items.append(Item(title, partial(self._menu.show, inner)))
        items.append(Item("Controls", partial(self.show_keys, page)))
        items += [Item("Character", partial(self._show_character, page)), self._back(parent)]
        self._menu.show(page)

    def show_keys(self, parent: Page) -> None:
        items = [self._key_item(action) for action in MEANINGS]
        items.append(Item("Usual keys", self._reset_keys))
        lines = ["Click, then move the mouse to look. The wheel zooms. Choose a row to change its key."]
        self._menu.show(self._page("Controls", items, parent)._replace(lines=lines))

    def bind(self, name: str | None) -> None:
        """The key that was waited for. None leaves things as they are."""
        action, self.awaiting_key_for, self._menu.note = self.awaiting_key_for, None, ""
        try:
            if action and name:
                keys = self._session.settings.keys
                changes = rebind(keys, action, name)
                others = [each.removeprefix("keys.") for each in changes if each != f"keys.{action}"]
                self._menu.note = ". ".join(f"'{MEANINGS[each]}' now has {key_name(keys, each)}" for each in others)
                self._save(changes)
        except InputError as error:
            self._menu.note = str(error)

    def _key_item(self, action: str) -> Item:
        def wait() -> None:
            self.awaiting_key_for, self._menu.note = action, "Press the new key, or Esc to keep this one"

        def value() -> str:
            return "?" if self.awaiting_key_for == action else key_name(self._session.settings.keys, action)

        meaning, button = MEANINGS[action], self._buttons.get(action)
        return Item(meaning[0].upper() + meaning[1:], wait, value, note=f"Gamepad: {button}" if button else "")

    def _reset_keys(self) -> None:
        vars(self._session.settings.keys).update(vars(KeySettings()))
        self._save({f"keys.{action}": names for action, names in vars(KeySettings()).items()})

    def _show_character(self, parent: Page) -> None:
        def height(way: int) -> None:
            self._change("character.height", round(max(0.5, min(4, self._screen.viewer.figure.height + way * 0.05)), 2))

        def facing(way: int) -> None:
            self._change("character.facing_degrees", (self._session.settings.character.facing_degrees + way * 90) % 360)

        items = [
            self._adjustable(
                "Height", "character.height", height, lambda: f"{self._screen.viewer.figure.height:.2f} m"
            ),
            self._adjustable("Facing", "character.facing_degrees", facing),
            *map(self._clip_item, MOVES),
        ]
        lines = ["Drop a glTF model or a file of clips on the window. A clip in brackets was chosen for you."]
        lines += [] if self._path_was_named else ["These last for this run. To keep them, start with --settings FILE."]
        self._menu.show(self._page("Character", items, parent)._replace(lines=lines))

    def _clip_item(self, move: str) -> Item:
        key = f"character.clips.{move}"

        def adjust(way: int) -> None:
            self._change(key, _next(["", *self._screen.viewer.figure.clip_names], self._value(key), way))

        def value() -> str:
            name = self._screen.viewer.figure.matched[move].removeprefix("the explorer's ")  # the aside says so
            return self._value(key) or f"({name})"

        item = self._adjustable(move.replace("_", " ").capitalize(), key, adjust, value)
        return item._replace(aside=lambda: self._screen.viewer.figure.origins[move])

    def _item(self, label: str, key: str, step: float = 0.0) -> Item:
        about = self._slot(key).field.metadata

        def adjust(way: int) -> None:
            if "range" in about:
                low, high = about["range"]
                self._change(key, round(max(low, min(high, self._value(key) + way * step)), 6))
            else:
                self._change(key, _next(about.get("choices", (False, True)), self._value(key), way))

        return self._adjustable(label, key, adjust)

    def _adjustable(
        self, label: str, key: str, adjust: Callable[[int], None], value: Callable[[], str] | None = None
    ) -> Item:
        meaning = self._slot(key).field.metadata["meaning"]
        shown = value or (lambda: _as_text(self._value(key)))
        return Item(label, partial(adjust, 1), shown, adjust, meaning[0].upper() + meaning[1:])

    def _page(self, title: str, items: list[Item], parent: Page) -> Page:
        return Page(title, [*items, self._back(parent)], parent=parent)

    def _back(self, parent: Page) -> Item:
        return Item("Back", partial(self._menu.show, parent))

    def _value(self, key: str) -> Any:
        section, field = self._slot(key)
        return getattr(section, field.name)

    def _slot(self, key: str) -> Slot:
        return setting_slots(self._session.settings)[key]

    def _change(self, key: str, value: object) -> None:
        self._session.change(key, value)
        if self._path_was_named or not key.startswith("character."):  # what suits one model would spoil the next
            self._save({key: value})

    def _save(self, changes: dict[str, Any]) -> None:
        self._unsaved |= changes
        try:
            if self._path and (notice := save_settings(self._path, self._unsaved)):
                self._menu.note = notice
            else:
                self._unsaved = {}
        except InputError as error:
            self._menu.note = f"Not saved. {error}"


def _next(choices: Sequence[object], now: object, way: int) -> object:
    return choices[((choices.index(now) if now in choices else 0) + way) % len(choices)]


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "On" if value else "Off"
    return f"{value:g}" if isinstance(value, int | float) else str(value).capitalize()
