"""A version 3 replay records what "forward" meant, so that its path does not depend on the camera."""

import csv
import json
import math

import pytest
from playing import hold, level

from benchmarks.shapes import floor, model_of
from game.app.cli import main
from game.formats.errors import InputError
from game.formats.events import Change, Look
from game.formats.gltf import write_glb
from game.formats.old_replays import apply_replay_settings, events_to_play
from game.formats.replay import Replay, read_replay
from game.play.forward_track import ForwardTrack
from game.play.rewind import Rewinder
from game.play.session import Session
from game.settings import ControlSettings, Settings

CIRCLING = {
    "version": 3,
    "seconds": 3,
    "settings": {"controls": {"scheme": "modern"}},
    "events": [{"t": 0.1, "look": [40, 0]}, {"t": 0.2, "press": "turn_left"}],
}


def last_position(folder, replay, *options):
    field, file, trace = folder / "field.glb", folder / "played.json", folder / "trace.csv"
    field.write_bytes(write_glb(model_of(floor())))
    file.write_text(json.dumps(replay), encoding="utf-8")
    assert main(["--headless", "--level", str(field), "--replay", str(file), "--trace", str(trace), *options]) == 0
    *_, row = csv.DictReader(trace.read_text(encoding="utf-8").splitlines())
    return float(row["x"]), float(row["z"])


def test_a_saved_replay_keeps_its_path_under_another_camera(tmp_path):
    recorded = last_position(tmp_path, CIRCLING, "--save-replay", str(tmp_path / "saved.json"))
    saved = json.loads((tmp_path / "saved.json").read_text(encoding="utf-8"))
    other_camera = ["--set", "camera.half_life=0.05", "--set", "camera.recentre_delay=0"]
    assert saved["version"] == 3
    assert last_position(tmp_path, saved, *other_camera, "--fps", "37") == recorded
    del saved["forward"]
    assert math.dist(last_position(tmp_path, saved, *other_camera), recorded) > 1


def test_the_character_runs_along_a_typed_heading(tmp_path):
    x, z = last_position(tmp_path, CIRCLING | {"events": [{"t": 0, "press": "forward"}], "forward": [[0, 90]]})
    assert x > 8 and abs(z) < 0.5


def modern_session(script, track=None):
    return Session(level(), Settings(controls=ControlSettings(scheme="modern")), script=script, forward_track=track)


def test_a_player_who_takes_over_steers_by_the_camera():
    session = modern_session(hold("forward"), ForwardTrack([(0, 90)], seconds=60))
    session.take_over()
    session.send(hold("forward")[0][1])
    session.advance_to(1)
    assert session.pose.yaw == pytest.approx(0)


def test_the_headings_of_a_rewound_run_are_those_of_what_was_finally_played():
    session = modern_session(hold("turn_left"))
    rewinder = Rewinder(session)
    for frame in range(31):
        session.advance_to(frame / 10)
        rewinder.remember()
    session.advance_to(rewinder.go_back(2))
    session.send(Look(100, 0))
    session.advance_to(3)

    again = modern_session(session.history, ForwardTrack(session.forward_track.entries, 3))
    again.settings.camera.half_life = 5
    again.advance_to(3)
    assert again.pose == session.pose


@pytest.mark.parametrize(("version", "expected"), [(1, "version_2"), (2, "version_2"), (3, "view")])
def test_view_in_an_old_file_means_the_steering_of_version_2(version, expected):
    stored = {"controls": {"steering": "view"}, "level": {"rules": "latest"}}
    replay = Replay(1, [(0.5, Change("Controls.Steering", "View"))], settings=stored, version=version)
    settings = Settings()
    apply_replay_settings(settings, replay, "test")
    assert settings.controls.steering == expected
    assert settings.level.rules == expected.replace("view", "latest")
    assert events_to_play(replay)[0][1].value.lower() == expected


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"forward": 3}, "forward: must be a list"),
        ({"forward": [[0, 1], [2]]}, r"forward: entry 2: must be a list \[seconds, yaw_degrees\]"),
        ({"forward": [[-1, 0]]}, "forward: entry 1"),
        ({"forward": [[0, 1]], "version": 2}, 'needs "version": 3'),
    ],
)
def test_bad_headings_are_refused(tmp_path, keys, message):
    path = tmp_path / "bad.json"
    path.write_text(json.dumps(CIRCLING | keys), encoding="utf-8")
    with pytest.raises(InputError, match=f"bad.json.*{message}"):
        read_replay(path)
