import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline, interp1d
from scipy.spatial.transform import Rotation, Slerp

from game.animation.sampling import sample_channel
from game.formats.gltf.model import Channel

TIMES = np.array([0.25, 0.5, 1.5, 1.625, 4.0])
MOMENTS = np.concatenate([np.linspace(0.25, 4.0, 41), TIMES])


def random(*shape):
    return np.random.default_rng(1).normal(size=shape)


@pytest.mark.parametrize(("interpolation", "kind"), [("STEP", "previous"), ("LINEAR", "linear")])
def test_translations_match_scipy(interpolation, kind):
    channel = Channel(0, "translation", TIMES, random(5, 3), interpolation)
    expected = interp1d(TIMES, channel.values, kind, axis=0)(MOMENTS)
    np.testing.assert_allclose(sample_channel(channel, MOMENTS), expected, atol=1e-12)
    np.testing.assert_allclose([sample_channel(channel, t) for t in MOMENTS], expected, atol=1e-12)


def test_rotations_go_the_short_way_whatever_the_keys_signs():
    keys = Rotation.from_quat(random(5, 4))
    channel = Channel(0, "rotation", TIMES, keys.as_quat() * [[1], [-1], [1], [1], [-1]])
    sampled = Rotation.from_quat(sample_channel(channel, MOMENTS))
    assert (sampled.inv() * Slerp(TIMES, keys)(MOMENTS)).magnitude().max() < 1e-9


@pytest.mark.parametrize(("path", "width"), [("scale", 3), ("rotation", 4), ("fov_y", 1)])
def test_a_cubic_leaves_by_the_out_tangent_and_arrives_by_the_in_tangent(path, width):
    keys = random(5, 3, width)
    channel = Channel(0, path, TIMES, keys, "CUBICSPLINE")
    for n in range(4):
        span = TIMES[n : n + 2]
        moments = np.linspace(*span, 7)
        expected = CubicHermiteSpline(span, keys[n : n + 2, 1], [keys[n, 2], keys[n + 1, 0]])(moments)
        if path == "rotation":
            expected /= np.linalg.norm(expected, axis=1, keepdims=True)
        np.testing.assert_allclose(sample_channel(channel, moments), expected, atol=1e-10)


@pytest.mark.parametrize("interpolation", ["STEP", "LINEAR", "CUBICSPLINE"])
@pytest.mark.parametrize("count", [1, 5])
def test_a_channel_holds_still_outside_its_keys(interpolation, count):
    keys = random(count, 3, 3)
    channel = Channel(0, "scale", TIMES[:count], keys if interpolation == "CUBICSPLINE" else keys[:, 1], interpolation)
    np.testing.assert_allclose(sample_channel(channel, -3.0), keys[0, 1])
    np.testing.assert_allclose(sample_channel(channel, 99.0), keys[-1, 1])


def test_a_cubic_between_opposite_signs_is_still_a_rotation():
    keys = np.zeros((2, 3, 4))
    keys[:, 1, 3] = 1, -1
    channel = Channel(0, "rotation", np.array([0.0, 1.0]), keys, "CUBICSPLINE")
    assert abs(sample_channel(channel, 0.5)[3]) == 1
