"""Which key does what, and how that is put on screen."""

from __future__ import annotations

import re

from game.app.session import Session

# Names are those of pyglet.window.key. The first of each is the one shown.
KEYS = {
    "forward": ("W", "UP"),
    "back": ("S", "DOWN"),
    "turn_left": ("A", "LEFT"),
    "turn_right": ("D", "RIGHT"),
    "jump": ("SPACE",),
    "walk": ("LSHIFT", "RSHIFT"),
    "about_face": ("Q",),
    "use": ("E",),
    "recentre": ("R",),
    "switch_controls": ("C",),
    "swap_shoulder": ("V",),
    "look_mode": ("Z",),
    "lock_on": ("T",),
    "panel": ("TAB",),
    "keys": ("H", "F1"),
    "mute": ("M",),
    "fullscreen": ("F11",),
    "pause": ("ESCAPE",),
}
MEANINGS = {
    "forward": "Forward",
    "back": "Back; let go of a ledge",
    "turn_left": "Left",
    "turn_right": "Right",
    "jump": "Jump, vault, pull up",
    "walk": "Walk, and never fall off",
    "about_face": "About-face",
    "use": "Use",
    "recentre": "Camera behind me",
    "switch_controls": "Classic or modern controls",
    "swap_shoulder": "Over the shoulder",
    "look_mode": "Look around (hold)",
    "lock_on": "Lock on",
    "panel": "Quaternion panel",
    "keys": "Keys on screen",
    "mute": "Mute",
    "fullscreen": "Full screen",
    "pause": "Menu",
}
SHORT_NAMES = {"LSHIFT": "Shift", "RSHIFT": "Shift", "ESCAPE": "Esc"}
MOVE_KEYS = ("forward", "turn_left", "back", "turn_right")


def key_name(action: str) -> str:
    name = KEYS[action][0]
    return SHORT_NAMES.get(name, name.capitalize())


def with_keys(text: str) -> str:
    """Puts key names in place of {jump} and the like. Any other braces are the author's own, and stay."""
    return re.sub(r"\{(\w+)\}", lambda found: key_name(found[1]) if found[1] in KEYS else found[0], text)


def key_help(session: Session) -> list[tuple[str, str]]:
    """The keys that matter now."""
    move = " ".join(map(key_name, MOVE_KEYS))
    if session.world.turret:
        return [(move, "aim"), ("Wheel", "zoom"), (key_name("jump"), "fire"), (key_name("use"), "step back")]
    classic = session.settings.controls.scheme == "classic"
    return [
        (move, "move, turn" if classic else "move"),
        (key_name("jump"), "jump"),
        (key_name("walk"), "walk"),
        (key_name("about_face"), "about-face"),
        ("Click", "mouse look"),
        (key_name("recentre"), "recentre"),
        (key_name("switch_controls"), "modern controls" if classic else "classic controls"),
        (key_name("panel"), "quaternion"),
        (key_name("pause"), "menu"),
    ]
