"""The user's own settings file: where it is, and changing it without losing anything that they wrote there."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from game.formats.errors import InputError
from game.formats.output import IN_USE, atomic_write, is_locked, make_folder_of
from game.formats.overrides import LIMIT_BYTES, VERSION, checked_values, parse_settings, tidied
from game.formats.text import decode_text, read_bytes
from game.formats.values import folded, within

_Table = MutableMapping[str, Any]
_NEW_FILE = f"# slerpcam's settings. docs/settings.md lists them all.\nversion = {VERSION}\n"


def user_settings_path() -> Path:
    """The file need not exist."""
    import platformdirs  # a headless run starts without it

    return platformdirs.user_config_path("slerpcam", appauthor=False, roaming=True) / "settings.toml"


def save_settings(path: str | os.PathLike[str], changes: Mapping[str, object]) -> str:
    """Write values such as {"camera.half_life": 0.3}, and keep the rest of the file as it is.

    Returns a notice if it had to be saved beside the file.
    Raises InputError, and leaves the file alone, if it can't be read or comes from a later release.
    """
    with within(path):
        values = {name: _storable(value) for name, value in checked_values(changes).items()}
    locked = is_locked(path)
    old = read_bytes(path, LIMIT_BYTES) if os.path.exists(path) and not locked else b""
    text = decode_text(old, keep_bytes=True)  # They may be a comment in a code page that we can't identify.
    with within(path):
        if "\ufffd" in text:
            raise InputError("has bytes that are not text, which saving would lose. Save it as UTF-8.")
        text = _edited(text if text.strip() else _NEW_FILE, values)
    make_folder_of(path)
    with atomic_write(path, warns=False) as file:
        file.reason_to_spare = IN_USE if locked else ""
        file.write((text.replace("\n", "\r\n") if b"\r" in old else text).encode(errors="surrogateescape"))
    return file.notice


def _storable(value: object) -> object:
    if isinstance(value, tuple):
        names = [name.removeprefix("_") for name in value]
        return names[0] if len(names) == 1 else names
    return value


def _edited(text: str, values: Mapping[str, object]) -> str:
    import tomlkit  # slow to import, and only saving needs it

    parse_settings(text)
    text = tidied(text)
    # tomlkit misplaces a new [table] among dotted keys, where an inline one is safe.
    for new_table in (dict, tomlkit.inline_table):
        with suppress(tomlkit.exceptions.TOMLKitError, InputError, ValueError, RecursionError):
            document, expected = tomlkit.parse(text if text.endswith("\n") else text + "\n"), parse_settings(text)
            if not any(folded(key) == "version" for key in document):
                document = tomlkit.parse(f"version = {VERSION}\n{document.as_string()}")
            for name, value in values.items():
                _put(document, name, value, new_table)
                _put(expected, name, value, dict)
            edited = document.as_string()
            # A second parser must find the old values and the changes, and nothing else.
            if len(edited.encode(errors="surrogateescape")) <= LIMIT_BYTES and _comparable(
                parse_settings(edited)
            ) == _comparable(expected):
                return edited
    raise InputError(f"cannot be changed without harming it. Set {', '.join(values)} in a text editor.")


def _put(table: _Table, name: str, value: object, new_table: Callable[[], _Table]) -> None:
    holder, key = _find(table, name) or _make_room(table, name, new_table)
    holder[key] = value


def _find(table: _Table, name: str) -> tuple[_Table, str] | None:
    """The table that holds a dotted name, and the key as the user spelt it."""
    for key in table:
        spelling = folded(key)
        if spelling == name:
            return table, key
        leads_there = name.startswith(spelling + ".") and isinstance(table[key], MutableMapping)
        if leads_there and (found := _find(table[key], name.removeprefix(spelling + "."))):
            return found
    return None


def _make_room(table: _Table, name: str, new_table: Callable[[], _Table]) -> tuple[_Table, str]:
    *sections, last = name.split(".")
    for section in sections:
        key = next((key for key in table if folded(key) == section), section)
        if key not in table:
            table[key] = new_table()
        table = table[key]
        if not isinstance(table, MutableMapping):
            raise InputError(f"{section} is not a section.")
    return table, last


def _comparable(value: object) -> object:
    """Text in place of each value, because NaN is not equal to itself."""
    if isinstance(value, dict):
        return {key: _comparable(each) for key, each in value.items()}
    return [_comparable(each) for each in value] if isinstance(value, list) else repr(value)
