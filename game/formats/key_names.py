"""Translates the key names that people type into pyglet's names.

This module does not import pyglet, so it needs no display.
"""

from __future__ import annotations

import difflib
import re
import string

from game.formats.errors import InputError
from game.formats.values import quoted

_MOST_KEYS = 16  # for one action
_LONGEST_COMPARED = 40  # characters. Searching for a similar name is slow on long text.
# fmt: off
_SYMBOLS = {
    "!": "EXCLAMATION", '"': "DOUBLEQUOTE", "#": "HASH", "$": "DOLLAR", "%": "PERCENT", "&": "AMPERSAND",
    "'": "APOSTROPHE", "(": "PARENLEFT", ")": "PARENRIGHT", "*": "ASTERISK", "+": "PLUS", ",": "COMMA", "-": "MINUS",
    ".": "PERIOD", "/": "SLASH", ":": "COLON", ";": "SEMICOLON", "<": "LESS", "=": "EQUAL", ">": "GREATER",
    "?": "QUESTION", "@": "AT", "[": "BRACKETLEFT", "\\": "BACKSLASH", "]": "BRACKETRIGHT", "^": "ASCIICIRCUM",
    "_": "UNDERSCORE", "`": "GRAVE", "{": "BRACELEFT", "|": "BAR", "}": "BRACERIGHT", "~": "ASCIITILDE", " ": "SPACE",
}
_SPECIAL_KEYS = (
    "BACKSPACE", "TAB", "LINEFEED", "CLEAR", "ENTER", "PAUSE", "SCROLLLOCK", "SYSREQ", "ESCAPE", "HOME", "LEFT", "UP",
    "RIGHT", "DOWN", "PAGEUP", "PAGEDOWN", "END", "BEGIN", "DELETE", "SELECT", "PRINT", "EXECUTE", "INSERT", "UNDO",
    "REDO", "MENU", "FIND", "CANCEL", "HELP", "BREAK", "MODESWITCH", "FUNCTION", "NUMLOCK", "CAPSLOCK",
)
_KEYPAD = (
    "SPACE", "TAB", "ENTER", "F1", "F2", "F3", "F4", "HOME", "LEFT", "UP", "RIGHT", "DOWN", "PAGE_UP", "PAGE_DOWN",
    "END", "BEGIN", "INSERT", "DELETE", "EQUAL", "MULTIPLY", "ADD", "SEPARATOR", "SUBTRACT", "DECIMAL", "DIVIDE",
    *string.digits,
)
_PAIRED = {  # Keys that a keyboard has on both sides, by each of their names.
    "shift": "SHIFT", "ctrl": "CTRL", "control": "CTRL", "alt": "ALT", "meta": "META", "windows": "WINDOWS",
    "win": "WINDOWS", "super": "WINDOWS", "command": "COMMAND", "cmd": "COMMAND", "option": "OPTION", "opt": "OPTION",
}
_ALIASES = {
    "esc": "ESCAPE", "return": "ENTER", "spacebar": "SPACE", "del": "DELETE", "ins": "INSERT", "pgup": "PAGEUP",
    "pgdn": "PAGEDOWN", "pgdown": "PAGEDOWN", "caps": "CAPSLOCK", "printscreen": "PRINT", "altgr": "RALT",
    "pound": "HASH", "quoteleft": "GRAVE", "backtick": "GRAVE", "backquote": "GRAVE", "tilde": "ASCIITILDE",
    "dot": "PERIOD", "fullstop": "PERIOD", "dash": "MINUS", "hyphen": "MINUS", "equals": "EQUAL", "quote": "APOSTROPHE",
    "leftbracket": "BRACKETLEFT", "rightbracket": "BRACKETRIGHT", "scriptswitch": "MODESWITCH",
    "numprior": "NUM_PAGE_UP", "numnext": "NUM_PAGE_DOWN", "numplus": "NUM_ADD", "numminus": "NUM_SUBTRACT",
    "num+": "NUM_ADD", "num-": "NUM_SUBTRACT", "num*": "NUM_MULTIPLY", "num/": "NUM_DIVIDE", "num.": "NUM_DECIMAL",
    "←": "LEFT", "↑": "UP", "→": "RIGHT", "↓": "DOWN", "fn": "FUNCTION", "f21": "FUNCTION",
}
# fmt: on

