"""Combining the settings from the user's file, a replay and the command line."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from game.formats.errors import InputError
from game.formats.old_replays import apply_replay_settings, needs_old_steering
from game.formats.overrides import apply_assignment, apply_settings_file, apply_values, as_values
from game.formats.replay import Replay
from game.formats.settings_file import user_settings_path
from game.settings import Settings


def settings_path(options: Namespace) -> Path | None:
    """Return the settings file that the run reads and the menu writes.

    A headless run must give the same result for everyone, so it has no file unless --settings names one.
    """
    named_file: Path | None = options.settings
    if named_file:
        return named_file
    if options.headless:
        return None
    return user_settings_path()


def gather_settings(options: Namespace, replay: Replay | None = None) -> tuple[Settings, list[str]]:
    """Return the run's settings, and a list of warnings.

    Each source overrides the ones before it: the defaults, the settings file, the replay, --set and --quality.
    """
    settings = Settings()
    warnings: list[str] = []

    path = settings_path(options)
    if options.settings:
        warnings += apply_settings_file(settings, options.settings)
    elif path and path.exists():
        try:
            warnings += apply_settings_file(settings, path)
        except InputError as error:
            warnings.append(f"{error} The defaults are used, and the file is left as it is.")
        if replay:  # the user's own preferences must not change how a replay plays
            apply_values(settings, play_values(Settings()), "defaults")

    if replay:
        warnings += apply_replay_settings(settings, replay, str(options.replay))

    for assignment in options.set:
        warnings += apply_assignment(settings, assignment)
    if replay and not needs_old_steering(settings, replay):
        settings.controls.steering = "view"  # the old steering would cost time and have no effect
    if options.quality:
        settings.graphics.quality = options.quality
    return settings, warnings


def play_values(settings: Settings) -> dict[str, object]:
    """Return the settings that a replay must store in order to play in the same way for someone else."""
    values = as_values(settings)
    controls = {name: values["controls"][name] for name in ("scheme", "steering")}
    return {"camera": values["camera"], "controls": controls, "level": values["level"]}
