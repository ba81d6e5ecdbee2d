"""The settings pages of the menu. Each change takes effect at once, and is saved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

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

# The range and the step of the character's height, in metres.
LOWEST_HEIGHT = 0.5
GREATEST_HEIGHT = 4
HEIGHT_STEP = 0.05


class Row(NamedTuple):
    """One setting on a page."""

    label: str
    key: str  # the setting's dotted name
    step: float = 0.0  # for a number, the change for each key press


PAGES: dict[str, Sequence[Row]] = {
    "Mouse and movement": [
        Row("Control scheme", "controls.scheme"),
        Row("Mouse sensitivity", "controls.sensitivity", 0.02),
        Row("Invert left and right", "controls.invert_x"),
        Row("Invert up and down", "controls.invert_y"),
    ],
    "Camera": [
        Row("Half-life", "camera.half_life", 0.05),
        Row("Spring", "camera.spring"),
        Row("Distance", "camera.distance", 0.5),
        Row("Height", "camera.height", 0.05),
        Row("Tilt", "camera.tilt_degrees", 2),
        Row("Roll", "camera.roll_degrees", 5),
        Row("Field of view", "camera.fov_y_degrees", 5),
        Row("Swing back after", "camera.recentre_delay", 0.5),
        Row("Fixed and tracking shots", "camera.zones"),
        Row("Reduced motion", "camera.reduced_motion"),
    ],
    "Picture and sound": [
        Row("Quality", "graphics.quality"),
        Row("Text size", "interface.text_size", 0.1),
        Row("Theme of lessons", "interface.theme"),
        Row("Keys on screen", "interface.show_keys"),
        Row("Hints and marker", "interface.show_hud"),
        Row("Volume", "sound.volume", 0.1),
        Row("Mute", "sound.muted"),
    ],
}


class SettingsPages:
    """Builds the pages for settings, keys and the character, and saves what the user changes."""

    def __init__(
        self, screen: Screen, session: Session, path: Path | None, path_was_named: bool, buttons: dict[str, str]
    ) -> None:
        """`path` is the settings file, and `path_was_named` says whether it came from `--settings`.

        `buttons` gives the name of the gamepad button for each action that has one.
        """
        self._screen = screen
        self._menu = screen.menu
        self._session = session
        self._path = path
        self._path_was_named = path_was_named
        self._buttons = buttons
        self.awaiting_key_for: str | None = None  # the action that the next key press will be bound to
        self._unsaved: dict[str, Any] = {}  # changes that are not in the file yet

    def show(self, parent: Page) -> None:
        """Show the main settings page, which returns to `parent`."""
        items: list[Item] = []
        page = Page("Settings", items, parent=parent)
        for title, rows in PAGES.items():
            inner = self._page(title, [self._setting_item(row) for row in rows], page)
            items.append(Item(title, partial(self._menu.show, inner)))
        items.append(Item("Controls", partial(self.show_keys, page)))
        items.append(Item("Character", partial(self._show_character, page)))
        items.append(self._back_item(parent))
        self._menu.show(page)

    def show_keys(self, parent: Page) -> None:
        """Show the page of key bindings, which returns to `parent`."""
        items = [self._key_item(action) for action in MEANINGS]
        items.append(Item("Usual keys", self._reset_keys))
        lines = ["Click, then move the mouse to look. The wheel zooms. Choose a row to change its key."]
        self._menu.show(self._page("Controls", items, parent)._replace(lines=lines))

    def bind(self, name: str | None) -> None:
        """Bind the key with this name to the action that is waiting for one. None cancels the wait."""
        action = self.awaiting_key_for
        self.awaiting_key_for = None
        self._menu.note = ""
        if not action or not name:
            return
        keys = self._session.settings.keys
        try:
            changes = rebind(keys, action, name)
        except InputError as error:
            self._menu.note = str(error)
            return
        others = [each.removeprefix("keys.") for each in changes if each != f"keys.{action}"]
        self._menu.note = ". ".join(f"'{MEANINGS[other]}' now has {key_name(keys, other)}" for other in others)
        self._save(changes)

    def _key_item(self, action: str) -> Item:
        def wait() -> None:
            self.awaiting_key_for = action
            self._menu.note = "Press the new key, or Esc to keep this one"

        def value() -> str:
            return "?" if self.awaiting_key_for == action else key_name(self._session.settings.keys, action)

        button = self._buttons.get(action)
        note = f"Gamepad: {button}" if button else ""
        return Item(_capitalised(MEANINGS[action]), wait, value, note=note)

    def _reset_keys(self) -> None:
        defaults = vars(KeySettings())
        vars(self._session.settings.keys).update(defaults)
        self._save({f"keys.{action}": names for action, names in defaults.items()})

    def _show_character(self, parent: Page) -> None:
        def adjust_height(direction: int) -> None:
            height = self._screen.viewer.figure.height + direction * HEIGHT_STEP
            height = max(LOWEST_HEIGHT, min(GREATEST_HEIGHT, height))
            self._change("character.height", round(height, 2))

        def height_text() -> str:
            return f"{self._screen.viewer.figure.height:.2f} m"

        def adjust_facing(direction: int) -> None:
            degrees = self._session.settings.character.facing_degrees + direction * 90
            self._change("character.facing_degrees", degrees % 360)

        items = [
            self._adjustable("Height", "character.height", adjust_height, height_text),
            self._adjustable("Facing", "character.facing_degrees", adjust_facing),
        ]
        items += [self._clip_item(move) for move in MOVES]
        lines = ["Drop a glTF model or a file of clips on the window. A clip in brackets was chosen for you."]
        if not self._path_was_named:
            lines.append("These last for this run. To keep them, start with --settings FILE.")
        self._menu.show(self._page("Character", items, parent)._replace(lines=lines))

    def _clip_item(self, move: str) -> Item:
        """Return the item that chooses the animation clip of a move. The choice "" means automatic."""
        key = f"character.clips.{move}"

        def adjust(direction: int) -> None:
            choices = ["", *self._screen.viewer.figure.clip_names]
            self._change(key, _cycle(choices, self._value(key), direction))

        def value() -> str:
            # The small text beside the value already says where the clip comes from.
            name = self._screen.viewer.figure.matched[move].removeprefix("the explorer's ")
            return self._value(key) or f"({name})"

        item = self._adjustable(move.replace("_", " ").capitalize(), key, adjust, value)
        return item._replace(aside=lambda: self._screen.viewer.figure.origins[move])

    def _setting_item(self, row: Row) -> Item:
        metadata = self._slot(row.key).field.metadata

        def adjust(direction: int) -> None:
            current = self._value(row.key)
            if "range" in metadata:
                low, high = metadata["range"]
                number = max(low, min(high, current + direction * row.step))
                self._change(row.key, round(number, 6))  # Rounding removes errors such as 0.30000000000000004.
            else:
                choices = metadata.get("choices", (False, True))
                self._change(row.key, _cycle(choices, current, direction))

        return self._adjustable(row.label, row.key, adjust)

    def _adjustable(
        self, label: str, key: str, adjust: Callable[[int], None], value: Callable[[], str] | None = None
    ) -> Item:
        """Return an item that changes a setting. `value` returns its text, if the usual format is not wanted."""

        def usual_text() -> str:
            return _as_text(self._value(key))

        note = _capitalised(self._slot(key).field.metadata["meaning"])
        return Item(label, choose=partial(adjust, 1), value=value or usual_text, adjust=adjust, note=note)

    def _page(self, title: str, items: list[Item], parent: Page) -> Page:
        return Page(title, [*items, self._back_item(parent)], parent=parent)

    def _back_item(self, parent: Page) -> Item:
        return Item("Back", partial(self._menu.show, parent))

    def _value(self, key: str) -> Any:
        section, field = self._slot(key)
        return getattr(section, field.name)

    def _slot(self, key: str) -> Slot:
        return setting_slots(self._session.settings)[key]

    def remember(self, key: str) -> None:
        """Save the current value of a setting that the player has changed outside the menu."""
        self._save({key: self._value(key)})

    def _change(self, key: str, value: object) -> None:
        self._session.change(key, value)
        # Character settings suit only one model, so they are not saved in the user's general settings file.
        if self._path_was_named or not key.startswith("character."):
            self._save({key: value})

    def _save(self, changes: dict[str, Any]) -> None:
        """Save the changes. If that fails, they are tried again with the next change."""
        self._unsaved |= changes
        try:
            notice = save_settings(self._path, self._unsaved) if self._path else ""
        except InputError as error:
            self._menu.note = f"Not saved. {error}"
            return
        if notice:  # They were saved under another name, so the real file still lacks them.
            self._menu.note = notice
        else:
            self._unsaved = {}


def _cycle(choices: Sequence[object], current: object, direction: int) -> object:
    """Return the choice after (1) or before (-1) the current one. It wraps around at the ends."""
    index = choices.index(current) if current in choices else 0
    return choices[(index + direction) % len(choices)]


def _capitalised(text: str) -> str:
    """Make the first letter a capital. Unlike `str.capitalize`, this keeps the other capitals, as in "X-ray"."""
    return text[0].upper() + text[1:]


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "On" if value else "Off"
    return f"{value:g}" if isinstance(value, int | float) else str(value).capitalize()
