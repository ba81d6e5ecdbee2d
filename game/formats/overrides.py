"""Changes settings from outside the program: from `--set`, a TOML file, or the values stored in a replay.

Names, types and ranges all come from the dataclasses in settings.py. If any value is wrong, an InputError is raised and
no setting changes.
"""

from __future__ import annotations

import dataclasses
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from game.formats.bindings import resolve_conflicts
from game.formats.errors import InputError, printable
from game.formats.key_names import key_names
from game.formats.text import decode_text, read_bytes
from game.formats.values import check_version, folded, known_name, number_between, plain_name, quoted, within
from game.settings import Settings

VERSION = 1
LIMIT_BYTES = 2**20
_MOST_DOTS = 2  # Dots in a name, as in character.clips.walk.
_MOST_WARNINGS = 10
_LONGEST_ERROR = 200  # characters quoted from tomllib's message
_LONGEST_COMPARED = 100  # characters. Searching for a similar name is slow on long text.
# tomllib's time and memory grow with the square of the parts in a key such as a.b.c. This pattern finds 32 dots.
_VERY_LONG_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){32}""")
_BOOLEAN_WORDS = {
    **dict.fromkeys(("true", "on", "yes", "1"), True),
    **dict.fromkeys(("false", "off", "no", "0"), False),
}


class Slot(NamedTuple):
    """The place where one setting is stored: a dataclass instance, and one of its fields."""

    section: object
    field: dataclasses.Field[Any]


def apply_assignment(settings: Settings, assignment: str) -> list[str]:
    """Apply text such as "camera.half_life=0.3", and return any warnings."""
    key, equals, value = assignment.partition("=")
    if not equals:
        raise InputError(f"--set {quoted(assignment)}: write KEY=VALUE, such as camera.half_life=0.3.")
    value = value.strip()
    is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "\"'"
    if is_quoted:
        value = value[1:-1]
    return apply_values(settings, {key: value}, "--set")


def apply_values(
    settings: Settings, values: Mapping[str, object], source_name: str, *, skip_unknown: bool = False
) -> list[str]:
    """Apply values such as {"camera": {"half_life": 0.3}}, and return any warnings.

    Every message begins with `source_name`. With `skip_unknown`, an unknown name is a warning and not an error.
    """
    warnings: list[str] = []
    with within(source_name):
        changes = checked_values(values, warnings if skip_unknown else None)
        changes |= _key_changes(settings, changes, warnings)
    slots = setting_slots(settings)
    for name, value in changes.items():
        slot = slots[name]
        setattr(slot.section, slot.field.name, value)
    return [f"{source_name}: {warning}" for warning in warnings]


def _key_changes(settings: Settings, changes: dict[str, Any], warnings: list[str]) -> dict[str, Any]:
    """Return every `keys.` setting after the changes, and add a warning for each action that loses a key."""
    chosen = {name.removeprefix("keys."): value for name, value in changes.items() if name.startswith("keys.")}
    key_changes = {}
    for action, names in resolve_conflicts(settings.keys, chosen).items():
        key_changes[f"keys.{action}"] = names
        wanted = chosen.get(action, getattr(settings.keys, action))
        lost = [name for name in wanted if name not in names]
        if lost:
            remaining = " or ".join(names) or "no key"
            warnings.append(f"another action has {' and '.join(lost)}, so keys.{action} now has {remaining}.")
    return key_changes


def apply_settings_file(settings: Settings, path: str | os.PathLike[str]) -> list[str]:
    """Apply a TOML file, and return any warnings. Settings that the file leaves out do not change.

    An unknown name is only a warning, because it may be meant for a later release or another tool.
    """
    text = decode_text(read_bytes(path, LIMIT_BYTES))
    with within(path):
        values = parse_settings(text)
    return apply_values(settings, values, str(path), skip_unknown=True)


def as_values(settings: Settings) -> dict[str, Any]:
    """Return every setting, as the nested dictionaries that `apply_values` takes."""
    return dataclasses.asdict(settings)


def parse_settings(text: str) -> dict[str, Any]:
    """Parse the text of a settings file. The values are not checked yet."""
    return parse_toml(text, VERSION, "Expected lines such as [camera] and half_life = 0.3.")


def parse_toml(text: str, newest_version: int, expected: str) -> dict[str, Any]:
    """Parse TOML, check its `version`, and return everything else. Raises InputError.

    `expected` is a sentence that describes a valid file. It is added to the message about a syntax error.
    """
    if _VERY_LONG_KEY.search(text):
        raise InputError("nested too deeply to be read.")
    try:
        values = tomllib.loads(clean_pasted_toml(text))
    except ValueError as error:
        raise InputError(f"not valid TOML: {printable(str(error)[:_LONGEST_ERROR])}. {expected}") from None
    except RecursionError:
        raise InputError("nested too deeply to be read.") from None
    version_keys = [key for key in values if folded(key) == "version"]
    for key in version_keys:
        check_version(values.pop(key), newest_version)
    return values


def clean_pasted_toml(text: str) -> str:
    """Remove the no-break spaces and Markdown fences that pasting can add. Valid TOML is returned unchanged."""
    if "\xa0" in text or "```" in text:
        try:
            tomllib.loads(text)
        except ValueError:
            return re.sub(r"(?m)^```\w*$", "", text).replace("\xa0", " ")
    return text


def checked_values(values: Mapping[str, object], warnings: list[str] | None = None) -> dict[str, Any]:
    """Check the values, and return them by dotted name, each converted to the type of its setting.

    An unknown name raises InputError, unless a `warnings` list is given to collect it.
    """
    slots = setting_slots(Settings())
    changes: dict[str, Any] = {}
    unknown = []
    for key, value in _flatten(values, slots):
        name = folded(key)
        if name in changes:
            raise InputError(f"{name} is given twice. Keep one.")
        if name in slots:
            with within(name):
                changes[name] = _convert(value, slots[name].field)
            continue
        members = _settings_in(name, slots)
        if members:
            raise InputError(f"{quoted(key)} is a section. Its settings are: {', '.join(members)}.")
        if warnings is None:
            raise InputError(f"unknown setting {quoted(key)}. {_suggestion(name, slots)}")
        unknown.append(key)
    if warnings is not None:
        for key in unknown[:_MOST_WARNINGS]:
            warnings.append(f"unknown setting {quoted(key)} is ignored. {_suggestion(folded(key), slots)}")
        if len(unknown) > _MOST_WARNINGS:
            warnings.append(f"{len(unknown) - _MOST_WARNINGS} more unknown settings are ignored.")
    return changes


def setting_slots(section: Any, prefix: str = "") -> dict[str, Slot]:
    """Return the slot of every setting in a dataclass and the dataclasses inside it, by dotted name."""
    slots = {}
    for field in dataclasses.fields(section):
        value = getattr(section, field.name)
        if dataclasses.is_dataclass(value):
            slots.update(setting_slots(value, f"{prefix}{field.name}."))
        else:
            slots[prefix + field.name] = Slot(section, field)
    return slots


def _flatten(values: Mapping[str, object], slots: dict[str, Slot], prefix: str = "") -> Iterator[tuple[str, object]]:
    """Yield (dotted key, value) pairs from nested dictionaries, going no deeper than the settings do."""
    for key, value in values.items():
        dotted = prefix + key.strip()
        if isinstance(value, Mapping) and dotted.count(".") < _MOST_DOTS and folded(dotted) not in slots:
            yield from _flatten(value, slots, dotted + ".")
        else:
            yield dotted, value


def _settings_in(section: str, slots: dict[str, Slot]) -> list[str]:
    return [name for name in slots if name.startswith(section + ".")]


def _suggestion(name: str, slots: dict[str, Slot]) -> str:
    """Return a sentence that helps the user to correct an unknown name."""
    name = name[:_LONGEST_COMPARED]
    section, _, field_name = name.rpartition(".")
    in_other_sections = [each for each, slot in slots.items() if slot.field.name == field_name]
    similar = get_close_matches(name, in_other_sections, n=1, cutoff=0.0)
    if not similar:
        similar = get_close_matches(name, slots, n=1, cutoff=0.75)
    if similar:
        return f'Did you mean "{similar[0]}"?'
    all_sections = dict.fromkeys(each.partition(".")[0] for each in slots)
    choices = _settings_in(section, slots) or all_sections
    return f"Use one of: {', '.join(choices)}."


def _convert(value: object, field: dataclasses.Field[Any]) -> object:
    """Convert `value` to the type of the setting. It may arrive as text, because everything on a command line does."""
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
        if word not in _BOOLEAN_WORDS:
            raise InputError(f"must be true or false, not {quoted(value)}.")
        return _BOOLEAN_WORDS[word]
    if not isinstance(value, str):
        raise InputError(f"must be text in quotation marks, not {quoted(value)}.")
    return plain_name(value)
