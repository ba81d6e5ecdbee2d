"""Hand-built files whose answers are known."""

import math
import struct
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from gltf_by_hand import PIXELS, TRIANGLE, File, corners, data_uri, file_with_everything, picture, pointer, read_data
from numpy.testing import assert_allclose, assert_array_equal

from game.formats.models import read_model


def test_positions_alone_get_flat_normals_and_a_white_material(tmp_path):
    file = File([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
    file.primitive["indices"] = file.accessor([0, 1, 2, 0, 3, 1, 0, 0, 0], "u1")
    primitive = file.read_primitive(tmp_path)
    assert_array_equal(primitive.normals[primitive.triangles[:2]], [[[0, 0, 1]] * 3, [[0, 1, 0]] * 3])
    assert_allclose(np.linalg.norm(primitive.normals, axis=1), 1)
    assert (primitive.material.colour, primitive.uvs, primitive.colours) == ((1, 1, 1, 1), None, None)


def test_the_contents_decide_the_container_not_the_name(tmp_path):
    for data, name in [(File().glb(), "A.GLTF"), (File().text().encode(), "b.glb")]:
        assert_array_equal(corners(read_data(tmp_path, data, name).nodes[0].mesh[0]), [TRIANGLE])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_text_encodings(tmp_path, encoding):
    file = File()
    file.node["name"] = "café"
    assert read_data(tmp_path, file.text().encode(encoding)).nodes[0].name == "café"


@pytest.mark.parametrize(
    ("on_disk", "uri"),
    [
        ("a b❤.bin", "a%20b%E2%9D%A4.bin"),
        ("a b❤.bin", "./a b❤.bin"),
        ("50%25.bin", "50%25.bin"),
        ("Data/Mesh.BIN", "data\\mesh.bin"),
        (unicodedata.normalize("NFD", "é.bin"), "é.bin"),
    ],
)
def test_outside_buffers_are_found(tmp_path, on_disk, uri):
    file = File()
    (tmp_path / on_disk).parent.mkdir(exist_ok=True)
    (tmp_path / on_disk).write_bytes(file.binary)
    assert_array_equal(corners(file.read_primitive(tmp_path, uri)), [TRIANGLE])


def test_interleaved_quantised_and_normalised_attributes(tmp_path):
    file = File()
    rows = [(-3, 0, 0, -128, 0, 0), (300, 0, 0, 0, 127, 0), (0, 7, 0, 0, 0, -127)]
    view = file.view(b"".join(struct.pack("<3h2x3bx", *row) for row in rows)[:-1], byteStride=12)
    shared = {"bufferView": view, "count": 3, "type": "VEC3"}
    file.attributes["POSITION"] = file.add("accessors", {**shared, "componentType": 5122})
    file.attributes["NORMAL"] = file.add("accessors", {**shared, "componentType": 5120, "byteOffset": 8})
    file.attributes["_SAME"] = file.add("accessors", {**file.json["accessors"][-1], "normalized": True})
    file.attributes["COLOR_0"] = file.accessor([[0, 13107, 65535]] * 3, "u2", normalized=True)
    primitive = file.read_primitive(tmp_path)
    assert_array_equal(primitive.positions, [[-3, 0, 0], [300, 0, 0], [0, 7, 0]])
    assert_array_equal(primitive.normals, np.diag([-1, 1, -1]))
    assert_array_equal(primitive.custom["_SAME"], np.diag([-1, 1, -1]))
    assert_allclose(primitive.colours, [[0, 0.2, 1, 1]] * 3)


def test_a_sparse_accessor_with_no_view_patches_zeros(tmp_path):
    file = File()
    del file.json["accessors"][0]["bufferView"]
    file.json["accessors"][0]["sparse"] = {
        "count": 2,
        "indices": {"bufferView": file.view(struct.pack("<3H", 9, 1, 2)), "byteOffset": 2, "componentType": 5123},
        "values": {"bufferView": file.view(struct.pack("<6f", 5, 0, 0, 0, 6, 0))},
    }
    assert_array_equal(corners(file.read_primitive(tmp_path)), [[[0, 0, 0], [5, 0, 0], [0, 6, 0]]])


@pytest.mark.parametrize(
    ("mode", "expected"),
    [(4, [[0, 1, 2]]), (5, [[0, 1, 2], [1, 3, 2], [2, 3, 4]]), (6, [[1, 2, 0], [2, 3, 0], [3, 4, 0]])],
)
def test_lists_strips_and_fans(tmp_path, mode, expected):
    file = File([[i, i * i, 0] for i in range(5)])
    file.primitive["mode"] = mode
    assert_array_equal(corners(file.read_primitive(tmp_path))[..., 0], expected)


@pytest.mark.parametrize("mode", range(4))
def test_points_and_lines_are_skipped(tmp_path, mode):
    file = File()
    file.primitive["mode"] = mode
    model = file.read(tmp_path)
    assert (model.nodes[0].mesh, model.warnings) == ([], ["points and lines are skipped"])


def test_vertices_that_no_triangle_uses_are_dropped(tmp_path):
    file = File([[99, 99, 99], *TRIANGLE])
    file.attributes["NORMAL"] = file.accessor([[0, 0, 1]] * 4)
    file.primitive["indices"] = file.accessor([1, 2, 3], "u4")
    assert_array_equal(file.read_primitive(tmp_path).positions, TRIANGLE)


def test_a_nodes_morph_weights_override_its_meshes(tmp_path):
    file = File()
    file.primitive["targets"] = [{"POSITION": file.accessor([shift] * 3)} for shift in ([0, 0, 4], [0, 0, 10])]
    file.json["meshes"][0]["weights"] = [0.5, 0]
    file.json["scenes"][0]["nodes"].append(file.add("nodes", {"mesh": 0, "weights": [0.25, 1]}))
    assert [node.mesh[0].positions[0, 2] for node in file.read(tmp_path).nodes] == [2, 11]


def test_only_the_default_scene_is_read_and_parents_come_first(tmp_path):
    file = File()
    file.json["nodes"] += [{"name": "child"}, {"name": "parent", "children": [1]}]
    file.json["scene"] = file.add("scenes", {"nodes": [2]})
    file.animate({"node": 1, "path": "translation"}, [0], [[1, 2, 3]])
    file.animate({"node": 0, "path": "translation"}, [0], [[1, 2, 3]])
    model = file.read(tmp_path)
    assert [(node.name, node.parent) for node in model.nodes] == [("parent", None), ("child", 0)]
    assert [[channel.node for channel in clip.channels] for clip in model.animations] == [[1], []]


@pytest.mark.parametrize("absent", [["scene"], ["scene", "scenes"], ["scene", "scenes", "nodes"]])
def test_a_file_with_no_scene_still_shows_its_mesh(tmp_path, absent):
    file = File()
    for key in absent:
        del file.json[key]
    assert_array_equal(corners(file.read_primitive(tmp_path)), [TRIANGLE])


def test_a_long_chain_of_nodes_needs_no_recursion(tmp_path):
    file = File()
    file.json["nodes"] += [{"children": [i]} for i in range(3000)]
    file.json["scenes"][0]["nodes"] = [3000]
    assert [node.parent for node in file.read(tmp_path).nodes] == [None, *range(3000)]


def test_weights_are_made_to_sum_to_one_over_every_set(tmp_path):
    file = File()
    joints = [file.add("nodes", {"name": name}) for name in "ab"]  # outside the scene
    file.skin(joints, [[0, 200, 0, 0]] * 3, [[3, 0, 0, 0], [0.5, 0, 0, 0], [0, 0, 0, 0]])
    file.attributes["JOINTS_1"] = file.accessor([[1, 0, 0, 0]] * 3, "u2")
    file.attributes["WEIGHTS_1"] = file.accessor([[255, 0, 0, 0], [0] * 4, [0] * 4], "u1", normalized=True)
    model = file.read(tmp_path)
    primitive, skin = model.nodes[0].mesh[0], model.nodes[0].skin
    assert_allclose(primitive.weights[:, [0, 4]], [[0.75, 0.25], [1, 0], [1, 0]])
    assert_array_equal(primitive.joints[0], [0, 0, 0, 0, 1, 0, 0, 0])
    assert [model.nodes[joint].name for joint in skin.joints] == ["a", "b"]
    assert_array_equal(skin.inverse_binds, [np.eye(4)] * 2)


def test_materials_cameras_animations_and_extras(tmp_path):
    model = file_with_everything().read(tmp_path)
    body, perspective, orthographic = model.nodes
    material = body.mesh[0].material
    assert (material.name, material.alpha_mode, material.alpha_cutoff) == ("moss", "MASK", 0.25)
    assert (material.double_sided, material.unlit, material.emissive) == (True, True, (1, 0, 0))
    assert (material.texture.wrap, material.texture.nearest) == ((33071, 33648), True)
    assert_array_equal(material.texture.pixels, PIXELS)
    assert_array_equal(body.skin.inverse_binds[0, :, 3], [4, 5, 6, 1])
    assert (perspective.camera.fov_y, perspective.camera.near, orthographic.camera.fov_y) == (1, 0.25, None)
    step, spline, zoom = (clip.channels[0] for clip in model.animations)
    assert (step.interpolation, step.path) == ("STEP", "rotation")
    assert_array_equal(spline.values, np.arange(18).reshape(2, 3, 3))
    assert (zoom.node, zoom.path, zoom.times.tolist(), zoom.values.tolist()) == (1, "fov_y", [0, 2], [[1], [0.5]])
    assert (body.extras["tags"][1], model.extras, model.warnings) == ({"worth": 2.5}, {"title": "Cour d’été"}, [])


def test_integer_rotation_keys_through_a_pointer_with_a_cut(tmp_path):
    file = File()
    file.animate(pointer("/nodes/0/rotation"), [0, 1, 1], [[0, 0, 0, 127], [0, -90, 0, 90], [127, 0, 0, 0]], "i1")
    (channel,) = file.read(tmp_path).animations[0].channels
    assert_allclose(channel.values, [[0, 0, 0, 1], [0, -(0.5**0.5), 0, 0.5**0.5], [1, 0, 0, 0]], atol=1e-12)
    assert_allclose(channel.times, [0, 1, 1], atol=1e-6)
    assert channel.times[2] > channel.times[1]


def test_texture_transform_picks_the_lower_left_quarter_as_in_the_extensions_example(tmp_path):
    file = File()
    transform = {"offset": [0, 1], "rotation": math.pi / 2, "scale": [0.5, 0.5], "texCoord": 1}
    file.texture({"uri": data_uri(picture())}, extensions={"KHR_texture_transform": transform})
    file.attributes["TEXCOORD_1"] = file.accessor([[1, 1], [1, 0], [0, 1]])
    assert_allclose(file.read_primitive(tmp_path).uvs, [[0.5, 0.5], [0, 0.5], [0.5, 1]], atol=1e-7)


def test_specular_glossiness_gives_its_diffuse_part(tmp_path):
    file = File()
    file.texture({"uri": data_uri(picture(np.full((1, 1), 0x8080, np.uint16)))})
    diffuse = {"diffuseFactor": [0.5, 0.25, 0, 1], "diffuseTexture": {"index": 0}}
    file.json["materials"] = [{"extensions": {"KHR_materials_pbrSpecularGlossiness": diffuse}}]
    material = file.read_primitive(tmp_path).material
    assert (material.colour, material.texture.pixels.tolist()) == ((0.5, 0.25, 0, 1), [[[128, 128, 128, 255]]])


@pytest.mark.parametrize("uri", ["gone.png", "cut.png", "../outside.png"])
def test_a_texture_that_cannot_be_used_is_a_warning(tmp_path, uri):
    folder = tmp_path / "model"
    folder.mkdir()
    (folder / "cut.png").write_bytes(picture()[:45])
    (tmp_path / "outside.png").write_bytes(picture())
    file = File()
    file.texture({"uri": uri})
    model = file.read(folder)
    (warning,) = model.warnings
    assert uri in warning
    assert model.nodes[0].mesh[0].material.texture is None


@pytest.mark.parametrize("name", ["KHR_lights_punctual", "KHR_materials_sheen", "KHR_texture_basisu"])
def test_a_required_extension_for_looks_alone_is_a_warning(tmp_path, name):
    file = File()
    file.json["extensionsRequired"] = [name]
    (warning,) = file.read(tmp_path).warnings
    assert name in warning


@pytest.mark.parametrize("version", [0, 1, None])
def test_mtoon_materials_ignore_vertex_colours(tmp_path, version):
    file = File()
    file.attributes["COLOR_0"] = file.accessor([[0, 0, 0]] * 3)
    file.primitive["material"] = file.add("materials", {"extensions": {"VRMC_materials_mtoon": {}} if version else {}})
    shader = "VRM/MToon" if version == 0 else "VRM_USE_GLTFSHADER"
    file.json["extensions"] = {"VRM": {"materialProperties": [{"shader": shader}]}}
    assert (file.read_primitive(tmp_path).colours is None) == (version is not None)


def test_a_node_can_be_hidden(tmp_path):
    file = File()
    file.json["extensionsRequired"] = ["KHR_node_visibility"]
    assert not file.read(tmp_path).nodes[0].is_hidden
    file.node["extensions"] = {"KHR_node_visibility": {"visible": False}}
    assert file.read(tmp_path).nodes[0].is_hidden


def test_the_warning_about_a_texture_outside_the_folder_says_how_to_allow_it(tmp_path):
    (tmp_path / "models").mkdir()
    (tmp_path / "textures").mkdir()
    (tmp_path / "textures/old wood.png").write_bytes(picture())
    file = File()
    file.texture({"uri": "../textures/old%20wood.png"})
    (warning,) = file.read(tmp_path / "models").warnings
    allowed = Path(warning.partition("--textures ")[2].strip('"'))
    model = read_model(tmp_path / "models/model.gltf", texture_folder=allowed)
    assert model.nodes[0].mesh[0].material.texture is not None
    assert not model.warnings
