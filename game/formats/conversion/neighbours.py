"""Reads the other files that a model names: its textures, and an OBJ file's material libraries."""

from __future__ import annotations

from pathlib import Path, PureWindowsPath

from game.formats.conversion.job import Job, Lookup
from game.formats.gltf.finder import FileFinder
from game.formats.gltf.problem import GltfError, quoted
from game.formats.gltf.resources import read_neighbour


class Neighbours:
    """Finds and reads files for one job, and records each search for the cache."""

    def __init__(self, job: Job) -> None:
        self.finder = FileFinder(job.path.parent, job.texture_folder, files={})
        self.lookups: dict[str, Lookup] = {}  # by name

    def look_up(self, name: str) -> Path | None:
        """Return the path of the file that the model calls `name`, if there is one, and record the search."""
        path = self.finder.find(name)
        self.lookups[name] = Lookup.of(name, path)
        return path

    def read(self, name: str) -> bytes:
        """Return the contents of the file that the model calls `name`, or raise GltfError."""
        path = self.look_up(name)
        if path is None:
            file_name = PureWindowsPath(name).name  # which understands both kinds of slash
            raise GltfError(f"{quoted(file_name)} is not in the model's folder", self.finder.remedy_for(name))
        return read_neighbour(path, name)
