"""Reads a model in any supported format: glTF, FBX or OBJ."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

from game.formats.gltf import limits
from game.formats.gltf.container import LFS_POINTER, MAGIC
from game.formats.gltf.finder import FileFinder
from game.formats.gltf.model import Model
from game.formats.gltf.reader import naming_errors, parse_gltf
from game.formats.gltf.stamps import Stamps, stamp_of
from game.formats.text import decode_text, read_bytes

if TYPE_CHECKING:
    from game.formats.conversion.job import Format

MODEL_SUFFIXES = (".glb", ".gltf", ".vrm", ".vrma", ".fbx", ".obj")
_SAMPLE_BYTES = 4096  # enough of a file to recognise its format
_TEXT_FBX = re.compile(r"; *FBX|FBXHeaderExtension:")
_OBJ_STATEMENT = re.compile(r"^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])", re.MULTILINE)


def read_model(path: Path, files: Stamps | None = None, texture_folder: Path | None = None) -> Model:
    """Read a model. Raises InputError, which names the file, the cause and the remedy.

    Textures are read from the model's own folder tree, and from `texture_folder` if it is given. Every file that is
    looked for is added to `files`, even if reading fails, so that the caller can watch for changes.
    """
    files = {} if files is None else files
    files[path] = stamp_of(path)
    with naming_errors(path):
        data = read_bytes(path, limits.FILE_BYTES)
        other_format = _format_to_convert(data[:_SAMPLE_BYTES], path.suffix.lower())
        if other_format is None:
            model = parse_gltf(data, FileFinder(path.parent, texture_folder, files))
        else:
            # These are imported here because most runs do not need them.
            from game.formats.conversion.job import Job
            from game.formats.conversion.reader import read_converted

            other_folder = texture_folder.absolute() if texture_folder else None
            model = read_converted(Job(data, other_format, path.absolute(), other_folder), files)
    model.file_name = path.name
    return model


def _format_to_convert(start: bytes, suffix: str) -> Format | None:
    """Recognise FBX and OBJ by the start of the file. The glTF reader takes the rest, and says what it cannot read."""
    if start.startswith(b"Kaydara FBX"):
        return "FBX"
    if start.startswith((MAGIC, LFS_POINTER)):
        return None
    text = decode_text(start).lstrip()
    if _TEXT_FBX.match(text):
        return "FBX"
    if text.startswith(("{", "<")):
        return None
    if _OBJ_STATEMENT.search(text):
        return "OBJ"
    # A long comment can hide the statements.
    if suffix == ".obj" and text.startswith("#"):
        return "OBJ"
    if suffix == ".fbx" and text.startswith(";"):
        return "FBX"
    return None
