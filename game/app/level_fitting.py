"""Offering to correct a level's scale and up axis, and applying the correction when the player presses a key.

A level's `misfit` describes what looks wrong, and holds the values of the settings that would probably fix it.
An applied correction is stored with the level and not in the player's settings, so it does not affect the next file.
"""

from __future__ import annotations

from collections.abc import Mapping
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
    """Make a level from a dropped file. If the character could not stand in it, apply the correction at once."""
    try:
        return level_from(model, str(path), settings)
    except MisfitError as error:
        return level_from(model, str(path), replace(settings, **error.misfit.values))


class LevelFitting:
    """Keeps the level in step with the player's level settings, and offers a correction for each new level."""

    def __init__(self, session: Session, is_level_fixed: bool) -> None:
        self._session = session
        self._is_level_fixed = is_level_fixed  # true while a replay is played or recorded
        self._player_settings = replace(session.settings.level)  # a copy, so that changes can be detected
        self._last_level: Level | None = None

    def news(self) -> str:
        """Apply any change to the level settings, and return a notice if the level is new. Call this in each frame."""
        if self._session.settings.level != self._player_settings and not self._is_level_fixed:
            self._player_settings = replace(self._session.settings.level)
            try:
                self._rebuild(self._player_settings)
            except InputError as error:
                return str(error)

        level = self._session.world.level
        previous = self._last_level
        if level is previous:
            return ""
        self._last_level = level
        return self._notice_for(level, previous)

    def toggle(self) -> str:
        """Apply the correction or undo it, and return a notice. If InputError is raised, nothing has changed."""
        misfit = self._session.world.level.misfit
        if self._is_level_fixed:
            advice = f", but {misfit.remedy()}" if misfit else ""
            return f"A replay keeps to one level{advice}"
        if self._applied_correction():
            self._rebuild(self._player_settings)
            return "The level is back as it was"
        if misfit:
            self._rebuild(replace(self._player_settings, **misfit.values))
            return ""
        return "This level's scale and up axis look right.\nFor another size, start with --set level.scale=NUMBER"

    def _notice_for(self, level: Level, previous: Level | None) -> str:
        name = printable(Path(level.name).name)
        if self._is_level_fixed:
            return f"{name}: {level.misfit.remedy()}" if level.misfit else ""
        if previous and _is_same_fit(previous, level):  # the file was only reloaded
            return ""
        key = key_name(self._session.settings.keys, "fit_level")
        correction = self._applied_correction()
        if correction:
            return f"{name}: using {_describe(correction)}. {key} takes it back"
        if level.misfit:
            return f"{name}: {level.misfit.symptom}.\nPress {key} for {_describe(level.misfit.values)}"
        return ""

    def _applied_correction(self) -> dict[str, object]:
        """Return the level's settings that differ from the player's own."""
        applied = vars(self._session.world.level.settings or self._player_settings)
        return {name: value for name, value in applied.items() if value != getattr(self._player_settings, name)}

    def _rebuild(self, settings: LevelSettings) -> None:
        level = self._session.world.level
        if level.settings and level.source:  # a built-in level is never rescaled
            rebuilt = level_from(level.source, level.name, settings)
            with within(rebuilt.name):
                self._session.change_level(rebuilt)


def _is_same_fit(first: Level, second: Level) -> bool:
    return first.name == second.name and first.settings == second.settings and first.misfit == second.misfit


def _describe(values: Mapping[str, object]) -> str:
    return " and ".join(spelt_out(dict(values)))
