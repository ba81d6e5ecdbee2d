"""Giving a replay of an earlier version the steering and the level rules that it was recorded with."""

from __future__ import annotations

from game.formats.events import Change, Event, Press
from game.formats.overrides import apply_values
from game.formats.replay import Replay
from game.settings import Settings

FIRST_VERSION_WITH_ITS_OWN_HEADINGS = 3


def apply_replay_settings(settings: Settings, replay: Replay, source: str) -> list[str]:
    """Change `settings` to those that the replay needs. Returns warnings, which name the file as `source`."""
    is_old = replay.version < FIRST_VERSION_WITH_ITS_OWN_HEADINGS
    if is_old:
        settings.controls.steering = f"version_{replay.version}"
        settings.level.rules = f"version_{replay.version}"
    warnings = apply_values(settings, replay.settings, source, skip_unknown=True)
    # In an old file, "view" and "latest" mean what they meant when version 2 was the newest.
    if is_old and settings.controls.steering == "view":
        settings.controls.steering = "version_2"
    if is_old and settings.level.rules == "latest":
        settings.level.rules = "version_2"
    return warnings


def events_to_play(replay: Replay) -> list[tuple[float, Event]]:
    """The replay's events. In an old file, a change to the "view" steering becomes a change to that of version 2."""
    if replay.version >= FIRST_VERSION_WITH_ITS_OWN_HEADINGS:
        return replay.events
    old_view = Change("controls.steering", "version_2")
    return [(time, old_view if _chooses_the_view(event) else event) for time, event in replay.events]


def _chooses_the_view(event: Event) -> bool:
    if not isinstance(event, Change):
        return False
    # Applying it finds out what it means, however its name and value are spelt.
    trial = Settings()
    trial.controls.steering = "version_1"
    apply_values(trial, {event.key: event.value}, "settings", skip_unknown=True)
    return trial.controls.steering == "view"


def needs_old_steering(settings: Settings, replay: Replay) -> bool:
    """False if the replay keeps to classic controls, which do not steer by the camera."""
    if settings.controls.scheme != "classic":
        return True
    return any(isinstance(event, Change) or event == Press("switch_controls") for _, event in replay.events)