KEY_NAMES = (
    *string.ascii_uppercase,
    *(f"_{digit}" for digit in string.digits),
    *(f"F{number}" for number in range(1, 25) if number != 21),  # pyglet gives F21 the number of FUNCTION.
    *_SYMBOLS.values(),
    *_SPECIAL_KEYS,
    *(f"NUM_{name}" for name in _KEYPAD),
    *(side + name for name in dict.fromkeys(_PAIRED.values()) for side in "LR"),
)
"""One name in pyglet.window.key for each key."""


def key_names(value: object) -> tuple[str, ...]:
    """Return pyglet's names for one key or a list of keys. Raises InputError for an unknown key.

    "shift" means both shift keys, and "" or "none" means no key.
    """
    if isinstance(value, str) and _normalise(value) not in _KEYS_BY_SPELLING:
        value = _split_list(value)
    typed = value if isinstance(value, list | tuple) else [value]
    if len(typed) > _MOST_KEYS:
        raise InputError(f"has {len(typed)} keys. The limit is {_MOST_KEYS}.")
    names = [name for each in typed for name in _look_up(each)]
    return tuple(dict.fromkeys(names))  # Remove duplicates, and keep the order.


def _split_list(text: str) -> list[str]:
    """Split a list that was typed on a command line, such as `["W", Up]`."""
    inside = text.strip().removeprefix("[").removesuffix("]")
    return [part.strip().strip("\"'") for part in inside.split(",")]


def _normalise(text: str) -> str:
    """Return one spelling for variants such as "Left Arrow", "arrow_left" and "LEFT"."""
    if text in _SYMBOLS:
        return text
    # Remove separators, except at the end: the minus sign of "num-" is the key itself.
    joined = re.sub(r"[\s_-](?=.)", "", text.strip().lower())
    short = re.sub(r"^(numpad|keypad|kp)", "num", joined)
    short = short.replace("arrow", "").removesuffix("key")
    return short or joined


def _look_up(value: object) -> tuple[str, ...]:
    """Return pyglet's names for one typed key."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f'must be a key such as "W", or a list such as ["W", "Up"], not {quoted(value)}.')
    spelling = _normalise(value if isinstance(value, str) else quoted(value))
    if spelling in _KEYS_BY_SPELLING:
        return _KEYS_BY_SPELLING[spelling]
    similar = difflib.get_close_matches(spelling[:_LONGEST_COMPARED], _KEYS_BY_SPELLING, n=1, cutoff=0.7)
    if similar:
        raise InputError(f'unknown key {quoted(value)}. Did you mean "{similar[0]}"?')
    raise InputError(f'unknown key {quoted(value)}. Use a letter, a digit or a name such as "Space", "Up" or "F5".')


def _build_spelling_table() -> dict[str, tuple[str, ...]]:
    """Map every accepted spelling to the keys that it means."""
    single_keys = {_normalise(name): name for name in KEY_NAMES} | _SYMBOLS | _ALIASES
    table: dict[str, tuple[str, ...]] = {spelling: (name,) for spelling, name in single_keys.items()}
    for word, name in _PAIRED.items():
        table[word] = (f"L{name}", f"R{name}")
        for side, initial in (("left", "l"), ("right", "r")):
            for spelling in (side + word, word + side, initial + word):
                table[spelling] = (initial.upper() + name,)
    table[""] = ()
    table["none"] = ()
    return table


_KEYS_BY_SPELLING = _build_spelling_table()
