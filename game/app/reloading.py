"""Loading the level or the character again when its file is exported again."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from game.app.drops import ERROR_SECONDS, NOTICE_SECONDS
from game.app.keeping_place import place_after
from game.formats.assets import own_level_name
from game.formats.errors import InputError, warn
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Model
from game.formats.gltf.stamps import Stamps, stamp_of
from game.formats.values import within
from game.play.session import Session
from game.world.advice import advice_on
from game.world.level import level_from

if TYPE_CHECKING:
    from game.overlay.screen import Screen

LOOK_EVERY = 0.4  # seconds. Files must be the same at two looks running, since an export takes a while


class Watch:
    """The files behind whichever model it is shown."""

    def __init__(self) -> None:
        self._loaded: Stamps | None = None
        self._tried: Stamps = {}
        self._seen: Stamps = {}

    def newer(self, model: Model) -> Model | None:
        """Reads each export once, when its files have stopped changing. Raises InputError for a broken one."""
        if model.files is not self._loaded:
            self._loaded = self._tried = self._seen = model.files
        before, self._seen = self._seen, {path: stamp_of(path) for path in self._tried}
        if self._seen == self._tried or self._seen != before:
            return None
        path, self._tried = next(iter(self._tried)), {}
        return read_gltf(path, self._tried)


class Reloader:
    def __init__(self, screen: Screen, session: Session) -> None:
        self._screen, self._session = screen, session
        self._watches = {"level": Watch(), "character": Watch()}
        self._waited = 0.0

    def poll(self, elapsed: float) -> None:
        self._waited += elapsed
        if self._waited >= LOOK_EVERY:
            self._waited = 0.0
            self._look_at("level", self._session.world.level.model, lambda *new: reload_level(self._session, *new))
            self._look_at("character", self._screen.viewer.character, self._reload_character)

    def _look_at(self, kind: str, model: Model, reload: Callable[[Path, Model], list[str]]) -> None:
        path = next(iter(model.files), None)
        if path is None or own_level_name(path):  # which level.scale leaves alone
            return
        try:
            if (newer := self._watches[kind].newer(model)) is None:
                return
            remarks = reload(path, newer) + newer.warnings
        except InputError as error:
            warn(str(error))
            self._screen.notify(f"Keeping the old {kind}. {str(error).replace(str(path), path.name)}", ERROR_SECONDS)
        else:
            warn(*(f"{path}: {line}" for line in remarks))
            self._screen.notify(". ".join([f"Reloaded {path.name}", *remarks[:1]]), NOTICE_SECONDS)

    def _reload_character(self, path: Path, model: Model) -> list[str]:
        with within(path):
            viewer = self._screen.viewer
            viewer.change_character(model, self._session.settings.character, viewer.figure.added)
        return list(viewer.figure.warnings)


def reload_level(session: Session, path: Path, model: Model) -> list[str]:
    """Returns remarks for the player. After an InputError nothing has changed."""
    level, free_camera = level_from(model, str(path), session.world.level.settings), session.cameras.free
    with within(path):
        place = place_after(session.world, level)
        session.change_level(level, place)
    session.cameras.free = free_camera
    return ([] if place else ["There is no floor where you stood, so you are back at the start"]) + advice_on(level)
