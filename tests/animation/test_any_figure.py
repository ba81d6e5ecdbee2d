import math

import numpy as np
import pytest
from animation_stage import (
    CHARACTERS,
    FLOOR,
    block,
    depth_inside,
    explorer,
    explorer_model,
    load,
    moved_by,
    moving,
    play,
    scene_of,
    stairs,
    wall,
    world_points,
    wrapped,
)

from game.animation.figure import Figure
from game.formats.errors import InputError
from game.formats.gltf.model import Animation, Channel, Model, Node
from game.moves.move import Intent

RUN = Intent(ahead=1)
HANG = [(0.4, RUN, "press_jump"), (0.6, None)]


def stance(figure):
    return figure.skin.points(figure.standing)


@pytest.mark.parametrize("name", CHARACTERS)
def test_any_character_stands_at_human_size_and_stays_with_the_body_through_every_move(name, gltf_samples):
    figure = Figure(load(gltf_samples / name))
    ahead = Intent(ahead=1)
    script = [(0.1, None), (0.6, None, "about_face"), (0.1, None), (0.7, None, "about_face"), (0.3, ahead)]
    frames = list(play(scene_of(FLOOR, wall(2.5)), [*script, (2.2, ahead, "press_jump")], figure))
    standing = world_points(figure, frames[0][1])
    assert standing[:, 1].min() == pytest.approx(0, abs=0.02)
    _, height, length = np.ptp(standing, axis=0)
    assert max(height, length / 1.5) == pytest.approx(1.75, abs=0.03)
    assert {"roll", "run", "jump", "hang", "pull_up"} <= {pose.state for pose, _ in frames}
    for pose, posed in frames[::10]:
        assert posed.palette.shape == (len(figure.skin.joints), 3, 4)
        assert np.abs(world_points(figure, posed) - pose.position).max() < 3.2


def test_a_model_with_no_skin_and_no_clips_is_sized_turned_and_stood_on_the_ground():
    figure = Figure(block(), height=2.0, facing_degrees=90)
    points = figure.skin.points(figure.standing)
    np.testing.assert_allclose([points.min(axis=0), points.max(axis=0)], [(-0.4, 0, -0.2), (0.6, 2, 0.2)], atol=1e-9)
    assert len(figure.skin.joints) == 1
    assert figure.primitives[0].weights.tolist() == [[1, 0, 0, 0]] * 36


def test_root_motion_is_taken_out_and_becomes_the_stride():
    travel = Channel(0, "translation", np.array([0.0, 0.5, 1.0]), np.array([(0.0, 0, 0), (0, 4, 40), (0, 0, 80)]))
    figure = Figure(block(animations=[Animation("", [travel])]))
    start, middle = (figure.skin.points(figure.clips["walk"].posture(t)) for t in (0.0, 0.5))
    np.testing.assert_allclose(middle - start, np.tile((0, 0.07, 0), (36, 1)), atol=1e-9)
    assert figure.gaits["walk"].stride == pytest.approx(1.4)


def test_a_clip_that_jumps_by_itself_does_not_double_the_jump():
    hop = Channel(0, "translation", np.array([0.0, 0.5, 1.0]), np.array([(0.0, 0, 0), (0, 60, 0), (0, 0, 0)]))
    figure = Figure(block(animations=[Animation("Jump", [hop])]))
    assert figure.skin.points(figure.clips["jump"].posture(0.5))[:, 1].min() < 0.2


def test_a_mirrored_part_still_faces_outwards():
    figure = Figure(block(scale=(-1, 1, 1)))
    a, b, c = figure.skin.points(figure.standing)[figure.primitives[0].triangles].transpose(1, 0, 2)
    assert (np.cross(a, b) * c).sum() / 6 == pytest.approx(0.35 * 1.75 * 0.875)


@pytest.mark.parametrize("model", [Model([Node()]), block(scale=(0, 0, 0))])
def test_a_model_with_nothing_to_see_is_refused(model):
    with pytest.raises(InputError, match="the character has no"):
        Figure(model)


def test_scales_that_overflow_in_a_clip_are_refused():
    model = block()
    for _ in range(40):
        model = wrapped(model)
    keys = np.array([0.0, 1.0]), np.array([(1.0, 1, 1), (1e12, 1e12, 1e12)])
    model.animations = [Animation("Jump", [Channel(node, "scale", *keys) for node in range(40)])]
    with pytest.raises(InputError, match="enormous"):
        Figure(model)


@pytest.mark.parametrize(("degrees", "unit"), [(180, 1), (90, 1000), (-90, 0.001)])
def test_a_model_that_faces_another_way_in_other_units_stands_just_the_same(degrees, unit):
    figure = Figure(wrapped(explorer_model(), degrees, scale=(unit,) * 3, translation=(0, 7 * unit, 0)))
    np.testing.assert_allclose(stance(figure), stance(explorer()), atol=1e-6)
    assert figure.report[-1] == f"turned by {-degrees % 360} degrees to face forward"


