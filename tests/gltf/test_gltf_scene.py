"""Placing nodes and meshes in the world, against scipy and plain algebra."""

import numpy as np
import pytest
from gltf_by_hand import TRIANGLE, File, corners
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from game.formats.gltf.scene import placed_primitives, world_matrices

TURN = Rotation.from_rotvec([0.3, -1.1, 2.0])


def affine(linear, translation=(1, 2, 3)):
    return np.block([[np.array(linear), np.array(translation)[:, None]], [np.array([0, 0, 0, 1])]])


def test_a_child_is_scaled_turned_and_moved_by_its_parent(tmp_path):
    file = File()
    file.node.update(translation=[1, 2, 3], rotation=(2 * TURN.as_quat()).tolist(), scale=[2, 3, 4], children=[1])
    file.add("nodes", {"translation": [1, 1, 1]})
    parent, child = world_matrices(file.read(tmp_path))
    assert_allclose(parent, affine(TURN.as_matrix() * [2, 3, 4]), atol=1e-12)
    assert_allclose(child[:3, 3], TURN.apply([2, 3, 4]) + np.array([1, 2, 3]))


@pytest.mark.parametrize(
    "linear",
    [
        TURN.as_matrix() * [2, 3, 4],
        TURN.as_matrix() * [1, -1, 1],
        TURN.as_matrix() * [1, 0, 1],
        np.zeros((3, 3)),
        *np.random.default_rng(1).normal(size=(8, 3, 3)),
    ],
)
def test_any_node_matrix_is_kept_even_mirrored_flat_or_sheared(tmp_path, linear):
    file = File()
    file.node["matrix"] = affine(linear).T.ravel().tolist()
    model = file.read(tmp_path)
    ((index, _),) = placed_primitives(model)
    assert_allclose(world_matrices(model)[index], affine(linear), atol=1e-12)


@pytest.mark.parametrize("scale", [[1, 5, 2], [-1, 5, 2], [-1, -5, 2], [-1, -1, -1]])
def test_normals_and_winding_both_still_point_outwards(tmp_path, scale):
    file = File(np.eye(3))  # one face of an octahedron round the origin
    file.node.update(scale=scale, rotation=TURN.as_quat().tolist())
    ((_, placed),) = placed_primitives(file.read(tmp_path))
    ((a, b, c),) = corners(placed)
    by_winding = np.cross(b - a, c - a)
    assert by_winding @ a > 0
    assert_allclose(placed.normals, [by_winding / np.linalg.norm(by_winding)] * 3, atol=1e-6)


def test_a_node_flattened_into_a_floor_has_the_floors_normal(tmp_path):
    file = File(np.eye(3))
    file.node["scale"] = [1, 0, 1]
    assert_allclose(placed_primitives(file.read(tmp_path))[0][1].normals, [[0, 1, 0]] * 3)


def test_a_skinned_mesh_follows_its_joints_and_ignores_its_own_node(tmp_path):
    file = File()
    file.node["translation"] = [100, 0, 0]
    joints = [file.add("nodes", {"translation": [0, 0, 4]}), file.add("nodes", {"rotation": TURN.as_quat().tolist()})]
    binds = file.accessor([np.eye(4), affine(np.eye(3), (0, 1, 0)).T])
    file.skin(joints, [[0, 1, 0, 0]] * 3, [[1, 0, 0, 0], [0.25, 0.75, 0, 0], [0, 1, 0, 0]], inverseBindMatrices=binds)
    model = file.read(tmp_path)
    ((_, placed),) = placed_primitives(model)
    between = 0.25 * np.array([1, 0, 4]) + 0.75 * TURN.apply([1, 1, 0])
    assert_allclose(placed.positions, [[0, 0, 4], between, TURN.apply([0, 2, 0])], atol=1e-6)
    assert_allclose(placed.normals[2], TURN.apply([0, 0, 1]), atol=1e-6)
    assert_allclose(model.nodes[0].mesh[0].positions, TRIANGLE)
