"""The one file that holds a level's save, and the rules for replacing it."""

from __future__ import annotations

import hashlib
import os
import re
from functools import cached_property
from pathlib import Path

from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.formats.saves import Progress, Save, read_save, saves_folder, set_aside, write_save
from game.settings import LevelSettings
from game.world.level import Level
from game.world.progress import fits, rules_fingerprint


class SaveSlot:
    def __init__(self, level: Level) -> None:
        self.level, self.path = level, saves_folder() / f"{_name_for(level)}.json"

    def read(self) -> Save | None:
        """Changes nothing. Raises InputError for a save that cannot be used."""
        if not os.path.exists(self.path):
            return None
        save = read_save(self.path)
        if save.level != self._fingerprint:
            raise InputError(f"{self.path}: was saved before the level changed.")
        if save.progress and not fits(save.progress, self.level):
            raise InputError(f"{self.path}: is damaged: it names a checkpoint or a target that the level lacks.")
        return save

    def open(self) -> tuple[Save | None, str]:
        """The save, or else a notice if one had to be moved out of the way."""
        try:
            return self.read(), ""
        except InputError as error:
            return None, f"{error} It is kept as {set_aside(self.path).name}."

    def store(self, progress: Progress, is_finished: bool, insists: bool) -> str:
        """Returns a notice, or nothing. It reads the file again, since another window may have got further."""
        old, notice = self.open()
        new = old or Save(self._fingerprint)
        if insists or progress.covers(new.progress):
            new = new._replace(progress=None if is_finished else progress)
        if is_finished and (new.best_seconds is None or progress.seconds < new.best_seconds):
            new = new._replace(best_seconds=progress.seconds)
        if new != old:
            write_save(self.path, new)
        return notice

    @cached_property
    def _fingerprint(self) -> str:
        return rules_fingerprint(self.level)


def _name_for(level: Level) -> str:
    """The game's own levels keep their names wherever it is installed. Others are told apart by folder and units."""
    file, units = Path(os.path.realpath(level.name)), level.settings or LevelSettings()
    if file.parent == asset_path("temple.glb").resolve().parent and units == LevelSettings():
        return file.stem
    digest = hashlib.sha256(ascii((str(file), float(units.scale), units.up)).encode()).hexdigest()[:8]
    return f"{re.sub(r'[^A-Za-z0-9_-]', '_', file.stem)[:40]}-{digest}"
