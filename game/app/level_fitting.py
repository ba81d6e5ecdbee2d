"""Offering a level's likely scale and up axis, and the key that applies them.

What the key chooses is kept with the level and not in the player's settings, so the next file is not affected.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from game.formats.errors import InputError, printable
from game.formats.gltf.model import Model
from game.formats.values import within
from game.overlay.key_help import key_name
from game.play.session import Session
from game.settings import LevelSettings
from game.world.level import Level, level_from
from game.world.units import MisfitError, spelt_out


def dropped_level(model: Model, path: Path, settings: LevelSettings) -> Level:
    """One that cannot be stood in as it is gets its likely values at once, since there is nothing to show without."""
    try:
        return level_from(model, str(path), settings)
    except MisfitError as error:
        return level_from(model, str(path), replace(settings, **error.misfit.values))


class LevelFitting:
    def __init__(self, session: Session, keeps_level: bool) -> None:
        self._session, self._keeps_level = session, keeps_level
        self._followed = replace(session.settings.level)
        self._seen: Level | None = None

    def news(self) -> str:
        """Once a frame: follows the player's settings, and returns what there is to say of a level that is new."""
        if self._session.settings.level != self._followed and not self._keeps_level:
            self._followed = replace(self._session.settings.level)
            try:
                self._rebuild(self._followed)
            except InputError as error:
                return str(error)
        level, before = self._session.world.level, self._seen
        if level is before:
            return ""
        self._seen, name = level, printable(Path(level.name).name)
        key = key_name(self._session.settings.keys, "fit_level")
        if self._keeps_level:
            return f"{name}: {level.misfit.remedy()}" if level.misfit else ""
        if before and (before.name, before.settings, before.misfit) == (level.name, level.settings, level.misfit):
            return ""
        if chosen := self._chosen():
            return f"{name}: using {' and '.join(spelt_out(chosen))}. {key} takes it back"
        if level.misfit:
            return f"{name}: {level.misfit.symptom}.\nPress {key} for {' and '.join(spelt_out(level.misfit.values))}"
        return ""

    def toggle(self) -> str:
        """Applies what was offered, or takes it back. After an InputError nothing has changed."""
        misfit = self._session.world.level.misfit
        if self._keeps_level:
            return f"A replay keeps to one level{f', but {misfit.remedy()}' if misfit else ''}"
        if self._chosen():
            self._rebuild(self._followed)
            return "The level is back as it was"
        if misfit:
            self._rebuild(replace(self._followed, **misfit.values))
            return ""
        return "This level's scale and up axis look right.\nFor another size, start with --set level.scale=NUMBER"

    def _chosen(self) -> dict[str, object]:
        """The level's settings that are not the player's own."""
        applied = vars(self._session.world.level.settings or self._followed)
        return {key: value for key, value in applied.items() if value != getattr(self._followed, key)}

    def _rebuild(self, settings: LevelSettings) -> None:
        level = self._session.world.level
        if level.settings and level.source:
            level = level_from(level.source, level.name, settings)
            with within(level.name):
                self._session.change_level(level)
