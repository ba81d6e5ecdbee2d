"""Windows will not replace a file that another program has open. Here the refusal is imitated."""

import os
import tomllib
from pathlib import Path

import pytest

from game.app.cli import main
from game.formats.errors import InputError
from game.formats.output import atomic_write
from game.formats.saves import Progress
from game.formats.settings_file import save_settings
from game.play.save_slot import SaveSlot
from game.world.level import load_level

YARD = Path(__file__).parent.parent / "release" / "fixtures" / "yard.glb"


@pytest.fixture
def held(monkeypatch):
    held, replace = set(), Path.replace

    def refusing(source, target):
        if target in held or "everything" in held:
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    return held


def write(path, data):
    with atomic_write(path) as file:
        file.write(data)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_it_is_saved_beside_once_and_over_nobody_elses_file(held, tmp_path, capsys):
    write(tmp_path / "a.csv", b"open")
    write(tmp_path / "a-2.csv", b"mine")
    held.add(tmp_path / "a.csv")
    write(tmp_path / "a.csv", b"first")
    write(tmp_path / "a.csv", b"second")
    assert contents(tmp_path) == {"a.csv": b"open", "a-2.csv": b"mine", "a-3.csv": b"second"}
    assert "a-3.csv" in capsys.readouterr().err


def test_with_no_name_to_be_had_the_draft_is_kept_and_named(held, tmp_path):
    held.add("everything")
    with pytest.raises(InputError) as error:
        write(tmp_path / "a.csv", b"work")
    [(name, data)] = contents(tmp_path).items()
    assert name in str(error.value) and data == b"work"


def test_a_run_keeps_its_trace_and_replay_and_succeeds(held, tmp_path):
    held.update(paths := (tmp_path / "t.csv", tmp_path / "r.json"))
    options = ["--headless", "--level", YARD, "--seconds", 0.1, "--trace", paths[0], "--save-replay", paths[1]]
    assert main([*map(str, options)]) == 0
    assert len((tmp_path / "t-2.csv").read_text().splitlines()) == 8 and (tmp_path / "r-2.json").exists()


def test_settings_go_beside_with_what_the_file_had(held, tmp_path):
    save_settings(path := tmp_path / "s.toml", {"camera.half_life": 0.5})
    held.add(path)
    assert "s-2.toml" in save_settings(path, {"camera.distance": 3.0})
    assert tomllib.loads((tmp_path / "s-2.toml").read_text())["camera"] == {"half_life": 0.5, "distance": 3.0}


def test_a_game_saved_beside_is_resumed_until_a_later_one_is_saved(held, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    slot = SaveSlot(load_level(YARD))
    first, second, third = (Progress(frozenset(relics)) for relics in ("i", "ij", "ijk"))
    slot.store(first, False, False)
    os.utime(slot.path, (1, 1))
    held.add(slot.path)
    assert "beside" in slot.store(second, False, False).notice
    assert slot.store(third, False, False).notice == "", "once is enough"
    assert SaveSlot(slot.level).read().progress == third
    held.clear()
    slot.store(first, False, overwrite=True)
    assert SaveSlot(slot.level).read().progress == first
