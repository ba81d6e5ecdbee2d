"""Files from real exporters, in the folder that GLTF_SAMPLES names."""

import os
from pathlib import Path

import numpy as np
import pytest
from gltf_by_hand import read_data
from gltf_comparison import assert_same
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

from game.formats.gltf import read_gltf, write_glb
from game.formats.gltf.scene import placed_primitives, world_matrices

if not os.environ.get("GLTF_SAMPLES"):
    pytest.skip("GLTF_SAMPLES does not name a folder of sample files", allow_module_level=True)

SAMPLES = Path(os.environ["GLTF_SAMPLES"])
NAMES = sorted(path.relative_to(SAMPLES).as_posix() for path in SAMPLES.rglob("*") if path.suffix in (".glb", ".gltf"))


def placed(name):
    return [primitive for _, primitive in placed_primitives(read_gltf(SAMPLES / name))]


@pytest.mark.parametrize("name", NAMES)
def test_each_sample_loads_whole_and_survives_a_round_trip(tmp_path, name):
    model = read_gltf(SAMPLES / name)
    assert any(node.mesh or node.camera for node in model.nodes)
    assert [warning for warning in model.warnings if "KHR_lights_punctual" not in warning] == []
    model.animations = [clip for clip in model.animations if clip.channels][:4]
    assert_same(read_data(tmp_path, write_glb(model)), model)


def test_the_draco_figure_is_its_uncompressed_original():
    def triangles(name):
        """A row each: its centre, and the mean of its normals and of each joint's weights."""
        (part,) = (part for node in read_gltf(SAMPLES / name).nodes for part in node.mesh)
        pulls = (np.eye(19)[part.joints] * part.weights[..., None]).sum(axis=1)
        return np.hstack([part.positions, part.normals, pulls])[part.triangles].mean(axis=1)

    found, original = triangles("compressed/draco/RiggedFigure.gltf"), triangles("characters/RiggedFigure.glb")
    nearest = np.linalg.norm(found[:, None, :3] - original[:, :3], axis=2).argmin(axis=1)
    assert sorted(nearest) == list(range(len(original)))
    assert_allclose(found[:, :3], original[nearest, :3], atol=1e-3)
    assert_allclose(found[:, 3:], original[nearest, 3:], atol=0.02)


@pytest.mark.parametrize(("name", "count"), [("levels/collision-world.glb", 1754), ("levels/zdm2.glb", 58772)])
def test_levels_have_all_their_triangles(name, count):
    assert sum(len(primitive.triangles) for primitive in placed(name)) == count


def test_the_fox_stands_79_units_tall_with_its_three_clips():
    assert np.ptp(placed("characters/Fox.glb")[0].positions[:, 1]) == pytest.approx(79, abs=0.5)
    assert [clip.name for clip in read_gltf(SAMPLES / "characters/Fox.glb").animations] == ["Survey", "Walk", "Run"]


def test_a_z_up_character_stands_upright():
    assert np.ptp(placed("characters/CesiumMan.glb")[0].positions, axis=0).argmax() == 1


def test_the_three_containers_hold_the_same_box():
    names = ("binary/BoxTextured.glb", "embedded/BoxTextured.gltf", "external/BoxTextured.gltf")
    (first,), *others = (placed(f"features/BoxTextured_{name}") for name in names)
    for (other,) in others:
        assert_array_equal(other.positions, first.positions)
        assert_array_equal(other.uvs, first.uvs)


def test_mirrored_parts_wind_the_way_their_normals_point():
    for primitive in placed("features/NegativeScaleTest.glb"):
        a, b, c = primitive.positions[primitive.triangles.T]
        assert (np.cross(b - a, c - a) * primitive.normals[primitive.triangles[:, 0]]).sum() > 0


def test_the_flyby_camera_starts_and_ends_where_blender_has_it():
    model = read_gltf(SAMPLES / "blender/flyby.glb")
    poses = np.loadtxt(SAMPLES / "blender/flyby.csv", delimiter=",", skiprows=1)
    (camera,) = (index for index, node in enumerate(model.nodes) if node.camera)
    for key in (0, -1):
        for channel in (channel for clip in model.animations for channel in clip.channels):
            value = channel.values[key, 1] if channel.interpolation == "CUBICSPLINE" else channel.values[key]
            setattr(model.nodes[channel.node], channel.path, tuple(value))
        world = world_matrices(model)[camera]
        assert_allclose(world[:3, 3], poses[key, 1:4], atol=1e-4)
        assert_allclose(world[:3, :3], Rotation.from_quat(poses[key, 4:]).as_matrix(), atol=1e-4)