@pytest.mark.parametrize("name", CHARACTERS)
def test_a_model_that_faces_forward_is_not_turned(name, gltf_samples):
    assert Figure(load(gltf_samples / name)).facing_degrees == 0


def test_a_facing_that_is_given_replaces_the_one_that_is_found():
    backwards = wrapped(explorer_model(), 180)
    np.testing.assert_allclose(stance(Figure(backwards, facing_degrees=180)), stance(explorer()), atol=1e-6)
    kept = stance(Figure(backwards, facing_degrees=360))
    np.testing.assert_allclose(kept, stance(explorer()) * (-1, 1, -1), atol=1e-6)


def test_a_model_with_its_origin_at_a_corner_is_centred():
    points = stance(Figure(block((0, 0, 0), (1, 1.75, 1))))
    np.testing.assert_allclose([points.min(axis=0), points.max(axis=0)], [(-0.5, 0, -0.5), (0.5, 1.75, 0.5)])


def test_a_clip_that_takes_place_far_away_is_brought_to_the_body():
    figure = Figure(block(animations=[moving("Idle"), moving("Walk", (300, 0, 500), (300, 0, 580))]))
    np.testing.assert_allclose(figure.skin.points(figure.clips["walk"].posture(0.5)), stance(figure), atol=1e-9)


def test_a_rig_with_no_clips_walks_with_its_feet_on_the_ground_and_nearly_still_there():
    figure = Figure(Model(explorer_model().nodes))
    frames = list(play(scene_of(FLOOR), [(2.0, Intent(ahead=1, walk=True))], figure))[30:]
    feet = np.array([world_points(figure, posed)[moved_by(figure, "foot")] for _, posed in frames])
    assert np.abs(feet[..., 1].min(axis=1)).max() < 0.05
    slowest = np.abs(np.diff(feet[..., 2], axis=0)).min(axis=1) * 60
    assert np.median(slowest) < 0.25 * frames[-1][0].velocity.z


def test_a_t_pose_lowers_its_arms_and_stands_on_its_feet_and_not_on_its_sword(gltf_samples):
    figure = Figure(Model(load(gltf_samples / "characters/KayKit_Knight.glb").nodes))
    joints = figure.skeleton.matrices(figure.standing)[:, :3, 3]
    assert [joints[arm.end, 1] < joints[arm.root, 1] - 0.2 for arm in figure.anatomy.arms] == [True, True]
    assert stance(figure)[moved_by(figure, "foot", "toes"), 1].min() == pytest.approx(0, abs=0.01)


def test_a_statue_waddles():
    figure = Figure(block())
    frames = list(play(scene_of(FLOOR), [(1.0, RUN)], figure))
    middles = np.array([world_points(figure, posed).mean(axis=0) for _, posed in frames])
    assert np.ptp(middles[:, 0]) > 0.1 and np.ptp(middles[:, 1]) > 0.04


@pytest.mark.parametrize("name", ["CesiumMan", "RiggedFigure", "RobotExpressive"])
def test_arms_with_no_joint_called_hand_still_reach_the_ledge(name, gltf_samples):
    figure = Figure(load(gltf_samples / f"characters/{name}.glb"))
    *_, (pose, posed) = play(scene_of(FLOOR, wall(2.5, 0.4)), HANG, figure)
    assert pose.state == "hang" and len(figure.anatomy.arms) == 2
    for arm in figure.anatomy.arms:
        hand = world_points(figure, posed)[figure.skin.strongest_joints() == arm.end]
        assert np.hypot(hand[:, 1] - 2.5, hand[:, 2] - 0.4).min() < 0.12


@pytest.mark.parametrize(("height", "script"), [(4.0, [(1.5, RUN), (0.5, None)]), (2.5, HANG)])
def test_an_animal_keeps_its_head_out_of_the_wall(height, script, gltf_samples):
    figure, boxes = Figure(load(gltf_samples / "characters/Fox.glb")), [wall(height, 0.4)]
    *_, (_, posed) = play(scene_of(FLOOR, *boxes), script, figure)
    assert depth_inside(world_points(figure, posed), boxes) < 0.15


def test_a_long_body_tips_with_the_stairs():
    figure = Figure(block((-1, 0, -4), (1, 3, 4), [moving("Walk")]))
    frames = list(play(scene_of(FLOOR, *stairs(0.2, 0.35)), [(2.5, Intent(ahead=1, walk=True))], figure))[-40:]
    pitches = [math.atan2(*posed.palette[0, 1:, 2]) for _, posed in frames]
    assert np.mean(pitches) == pytest.approx(math.atan2(0.2, 0.35), abs=0.05)
