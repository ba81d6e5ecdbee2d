"""What the writer stores, read back both by the reader and as plain JSON."""

import json
import struct
from dataclasses import replace

import numpy as np
import pytest
from gltf_by_hand import PIXELS, TRIANGLE, file_with_everything, read_data
from gltf_comparison import assert_same

from game.formats.gltf import write_glb
from game.formats.gltf.model import Material, Model, Node, Primitive, Skin, Texture


def triangle(**changes):
    plain = Primitive(np.array(TRIANGLE, float), np.array([[0, 1, 2]]), np.array([[0.0, 0, 1]] * 3), Material())
    return replace(plain, **changes)


def stored_json(model):
    data = write_glb(model)
    magic, version, length, text_length, kind = struct.unpack_from("<4sIII4s", data)
    assert (magic, version, length, kind) == (b"glTF", 2, len(data), b"JSON")
    assert length % 4 == text_length % 4 == 0
    return json.loads(data[20 : 20 + text_length])


def test_everything_survives_a_round_trip(tmp_path):
    model = file_with_everything().read(tmp_path)
    model.nodes[0].mesh[0].material.emissive = (4.0, 2.0, 0.0)
    assert_same(read_data(tmp_path, write_glb(model)), model)


def test_equal_models_give_equal_bytes(tmp_path):
    assert write_glb(file_with_everything().read(tmp_path)) == write_glb(file_with_everything().read(tmp_path))


def test_the_json_keeps_the_rules_that_other_readers_rely_on(tmp_path):
    stored = stored_json(file_with_everything().read(tmp_path))
    positions = stored["accessors"][stored["meshes"][0]["primitives"][0]["attributes"]["POSITION"]]
    times = stored["accessors"][stored["animations"][2]["samplers"][0]["input"]]
    assert (positions["min"], positions["max"], times["min"], times["max"]) == ([0, 0, 0.5], [2, 1, 0.5], [0], [2])
    assert all(view["byteOffset"] % 4 == view.get("byteStride", 0) % 4 == 0 for view in stored["bufferViews"])
    assert stored["extensionsUsed"] == ["KHR_animation_pointer", "KHR_materials_unlit"]


def test_shared_parts_are_stored_once_and_come_back_shared(tmp_path):
    texture = Texture(PIXELS)
    stone, moss = Material("stone", texture=texture), Material("moss", texture=texture)
    mesh = [triangle(material=material, uvs=np.zeros((3, 2))) for material in (stone, stone, moss)]
    model = Model([Node(mesh=list(mesh)) for _ in range(3)])
    stored = stored_json(model)
    assert [len(stored[kind]) for kind in ("meshes", "materials", "textures", "images", "accessors")] == [1, 2, 1, 1, 4]
    first, second, _ = read_data(tmp_path, write_glb(model)).nodes
    assert first.mesh[0] is second.mesh[0]
    assert first.mesh[0].material is first.mesh[1].material
    assert first.mesh[0].material.texture is first.mesh[2].material.texture


@pytest.mark.parametrize(
    ("vertices", "joints", "grey", "types"),
    [(65535, 256, 0.2, [5123, 5121, 5121]), (65538, 257, 0.001, [5125, 5123, 5123])],
)
def test_the_smallest_type_that_fits_is_used(tmp_path, vertices, joints, grey, types):
    primitive = triangle(
        positions=np.tile(TRIANGLE, (vertices // 3, 1)),
        triangles=np.arange(vertices).reshape(-1, 3),
        normals=np.tile([0.0, 0, 1], (vertices, 1)),
        colours=np.full((vertices, 4), grey),
        joints=np.full((vertices, 4), joints - 1),
        weights=np.full((vertices, 4), 0.25),
    )
    skin = Skin(list(range(1, joints + 1)), np.tile(np.eye(4), (joints, 1, 1)))
    model = Model([Node(mesh=[primitive], skin=skin), *(Node(parent=0) for _ in range(joints))])
    stored = stored_json(model)
    (part,) = stored["meshes"][0]["primitives"]
    accessors = (part["indices"], part["attributes"]["JOINTS_0"], part["attributes"]["COLOR_0"])
    assert [stored["accessors"][index]["componentType"] for index in accessors] == types
    assert_same(read_data(tmp_path, write_glb(model)), model)


def test_an_empty_model(tmp_path):
    assert read_data(tmp_path, write_glb(Model([]))).nodes == []


def test_nan_is_never_written():
    with pytest.raises(ValueError, match="NaN"):
        write_glb(Model([Node(mesh=[triangle(positions=np.full((3, 3), np.nan))])]))
