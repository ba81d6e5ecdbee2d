"""Version 2 has version 1's syntax, and steers by the view. Every later release must open the fixture as it is."""

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import pytest

from game.app.preferences import gather_settings
from game.formats.errors import InputError
from game.formats.replay import Replay, read_replay, write_replay

FIXTURES = Path(__file__).parent.parent / "fixtures"


def read(folder, **keys):
    (folder / "run.json").write_text(json.dumps({"seconds": 1, **keys}), encoding="utf-8")
    return read_replay(folder / "run.json")


def test_a_replay_of_version_2_opens_whole():
    first = read_replay(FIXTURES / "replay_version_1.json")
    settings = first.settings | {"controls": {"scheme": "modern", "steering": "view"}}
    assert read_replay(FIXTURES / "replay_version_2.json") == replace(first, version=2, settings=settings)


def test_a_new_replay_is_written_as_version_3(tmp_path):
    write_replay(tmp_path / "run.json", Replay(1))
    assert json.loads((tmp_path / "run.json").read_text(encoding="utf-8"))["version"] == 3


@pytest.mark.parametrize(
    ("version", "message"),
    [(4, "version 4 is newer than this game"), (0, "number 1 or 2"), (1.5, "1 or 2")],
)
def test_other_versions_are_refused(tmp_path, version, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, version=version)


@pytest.mark.parametrize(
    ("keys", "assignments", "steering"),
    [
        ({}, [], "version_1"),
        ({"version": 1}, [], "version_1"),
        ({"version": "1"}, [], "version_1"),
        ({"version": 1}, ["controls.steering=view"], "view"),
        ({"version": 2}, [], "version_2"),
        ({"version": 3}, [], "view"),
        ({"version": 2, "settings": {"controls": {"steering": "version_1"}}}, [], "version_1"),
    ],
)
def test_the_version_chooses_the_steering(tmp_path, keys, assignments, steering):
    assert steering_for(read(tmp_path, **keys), [*assignments, "controls.scheme=modern"]) == steering


@pytest.mark.parametrize(
    ("events", "steering"),
    [
        ([{"t": 0.1, "press": "forward"}], "view"),
        ([{"t": 0.1, "press": "switch_controls"}], "version_2"),
        ([{"t": 0.1, "change": ["controls.scheme", "modern"]}], "version_2"),
    ],
)
def test_old_steering_is_kept_only_if_the_replay_may_use_modern_controls(tmp_path, events, steering):
    assert steering_for(read(tmp_path, version=2, events=events), []) == steering


def steering_for(replay, assignments):
    options = Namespace(settings=None, headless=True, replay="run.json", set=assignments, quality=None)
    return gather_settings(options, replay)[0].controls.steering
