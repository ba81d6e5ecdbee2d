"""The specification's rarer corners, and files that were edited by hand."""

import json

import numpy as np
import pytest
from gltf_by_hand import PIXELS, TRIANGLE, File, corners, data_uri, file_with_everything, picture, read_data
from scipy.spatial.transform import Rotation

from game.formats.errors import InputError
from game.formats.gltf import write_glb
from game.formats.gltf.scene import placed_primitives


def instanced(file, **attributes):
    file.node["extensions"] = {"EXT_mesh_gpu_instancing": {"attributes": attributes}}
    file.json["extensionsRequired"] = ["EXT_mesh_gpu_instancing"]


def test_instances_are_placed_within_their_node_and_the_original_is_not_drawn(tmp_path):
    file, turns = File(), Rotation.from_rotvec([[0, 1, 0], [1, 2, 0.5]])
    moves, sizes = np.array([[1, 2, 3], [-4, 0, 0]]), np.array([[1, 2, 3], [2, 2, 2]])
    stored_turns = file.accessor(np.rint(turns.as_quat() * 32767), "i2", normalized=True)
    instanced(file, TRANSLATION=file.accessor(moves), ROTATION=stored_turns, SCALE=file.accessor(sizes))
    file.node.update(translation=[0, 10, 0], scale=[3, 1, 1])
    model = file.read(tmp_path)
    expected = [(turns[i].apply(TRIANGLE * sizes[i]) + moves[i]) * [3, 1, 1] + [0, 10, 0] for i in range(2)]
    assert np.allclose([corners(each)[0] for _, each in placed_primitives(model)], expected, atol=1e-3)
    assert model.warnings == []


@pytest.mark.parametrize(
    ("instances", "vertices", "cause"), [(10**9, 3, "too many nodes and instances"), (6000, 3000, "too many triangles")]
)
def test_instances_count_towards_the_limits(tmp_path, instances, vertices, cause):
    file = File(np.zeros((vertices, 3)))
    instanced(file, TRANSLATION=file.add("accessors", {"componentType": 5126, "type": "VEC3", "count": instances}))
    with pytest.raises(InputError, match=cause):
        file.read(tmp_path)


def test_a_morph_may_change_the_alpha_of_a_colour_that_has_none(tmp_path):
    file = File()
    file.attributes["COLOR_0"] = file.accessor([[1, 0, 0]] * 3)
    file.primitive["targets"] = [{"COLOR_0": file.accessor([[0, 1, 0, -0.5]] * 3)}]
    file.json["meshes"][0]["weights"] = [0.5]
    assert file.read_primitive(tmp_path).colours.tolist() == [[1, 0.5, 0, 0.75]] * 3


def test_a_webp_texture_on_the_second_set_of_coordinates(tmp_path):
    file, grey = File(), np.full((2, 2, 3), 128, np.uint8)
    file.texture({"uri": data_uri(picture(grey, "WEBP"))}, texCoord=1)
    file.json["textures"] = [{"extensions": {"EXT_texture_webp": {"source": 0}}}]
    assert "no TEXCOORD_1" in file.read(tmp_path).warnings[0]
    file.attributes["TEXCOORD_1"] = file.accessor([[0, 65535]] * 3, "u2", normalized=True)
    primitive = file.read_primitive(tmp_path)
    assert primitive.uvs.tolist() == [[0, 1]] * 3
    assert np.allclose(primitive.material.texture.pixels, [128, 128, 128, 255], atol=2)


def test_a_black_surface_with_a_glowing_texture_is_unlit(tmp_path):
    file = File()
    file.texture({"uri": data_uri(picture())})
    black = {"baseColorFactor": [0, 0, 0, 1]}
    glow = {"emissiveTexture": {"index": 0}, "emissiveFactor": [1, 0.5, 1]}
    file.json["materials"] = [{"pbrMetallicRoughness": black, **glow}]
    material = file.read_primitive(tmp_path).material
    assert (material.unlit, material.colour, material.emissive) == (True, (1, 0.5, 1, 1), (0, 0, 0))
    assert np.array_equal(material.texture.pixels, PIXELS)


def test_blanks_around_a_uri_are_dropped(tmp_path):
    file = File()
    (tmp_path / "a b.bin").write_bytes(file.binary)
    assert file.read_primitive(tmp_path, " ./a b\n.bin\r\n").positions.tolist() == TRIANGLE


def recased(value, change, key=""):
    if isinstance(value, dict):
        return {change(name): recased(each, change, name) for name, each in value.items()}
    if isinstance(value, list):
        return [recased(each, change, key) for each in value]
    is_choice = key in ("type", "path", "pointer", "interpolation", "alphaMode", "extensionsRequired")
    return change(value) if is_choice else value


@pytest.mark.parametrize("change", [str.upper, str.lower, str.title])
def test_keys_and_choices_in_any_letter_case(tmp_path, change):
    file = file_with_everything()
    file.node["extras"] = {"kind": "relic"}
    typed = "// edited\n" + json.dumps(recased(json.loads(file.text()), change))
    assert write_glb(read_data(tmp_path, typed.encode(), "MODEL.GLTF")) == write_glb(file.read(tmp_path))


def test_names_and_extras_are_safe_to_show(tmp_path):
    file = File()
    file.node.update(name="e\u0301\xa0\x1b[2J\n", extras={"Hint": "one\0\r\ntwo", "list": ["\ud800"]})
    file.animate({"node": 0, "path": "scale"}, [0], [[1, 1, 1]])
    file.json["animations"][0]["name"] = "\u202erun\a"
    model = read_data(tmp_path, file.glb())
    assert (model.nodes[0].name, model.animations[0].name) == (r"é \x1b[2J ", r"\u202erun\x07")
    assert model.nodes[0].extras == {"hint": "one\\x00\ntwo", "list": [r"\ud800"]}
