"""Finds the user's settings file, and edits it without losing their comments or layout."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from game.formats.errors import InputError
from game.formats.output import IN_USE, atomic_write, is_locked, make_folder_of
from game.formats.overrides import LIMIT_BYTES, VERSION, checked_values, clean_pasted_toml, parse_settings
from game.formats.text import decode_text, read_bytes
from game.formats.values import folded, within

_Table = MutableMapping[str, Any]
_NEW_FILE = f"# slerpcam's settings. docs/settings.md lists them all.\nversion = {VERSION}\n"


def user_settings_path() -> Path:
    """Return the path of the user's settings file. The file need not exist."""
    import platformdirs  # Imported here because a headless run can start without it.

    return platformdirs.user_config_path("slerpcam", appauthor=False, roaming=True) / "settings.toml"


def save_settings(path: str | os.PathLike[str], changes: Mapping[str, object]) -> str:
    """Write values such as {"camera.half_life": 0.3}, and keep the rest of the file as it is.

    Returns "", or a notice for the user if the file had to be saved under another name. Raises InputError, and leaves
    the file unchanged, if it cannot be read or comes from a later release.
    """
    with within(path):
        values = {name: _to_toml_value(value) for name, value in checked_values(changes).items()}
    locked = is_locked(path)
    old = read_bytes(path, LIMIT_BYTES) if os.path.exists(path) and not locked else b""
    # Keep bytes that are not UTF-8. They may be a comment in an unknown code page.
    text = decode_text(old, keep_bytes=True)
    with within(path):
        if "\ufffd" in text:
            raise InputError("has bytes that are not text, which saving would lose. Save it as UTF-8.")
        if not text.strip():
            text = _NEW_FILE
        text = _edit(text, values)
    if b"\r" in old:  # Keep Windows line ends.
        text = text.replace("\n", "\r\n")
    make_folder_of(path)
    with atomic_write(path, warns=False, is_update=True) as file:
        if locked:
            file.reason_to_spare = IN_USE
        file.write(text.encode(errors="surrogateescape"))
    return file.notice


def _to_toml_value(value: object) -> object:
    """Return a value as a person would type it. A tuple of pyglet's key names, such as ("_1",), becomes "1"."""
    if isinstance(value, tuple):
        names = [name.removeprefix("_") for name in value]
        return names[0] if len(names) == 1 else names
    return value


def _edit(text: str, values: Mapping[str, object]) -> str:
    """Return the TOML text with the values set. Raises InputError if that cannot be done safely."""
    import tomlkit  # Imported here because it is slow to import, and only saving needs it.

    parse_settings(text)  # This raises InputError for bad syntax or a later version.
    text = clean_pasted_toml(text)
    # Try ordinary [tables] first. tomlkit misplaces a new one among dotted keys, and then an inline table is safe.
    for new_table in (dict, tomlkit.inline_table):
        with suppress(tomlkit.exceptions.TOMLKitError, InputError, ValueError, RecursionError):
            document = tomlkit.parse(text if text.endswith("\n") else text + "\n")
            if not any(folded(key) == "version" for key in document):
                document = tomlkit.parse(f"version = {VERSION}\n{document.as_string()}")
            for name, value in values.items():
                _put(document, name, value, new_table)
            edited = document.as_string()
            if _is_correct_edit(text, edited, values):
                return edited
    raise InputError(f"cannot be changed without harming it. Set {', '.join(values)} in a text editor.")


def _is_correct_edit(original: str, edited: str, values: Mapping[str, object]) -> bool:
    """Check with a second parser that the edited text holds the old values and the changes, and nothing else."""
    expected = parse_settings(original)
    for name, value in values.items():
        _put(expected, name, value, dict)
    if len(edited.encode(errors="surrogateescape")) > LIMIT_BYTES:
        return False
    return _comparable(parse_settings(edited)) == _comparable(expected)


def _put(table: _Table, name: str, value: object, new_table: Callable[[], _Table]) -> None:
    """Set a dotted name. `new_table` makes any section that is missing."""
    place = _find(table, name)
    if place is None:
        place = _make_sections(table, name, new_table)
    section, key = place
    section[key] = value


def _find(table: _Table, name: str) -> tuple[_Table, str] | None:
    """Return the table that holds a dotted name, and the key as the user spelt it. Return None if it is absent."""
    for key in table:
        spelling = folded(key)
        if spelling == name:
            return table, key
        prefix = spelling + "."
        if name.startswith(prefix) and isinstance(table[key], MutableMapping):
            found = _find(table[key], name.removeprefix(prefix))
            if found is not None:
                return found
    return None


def _make_sections(table: _Table, name: str, new_table: Callable[[], _Table]) -> tuple[_Table, str]:
    """Create the missing sections of a dotted name. Return the innermost section, and the last part of the name."""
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
    """Replace each value by its `repr`, so that two documents can be equal even if they contain NaN."""
    if isinstance(value, dict):
        return {key: _comparable(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_comparable(each) for each in value]
    return repr(value)
