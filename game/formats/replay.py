"""Reads and writes replays: timed input events, stored as JSON. docs/formats.md describes the file."""

from __future__ import annotations

import dataclasses
import json
import os
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, get_args, get_type_hints

from game.formats.errors import InputError
from game.formats.events import ACTIONS, Change, Event
from game.formats.output import atomic_write
from game.formats.overrides import apply_values
from game.formats.text import decode_text, read_bytes
from game.formats.typed_json import count_values, parse_json
from game.formats.values import check_version, folded, known_name, number_between, quoted, within
from game.settings import Settings
from game.vec3 import Vec3

_VERSION = 3
_LIMIT_BYTES = 128 * 2**20
_LIMIT_VALUES = 10_000_000
_LIMIT_SECONDS = 24 * 3600.0
_LIMIT_MAGNITUDE = 1e6  # Metres, degrees or clicks.
_EVENT_LIMITS = {"stick": 1.0}
_KEYS = ("version", "seconds", "start", "level", "settings", "events", "forward")
_EXAMPLE_EVENT = '{"t": 0, "press": "forward"}'

# In the file, an event's key is its class name in lower case. Its value is its only field, or a list of its fields.
_EVENT_CLASSES = {kind.__name__.lower(): kind for kind in get_args(Event)}
_EVENT_FIELDS = {key: get_type_hints(kind) for key, kind in _EVENT_CLASSES.items()}


@dataclass
class Replay:
    """A recorded run: its length in seconds, where it starts, and its input events."""

    seconds: float
    events: list[tuple[float, Event]] = field(default_factory=list)
    """(seconds, event) pairs, in order of time. Events at the same time keep the order in which they were given."""
    start_position: Vec3 | None = None
    start_yaw_degrees: float | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    """The settings that it was recorded with, for `apply_values`."""
    level: str | None = None
    """A fingerprint of the level that it was recorded in."""
    version: int = _VERSION
    """The file's version. game/formats/old_replays.py says how the earlier ones are played."""
    forward: list[tuple[float, float]] = field(default_factory=list)
    """What "forward" meant under modern controls: (seconds of the world's time, yaw in degrees) pairs, in order."""

    def __post_init__(self) -> None:
        self.events = sorted(self.events, key=_time_of)


def _time_of(timed_event: tuple[float, Event]) -> float:
    time, _ = timed_event
    return time


def read_replay(path: str | os.PathLike[str]) -> Replay:
    """Read and check a replay file. Raises InputError, which names the file, the place and the cause."""
    text = decode_text(read_bytes(path, _LIMIT_BYTES))
    with within(path):
        return _to_replay(_parse_document(text))


def write_replay(path: str | os.PathLike[str], replay: Replay) -> None:
    """Write a replay with one event on each line. Every float has enough digits to be read back exactly."""
    lines = ["{"]
    for key, value in _header(replay).items():
        lines.append(f' "{key}": {_to_json(value)},')
    lines.append(' "events": [')
    if replay.events:
        entries = [f"  {_to_json(_event_entry(time, event))}" for time, event in replay.events]
        lines.append(",\n".join(entries))
    if replay.forward:
        lines += [" ],", ' "forward": [']
        lines.append(",\n".join(f"  {_to_json(entry)}" for entry in replay.forward))
    lines += [" ]", "}", ""]
    with atomic_write(path) as file:
        file.write("\n".join(lines).encode())


def _header(replay: Replay) -> dict[str, object]:
    """Return the keys that come before the events. Those with no value are left out."""
    start: dict[str, object] = {}
    if replay.start_position is not None:
        start["position"] = replay.start_position
    if replay.start_yaw_degrees is not None:
        start["yaw_degrees"] = replay.start_yaw_degrees

    header: dict[str, object] = {"version": replay.version, "seconds": replay.seconds}
    if start:
        header["start"] = start
    if replay.level is not None:
        header["level"] = replay.level
    if replay.settings:
        header["settings"] = replay.settings
    return header


def _to_json(value: object) -> str:
    return json.dumps(value, allow_nan=False, default=float)  # `default` is for numpy's numbers.


def _event_entry(time: float, event: Event) -> dict[str, object]:
    values = [getattr(event, part.name) for part in dataclasses.fields(event)]
    key = type(event).__name__.lower()
    return {"t": time, key: values[0] if len(values) == 1 else values}


def _parse_document(text: str) -> object:
    if not text.strip():
        raise InputError(f'the file is empty. Write {{"events": [{_EXAMPLE_EVENT}]}}, or use --save-replay.')
    if count_values(text) > _LIMIT_VALUES:
        raise InputError(f"too many values. The limit is {_LIMIT_VALUES:,}, so record a shorter replay.")
    try:
        return parse_json(text, object_pairs_hook=_JsonObject)
    except json.JSONDecodeError as error:
        raise InputError(
            f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}. "
            "Check the brackets, the commas and the straight double quotes there."
        ) from None
    except ValueError:
        raise InputError("a number has too many digits.") from None
    except RecursionError:
        raise InputError("nested too deeply to be a replay.") from None


class _JsonObject(dict[str, Any]):
    """A JSON object with normalised keys. It records a repeated key, which a plain dict would silently overwrite."""

    __slots__ = ("repeated",)

    def __init__(self, pairs: list[tuple[str, object]]) -> None:
        self.repeated: str | None = None
        for key, value in pairs:
            name = folded(key)
            if name in self:
                self.repeated = key
            self[name] = value


