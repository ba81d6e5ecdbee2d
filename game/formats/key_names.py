"""The names of keys: pyglet's, and the ones that people type. pyglet is not imported, so no display is needed."""

from __future__ import annotations

import difflib
import re
import string

from game.formats.errors import InputError
from game.formats.values import quoted

_MOST_KEYS = 16
# fmt: off
_SIGNS = {
    "!": "EXCLAMATION", '"': "DOUBLEQUOTE", "#": "HASH", "$": "DOLLAR", "%": "PERCENT", "&": "AMPERSAND",
    "'": "APOSTROPHE", "(": "PARENLEFT", ")": "PARENRIGHT", "*": "ASTERISK", "+": "PLUS", ",": "COMMA", "-": "MINUS",
    ".": "PERIOD", "/": "SLASH", ":": "COLON", ";": "SEMICOLON", "<": "LESS", "=": "EQUAL", ">": "GREATER",
    "?": "QUESTION", "@": "AT", "[": "BRACKETLEFT", "\\": "BACKSLASH", "]": "BRACKETRIGHT", "^": "ASCIICIRCUM",
    "_": "UNDERSCORE", "`": "GRAVE", "{": "BRACELEFT", "|": "BAR", "}": "BRACERIGHT", "~": "ASCIITILDE", " ": "SPACE",
}
_PLAIN = (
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
    *_SIGNS.values(),
    *_PLAIN,
    *(f"NUM_{name}" for name in _KEYPAD),
    *(side + name for name in dict.fromkeys(_PAIRED.values()) for side in "LR"),
)
"""One name in pyglet.window.key for each key."""


def key_names(value: object) -> tuple[str, ...]:
    """pyglet's names for one key or a list. "shift" is both shift keys, and "" or "none" is no key."""
    if isinstance(value, str) and _spelling(value) not in _MEANINGS:  # A list typed on a command line.
        value = [part.strip().strip("\"'") for part in value.strip().removeprefix("[").removesuffix("]").split(",")]
    typed = value if isinstance(value, list | tuple) else [value]
    if len(typed) > _MOST_KEYS:
        raise InputError(f"has {len(typed)} keys. The limit is {_MOST_KEYS}.")
    return tuple(dict.fromkeys(name for each in typed for name in _meaning(each)))


def _spelling(text: str) -> str:
    """One spelling for "Left Arrow", "arrow_left" and "LEFT". A sign that ends the text is the key itself."""
    if text in _SIGNS:
        return text
    joined = re.sub(r"[\s_-](?=.)", "", text.strip().lower())
    return re.sub(r"^(numpad|keypad|kp)", "num", joined).replace("arrow", "").removesuffix("key") or joined


def _meaning(value: object) -> tuple[str, ...]:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f'must be a key such as "W", or a list such as ["W", "Up"], not {quoted(value)}.')
    spelling = _spelling(value if isinstance(value, str) else quoted(value))
    if spelling in _MEANINGS:
        return _MEANINGS[spelling]
    if close := difflib.get_close_matches(spelling[:40], _MEANINGS, n=1, cutoff=0.7):
        raise InputError(f'unknown key {quoted(value)}. Did you mean "{close[0]}"?')
    raise InputError(f'unknown key {quoted(value)}. Use a letter, a digit or a name such as "Space", "Up" or "F5".')


def _meanings() -> dict[str, tuple[str, ...]]:
    single = {**{_spelling(name): name for name in KEY_NAMES}, **_SIGNS, **_ALIASES}
    meanings: dict[str, tuple[str, ...]] = {spelling: (name,) for spelling, name in single.items()}
    for word, name in _PAIRED.items():
        meanings[word] = (f"L{name}", f"R{name}")
        for side in ("left", "right"):
            for spelling in (side + word, word + side, side[0] + word):
                meanings[spelling] = (side[0].upper() + name,)
    return {**meanings, "": (), "none": ()}


_MEANINGS = _meanings()
