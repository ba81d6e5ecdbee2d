"""Random damage to a file. Most keeps the syntax whole, so that it reaches the checks behind the parser."""

from __future__ import annotations

import base64
import copy
import json
import math
import struct
import tomllib
from contextlib import suppress
from random import Random
from typing import Any

import tomlkit

_DATA_URI = "data:application/octet-stream;base64,"
# fmt: off
_NUMBERS = (
    0, 1, 2, 3, 4, 5, 6, -1, 0.5, -0.0, 1e-45, 1e-9, 1e-320, 255, 5120, 5121, 5122, 5123, 5125, 5126, 65536, 1e6, 1e11,
    -1e12, 2**31, 2**64, 1e300, 10**400, math.inf, math.nan,
)
_OTHERS: tuple[object, ...] = (
    None, True, False, [], {}, [[]], [0], [0, 0, 0], [1e-30, 1, 1e11], "", " ", "0", "\x1b[2J", "\0", "\ud800", "é",
    "absent.bin", "data:,", "SCALAR", "VEC3", "VEC4", "MAT4", "CUBICSPLINE", "spawn", "relic", "run", "esc",
)
# fmt: on
_FLOATS = (0.0, -1.0, 1e-42, 1e-9, 1e4, 1e11, 3e38, math.inf, math.nan)


def mutated(data: bytes, random: Random) -> bytes:
    if random.random() < 0.85:
        with suppress(ValueError, TypeError, RecursionError, struct.error):  # It may be too damaged to take apart.
            return _with_changed_values(data, random)
    return _with_changed_bytes(data, random)


def _with_changed_values(data: bytes, random: Random) -> bytes:
    if data.startswith(b"glTF"):
        end = 20 + struct.unpack_from("<I", data, 12)[0]
        text, rest = data[20:end], data[end:]
        if random.random() < 0.25:
            rest = rest[:8] + _with_changed_float(rest[8:], random)
        else:
            text = json.dumps(_changed(json.loads(text), random)).encode()
        return struct.pack("<4sIII4s", b"glTF", 2, 20 + len(text) + len(rest), len(text), b"JSON") + text + rest
    if data.startswith(b"{"):
        return json.dumps(_changed(json.loads(data), random)).encode()
    return tomlkit.dumps(_changed(tomllib.loads(data.decode()), random)).encode()


def _changed(document: Any, random: Random) -> Any:
    places = _places(document)
    if not places:
        return document
    (holder, key), (other_holder, other_key) = random.choice(places), random.choice(places)
    value, other = holder[key], copy.deepcopy(other_holder[other_key])
    way = random.randrange(8)
    if isinstance(value, str) and value.startswith(_DATA_URI) and way:
        binary = _with_changed_float(base64.b64decode(value.removeprefix(_DATA_URI)), random)
        holder[key] = _DATA_URI + base64.b64encode(binary).decode()
    elif way == 0:
        del holder[key]
    elif way == 1:
        holder[key] = other
    elif way == 2 and isinstance(holder, list):
        holder.append(copy.deepcopy(value))
    elif way == 2:
        holder[random.choice([str(other_key), key.upper(), key[:-1]])] = random.choice([other, copy.deepcopy(value)])
    elif way == 3 or not isinstance(value, int | float):
        holder[key] = copy.deepcopy(random.choice(_OTHERS))
    else:
        holder[key] = random.choice(_NUMBERS) if way > 4 else value + random.choice((-1, 1))
    return document


def _places(value: Any) -> list[tuple[Any, Any]]:
    """Each list or object in a document, with each of its keys."""
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    return [place for key in keys for place in [(value, key), *_places(value[key])]]


def _with_changed_float(data: bytes, random: Random) -> bytes:
    at = 4 * random.randrange(len(data) // 4 + 1)
    return data[:at] + struct.pack("<f", random.choice(_FLOATS)) + data[at + 4 :]


def _with_changed_bytes(data: bytes, random: Random) -> bytes:
    at, length = random.randrange(len(data) + 1), random.randrange(1, 9)
    head, piece, tail = data[:at], data[at : at + length], data[at + length :]
    return head + random.choice([b"", tail, piece * 50 + tail, random.randbytes(len(piece)) + tail])
