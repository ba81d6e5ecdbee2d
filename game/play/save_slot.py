"""The one file that holds a level's save, and the rules for replacing it."""

from __future__ import annotations

import hashlib
import os
import re
from contextlib import suppress
from functools import cached_property
from itertools import takewhile
from pathlib import Path

from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.formats.output import is_locked, names_beside
from game.formats.saves import Progress, Save, read_save, saves_folder, set_aside, write_save
from game.settings import LevelSettings
from game.world.level import Level
from game.world.progress import fits, rules_fingerprint


class SaveSlot:
    def __init__(self, level: Level) -> None:
        self.level, self.path = level, saves_folder() / f"{_name_for(level)}.json"
        self._last_notice = ""

    def read(self) -> Save | None:
        """Changes nothing. Raises InputError for a save that cannot be used."""
        if not os.path.exists(self.path):
            return None
        save = None if is_locked(self.path) else self._read(self.path)
        for beside in takewhile(os.path.exists, names_beside(self.path)):  # made while another program had it open
            with suppress(InputError, OSError):
                if beside.stat().st_mtime > self.path.stat().st_mtime:
                    save = _brought_up_to(save, self._read(beside))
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
            beside = write_save(self.path, new)
            notice, self._last_notice = notice or beside * (beside != self._last_notice), beside
        return notice

    def _read(self, path: Path) -> Save:
        save = read_save(path)
        if save.level != self._fingerprint:
            raise InputError(f"{path}: was saved before the level changed.")
        if save.progress and not fits(save.progress, self.level):
            raise InputError(f"{path}: is damaged: it names a checkpoint or a target that the level lacks.")
        return save

    @cached_property
    def _fingerprint(self) -> str:
        return rules_fingerprint(self.level)


def _brought_up_to(old: Save | None, new: Save) -> Save:
    """With no loss of progress or of a best time, since `new` may have been made with no sight of `old`."""
    if old is None:
        return new
    best = min((each.best_seconds for each in (old, new) if each.best_seconds is not None), default=None)
    is_behind = new.progress and not new.progress.covers(old.progress)
    return Save(new.level, old.progress if is_behind else new.progress, best)


def _name_for(level: Level) -> str:
    """The game's own levels keep their names wherever it is installed. Others are told apart by folder and units."""
    file, units = Path(os.path.realpath(level.name)), level.settings or LevelSettings()
    if file.parent == asset_path("temple.glb").resolve().parent and units == LevelSettings():
        return file.stem
    digest = hashlib.sha256(ascii((str(file), float(units.scale), units.up)).encode()).hexdigest()[:8]
    return f"{re.sub(r'[^A-Za-z0-9_-]', '_', file.stem)[:40]}-{digest}"
