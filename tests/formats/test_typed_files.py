"""Replays and settings as people type and paste them."""

import pytest

from game.formats.errors import InputError
from game.formats.events import Turn
from game.formats.overrides import apply_settings_file
from game.formats.replay import Replay, read_replay
from game.formats.settings_file import save_settings
from game.formats.text import decode_text
from game.settings import Settings


@pytest.mark.parametrize(
    "text",
    [
        '// "mine\n{"level": "a//b,]#", /* two\nlines */ "events": [{"t": 1, "turn": 90}]} # end',
        '{"level": "a//b,]#", "events": [{"t": 1, "turn": 90,}, // last\n],}',
        '```json\n{"level":\xa0"a//b,]#", "events": [{"t": 1, "turn": 90}]}\n```',
        '{"version": "1", "level": "a//b,]#", "events": [{"t": "1", "ｔｕｒｎ": "90.0"}]}',
    ],
)
def test_a_replay_need_not_be_strict_json(tmp_path, text):
    (tmp_path / "run.json").write_text(text, encoding="utf-8")
    assert read_replay(tmp_path / "run.json") == Replay(2, [(1, Turn(90))], level="a//b,]#", version=1)


def test_a_mistake_after_a_comment_keeps_its_line(tmp_path):
    (tmp_path / "run.json").write_text('/* one\ntwo */ {"seconds": 1,\n oops}')
    with pytest.raises(InputError, match="line 3, column 2"):
        read_replay(tmp_path / "run.json")


def test_settings_pasted_from_a_web_page_load_and_save(tmp_path):
    path, settings = tmp_path / "settings.toml", Settings()
    path.write_text('```toml\nversion = "1"\n[camera]\ndistance\xa0=\xa06\n```\n', encoding="utf-8")
    save_settings(path, {"camera.height": 1})
    assert apply_settings_file(settings, path) == []
    assert (settings.camera.distance, settings.camera.height) == (6, 1)


def test_one_stray_byte_leaves_the_utf_8_around_it_alone():
    assert decode_text("Löv".encode() + b"\xeb" + "ü".encode()) == "Lövëü"


def test_a_key_of_endless_parts_is_refused_before_parsing(tmp_path):
    (tmp_path / "settings.toml").write_text("a." * 5000 + "a = 1")
    with pytest.raises(InputError, match="nested too deeply"):
        apply_settings_file(Settings(), tmp_path / "settings.toml")


def test_control_characters_in_a_files_name_are_spelt_out(tmp_path):
    with pytest.raises(InputError, match=r"a\\x1b\[2J\.json"):
        read_replay(tmp_path / "a\x1b[2J.json")
