"""The names of keys as they appear on screen, and the list of keys at the bottom of the window."""

from __future__ import annotations

import re
from dataclasses import fields
from functools import lru_cache
from typing import NamedTuple

from game.play.session import Session
from game.settings import KeySettings

MEANINGS = {field.name: field.metadata["meaning"] for field in fields(KeySettings)}
SHORT_NAMES = {"LSHIFT": "Shift", "RSHIFT": "Right shift", "LCTRL": "Ctrl", "RCTRL": "Right ctrl", "ESCAPE": "Esc"}


class KeyHint(NamedTuple):
    """A key and what it does. The key may be "", to show only the meaning."""

    key: str
    meaning: str


# In these lists, `with_keys` replaces each {action} by the name of its key.
_MOVEMENT_KEYS = "{forward} {turn_left} {back} {turn_right}"
_PLAY_HINTS = (  # key_tips.py teaches the others
    KeyHint("{xray}", "X-ray"),
    KeyHint("{lessons}", "lessons"),
    KeyHint("{panel}", "quaternion"),
    KeyHint("{pause}", "menu"),
)
_FREE_CAMERA_HINTS = (
    KeyHint(_MOVEMENT_KEYS, "fly"),
    KeyHint("{use} {about_face}", "up, down"),
    KeyHint("Wheel", "zoom"),
    KeyHint("{photo}", "photo"),
    KeyHint("{drop_key}", "drop a key"),
    KeyHint("Enter", "save and play the keys"),
    KeyHint("{free_camera}", "back"),
)
_CINEMATIC_HINTS = (KeyHint("Any key", "skip"),)
_ENDING_HINTS = (KeyHint("{pause}", "skip"),)
_TURRET_HINTS = (
    KeyHint(_MOVEMENT_KEYS, "aim"),
    KeyHint("Wheel", "zoom"),
    KeyHint("{jump}", "fire"),
    KeyHint("{use}", "step back"),
)


def key_name(keys: KeySettings, action: str) -> str:
    """Return the name of an action's first key, such as "Space", or "no key"."""
    names: tuple[str, ...] = getattr(keys, action)
    name = names[0] if names else "no key"
    return SHORT_NAMES.get(name, name.replace("_", " ").strip().capitalize())


def with_keys(keys: KeySettings, text: str) -> str:
    """Replace each action in braces, such as {jump}, by the name of its key. Other braces are left unchanged."""

    def replacement(match: re.Match[str]) -> str:
        action = match["action"]
        return key_name(keys, action) if action in MEANINGS else match.group()

    return re.sub(r"\{(?P<action>\w+)\}", replacement, text)


def key_help(session: Session) -> list[KeyHint]:
    """Return the keys that are useful in the current state of the game."""
    bindings = tuple(vars(session.settings.keys).values())
    return _with_key_names(_current_hints(session), bindings)


def _current_hints(session: Session) -> tuple[KeyHint, ...]:
    if session.cameras.free:
        return _FREE_CAMERA_HINTS
    if session.cameras.is_in_the_finale:
        return _ENDING_HINTS
    if session.camera_name == "cinematic":
        return _CINEMATIC_HINTS
    if session.world.turret:
        return _TURRET_HINTS
    return _PLAY_HINTS


@lru_cache(maxsize=8)
def _with_key_names(hints: tuple[KeyHint, ...], bindings: tuple[tuple[str, ...], ...]) -> list[KeyHint]:
    """Fill in the key names. `bindings` holds the fields of a KeySettings, as a tuple so that it can be cached."""
    keys = KeySettings(*bindings)
    return [KeyHint(with_keys(keys, hint.key), hint.meaning) for hint in hints]
