"""What is done with each kind of file. InputError is the only exception that may come out."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from game.animation.figure import Figure
from game.formats.errors import InputError
from game.formats.gltf import read_gltf
from game.formats.overrides import apply_settings_file, apply_values
from game.formats.replay import read_replay, write_replay
from game.formats.settings_file import save_settings
from game.settings import Settings
from game.world.level import level_from


def try_settings(path: Path) -> None:
    settings, saved = Settings(), Settings()
    warnings = apply_settings_file(settings, path)
    assert all(warning.isprintable() for warning in warnings)
    assert settings.keys.pause
    save_settings(path, {"camera.distance": 7.5, "character.clips.run": "Sprint"})
    settings.camera.distance, settings.character.clips.run = 7.5, "Sprint"
    with suppress(InputError):
        apply_settings_file(saved, path)
    assert saved == settings, "saving lost something"


def try_replay(path: Path) -> None:
    replay = read_replay(path)
    apply_values(Settings(), replay.settings, "replay", skip_unknown=True)
    write_replay(path, replay)
    again = None
    with suppress(InputError):
        again = read_replay(path)
    assert again == replay, "saving lost something"


def try_gltf(path: Path) -> None:
    model = read_gltf(path)
    names = [each.name for each in model.nodes] + [each.name for each in model.animations]
    assert all(text.isprintable() for text in names + model.warnings)


def try_playing(path: Path) -> None:
    """A model as a level and as a character."""
    model = read_gltf(path)
    with suppress(InputError):
        level_from(model).fingerprint()
    Figure(model)


READERS = {"settings": try_settings, "replay": try_replay, "gltf": try_gltf, "playing": try_playing}


def is_accepted(reader: str, data: bytes, folder: Path) -> bool:
    path = folder / "damaged"
    path.write_bytes(data)
    try:
        READERS[reader](path)
    except InputError as error:
        assert error.args[0].isprintable(), ascii(error)
        return False
    return True
