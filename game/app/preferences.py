"""Where the settings come from, and where the menu saves them."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from game.formats.errors import InputError
from game.formats.overrides import apply_assignment, apply_settings_file, apply_values, as_values
from game.formats.replay import Replay
from game.formats.settings_file import user_settings_path
from game.settings import Settings


def settings_path(options: Namespace) -> Path | None:
    """A headless run must give the same result for everyone, so it reads no file unless one is named."""
    named: Path | None = options.settings
    return named or (None if options.headless else user_settings_path())


def gather_settings(options: Namespace, replay: Replay | None = None) -> tuple[Settings, list[str]]:
    """The settings, and warnings. Each source overrides the ones before it."""
    settings, warnings, path = Settings(), [], settings_path(options)
    if options.settings:
        warnings += apply_settings_file(settings, options.settings)
    elif path and path.exists():
        try:
            warnings += apply_settings_file(settings, path)
        except InputError as error:
            warnings.append(f"{error} The defaults are used, and the file is left as it is.")
        if replay:
            apply_values(settings, play_values(Settings()), "defaults")
    if replay:
        if replay.version == 1:
            settings.controls.steering = settings.level.rules = "version_1"
        warnings += apply_values(settings, replay.settings, str(options.replay), skip_unknown=True)
    for assignment in options.set:
        warnings += apply_assignment(settings, assignment)
    settings.graphics.quality = options.quality or settings.graphics.quality
    return settings, warnings


def play_values(settings: Settings) -> dict[str, object]:
    """What a replay needs, to play the same for someone else."""
    values = as_values(settings)
    controls = {name: values["controls"][name] for name in ("scheme", "steering")}
    return {"camera": values["camera"], "controls": controls, "level": values["level"]}
