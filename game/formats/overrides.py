"""Changing settings from outside: `--set`, a TOML file, or the values kept in a replay.

Names, types and ranges all come from the dataclasses in settings.py. After a mistake nothing has changed.
"""

from __future__ import annotations

import dataclasses
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from game.formats.bindings import resolved
from game.formats.errors import InputError, printable
from game.formats.key_names import key_names
from game.formats.text import decode_text, read_bytes
from game.formats.values import check_version, folded, known_name, number_between, plain_name, quoted, within
from game.settings import Settings

VERSION = 1
LIMIT_BYTES = 2**20
_DEEPEST = 2  # Dots in a name, as in character.clips.walk.
_MOST_WARNINGS = 10
# tomllib's time and memory grow with the square of the parts in a key such as a.b.c.
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){32}""")
_SWITCH_WORDS = {
    **dict.fromkeys(("true", "on", "yes", "1"), True),
    **dict.fromkeys(("false", "off", "no", "0"), False),
}


class Slot(NamedTuple):
    """Where one setting is kept."""

    section: object
    field: dataclasses.Field[Any]


def apply_assignment(settings: Settings, assignment: str) -> list[str]:
    """Apply text such as "camera.half_life=0.3". Returns warnings."""
    key, equals, value = assignment.partition("=")
    if not equals:
        raise InputError(f"--set {quoted(assignment)}: write KEY=VALUE, such as camera.half_life=0.3.")
    value = value.strip()
    if len(value) > 1 and value[0] == value[-1] and value[0] in "\"'":
        value = value[1:-1]
    return apply_values(settings, {key: value}, "--set")


def apply_values(
    settings: Settings, values: Mapping[str, object], source_name: str, *, skip_unknown: bool = False
) -> list[str]:
    """Apply values such as {"camera": {"half_life": 0.3}}. Returns warnings. Messages begin with `source_name`."""
    warnings: list[str] = []
    with within(source_name):
        changes = checked_values(values, warnings if skip_unknown else None)
        chosen = {name.removeprefix("keys."): value for name, value in changes.items() if name.startswith("keys.")}
        for action, names in resolved(settings.keys, chosen).items():
            changes[f"keys.{action}"] = names
            wanted = chosen.get(action, getattr(settings.keys, action))
            if lost := [name for name in wanted if name not in names]:
                now = " or ".join(names) or "no key"
                warnings.append(f"another action has {' and '.join(lost)}, so keys.{action} now has {now}.")
    slots = setting_slots(settings)
    for name, value in changes.items():
        setattr(slots[name].section, slots[name].field.name, value)
    return [f"{source_name}: {warning}" for warning in warnings]


def apply_settings_file(settings: Settings, path: str | os.PathLike[str]) -> list[str]:
    """Apply a TOML file. The settings that it leaves out stay as they are.

    Returns warnings. An unknown key is only that, since it may be for a later release or another tool.
    """
    text = decode_text(read_bytes(path, LIMIT_BYTES))
    with within(path):
        values = parse_settings(text)
    return apply_values(settings, values, str(path), skip_unknown=True)


def as_values(settings: Settings) -> dict[str, Any]:
    """Every setting, in the form that `apply_values` takes."""
    return dataclasses.asdict(settings)


def parse_settings(text: str) -> dict[str, Any]:
    return parse_toml(text, VERSION, "Expected lines such as [camera] and half_life = 0.3.")


def parse_toml(text: str, newest_version: int, expected: str) -> dict[str, Any]:
    """All that the TOML holds except its version, which is checked."""
    if _ENDLESS_KEY.search(text):
        raise InputError("nested too deeply to be read.")
    try:
        values = tomllib.loads(tidied(text))
    except ValueError as error:
        raise InputError(f"not valid TOML: {printable(str(error)[:200])}. {expected}") from None
    except RecursionError:
        raise InputError("nested too deeply to be read.") from None
    for key in [key for key in values if folded(key) == "version"]:
        check_version(values.pop(key), newest_version)
    return values


def tidied(text: str) -> str:
    """Valid TOML as it is. Otherwise, without the no-break spaces and Markdown fence that pasting may bring."""
    if "\xa0" in text or "```" in text:
        try:
            tomllib.loads(text)
        except ValueError:
            return re.sub(r"(?m)^```\w*$", "", text).replace("\xa0", " ")
    return text


def checked_values(values: Mapping[str, object], warnings: list[str] | None = None) -> dict[str, Any]:
    """Values by their dotted names, as their settings' types. Given `warnings`, unknown names go there."""
    slots = setting_slots(Settings())
    changes: dict[str, Any] = {}
    unknown = []
    for key, value in _flattened(values, slots):
        name = folded(key)
        if name in changes:
            raise InputError(f"{name} is given twice. Keep one.")
        if name in slots:
            with within(name):
                changes[name] = _checked(value, slots[name].field)
        elif members := _members(name, slots):
            raise InputError(f"{quoted(key)} is a section. Its settings are: {', '.join(members)}.")
        elif warnings is None:
            raise InputError(f"unknown setting {quoted(key)}. {_advice(name, slots)}")
        else:
            unknown.append(key)
    if warnings is not None:
        for key in unknown[:_MOST_WARNINGS]:
            warnings.append(f"unknown setting {quoted(key)} is ignored. {_advice(folded(key), slots)}")
        if len(unknown) > _MOST_WARNINGS:
            warnings.append(f"{len(unknown) - _MOST_WARNINGS} more unknown settings are ignored.")
    return changes


def setting_slots(section: Any, prefix: str = "") -> dict[str, Slot]:
    """Every setting, by its dotted name."""
    slots = {}
    for field in dataclasses.fields(section):
        value = getattr(section, field.name)
        if dataclasses.is_dataclass(value):
            slots.update(setting_slots(value, f"{prefix}{field.name}."))
        else:
            slots[prefix + field.name] = Slot(section, field)
    return slots


def _flattened(values: Mapping[str, object], slots: dict[str, Slot], prefix: str = "") -> Iterator[tuple[str, object]]:
    """Dotted keys and their values. It goes no deeper than the settings do."""
    for key, value in values.items():
        dotted = prefix + key.strip()
        if isinstance(value, Mapping) and dotted.count(".") < _DEEPEST and folded(dotted) not in slots:
            yield from _flattened(value, slots, dotted + ".")
        else:
            yield dotted, value


def _members(section: str, slots: dict[str, Slot]) -> list[str]:
    return [name for name in slots if name.startswith(section + ".")]


def _advice(name: str, slots: dict[str, Slot]) -> str:
    name = name[:100]
    misplaced = [each for each, slot in slots.items() if slot.field.name == name.rpartition(".")[2]]
    close = get_close_matches(name, misplaced, n=1, cutoff=0.0) or get_close_matches(name, slots, n=1, cutoff=0.75)
    if close:
        return f'Did you mean "{close[0]}"?'
    known = _members(name.rpartition(".")[0], slots) or dict.fromkeys(each.partition(".")[0] for each in slots)
    return f"Use one of: {', '.join(known)}."


def _checked(value: object, field: dataclasses.Field[Any]) -> object:
    """`value` as the type of the setting. It may be text, as everything on a command line is."""
    if isinstance(field.default, tuple):
        return key_names(value)
    if "choices" in field.metadata:
        return known_name(value, field.metadata["choices"], "choice")
    if "range" in field.metadata:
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
    return plain_name(value)
