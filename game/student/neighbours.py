"""Importing a student's helper modules from files that have other names, such as `smith_12_345_helpers-1.py`."""

from __future__ import annotations

import linecache
from collections.abc import Mapping
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType

from game.student.documents import program_in, read_document


class RenamedModules:
    """A finder and loader for `sys.meta_path`. `paths` gives the file for each module's name."""

    def __init__(self, paths: Mapping[str, str]) -> None:
        self.paths = paths

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Offer to load the module `name`, if it is one of ours."""
        if name not in self.paths:
            return None
        return spec_from_file_location(name, self.paths[name], loader=self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python create an ordinary module."""

    def exec_module(self, module: ModuleType) -> None:
        """Run the module's file, which may be a notebook."""
        path = Path(self.paths[module.__name__])
        text = program_in(read_document(path), path).text
        remember_source(str(path), text)
        exec(compile(text, str(path), "exec", dont_inherit=True), vars(module))


def remember_source(filename: str, text: str) -> None:
    """Make error messages quote `text`, which is what ran. The file on disk may be a notebook, or may have changed."""
    lines = [line + "\n" for line in text.split("\n")]
    linecache.cache[filename] = (len(text), None, lines, filename)
