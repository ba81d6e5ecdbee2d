"""Splits a glTF file into its JSON and its binary chunk. The format is recognised by content, not by extension."""

from __future__ import annotations

import json
import re
import struct
from typing import NoReturn

from game.formats.gltf import limits
from game.formats.gltf.fields import Fields
from game.formats.gltf.problem import GltfError, quoted
from game.formats.text import decode_text
from game.formats.typed_json import count_values, parse_json

MAGIC = b"glTF"
JSON_CHUNK = b"JSON"
BINARY_CHUNK = b"BIN\0"
HEADER = struct.Struct("<4sII")  # magic, version, length of the file
CHUNK_HEADER = struct.Struct("<I4s")  # length, kind
_SAMPLE_BYTES = 4096  # enough of a file to recognise its format
_UTF8_MARK = b"\xef\xbb\xbf"

LFS_POINTER = b"version https://git-lfs"
FETCH_FROM_LFS = "Run `git lfs pull`, or download the raw file"
_EXPORT = "choose File > Export > glTF 2.0"
_CONVERT = f"Import it into Blender and {_EXPORT}"
KTX_MAGIC = b"\xabKTX"
CONVERT_KTX2 = "Install Node.js and KTX-Software, and run `npx @gltf-transform/cli ktxdecompress in.glb out.glb`"

# Formats that people mistake for glTF. Each row has a pattern for the start of the file, a description and a remedy.
_OTHER_FORMATS = (
    (LFS_POINTER, "a Git LFS pointer", FETCH_FROM_LFS),
    (rb"DRACO", "a bare Draco mesh", "Run `draco_decoder -i in.drc -o out.obj`, and open out.obj"),
    (rb"BLENDER", "a .blend file", f"Open it in Blender and {_EXPORT}"),
    (rb"\x1f\x8b|\x28\xb5\x2f\xfd", "a compressed .blend file or an archive", f"Unpack it, or in Blender {_EXPORT}"),
    (rb"PK\x03\x04|Rar!|7z\xbc\xaf", "an archive", "Unpack it and open the model inside"),
    (rb"\x89PNG|\xff\xd8\xff|\xabKTX", "a picture", "Open the model that uses it"),
    (rb"(?s)<.*<COLLADA", "a COLLADA file", _CONVERT),
    (rb"<", "a web page", "Use the page's download button, or its link to the raw file"),
    (rb"solid |ply\s", "an STL or PLY file", _CONVERT),
)


def open_container(data: bytes) -> tuple[Fields, memoryview | None]:
    """Return the root JSON object, and the binary chunk if the file is a .glb that has one."""
    if not data:
        raise GltfError("the file is empty")
    if data.startswith(MAGIC):
        text, binary = _split_glb(memoryview(data))
    else:
        # Look at the start first, to avoid decoding a huge file of some other format.
        start = data[:_SAMPLE_BYTES]
        _refuse_other_formats(start.removeprefix(_UTF8_MARK).lstrip())
        _check_start(decode_text(start).lstrip())
        text = data
        binary = None
    root = Fields(_parse_json(decode_text(text).strip("\0 \t\r\n")))
    if "asset" not in root:
        raise GltfError("it is JSON but not glTF: it has no `asset`", "Choose a .glb or .gltf file")
    asset = root.child("asset")
    _check_version(asset.text("version"))
    if asset.text("minVersion", "2.0") != "2.0":
        _refuse_version(asset.text("minVersion"))
    return root, binary


def _refuse_other_formats(start: bytes) -> None:
    for pattern, kind, remedy in _OTHER_FORMATS:
        if re.match(pattern, start):
            raise GltfError(f"it is {kind}, not glTF, FBX or OBJ", remedy)


def _check_start(text: str) -> None:
    """Refuse text that does not start like JSON, a comment or a Markdown fence."""
    if text[:1] not in "{[/`":
        raise GltfError("it is not a glTF, FBX or OBJ file", f"If it is a model, import it into Blender and {_EXPORT}")


def _check_version(version: str) -> None:
    if version.partition(".")[0] != "2":
        _refuse_version(version)


def _refuse_version(version: str) -> NoReturn:
    if version.partition(".")[0] == "1":
        raise GltfError("it is glTF 1.0, and only 2.0 is read", "Export it again as glTF 2.0, or use gltf-pipeline")
    raise GltfError(f"it needs glTF version {quoted(version)}, and only 2.0 is read", "Export it as glTF 2.0")


def _split_glb(data: memoryview) -> tuple[bytes, memoryview | None]:
    """Return the JSON chunk of a .glb file, and its binary chunk if it has one."""
    if len(data) < HEADER.size:
        raise GltfError("the file is truncated: it ends inside its header")
    _, version, length = HEADER.unpack_from(data)
    _check_version(str(version))
    if length > len(data):
        raise GltfError(f"the file is truncated: it has {len(data):,} of its {length:,} bytes")
    kind, text, rest = _next_chunk(data[HEADER.size : length])
    if kind != JSON_CHUNK:
        raise GltfError("the file is damaged: its first chunk is not JSON")
    if len(rest) < CHUNK_HEADER.size:
        return bytes(text), None
    kind, binary, _ = _next_chunk(rest)  # only the second chunk can be the binary one
    return bytes(text), binary if kind == BINARY_CHUNK else None


def _next_chunk(data: memoryview) -> tuple[bytes, memoryview, memoryview]:
    """Return the first chunk's kind, its contents, and the data that follows it."""
    if len(data) >= CHUNK_HEADER.size:
        length, kind = CHUNK_HEADER.unpack_from(data)
        end = CHUNK_HEADER.size + length
        if end <= len(data):
            return kind, data[CHUNK_HEADER.size : end], data[end:]
    raise GltfError("the file is truncated or damaged: a chunk runs past its end")


def _parse_json(text: str) -> object:
    if not text:
        raise GltfError("the file is empty")
    limits.check_limit(count_values(text), limits.JSON_VALUES, "JSON values")
    try:
        return parse_json(text, parse_constant=_refuse_constant)
    except json.JSONDecodeError as error:
        raise GltfError(f"its JSON is truncated or damaged at line {error.lineno}, column {error.colno}") from None
    except ValueError:
        raise GltfError("its JSON holds a number with too many digits") from None
    except RecursionError:
        raise GltfError("its JSON is nested too deeply") from None


def _refuse_constant(name: str) -> NoReturn:
    raise GltfError(f"its JSON holds {name} where a number should be")