def _checked_object(value: object, keys: Collection[str], example: str) -> dict[str, Any]:
    """Return `value` if it is a JSON object that has only the given keys, each at most once."""
    if not isinstance(value, _JsonObject):
        raise InputError(f"must be an object such as {example}, not {quoted(value)}.")
    if value.repeated is not None:
        raise InputError(f"{quoted(value.repeated)} is given twice in one {{ }}.")
    for key in value:
        if key not in keys:
            known_name(key, keys, "key")  # This raises an error that suggests a similar key.
    return value


def _to_replay(document: object) -> Replay:
    # Check the version first, so that the extra keys of a newer file are not reported as mistakes.
    version = 1
    if isinstance(document, dict):
        version = check_version(document.get("version", 1), _VERSION)
    top = _checked_object(document, _KEYS, f'{{"version": {_VERSION}, "events": [{_EXAMPLE_EVENT}]}}')
    top = {key: value for key, value in top.items() if value is not None}
    if "events" not in top and "seconds" not in top:
        raise InputError('a replay needs "events", "seconds" or both.')

    events = _read_events(top.get("events", []))
    last_time = max((time for time, _ in events), default=0.0)
    default_seconds = min(last_time + 1.0, _LIMIT_SECONDS)
    with within("seconds"):
        seconds = number_between(top.get("seconds", default_seconds), 0.0, _LIMIT_SECONDS)
    settings = _read_settings(top.get("settings", {}))
    level = top.get("level")
    if not isinstance(level, str | None):
        raise InputError(f"level: must be text, not {quoted(level)}.")

    replay = Replay(seconds, events, settings=settings, level=level, version=version)
    if "start" in top:
        with within("start"):
            _read_start(top["start"], replay)
    with within("forward"):
        replay.forward = _read_forward(top.get("forward", []), version)
    return replay


def _read_forward(entries: object, version: int) -> list[tuple[float, float]]:
    if not isinstance(entries, list):
        raise InputError(f"must be a list such as [[0, 90]], not {quoted(entries)}.")
    if entries and version < 3:
        raise InputError('needs "version": 3.')
    track = []
    for number, entry in enumerate(entries, start=1):
        with within(f"entry {number}"):
            time, degrees = _list_of(entry, ("seconds", "yaw_degrees"))
            track.append((number_between(time, 0.0, _LIMIT_SECONDS), _field_value(degrees, float)))
    return sorted(track, key=lambda entry: entry[0])


def _read_start(value: object, replay: Replay) -> None:
    start = _checked_object(value, ("position", "yaw_degrees"), '{"position": [0, 0, 0], "yaw_degrees": 0}')
    if "position" in start:
        with within("position"):
            replay.start_position = _field_value(start["position"], Vec3)
    if "yaw_degrees" in start:
        with within("yaw_degrees"):
            replay.start_yaw_degrees = _field_value(start["yaw_degrees"], float)


def _read_settings(values: object) -> dict[str, Any]:
    if not isinstance(values, dict):
        raise InputError(f'settings: must be an object such as {{"camera": {{"distance": 4}}}}, not {quoted(values)}.')
    apply_values(Settings(), values, "settings")  # Applying them to spare settings checks them.
    return values


def _read_events(entries: object) -> list[tuple[float, Event]]:
    if not isinstance(entries, list):
        raise InputError(f"events: must be a list such as [{_EXAMPLE_EVENT}], not {quoted(entries)}.")
    events = []
    for number, entry in enumerate(entries, start=1):
        with within(f"event {number}"):
            events += _read_entry(_checked_object(entry, ("t", *_EVENT_CLASSES), _EXAMPLE_EVENT))
    return events


def _read_entry(entry: dict[str, Any]) -> list[tuple[float, Event]]:
    """Return the events of one entry. An entry may hold several, which share its time."""
    if "t" not in entry:
        raise InputError('needs a time "t", in seconds.')
    if len(entry) == 1:
        raise InputError(f"does nothing. Add one of: {', '.join(_EVENT_CLASSES)}.")
    with within("t"):
        time = number_between(entry["t"], 0.0, _LIMIT_SECONDS)
    return [(time, _read_event(key, value)) for key, value in entry.items() if key != "t"]


def _read_event(key: str, value: object) -> Event:
    with within(key):
        if key == "change":
            return _read_change(value)
        fields = _EVENT_FIELDS[key]
        values = [value] if len(fields) == 1 else _list_of(value, fields)
        limit = _EVENT_LIMITS.get(key, _LIMIT_MAGNITUDE)
        arguments = [_field_value(part, kind, limit) for part, kind in zip(values, fields.values(), strict=True)]
    event: Event = _EVENT_CLASSES[key](*arguments)
    return event


def _read_change(value: object) -> Change:
    name, setting = _list_of(value, _EVENT_FIELDS["change"])
    if not isinstance(name, str):
        raise InputError(f'must be a setting and its value, such as ["camera.distance", 3], not {quoted(value)}.')
    apply_values(Settings(), {name: setting}, "settings")
    return Change(name, setting)


def _field_value(value: object, kind: type, limit: float = _LIMIT_MAGNITUDE) -> Any:
    """Convert a JSON value to `kind`: str for an action, Vec3, or float. Numbers must lie within ±`limit`."""
    if kind is str:
        return known_name(value, ACTIONS, "action")
    if kind is Vec3:
        return Vec3(*(_field_value(part, float, limit) for part in _list_of(value, Vec3._fields)))
    return number_between(value, -limit, limit)


def _list_of(value: object, names: Collection[str]) -> list[object]:
    """Return `value` if it is a list with one item for each of `names`."""
    if not isinstance(value, list) or len(value) != len(names):
        raise InputError(f"must be a list [{', '.join(names)}], not {quoted(value)}.")
    return value
