"""The shape of the camera's pipeline: one controller, cameras that only consume its goal, and one list of stages."""

import re

import pytest
from playing import hold, level, play, tap

from benchmarks.shapes import wall
from game.formats.events import Look, Turn, Zoom
from game.lessons.xray.activity import Activity
from game.overlay.quaternion_panel import slerp_equation
from game.play.session import Session
from game.quat import IDENTITY
from game.rig import rig
from game.rig.stage import Stage
from game.rig.stages.dodge import Dodge
from game.rig.view import View
from game.settings import Settings
from game.vec3 import Vec3


def test_there_is_a_pose_before_the_first_step():
    session = Session(level(), Settings())
    assert session.interpolate_pose() == session.world.character.pose


def test_every_camera_gets_the_same_goal_and_cannot_change_it():
    followers = play(level(wall((-9, -2), (9, -2))), hold("back"), 1).session.cameras.followers
    assert followers.normal.goal is followers.controller.goal
    with pytest.raises(AttributeError):
        followers.normal.goal.yaw = 0.0

    before = followers.controller.yaw, followers.controller.goal
    followers.normal.look(1.0, 0.0)
    followers.normal.recentre()
    assert (followers.controller.yaw, followers.controller.goal) == before


def test_a_camera_with_only_the_five_documented_methods_can_take_over():
    calls = []

    class Fixed:
        def update(self, pose, dt):
            calls.append(("update", round(dt, 6)))
            return View(Vec3(1.0, 2.0, 3.0), IDENTITY, 1.0)

        def look(self, right, up):
            calls.append("look")

        def zoom(self, clicks):
            calls.append("zoom")

        def recentre(self):
            calls.append("recentre")

        def cut(self, pose):
            calls.append("cut")

    events = [(0.01, Look(5, 0)), (0.02, Zoom(1)), *tap("recentre", 0.03), *tap("swap_shoulder", 0.08)]
    session = Session(level(), Settings(), script=[*events, *tap("checkpoint", 0.14)])
    session.cameras.followers.substitute = Fixed()
    session.advance_to(0.2)
    assert session.view.position == (1, 2, 3)
    assert calls == ["look", "zoom", "recentre", "cut", ("update", 0.2)]


def test_a_new_stage_needs_only_its_class_and_a_place_in_the_list(monkeypatch):
    class Halve(Stage):
        name = "Halve"

        def apply(self, placement, context):
            return placement.with_wanted_arm(placement.arm.with_length(placement.arm.length / 2))

    usual = play(level(), [], 0.2)
    stages = list(rig.STAGES)
    stages.insert(stages.index(Dodge), Halve)
    monkeypatch.setattr(rig, "STAGES", stages)
    halved = play(level(), [], 0.2)
    assert halved.eye[-1, 2] == pytest.approx(usual.eye[-1, 2] / 2)

    followers = halved.session.cameras.followers
    activity = Activity()
    activity.record(followers.normal, followers.controller, 0.0)
    assert ("Halve", 1.0, True) in activity.lamps(followers.normal)


@pytest.mark.parametrize("scheme", ["classic", "modern"])
@pytest.mark.parametrize("events", [[(0, Turn(90))], tap("about_face", 0), [(0, Look(40, 0))]])
def test_the_panels_equation_gives_the_t_that_the_camera_used(scheme, events):
    camera = play(level(), hold("forward") + events, 0.2, controls={"scheme": scheme}).session.cameras.followers.normal
    match = re.fullmatch(r"t = 1-2\^\(-(.+)/(.+)\) = (.+)", slerp_equation(camera.goal))
    seconds, half_life, shown = map(float, match.groups())
    assert shown == pytest.approx(camera.t, abs=5e-4)
    assert 1 - 2 ** (-seconds / half_life) == pytest.approx(camera.t, abs=2e-4)
