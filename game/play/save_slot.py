"""The one file that holds a level's save, and the rules for replacing it."""

from __future__ import annotations

import hashlib
import os
import re
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.formats.output import is_locked, names_beside
from game.formats.saves import Progress, Save, read_save, saves_folder, set_aside, write_save
from game.settings import LevelSettings
from game.world.level import Level, level_from
from game.world.progress import fits, rules_fingerprint


class Outcome(NamedTuple):
    """The result of an attempt to save."""

    kept_instead: Progress | None  # the progress that stays in the file, if the new progress would have lost some of it
    notice: str  # for the player, and usually empty


class SaveSlot:
    """Reads and writes the save of one level."""

    def __init__(self, level: Level) -> None:
        self.level = level
        self.path = saves_folder() / f"{_name_for(level)}.json"
        self._last_stored: Progress | None = None  # tells this window's progress from that of another
        self._last_write_notice = ""

    def read(self) -> Save | None:
        """The save, if there is one. It changes no file, and raises InputError for a save that cannot be used."""
        if not os.path.exists(self.path):
            return None
        save = None if is_locked(self.path) else self._read(self.path)
        # While another program has the file open, saves go to numbered files beside it.
        for beside in takewhile(os.path.exists, names_beside(self.path)):
            with suppress(InputError, OSError):
                if beside.stat().st_mtime > self.path.stat().st_mtime:
                    save = _merged(save, self._read(beside))
        return save

    def open(self) -> tuple[Save | None, str]:
        """The save and an empty notice. A save that cannot be used is moved out of the way, and the notice says so."""
        try:
            return self.read(), ""
        except InputError as error:
            return None, f"{error} It is kept as {set_aside(self.path).name}."

    def store(self, progress: Progress, is_finished: bool, overwrite: bool) -> Outcome:
        """Save the progress. Raises InputError if the file cannot be written.

        The file is read again first, because another window may have saved other progress. Without `overwrite`, that
        is kept.
        """
        old, notice = self.open()
        new = old or Save(self._fingerprint)
        may_replace = overwrite or new.progress == self._last_stored or progress.covers(new.progress)
        if may_replace:
            new = new._replace(progress=None if is_finished else progress)
        if is_finished and (new.best_seconds is None or progress.seconds < new.best_seconds):
            new = new._replace(best_seconds=progress.seconds)
        if new != old:
            write_notice = self._write(new)
            notice = notice or write_notice
        if not may_replace:
            return Outcome(new.progress, notice)
        self._last_stored = new.progress
        return Outcome(None, notice)

    def inherit(self, earlier: SaveSlot) -> None:
        """Make the save of an earlier version of the level valid for this one, which must have the same markers."""
        with suppress(InputError):  # `open` then finds the save unusable, and reports that
            save = earlier.read()
            if save and save.level != self._fingerprint:
                self._write(save._replace(level=self._fingerprint))

    def _write(self, save: Save) -> str:
        """Write the file, and return a notice for the player unless it is the same as the last one."""
        notice = write_save(self.path, save)
        is_repeated = notice == self._last_write_notice
        self._last_write_notice = notice
        return "" if is_repeated else notice

    def _read(self, path: Path) -> Save:
        save = read_save(path)
        if save.level != self._fingerprint and save.level != self._earlier_fingerprint:
            raise InputError(f"{path}: was saved before the level changed.")
        if save.progress and not fits(save.progress, self.level):
            raise InputError(f"{path}: is damaged: it names a checkpoint or a target that the level lacks.")
        return save

    @cached_property
    def _fingerprint(self) -> str:
        return rules_fingerprint(self.level)

    @cached_property
    def _earlier_fingerprint(self) -> str | None:
        """The fingerprint in a save from an earlier release, for which hidden meshes and helper meshes were solid."""
        source = self.level.source
        if source is None or not (self.level.undrawn or any(node.is_hidden for node in source.nodes)):
            return None
        settings = replace(self.level.settings or LevelSettings(), rules="version_2")
        try:
            return rules_fingerprint(level_from(source, self.level.name, settings))
        except InputError:
            return None


def _merged(old: Save | None, new: Save) -> Save:
    """The further progress and the better time of two saves. `new` may have been made without reading `old`."""
    if old is None:
        return new
    times = [save.best_seconds for save in (old, new) if save.best_seconds is not None]
    is_behind = new.progress is not None and not new.progress.covers(old.progress)
    return Save(new.level, old.progress if is_behind else new.progress, min(times, default=None))


def _name_for(level: Level) -> str:
    """The game's own levels keep their names wherever it is installed. Others are told apart by folder and units."""
    file = Path(os.path.realpath(level.name))
    units = level.settings or LevelSettings()
    has_usual_units = (units.scale, units.up) == (LevelSettings().scale, LevelSettings().up)
    if file.parent == asset_path("temple.glb").resolve().parent and has_usual_units:
        return file.stem
    identity = ascii((str(file), float(units.scale), units.up))
    digest = hashlib.sha256(identity.encode()).hexdigest()[:8]
    safe_name = re.sub(r"[^A-Za-z0-9_-]", "_", file.stem)[:40]
    return f"{safe_name}-{digest}"
