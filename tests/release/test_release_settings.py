"""Release 0983795's settings still open, and keep their names, defaults, ranges and choices."""

import json
import tomllib

import pytest
from release_runs import FIXTURES, QUICK_RUN, YARD, documented_settings, pinned, status

SETTINGS = pinned("settings")
SAVED = FIXTURES / "saved_settings.toml"


def flattened(table, prefix=""):
    values = {}
    for key, value in table.items():
        values |= flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return values


def settings_in_force(folder, *options):
    """Those that a saved replay holds, which are all that play depends on."""
    assert status("--headless", "--seconds", 0, "--level", YARD, "--save-replay", folder / "out.json", *options) == 0
    found = flattened(json.loads((folder / "out.json").read_text(encoding="utf-8"))["settings"])
    return {name: found[name] for name in SETTINGS if name.startswith(("camera.", "controls.scheme", "level."))}


@pytest.mark.parametrize("named", [True, False], ids=["--settings", "--set"])
def test_what_the_release_saved_is_all_taken_with_no_warning(named, tmp_path, capsys):
    saved = flattened(tomllib.loads(SAVED.read_text(encoding="utf-8")))
    assert all(saved[name] not in (each["default"], None) for name, each in SETTINGS.items())
    typed = {name: ",".join(saved[name]) if isinstance(saved[name], list) else saved[name] for name in SETTINGS}
    options = ["--settings", SAVED] if named else [f"--set={name}={value}" for name, value in typed.items()]
    found = settings_in_force(tmp_path, *options)
    assert found == {name: saved[name] for name in found}
    assert capsys.readouterr().err == ""


def test_every_setting_in_a_file_is_read_and_none_is_passed_over(tmp_path, capsys):
    for name in SETTINGS:
        (tmp_path / "bad.toml").write_text(f"version = 1\n{name} = [[1.5]]\n", encoding="utf-8")
        assert status(*QUICK_RUN, "--settings", tmp_path / "bad.toml") == 2, name
        assert name in capsys.readouterr().err


def test_defaults_are_as_they_were(tmp_path):
    defaults = {name: setting["default"] for name, setting in SETTINGS.items()}
    documented = documented_settings(FIXTURES.parents[2])
    assert {name: documented[name]["default"] for name in defaults} == defaults
    found = settings_in_force(tmp_path)
    assert found == {name: defaults[name] for name in found}


@pytest.mark.parametrize("name", [name for name, setting in SETTINGS.items() if len(setting) > 1])
def test_each_choice_and_both_ends_of_each_range_are_accepted(name, capsys):
    for value in SETTINGS[name].get("range") or SETTINGS[name]["choices"]:
        assert status(*QUICK_RUN, "--set", f"{name}={value}") == 0
    assert capsys.readouterr().err == ""


def test_the_documented_names_of_keys_are_accepted():
    keys = "W,1,/,[,Space,Enter,Tab,Page Up,F5,Left,left arrow,Shift,Ctrl,Alt,Cmd,left shift,RCTRL,numpad 8,num +"
    for key in (*keys.split(","), "caps lock", "Esc"):
        assert status(*QUICK_RUN, "--set", f"keys.pause={key}") == 0, key
