"""How keys are put on screen."""

from __future__ import annotations

import re
from dataclasses import fields
from functools import lru_cache

from game.play.session import Session
from game.settings import KeySettings

MEANINGS = {field.name: field.metadata["meaning"] for field in fields(KeySettings)}
SHORT_NAMES = {"LSHIFT": "Shift", "RSHIFT": "Right shift", "LCTRL": "Ctrl", "RCTRL": "Right ctrl", "ESCAPE": "Esc"}


def key_name(keys: KeySettings, action: str) -> str:
    name = next(iter(getattr(keys, action)), "no key")
    return SHORT_NAMES.get(name, name.replace("_", " ").strip().capitalize())


def with_keys(keys: KeySettings, text: str) -> str:
    """Puts key names in place of {jump} and the like. Any other braces are the author's own, and stay."""
    return re.sub(r"\{(\w+)\}", lambda found: key_name(keys, found[1]) if found[1] in MEANINGS else found[0], text)


def key_help(session: Session) -> list[tuple[str, str]]:
    """The keys that matter now."""
    move, classic = "{forward} {turn_left} {back} {turn_right}", session.settings.controls.scheme == "classic"
    if session.cameras.free:
        help_ = [(move, "fly"), ("{use} {about_face}", "up, down"), ("Wheel", "zoom"), ("{photo}", "photo")]
        help_ += [("{drop_key}", "drop a key"), ("Enter", "save and play the keys"), ("{free_camera}", "back")]
    elif session.camera_name == "cinematic":
        help_ = [("Any key", "skip")]
    elif session.world.turret:
        help_ = [(move, "aim"), ("Wheel", "zoom"), ("{jump}", "fire"), ("{use}", "step back")]
    else:
        help_ = [
            (move, "move, turn" if classic else "move"),
            ("{jump}", "jump"),
            ("{walk}", "walk"),
            ("{about_face}", "about-face"),
            ("Click", "look"),
            ("{recentre}", "recentre"),
            ("{switch_controls}", "modern controls" if classic else "classic controls"),
            ("{panel}", "show quaternion"),
            ("{xray}", "X-ray"),
            ("{lessons}", "lessons"),
            ("{pause}", "menu"),
        ]
    return _spelt_out(tuple(help_), tuple(vars(session.settings.keys).values()))


@lru_cache(maxsize=8)
def _spelt_out(help_: tuple[tuple[str, str], ...], keys: tuple[tuple[str, ...], ...]) -> list[tuple[str, str]]:
    return [(with_keys(KeySettings(*keys), names), meaning) for names, meaning in help_]
