"""Files that the first release saved. Every later one must open them, so never change these fixtures."""

import tomllib
from pathlib import Path

from game.formats.events import Look, Press, Release, Stick, Teleport, Turn, Zoom
from game.formats.overrides import apply_settings_file
from game.formats.replay import Replay, read_replay
from game.formats.settings_file import save_settings
from game.settings import Settings
from game.vec3 import Vec3

FIXTURES = Path(__file__).parent.parent / "fixtures"
SETTINGS = FIXTURES / "settings_version_1.toml"


def test_settings_of_version_1_open_whole():
    expected, settings = Settings(), Settings()
    expected.camera.half_life, expected.camera.distance, expected.camera.shake = 0.4, 5.5, False
    expected.controls.scheme, expected.controls.sensitivity, expected.controls.invert_y = "modern", 0.3, True
    expected.interface.text_size, expected.graphics.quality, expected.sound.volume = 1.25, "low", 0.5
    expected.keys.jump, expected.keys.walk, expected.keys.mute = ("J",), ("LCTRL", "RCTRL"), ("_0",)
    expected.character.height, expected.character.facing_degrees = 1.5, 180
    expected.character.clips.run, expected.level.scale = "Armature|Course d'été", 0.01
    assert apply_settings_file(settings, SETTINGS) == []
    assert settings == expected


def test_settings_of_version_1_can_be_saved_into(tmp_path):
    path = tmp_path / "settings.toml"
    path.write_bytes(SETTINGS.read_bytes())
    save_settings(path, {"sound.muted": True})
    expected = tomllib.loads(SETTINGS.read_text(encoding="utf-8"))
    expected["sound"]["muted"] = True
    assert tomllib.loads(path.read_text(encoding="utf-8")) == expected


def test_a_replay_of_version_1_opens_whole():
    assert read_replay(FIXTURES / "replay_version_1.json") == Replay(
        seconds=4,
        events=[
            (0, Press("forward")),
            (0.5, Zoom(-2)),
            (1, Turn(90)),
            (2, Look(30, -10)),
            (2.5, Stick(0.25, -1)),
            (3, Release("forward")),
            (3.5, Teleport(Vec3(5, 0, 5))),
        ],
        start_position=Vec3(1, 0, -2),
        start_yaw_degrees=45,
        settings={"camera": {"half_life": 0.3, "collision": False}, "controls": {"scheme": "modern"}},
        level="0123456789abcdef",
        version=1,
    )
