import sys
import tomllib

import pytest

from game.animation.matching import MOVES
from game.formats.errors import InputError
from game.formats.overrides import apply_settings_file
from game.formats.settings_file import save_settings, user_settings_path
from game.settings import Settings
from tools.settings_page import PAGE, current_page


def test_a_first_save_makes_the_folder_and_a_versioned_file(tmp_path):
    path = tmp_path / "new" / "folder" / "settings.toml"
    save_settings(path, {"camera.distance": 6, "keys.jump": ("_1",), "keys.use": (), "character.clips.run": "Été"})
    assert tomllib.loads(path.read_text(encoding="utf-8")) == {
        "version": 1,
        "camera": {"distance": 6.0},
        "keys": {"jump": "1", "use": []},
        "character": {"clips": {"run": "Été"}},
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "gbk"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_saving_changes_the_value_and_nothing_else(tmp_path, encoding, line_end):
    text = "# café\nVersion = 1\n\n[Camera]\nHalf-Life = 0.5  # mine\nnovelty = nan\n\n[other]\nx = [1, 2]\n"
    text = text.replace("\n", line_end)
    path = tmp_path / "settings.toml"
    path.write_bytes(text.encode(encoding))
    save_settings(path, {"camera.half_life": 0.75})
    assert path.read_bytes() == text.replace("0.5", "0.75").encode(encoding if "utf" not in encoding else "utf-8")


@pytest.mark.parametrize(
    "text",
    [
        "camera.distance = 3\ncamera.height = 1",
        '"camera.distance" = 3\n[CAMERA]\nheight = 1',
        "camera = {distance = 3, height = 1}\ncharacter = {height = 0}",
        "[character.clips]\nrun = ''\n[camera]\nheight = 1\n[character]\nheight = 0\n",
        "[character.clips]\nrun = ''\n[camera]\nheight = 1\n",
        "character.height = 0\ncamera.height = 1\nsound.muted = false\n",
    ],
)
def test_every_layout_of_toml_can_be_saved_into(tmp_path, text):
    path = tmp_path / "settings.toml"
    path.write_text(text)
    changes = {"camera.distance": 6, "camera.shake": False, "character.clips.walk": "a", "character.facing_degrees": 9}
    save_settings(path, changes)
    settings, expected = Settings(), Settings()
    expected.camera.distance, expected.camera.height, expected.camera.shake = 6, 1, False
    expected.character.clips.walk, expected.character.facing_degrees = "a", 9
    assert apply_settings_file(settings, path) == []
    assert settings == expected


@pytest.mark.parametrize(
    ("data", "distance", "cause"),
    [
        (b"[camera\n", 5, "not valid TOML"),
        (b"version = 2\n", 5, "newer"),
        (b"camera = 3\n", 5, "text editor"),
        (b"\xff\xfe#\0\0\xd8", 5, "not text"),
        (b"# fine\n", 500, "from 0.5 to 30"),
    ],
)
def test_a_refused_save_leaves_the_file_alone(tmp_path, data, distance, cause):
    path = tmp_path / "settings.toml"
    path.write_bytes(data)
    with pytest.raises(InputError, match=rf"settings\.toml: .*{cause}"):
        save_settings(path, {"camera.distance": distance})
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [data]


def test_loading_goes_on_past_unknown_settings(tmp_path):
    path = tmp_path / "settings.toml"
    path.write_text("[camera]\nhalflife = 1\ndistance = 6\n[other.tool.deep]\nx = 1\n")
    settings = Settings()
    misspelt, foreign = apply_settings_file(settings, path)
    assert (settings.camera.distance, settings.camera.half_life) == (6, Settings().camera.half_life)
    assert misspelt == f'{path}: unknown setting "camera.halflife" is ignored. Did you mean "camera.half_life"?'
    assert "other.tool" in foreign


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have other folders")
def test_the_file_is_in_the_configuration_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    assert user_settings_path() == tmp_path / "slerpcam" / "settings.toml"


def test_every_move_has_a_setting():
    assert list(vars(Settings().character.clips)) == list(MOVES)


def test_the_page_of_settings_is_current():
    assert PAGE.read_text(encoding="utf-8") == current_page(), "run: python -m tools.settings_page"
