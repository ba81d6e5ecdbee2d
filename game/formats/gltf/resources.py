"""Reads the data that a URI refers to: embedded data, or a file in a folder that is allowed, and nothing else."""

from __future__ import annotations

import base64
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes

from game.formats.errors import InputError
from game.formats.gltf import limits
from game.formats.gltf.container import FETCH_FROM_LFS, LFS_POINTER
from game.formats.gltf.finder import ABSOLUTE, FileFinder, folded_name
from game.formats.gltf.problem import GltfError, quoted
from game.formats.gltf.stamps import Stamps, stamp_of
from game.formats.inputs import note_input
from game.formats.text import read_bytes

_BLANKS = "".join(map(chr, range(33)))  # the ASCII control characters, and the space
_KEEP_TOGETHER = "Keep the model's files in its own folder, or export it as one .glb"


class _NotFoundError(GltfError):
    """A file is missing, or is outside the model's folder."""


def read_uri(uri: str, folder: Path, files: Stamps) -> bytes:
    """Return the bytes at a URI, relative to `folder`. Every file that is looked for is added to `files`."""
    uri = uri.strip(_BLANKS).replace("\t", "").replace("\n", "").replace("\r", "")  # as the specification advises
    if uri[:5].lower() == "data:":
        return _decode_data_uri(uri)
    try:
        path = _locate(uri, folder, files)
    except (OSError, ValueError, RuntimeError):  # the last two: an impossible name, a loop of links
        raise _unreadable(uri) from None
    return read_neighbour(path, uri)


def read_picture(uri: str, finder: FileFinder) -> bytes:
    """Return the bytes of a texture. Unlike a buffer, it may also be in the folder that the user gave for textures."""
    try:
        return read_uri(uri, finder.folder, finder.files)
    except _NotFoundError as error:
        name = unquote(uri)
        path = finder.find(name) if finder.texture_folder else None
        if path is None:
            raise GltfError(error.cause, finder.remedy_for(name)) from None
        return read_neighbour(path, uri)


def read_neighbour(path: Path, name: str) -> bytes:
    """Return the contents of a file that a model refers to as `name`, or raise GltfError."""
    try:
        data = read_bytes(path, limits.FILE_BYTES)
    except InputError:
        raise _unreadable(name) from None
    if data.startswith(LFS_POINTER):
        raise GltfError(f"{quoted(name)} is a Git LFS pointer", FETCH_FROM_LFS)
    return data


def protect_uri(uri: str, folder: Path) -> None:
    """Count the file at a URI among the run's inputs, if there is one, so that no output replaces it."""
    with suppress(GltfError, OSError, ValueError, RuntimeError):
        note_input(_locate(uri, folder, {}))


def _unreadable(name: str) -> GltfError:
    cause = f"{quoted(name)} cannot be read, or is over {limits.FILE_BYTES // limits.MEBIBYTE} MiB"
    return GltfError(cause, _KEEP_TOGETHER)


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
        path = None if ABSOLUTE.match(name) else _walk(folder, name)
        if path is None:
            raise _NotFoundError(f"{quoted(uri)} is outside the model's folder, so it is not read", _KEEP_TOGETHER)
        files.setdefault(path, stamp_of(path))
        if path.is_file():
            return path
    raise _NotFoundError(f"{quoted(uri)} is missing", _KEEP_TOGETHER)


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
    matches = [entry for entry in folder.iterdir() if folded_name(entry.name) == folded_name(name)]
    return min(matches, default=exact)
