"""The messages between the game and the converter's process."""

from __future__ import annotations

import io
import json
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from game.formats.gltf.stamps import stamp_of

Format: TypeAlias = Literal["FBX", "OBJ"]

# The converter's exit statuses, apart from 0.
REFUSED = 65  # Its output is then the cause and the remedy, as a JSON list.
NO_LIBRARY = 69

EXPORT_AGAIN = "Export it again, or download a fresh copy"
USE_BLENDER = "import it into Blender and choose File > Export > glTF 2.0"


@dataclass(frozen=True)
class Job:
    """One file to convert."""

    data: bytes
    format: Format
    path: Path  # absolute
    texture_folder: Path | None  # a second folder that may be searched for the file's textures


class Lookup(NamedTuple):
    """The result of one search for a texture or a material library."""

    name: str  # as the model gives it
    found: str  # the file's path and stamp, or "" if there was no such file

    @staticmethod
    def of(name: str, path: Path | None) -> Lookup:
        """Record that a search for `name` found `path`, in its present state."""
        return Lookup(name, f"{path} {stamp_of(path)}" if path else "")


@dataclass(frozen=True)
class Conversion:
    """A converted file. It is out of date if repeating any of its lookups gives a different result."""

    glb: bytes
    warnings: list[str]
    lookups: list[Lookup]

    def pack(self) -> bytes:
        """Return the conversion as a zip archive, whose checksums will reveal any damage."""
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            archive.writestr("model.glb", self.glb)
            archive.writestr("notes.json", json.dumps({"warnings": self.warnings, "lookups": self.lookups}))
        return stream.getvalue()

    @staticmethod
    def unpack(data: bytes) -> Conversion | None:
        """Reverse `pack`. Return None if the data is damaged."""
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                notes = json.loads(archive.read("notes.json"))
                lookups = [Lookup(*each) for each in notes["lookups"]]
                return Conversion(archive.read("model.glb"), notes["warnings"], lookups)
        except Exception:  # A damaged archive can raise many kinds of exception.
            return None
