"""Our sampling and skinning against glTF's formulas, worked one node at a time with scipy."""

import numpy as np
import pytest
from animation_stage import CHARACTERS, FLOOR, explorer_model, load, scene_of, world_points
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation, Slerp

from game.animation.animator import Animator
from game.animation.clip import resample
from game.animation.figure import Figure
from game.animation.sampling import sample_channel
from game.animation.skin import Skin
from game.pose import Pose
from game.vec3 import Vec3

RIGS = [
    *(f"skin/Animation_Skin_{number:02}.gltf" for number in (2, 3, 4, 6, 7, 9, 11)),
    *(f"skin/Animation_SkinType_{number:02}.gltf" for number in (1, 2)),
    *(f"features/SamplerType/Animation_SamplerType_{number:02}.gltf" for number in (1, 2)),
    "skin/RiggedSimple.glb",
    "skin/SimpleSkin.gltf",
    "features/BoxAnimated.glb",
    "features/InterpolationTest.glb",
]


def value_at(channel, time):
    times, keys = channel.times.astype(float), channel.values.astype(float)
    at = np.clip(time, times[0], times[-1])
    if channel.interpolation == "CUBICSPLINE":
        n = min(np.flatnonzero(times <= at)[-1], len(times) - 2)
        return CubicHermiteSpline(times[n : n + 2], keys[n : n + 2, 1], [keys[n, 2], keys[n + 1, 0]])(at)
    if channel.interpolation == "STEP" or len(times) == 1:
        return keys[times <= at][-1]
    if channel.path == "rotation":
        return Slerp(times, Rotation.from_quat(keys))(at).as_quat()
    return [np.interp(at, times, column) for column in keys.T]


def vertices_at(model, channels, time):
    values = [{"translation": n.translation, "rotation": n.rotation, "scale": n.scale} for n in model.nodes]
    for channel in channels:
        values[channel.node][channel.path] = value_at(channel, time)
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
            if node.skin and primitive.joints is not None:
                palette = np.array([worlds[joint] for joint in node.skin.joints]) @ node.skin.inverse_binds
                matrices = (palette[primitive.joints] * primitive.weights[..., None, None]).sum(axis=1)
            points.append((matrices[..., :3, :3] @ primitive.positions[..., None])[..., 0] + matrices[..., :3, 3])
    return np.concatenate(points)


def some_animations(model):
    return model.animations[:: len(model.animations) // 10 + 1]


def worst_error(model, on_a_frame):
    """As a share of the model's size."""
    skin, errors, random = Skin(model), [], np.random.default_rng(3)
    for animation in some_animations(model):
        clip = resample("", animation, skin.skeleton)
        moving = [channel for channel in animation.channels if channel.node in skin.skeleton.joint_of]
        start, end = min(each.times[0] for each in moving), max(each.times[-1] for each in moving)
        steps = len(clip.frames) - 1
        fraction = random.integers(steps) / steps if on_a_frame else random.random()
        expected = vertices_at(model, animation.channels, start + fraction * (end - start))
        errors.append(np.abs(skin.points(clip.posture(fraction)) - expected).max() / np.ptp(expected, axis=0).max())
    rest = vertices_at(model, [], 0)
    return max([*errors, np.abs(skin.points(skin.skeleton.rest) - rest).max() / np.ptp(rest, axis=0).max()])


@pytest.mark.parametrize("name", CHARACTERS + RIGS)
def test_skinned_vertices_are_exact_on_a_frame_and_close_between_frames(name, gltf_samples):
    model = load(gltf_samples / name)
    assert worst_error(model, on_a_frame=True) < 1e-6
    assert worst_error(model, on_a_frame=False) < 0.01


def test_the_explorer_is_too():
    assert worst_error(explorer_model(), on_a_frame=True) < 1e-6


def test_keeping_four_of_six_influences_moves_a_vertex_only_a_little(gltf_samples):
    assert worst_error(load(gltf_samples / "skin/pbrTest.gltf"), on_a_frame=True) < 0.02


@pytest.mark.parametrize("name", CHARACTERS + RIGS[-6:])
def test_real_channels_are_sampled_exactly_at_any_time(name, gltf_samples):
    random = np.random.default_rng(5)
    channels = [each for animation in some_animations(load(gltf_samples / name)) for each in animation.channels]
    assert channels
    for channel in channels:
        time = random.uniform(channel.times[0] - 0.1, channel.times[-1] + 0.1)
        ours, expected = sample_channel(channel, time), value_at(channel, time)
        if channel.path == "rotation":
            assert (Rotation.from_quat(ours).inv() * Rotation.from_quat(expected)).magnitude() < 1e-7
        else:
            np.testing.assert_allclose(ours, expected, atol=1e-9)


@pytest.mark.parametrize("name", ["characters/Fox.glb", "characters/RobotExpressive.glb", "blender/centimetre_rig.glb"])
def test_the_palette_given_to_the_shader_is_the_idle_clip_sized_and_placed(name, gltf_samples):
    model = load(gltf_samples / name)
    figure = Figure(model)
    channels = model.animations[figure.clip_names.index(figure.matched["idle"])].channels
    start = min(channel.times[0] for channel in channels)
    first, later = vertices_at(model, channels, start), vertices_at(model, channels, start + 0.4)
    scale = 1.75 / max(np.ptp(first[:, 1]), np.ptp(first, axis=0).max() / 1.5)
    expected = Rotation.from_euler("y", 0.7).apply((later - (0, first[:, 1].min(), 0)) * scale) + np.array([3, 0, -2])
    posed = Animator(figure).update(Pose(Vec3(3, 0, -2), 0.7), scene_of(FLOOR), 0.4)
    assert np.abs(world_points(figure, posed) - expected).max() < 0.002
