"""A version 1 replay takes the explorer along the path that it took in release 0983795."""

import math

import pytest
from release_replays import NAMES, options_for
from release_runs import path_taken, pinned

PATHS = pinned("paths")


def assert_same_path(path, expected):
    assert [time for time, *_ in path] == pytest.approx([time for time, *_ in expected])
    for (time, *feet), (_, *then) in zip(path, expected, strict=True):
        assert math.dist(feet, then) <= 0.01, f"at {time} s the explorer is at {feet}, and in the release was at {then}"


@pytest.mark.parametrize("name", NAMES)
def test_the_explorer_keeps_within_a_centimetre_of_its_path(name, tmp_path, capsys):
    assert_same_path(path_taken(tmp_path, *options_for(name, tmp_path)), PATHS[name])
    assert "different level" not in capsys.readouterr().err


@pytest.mark.parametrize(
    "options",
    [("--fps", 60), ("--set", "xray.view=split", "--set", "xray.fault=no_smoothing")],
    ids=["frame rate", "broken camera"],
)
def test_how_a_replay_is_shown_does_not_steer(options, tmp_path):
    name = "about-face with a wall to the right"
    path = path_taken(tmp_path, *options_for(name, tmp_path), *options)
    samples = [row for row in path if round(row[0], 6) % 0.5 == 0]
    assert_same_path(samples[:4], PATHS[name][:4])
