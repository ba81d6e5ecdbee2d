"""Finds the files that a model names. Only the model's folder tree, and one that the user allows, are searched."""

from __future__ import annotations

import os
import re
import unicodedata
from functools import cached_property
from pathlib import Path, PurePosixPath

from game.formats.gltf.stamps import Stamps, stamp_of
from game.formats.inputs import note_input

ABSOLUTE = re.compile(r"/|[A-Za-z][A-Za-z0-9+.-]*:")  # the start of an absolute path, a drive or a URL
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tga", ".webp", ".bmp", ".tif", ".tiff", ".dds", ".psd", ".gif")
MOST_ENTRIES = 20_000  # that are listed in one folder tree, because a model may be in a user's home folder


class FileFinder:
    """Finds one model's files, and adds each to `files`."""

    def __init__(self, folder: Path, texture_folder: Path | None, files: Stamps) -> None:
        self.folder = folder  # the model's own
        self.texture_folder = texture_folder
        self.files = files

    def find(self, name: str) -> Path | None:
        """Return the file that best fits a path in a model, or None.

        Exporters often write a path that exists only on the author's computer. So if the path leads nowhere, a file of
        the same name is used, and failing that the same picture in another format.
        """
        name = name.replace("\\", "/")
        try:
            path = self._follow(name) or self._search(PurePosixPath(name))
        except (OSError, ValueError, RuntimeError):  # the last two: an impossible name, a loop of links
            return None
        if path is not None:
            self.files.setdefault(path, stamp_of(path))
            note_input(path)
        return path

    def remedy_for(self, name: str) -> str:
        """Say how to make a texture available, if `find` did not find it."""
        name = name.replace("\\", "/")
        if name.startswith("../") and "\0" not in name:
            path = os.path.abspath(self.folder / name)
            if os.path.isfile(path):
                return f'To allow it, add --textures "{os.path.dirname(path)}"'
        return "Copy it there, or name its folder with --textures FOLDER"

    @cached_property
    def _roots(self) -> list[Path]:
        return [folder.resolve() for folder in (self.folder, self.texture_folder) if folder is not None]

    @cached_property
    def _files_by_name(self) -> dict[str, list[Path]]:
        """The files in the allowed folders, by their folded names, nearest first."""
        found: dict[str, list[Path]] = {}
        for root in self._roots:
            for path in files_below(root):
                found.setdefault(folded_name(path.name), []).append(path)
        return found

    def _follow(self, name: str) -> Path | None:
        if ABSOLUTE.match(name):
            return None
        path = (self._roots[0] / name).resolve()
        if not self._is_allowed(path):
            return None
        self.files.setdefault(path, stamp_of(path))  # even if it is missing, so that the game notices when it appears
        return path if path.is_file() else None

    def _search(self, wanted: PurePosixPath) -> Path | None:
        names = [wanted.name]
        if wanted.suffix.lower() in PICTURE_SUFFIXES:
            names += [wanted.stem + suffix for suffix in PICTURE_SUFFIXES]
        for name in names:
            paths = [
                path for path in self._files_by_name.get(folded_name(name), []) if self._is_allowed(path.resolve())
            ]
            if paths:
                # Several folders may each have a "diffuse.png". Prefer one with the name that the model gives.
                in_named_folder = [path for path in paths if path.parent.name.lower() == wanted.parent.name.lower()]
                return (in_named_folder or paths)[0]
        return None

    def _is_allowed(self, resolved: Path) -> bool:
        return any(resolved.is_relative_to(root) for root in self._roots)


def files_below(root: Path) -> list[Path]:
    """List the files in a folder tree, nearest first. Hidden entries, and links to folders, are left out."""
    files = []
    folders = [root]
    for folder in folders:  # which grows during the loop
        try:
            with os.scandir(folder) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
            for entry in entries:
                if entry.name.startswith("."):
                    continue
                if entry.is_dir(follow_symlinks=False):
                    folders.append(Path(entry))
                elif entry.is_file():
                    files.append(Path(entry))
        except OSError:
            continue
        if len(files) + len(folders) > MOST_ENTRIES:
            break
    return files


def folded_name(name: str) -> str:
    """Remove the differences of letter case and Unicode form, which Windows and macOS ignore in a file's name."""
    return unicodedata.normalize("NFC", name).casefold()
