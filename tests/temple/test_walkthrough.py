"""The committed replay. If a change to the temple or the moves breaks it, run `python -m tools.walkthrough`."""

import math
import re
from functools import cache
from types import SimpleNamespace

import pytest
from temple_fixtures import temple, walkthrough

from game.collision.scene import Scene
from game.formats.events import ACTIONS, Look, Press, Release, Zoom
from game.play.session import Session
from game.settings import Settings
from game.vec3 import UP

FRAMES_PER_VIEW = {30: 1, 144: 12}  # placing the camera costs more than stepping the world


@cache
def played(fps):
    session = Session(temple(), Settings(), script=walkthrough().events)
    frames = []
    for frame in range(1, math.ceil(walkthrough().seconds * fps) + 1):
        if frame % FRAMES_PER_VIEW[fps]:
            session.step_world_to(frame / fps)
            session.interpolate_pose()
        else:
            session.advance_to(frame / fps)
        frames.append((session.pose, session.world.quest.guide.goal))
    return SimpleNamespace(world=session.world, frames=frames)


def test_the_replay_is_keys_and_mouse_alone_from_the_spawn():
    assert {type(event) for _, event in walkthrough().events} == {Press, Release, Look, Zoom}
    assert not {"checkpoint", "restart"} & {event.action for _, event in walkthrough().events if type(event) is Press}
    assert walkthrough().start_position is None
    assert walkthrough().level == temple().fingerprint()


@pytest.mark.parametrize("fps", FRAMES_PER_VIEW)
def test_the_replay_reaches_the_ending(fps):
    world = played(fps).world
    assert world.quest.finished_at is not None
    assert 150 < world.quest.finished_at < 210
    assert world.quest.achieved == {"i", "j", "k", "relics", "armillary", "targets"}
    assert world.cuts == 0  # not even a fall back to a checkpoint


def test_the_frame_rate_does_not_change_what_happens():
    slow, fast = ([(each.time, each.kind) for each in played(fps).world.quest.happenings] for fps in (30, 144))
    assert slow == fast


def test_the_route_uses_the_moves_and_passes_every_checkpoint():
    run = played(30)
    assert {"jump", "vault", "hang", "shimmy", "pull_up", "slide", "roll"} <= {pose.state for pose, _ in run.frames}
    passed = {each.marker for each in run.world.quest.happenings if each.kind == "checkpoint"}
    assert passed == set(temple().all("checkpoint"))


def test_the_guide_leads_onward_along_the_whole_route():
    frames = played(30).frames
    orders = [goal.number("order", 0) for _, goal in frames]
    assert orders == sorted(orders)
    assert orders[-1] == len(temple().all("waypoint")) - 1
    for goal in {goal for _, goal in frames}:
        nearest = min(math.dist(pose.position, goal.position) for pose, then in frames if then is goal)
        assert nearest < goal.radius + 1.0, goal.text("hint")


def test_each_waypoint_can_be_seen_on_the_way_to_it():
    scene, frames = Scene(temple().mesh), played(30).frames
    for goal in {goal for _, goal in frames}:
        heads = [pose.position + UP * 1.6 for pose, then in frames if then is goal]
        first_half = heads[: len(heads) // 2 + 1 : 3]
        assert any(scene.sweep(head, goal.position + UP * 1.4) is None for head in first_half), goal.text("hint")


def test_hints_name_only_real_keys():
    hints = [each.text("hint") for each in temple().all("waypoint")]
    assert all(hints)
    assert set(re.findall(r"\{(\w+)\}", " ".join(hints))) <= set(ACTIONS)
