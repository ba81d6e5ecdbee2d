"""Reloading the level or the character when its file changes, as it does after an export from Blender."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from game.app.drops import ERROR_SECONDS, NOTICE_SECONDS
from game.app.keeping_place import place_after
from game.formats.assets import own_level_name
from game.formats.errors import InputError, warn
from game.formats.gltf.model import Model
from game.formats.gltf.stamps import Stamps, stamp_of
from game.formats.models import read_model
from game.formats.values import within
from game.play.session import Session
from game.world.advice import advice_on
from game.world.level import level_from
from game.world.progress import has_same_markers, progress_of

if TYPE_CHECKING:
    from game.overlay.screen import Screen

CHECK_INTERVAL = 0.4  # seconds


class Watch:
    """Detects changes to the files that a model was read from, by comparing their sizes and times (their stamps)."""

    def __init__(self) -> None:
        self._model_stamps: Stamps | None = None  # those of the model that is being watched
        self._last_read: Stamps = {}  # at the last attempt to read the files, whether or not it succeeded
        self._last_seen: Stamps = {}  # at the last check

    def newer(self, model: Model) -> Model | None:
        """Return the model read again, if its files have changed, or else None. A broken file raises InputError once.

        An export takes a while, so the files are read only when two checks in a row find them the same.
        """
        if model.files is not self._model_stamps:
            self._model_stamps = model.files
            self._last_read = model.files
            self._last_seen = model.files

        current = {path: stamp_of(path) for path in self._last_read}
        is_still_changing = current != self._last_seen
        self._last_seen = current
        if is_still_changing or current == self._last_read:
            return None

        main_file = next(iter(self._last_read))
        self._last_read = {}  # read_model adds the stamp of each file that it tries to open
        return read_model(main_file, self._last_read, model.texture_folder)


class Reloader:
    """Watches the files of the level and of the character, and puts each new version into the running game."""

    def __init__(self, screen: Screen, session: Session) -> None:
        self._screen = screen
        self._session = session
        self._watches = {"level": Watch(), "character": Watch()}
        self._seconds_since_check = 0.0

    def poll(self, elapsed: float) -> None:
        """Check the files if it is time to. Call this once in each frame, with the frame's length in seconds."""
        self._seconds_since_check += elapsed
        if self._seconds_since_check >= CHECK_INTERVAL:
            self._seconds_since_check = 0.0
            self._check("level", self._session.world.level.model, partial(reload_level, self._session))
            self._check("character", self._screen.viewer.character, self._reload_character)

    def _check(self, kind: str, model: Model, reload: Callable[[Path, Model], list[str]]) -> None:
        path = next(iter(model.files), None)
        if path is None or own_level_name(path):  # reloading would apply level.scale to a built-in level
            return
        try:
            newer = self._watches[kind].newer(model)
            if newer is None:
                return
            remarks = reload(path, newer) + newer.warnings
        except InputError as error:
            warn(str(error))
            short_message = str(error).replace(str(path), path.name)
            self._screen.notify(f"Keeping the old {kind}. {short_message}", ERROR_SECONDS)
        else:
            warn(*(f"{path}: {remark}" for remark in remarks))
            self._screen.notify(". ".join([f"Reloaded {path.name}", *remarks[:1]]), NOTICE_SECONDS)

    def _reload_character(self, path: Path, model: Model) -> list[str]:
        viewer = self._screen.viewer
        with within(path):
            viewer.change_character(model, self._session.settings.character, viewer.figure.added)
        return list(viewer.figure.warnings)


def reload_level(session: Session, path: Path, model: Model) -> list[str]:
    """Replace the session's level, and return remarks for the player. If InputError is raised, nothing has changed.

    The character keeps its place. The player keeps what was achieved, if the level's markers are unchanged.
    """
    old_world = session.world
    level = level_from(model, str(path), old_world.level.settings)
    free_camera = session.cameras.free
    with within(path):
        place = place_after(old_world, level)
        session.change_level(level, place)

    remarks = []
    progress = progress_of(old_world)
    if has_same_markers(level, old_world.level):
        session.resume(progress, place)
        session.world.started_at = old_world.started_at
        session.world.quest.finished_at = old_world.quest.finished_at
    elif any(progress.extent):
        remarks.append("Its markers have changed, so its relics, targets and checkpoints are reset")
    if not place:
        where = "the last checkpoint" if session.world.quest.visited else "the start"
        remarks.append(f"There is no floor where you stood, so you are back at {where}")
    session.cameras.free = free_camera
    return remarks + advice_on(level)
