"""Reads the data that a URI refers to: embedded data, or a file in or below the model's folder, and nothing else."""

from __future__ import annotations

import base64
import re
import unicodedata
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes

from game.formats.errors import InputError
from game.formats.gltf import limits
from game.formats.gltf.container import FETCH_FROM_LFS, LFS_POINTER
from game.formats.gltf.problem import GltfError, quoted
from game.formats.gltf.stamps import Stamps, stamp_of
from game.formats.inputs import note_input
from game.formats.text import read_bytes

_BLANKS = "".join(map(chr, range(33)))  # the ASCII control characters, and the space
_ABSOLUTE = re.compile(r"/|[A-Za-z][A-Za-z0-9+.-]*:")  # the start of an absolute path, a drive or a URL
_KEEP_TOGETHER = "Keep the model's files in its own folder, or export it as one .glb"


def read_uri(uri: str, folder: Path, files: Stamps) -> bytes:
    """Return the bytes at a URI, relative to `folder`. Every file that is looked for is added to `files`."""
    uri = uri.strip(_BLANKS).replace("\t", "").replace("\n", "").replace("\r", "")  # as the specification advises
    if uri[:5].lower() == "data:":
        return _decode_data_uri(uri)
    try:
        data = read_bytes(_locate(uri, folder, files), limits.FILE_BYTES)
    except (InputError, OSError, ValueError, RuntimeError):  # the last two: an impossible name, a loop of links
        cause = f"{quoted(uri)} cannot be read, or is over {limits.FILE_BYTES // limits.MEBIBYTE} MiB"
        raise GltfError(cause, _KEEP_TOGETHER) from None
    if data.startswith(LFS_POINTER):
        raise GltfError(f"{quoted(uri)} is a Git LFS pointer", FETCH_FROM_LFS)
    return data


def protect_uri(uri: str, folder: Path) -> None:
    """Count the file at a URI among the run's inputs, if there is one, so that no output replaces it."""
    with suppress(GltfError, OSError, ValueError, RuntimeError):
        note_input(_locate(uri, folder, {}))


def _decode_data_uri(uri: str) -> bytes:
    header, _, payload = uri.partition(",")
    data = unquote_to_bytes(payload)
    if not header.lower().endswith(";base64"):
        return data
    try:
        return base64.b64decode(data + b"==")  # some exporters leave the padding off
    except ValueError:
        raise GltfError("its embedded data is damaged") from None


def _locate(uri: str, folder: Path, files: Stamps) -> Path:
    folder = folder.resolve()
    for spelling in (unquote(uri), uri):  # not every exporter encodes its percent signs
        name = spelling.replace("\\", "/")
        path = None if _ABSOLUTE.match(name) else _walk(folder, name)
        if path is None:
            raise GltfError(f"{quoted(uri)} is outside the model's folder, so it is not read", _KEEP_TOGETHER)
        files.setdefault(path, stamp_of(path))
        if path.is_file():
            return path
    raise GltfError(f"{quoted(uri)} is missing", _KEEP_TOGETHER)


def _walk(folder: Path, name: str) -> Path | None:
    """Follow the relative path `name` from `folder`. Return None if any step or symbolic link leaves the folder."""
    path = folder
    for part in name.split("/"):
        path = _entry(path, part).resolve()
        if not path.is_relative_to(folder):
            return None
    return path


def _entry(folder: Path, name: str) -> Path:
    """Find `name` in a folder, ignoring letter case and Unicode form, as Windows and macOS do."""
    exact = folder / name
    if exact.exists() or not folder.is_dir():
        return exact
    matches = [entry for entry in folder.iterdir() if _folded(entry.name) == _folded(name)]
    return min(matches, default=exact)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
