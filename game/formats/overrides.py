"""Changing settings from outside: `--set`, a TOML file, or the values kept in a replay.

Names, types and ranges all come from the dataclasses in settings.py. After a mistake nothing has changed.
"""

from __future__ import annotations

import dataclasses
import os
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from game.formats.errors import InputError
from game.formats.settings import Settings
from game.formats.text import decode_text, read_bytes
from game.formats.values import check_version, folded, known_name, number_between, quoted, within

_VERSION = 1
_LIMIT_BYTES = 2**20
_SWITCH_WORDS = {
    **dict.fromkeys(("true", "on", "yes", "1"), True),
    **dict.fromkeys(("false", "off", "no", "0"), False),
}


class _Slot(NamedTuple):
    """Where one setting is kept."""

    section: object
    field: dataclasses.Field[Any]


def apply_assignment(settings: Settings, assignment: str) -> None:
    """Apply text such as "camera.half_life=0.3"."""
    key, equals, value = assignment.partition("=")
    if not equals:
        raise InputError(f"--set {quoted(assignment)}: write KEY=VALUE, such as camera.half_life=0.3.")
    apply_values(settings, {key: value.strip().strip("\"'")}, "--set")


def apply_values(settings: Settings, values: Mapping[str, object], source_name: str) -> None:
    """Apply values such as {"camera": {"half_life": 0.3}}. Messages begin with `source_name`."""
    slots = dict(_slots(settings))
    changes: dict[str, object] = {}
    with within(source_name):
        for key, value in _flattened(values, slots):
            name = _setting_name(key, slots)
            if name in changes:
                raise InputError(f"{name} is given twice. Keep one.")
            with within(name):
                changes[name] = _checked(value, slots[name].field)
    for name, value in changes.items():
        setattr(slots[name].section, slots[name].field.name, value)


def as_values(settings: Settings) -> dict[str, Any]:
    """Every setting, in the form that `apply_values` takes."""
    return dataclasses.asdict(settings)


def apply_settings_file(settings: Settings, path: str | os.PathLike[str]) -> None:
    """Apply a TOML file. The settings that it leaves out stay as they are."""
    text = decode_text(read_bytes(path, _LIMIT_BYTES))
    with within(path):
        try:
            values = tomllib.loads(text)
        except ValueError as error:
            raise InputError(
                f"not valid TOML: {str(error)[:200]}. Expected lines such as [camera] and half_life = 0.3."
            ) from None
        except RecursionError:
            raise InputError("nested too deeply to be a settings file.") from None
        for key in [key for key in values if folded(key) == "version"]:
            check_version(values.pop(key), _VERSION)
    apply_values(settings, values, str(path))


def _slots(section: Any, prefix: str = "") -> Iterator[tuple[str, _Slot]]:
    for field in dataclasses.fields(section):
        value = getattr(section, field.name)
        if dataclasses.is_dataclass(value):
            yield from _slots(value, f"{prefix}{field.name}.")
        else:
            yield prefix + field.name, _Slot(section, field)


def _flattened(values: Mapping[str, object], slots: dict[str, _Slot], prefix: str = "") -> Iterator[tuple[str, object]]:
    """Dotted keys and their values. It goes no deeper than the settings do."""
    deepest = max(name.count(".") for name in slots)
    for key, value in values.items():
        dotted = prefix + key.strip()
        if isinstance(value, Mapping) and dotted.count(".") < deepest:
            yield from _flattened(value, slots, dotted + ".")
        else:
            yield dotted, value


def _setting_name(key: str, slots: dict[str, _Slot]) -> str:
    spelling = folded(key)
    if spelling not in slots:
        if members := [name for name in slots if name.startswith(spelling + ".")]:
            raise InputError(f"{quoted(key)} is a section. Its settings are: {', '.join(members)}.")
        for name, slot in slots.items():
            if slot.field.name == spelling.rpartition(".")[2]:
                raise InputError(f'unknown setting {quoted(key)}. Did you mean "{name}"?')
    return known_name(key, slots, "setting")


def _checked(value: object, field: dataclasses.Field[Any]) -> object:
    """`value` as the type of the setting. It may be text, as everything on a command line is."""
    if "choices" in field.metadata:
        return known_name(value, field.metadata["choices"], "choice")
    if "range" in field.metadata:
        if isinstance(value, str):
            with suppress(ValueError):
                value = float(value)
        number = number_between(value, *field.metadata["range"])
        if field.type not in (int, "int"):
            return number
        if not number.is_integer():
            raise InputError(f"must be a whole number, not {quoted(value)}.")
        return int(number)
    if isinstance(field.default, bool):
        word = folded(value if isinstance(value, str) else quoted(value))
        if word not in _SWITCH_WORDS:
            raise InputError(f"must be true or false, not {quoted(value)}.")
        return _SWITCH_WORDS[word]
    if not isinstance(value, str):
        raise InputError(f"must be text in quotation marks, not {quoted(value)}.")
    return value
