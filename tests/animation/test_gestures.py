"""The hands are measured on the skinned mesh, and the things that they touch are measured in the world."""

import functools
import math

import numpy as np
import pytest
from animation_stage import FLOOR, explorer, explorer_model, moved_by, play, scene_of, world_points

from game.animation.animator import Animator
from game.animation.figure import Figure
from game.collision.scene import Scene
from game.formats.assets import asset_path
from game.formats.events import Press, Release
from game.moves.move import Intent
from game.picture.carried_relics import carrying_of
from game.picture.handling import handling_of
from game.play.rewind import Rewinder
from game.play.session import Session
from game.settings import Settings
from game.vec3 import Vec3
from game.world.level import load_level
from game.world.spawn import Place

USE = [(0.2, Press("use")), (0.25, Release("use"))]
AT_THE_DIE = Place(Vec3(1.5, 17.6, 44.7), 0.0)
AT_A_LEVER = Place(Vec3(39.6, 0.0, 3.94), math.pi / 2)


@functools.cache
def level(name):
    return load_level(asset_path(f"{name}.glb"))


def perform(session, seconds, fps=30, figure=None):
    """Play a session, and return the last frame's hand vertices and the poses of what the character moves."""
    figure = figure or explorer()
    animator = Animator(figure)
    walls = Scene(session.world.level.mesh)
    for frame in range(round(seconds * fps) + 1):
        session.advance_to(frame / fps)
        handling = handling_of(session, walls)
        carrying = carrying_of(session)
        gesture = handling.touch if handling else carrying.hold
        posed = animator.update(session.pose, session.scene, 1 / fps, gesture=gesture)
    poses = dict(handling.poses) if handling else {}
    poses |= {each.marker: each.pose(animator.between_hands, posed.transform) for each in carrying.relics}
    return world_points(figure, posed)[moved_by(figure, "hand")], poses


def gap(hands, point):
    return np.linalg.norm(hands - point, axis=1).min()


@pytest.mark.parametrize("fps", [10, 60])
@pytest.mark.parametrize("start", [AT_A_LEVER, Place(Vec3(39.1, 0.0, 3.4), -1.0)])
def test_a_hand_is_on_the_knob_of_a_swinging_lever(start, fps):
    session = Session(level("temple"), Settings(), start, USE)
    hands, poses = perform(session, 0.5, fps)
    [(lever, pose)] = poses.items()
    assert pose.rotation.angle_to(lever.pose.rotation) > 0.5
    assert gap(hands, pose.apply((0.0, 0.8, 0.0))) < 0.15  # the knob's radius is 0.13
    assert math.dist(session.pose.position, start.position) < 0.01


@pytest.mark.parametrize("height", [1.4, 1.75])
def test_both_hands_are_on_the_tipping_die(height):
    session = Session(level("crypt"), Settings(), AT_THE_DIE, USE)
    hands, _ = perform(session, 0.4, figure=Figure(explorer_model(), height))
    die = next(puzzle for puzzle in session.world.machinery.puzzles.all if puzzle.move)
    cube = die.pose_of(die.one("cube"))
    outside = np.array([max(map(abs, cube.apply_inverse(point))) - die.side / 2 for point in hands])
    is_left = hands[:, 0] > cube.translation.x
    assert abs(outside[is_left].min()) < 0.08
    assert abs(outside[~is_left].min()) < 0.08


def test_a_rewind_returns_to_the_same_gesture():
    session = Session(level("crypt"), Settings(), AT_THE_DIE, USE)
    walls = Scene(session.world.level.mesh)
    rewinder = Rewinder(session)
    seen = []
    for frame in range(16):
        session.advance_to(frame / 10)
        rewinder.remember()
        seen.append(handling_of(session, walls))
    assert seen[-1] is None
    session.advance_to(rewinder.go_back(1.0))
    assert seen[5].touch.weight == 1.0
    assert handling_of(session, walls) == seen[5]


def test_a_relic_is_held_overhead_and_then_put_away():
    start = Place(Vec3(14.4, 0.0, -22.0), 0.0)
    hands, poses = perform(Session(level("temple"), Settings(), start), 1.2, fps=10)
    [pose] = poses.values()
    assert hands[:, 1].min() > 1.6
    assert gap(hands, pose.translation) < 0.3
    assert perform(Session(level("temple"), Settings(), start), 2.5, fps=10)[1] == {}


def test_the_relics_are_left_at_the_altar():
    [altar] = level("temple").all("finish")
    session = Session(level("temple"), Settings(), Place(altar.position - Vec3(0.0, 0.0, 1.8), 0.0))
    session.world.quest.achieved |= {"i", "j", "k", "relics"}
    _, poses = perform(session, 5.0, fps=4)
    assert len({pose.translation for pose in poses.values()}) == 3
    assert all(math.dist(pose.translation.flat(), altar.position.flat()) < 1.0 for pose in poses.values())


def test_an_idle_character_stretches_and_stops_when_it_walks():
    frames = list(play(scene_of(FLOOR), [(18.0, None), (0.5, Intent(ahead=1, walk=True))]))

    def hand_height(seconds):
        _, posed = frames[round(seconds * 60)]
        return world_points(explorer(), posed)[moved_by(explorer(), "hand"), 1].max()

    assert hand_height(3.0) < 1.1
    assert hand_height(17.9) > 1.75
    assert hand_height(18.45) < 1.2
