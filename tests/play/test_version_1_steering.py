"""The steering of version 1 replays is apart from the camera that is seen. tests/release/ pins its paths."""

import json

import pytest
from playing import hold, level, node, play, tap

from benchmarks.shapes import floor, model_of, wall
from game.app.cli import main
from game.camera import FollowCamera
from game.formats.events import Change, Look
from game.formats.gltf import write_glb
from game.play.legacy.steering_v1 import SteeringV1
from game.play.rewind import Rewinder

OLD, NEW = ({"scheme": "modern", "steering": steering} for steering in ("version_1", "view"))
HIDDEN_RELIC = level(wall((5, -9), (5, 9)), nodes=[node("relic", (20, 1, 0))])
LOCK_AND_RUN = [*tap("lock_on", 0.3), *hold("forward", 1.5)]


def test_it_locks_on_through_a_wall_though_the_camera_does_not():
    old, new = (play(HIDDEN_RELIC, LOCK_AND_RUN, 2, fps=10, controls=controls) for controls in (OLD, NEW))
    assert (old.yaw[-1], new.yaw[-1]) == pytest.approx((90, 0), abs=2)
    assert old.session.cameras.locked_on is None


def test_a_nudge_ends_its_zone_though_the_shot_stays():
    where = level(nodes=[node("zone", (0, 1, 0), scale=(9, 2, 9), shot="fixed", eye=[16, 5, 0])])
    events = [(0.2, Look(0.15, 0)), *hold("forward", 0.3)]
    old, new = (play(where, events, 1, fps=10, controls=controls) for controls in (OLD, NEW))
    assert (old.yaw[-1], new.yaw[-1]) == pytest.approx((0, -90), abs=1)
    assert old.cameras[-1] == new.cameras[-1] == "zone"


def test_another_camera_does_not_change_the_path(monkeypatch):
    events = [(0.1, Look(70, 0)), *hold("turn_left", 0.2)]
    before = play(level(), events, 1, fps=5, controls=OLD).feet.tolist()
    monkeypatch.setattr(FollowCamera, "look", lambda *_: None)
    assert play(level(), events, 1, fps=5, controls=OLD).feet.tolist() == before
    assert play(level(), events, 1, fps=5, controls=NEW).feet.tolist() != before


def test_it_costs_nothing_unless_it_is_chosen(monkeypatch):
    monkeypatch.delattr(SteeringV1, "__init__")
    play(level(), LOCK_AND_RUN, 0.5, fps=2, controls=NEW)


@pytest.mark.parametrize(("controls", "steering", "yaw"), [(NEW, "version_1", 90), (OLD, "view", 0)])
def test_a_change_of_steering_takes_effect_and_is_recorded(controls, steering, yaw):
    session = play(HIDDEN_RELIC, LOCK_AND_RUN, 0, controls=controls).session
    session.change("controls.steering", steering)
    session.advance_to(2)
    assert session.history[0] == (0, Change("controls.steering", steering))
    assert session.pose.yaw * 57.3 == pytest.approx(yaw, abs=2)


def test_rewinding_restores_it():
    events = [(0.1, Look(70, 0)), *hold("turn_left", 0.2), *tap("lock_on", 1.1)]
    session = play(HIDDEN_RELIC, events, 0, controls=OLD, camera={"spring": True, "recentre_delay": 0.6}).session
    rewinder = Rewinder(session)
    for frame in range(1, 21):
        session.advance_to(frame / 10)
        rewinder.remember()
    end = session.world.character.pose
    rewinder.go_back(1.5)
    assert session.time <= 0.5
    session.advance_to(2)
    assert session.world.character.pose == end


def test_it_is_kept_when_the_run_is_saved_again(tmp_path):
    field, old, new = (tmp_path / name for name in ("field.glb", "old.json", "new.json"))
    field.write_bytes(write_glb(model_of(floor())))
    old.write_text('{"seconds": 0.1, "settings": {"controls": {"scheme": "modern"}}}', encoding="utf-8")
    for options, steering in ((["--replay", str(old)], "version_1"), (["--seconds", "0.1"], "view")):
        assert main(["--headless", "--level", str(field), "--save-replay", str(new), *options]) == 0
        saved = json.loads(new.read_text(encoding="utf-8"))
        assert (saved["version"], saved["settings"]["controls"]["steering"]) == (3, steering)
