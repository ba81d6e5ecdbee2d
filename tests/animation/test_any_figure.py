import os
from pathlib import Path

import numpy as np
import pytest
from animation_stage import FLOOR, box_triangles, play, scene_of, wall, world_points
from scipy.spatial.transform import Rotation, Slerp

from game.animation.figure import Figure
from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Animation, Channel, Material, Model, Node, Primitive
from game.moves.move import Intent

SAMPLES = [
    "characters/CesiumMan.glb",
    "characters/Fox.glb",
    "characters/KayKit_Knight.glb",
    "characters/RiggedFigure.glb",
    "characters/RobotExpressive.glb",
    "characters/kenney_platformer/character.glb",
    "blender/centimetre_rig.glb",
]


def load(name):
    if name == "explorer.glb":
        return read_gltf(asset_path(name))
    if "GLTF_SAMPLES" not in os.environ:
        pytest.skip("GLTF_SAMPLES is not set")
    return read_gltf(Path(os.environ["GLTF_SAMPLES"]) / name)


def block(low=(-10, 5, -20), high=(10, 105, 30), animations=(), **node):
    points = box_triangles(low, high).reshape(-1, 3)
    mesh = [Primitive(points, np.arange(len(points)).reshape(-1, 3), np.tile((0.0, 1, 0), (36, 1)), Material())]
    return Model([Node(mesh=mesh, **node)], list(animations))


def by_the_specification(model, animation, time):
    """Skinned vertices, one node at a time, with scipy's rotations."""
    values = [{"translation": n.translation, "rotation": n.rotation, "scale": n.scale} for n in model.nodes]
    for channel in animation.channels:
        times, keys = channel.times.astype(float), channel.values.astype(float)
        at = np.clip(time, times[0], times[-1])
        if channel.interpolation == "STEP" or len(times) == 1:
            value = keys[times <= at][-1]
        elif channel.path == "rotation":
            value = Slerp(times, Rotation.from_quat(keys))(at).as_quat()
        else:
            value = [np.interp(at, times, column) for column in keys.T]
        values[channel.node][channel.path] = value
    worlds = []
    for node, value in zip(model.nodes, values, strict=True):
        local = np.identity(4)
        local[:3, :3] = Rotation.from_quat(value["rotation"]).as_matrix() @ np.diag(value["scale"])
        local[:3, 3] = value["translation"]
        worlds.append(local if node.parent is None else worlds[node.parent] @ local)
    points = []
    for node, world in zip(model.nodes, worlds, strict=True):
        for primitive in node.mesh:
            matrices = world
            if node.skin:
                palette = np.array([worlds[joint] for joint in node.skin.joints]) @ node.skin.inverse_binds
                matrices = (palette[primitive.joints] * primitive.weights[..., None, None]).sum(axis=1)
            points.append((matrices[..., :3, :3] @ primitive.positions[..., None])[..., 0] + matrices[..., :3, 3])
    return np.concatenate(points)


@pytest.mark.parametrize("name", ["explorer.glb", *SAMPLES])
def test_skinned_vertices_match_an_independent_computation(name):
    model = load(name)
    figure = Figure(model)
    clip = figure.clips["walk"]
    animation = model.animations[figure.clip_names.index(clip.name)]
    start = min(channel.times[0] for channel in animation.channels)
    for fraction in (0.0, 0.31, 0.77):
        posture = clip.posture(fraction)
        expected = by_the_specification(model, animation, start + fraction * clip.seconds)
        fitted = expected * posture[0, 7] + posture[0, :3]
        assert np.abs(figure.skin.points(posture) - fitted).max() < 0.01


@pytest.mark.parametrize("name", SAMPLES)
def test_any_character_stands_at_human_size_and_stays_with_the_body_through_every_move(name):
    figure = Figure(load(name))
    ahead = Intent(ahead=1)
    script = [(0.1, None), (0.6, None, "about_face"), (0.1, None), (0.7, None, "about_face"), (0.3, ahead)]
    frames = list(play(scene_of(FLOOR, wall(2.5)), [*script, (2.2, ahead, "press_jump")], figure))
    standing = world_points(figure, frames[0][1])
    assert standing[:, 1].min() == pytest.approx(0, abs=0.02)
    _, height, length = np.ptp(standing, axis=0)
    assert max(height, length / 1.5) == pytest.approx(1.75, abs=0.03)
    assert {"roll", "run", "jump", "hang", "pull_up"} <= {pose.state for pose, _ in frames}
    for pose, posed in frames[::10]:
        assert posed.palette.shape == (figure.joint_count, 3, 4)
        assert np.abs(world_points(figure, posed) - pose.position).max() < 3.2


def test_a_model_with_no_skin_and_no_clips_is_sized_turned_and_stood_on_the_ground():
    figure = Figure(block(), height=2.0, facing_degrees=90)
    points = figure.skin.points(figure.standing)
    np.testing.assert_allclose([points.min(axis=0), points.max(axis=0)], [(-0.4, 0, -0.2), (0.6, 2, 0.2)], atol=1e-9)
    assert figure.joint_count == 1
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
