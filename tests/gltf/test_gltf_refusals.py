"""Broken files end in an InputError that names the file and the cause."""

import copy
import json
import math
import random
import struct
import tracemalloc
import zlib

import numpy as np
import pytest
from gltf_by_hand import File, data_uri, file_with_everything, glb, picture, pointer, read_data

from game.formats.errors import InputError
from game.formats.gltf import read_gltf
from game.formats.gltf.scene import placed_primitives

pytestmark = pytest.mark.filterwarnings("error")


def refusal(folder, data):
    with pytest.raises(InputError) as caught:
        read_data(folder, data, "broken.glb")
    name, _, message = str(caught.value).partition(": ")
    assert name.endswith("broken.glb")
    assert message.isprintable()
    return message


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match=r"gone\.glb.*no such file"):
        read_gltf(tmp_path / "gone.glb")
    with pytest.raises(InputError, match="is a folder"):
        read_gltf(tmp_path)


NOT_GLTF = [
    (b"", "empty"),
    (b" \r\n", "empty"),
    (b"\n<!DOCTYPE html><html>", "web page"),
    (b"version https://git-lfs.github.com/spec/v1\noid sha256:0", "git lfs pull"),
    (b"BLENDER-v304", ".blend"),
    (b"\x28\xb5\x2f\xfd\0\0", ".blend"),
    (b"PK\3\4", "Unpack"),
    (bytes(range(256)), "not a glTF, FBX or OBJ file"),
    (b"glTF" + struct.pack("<II", 1, 12), "glTF 1.0"),
    (b"glTF" + struct.pack("<II", 3, 12), "version '3'"),
    (b'{"asset": {"version": "1.0"}, "nodes": {}}', "glTF 1.0"),
    (b'{"asset": {"version": "2.1", "minVersion": "2.1"}}', "version '2.1'"),
    (b'{"version": 1, "events": []}', "not glTF"),
    (b'{"asset": {"vers', "truncated"),
    (b'{"asset": {"version": "2.0"}, "nodes": [' + b"0," * 10**6 + b"0]}", "too many entries in nodes"),
    (b"[]", "should be an object"),
    (b"[" * 200_000, "nested too deeply"),
    (b"[" + b"9" * 5000 + b"]", "digits"),
]


@pytest.mark.parametrize(("data", "cause"), NOT_GLTF, ids=[cause for _, cause in NOT_GLTF])
def test_files_that_are_not_gltf_2(tmp_path, data, cause):
    assert cause in refusal(tmp_path, data)


def test_a_glb_cut_anywhere_is_called_truncated(tmp_path):
    whole = File().glb()
    for length in range(4, len(whole), 3):
        assert "truncated" in refusal(tmp_path, whole[:length])


def requiring(name):
    return lambda file: file.json.update(extensionsRequired=[name])


SLIDE = {"node": 0, "path": "translation"}
FAULTS = {
    "indices are out of range": lambda f: f.primitive.update(indices=f.accessor([0, 1, 3], "u1")),
    "nodes[0].mesh is out of range": lambda f: f.node.update(mesh=1),
    "nodes[0].mesh should be a whole number": lambda f: f.node.update(mesh=-1),
    "nodes[0].scale should be 3 numbers": lambda f: f.node.update(scale=[1, 1]),
    "its own ancestor": lambda f: f.node.update(children=[f.add("nodes", {"children": [0]})]),
    "two parents": lambda f: f.json["nodes"].extend([{"children": [0]}, {"children": [0]}]),
    "zero quaternion": lambda f: f.node.update(rotation=[0, 0, 0, 0]),
    "JSON holds NaN": lambda f: f.node.update(translation=[0, math.nan, 0]),
    "POSITION holds NaN": lambda f: f.attributes.update(POSITION=f.accessor([[0, math.nan, 0]] * 3)),
    "scaled beyond": lambda f: f.node.update(scale=[1e9] * 3, children=[f.add("nodes", {"scale": [1e9] * 3})]),
    "2 values for 3 vertices": lambda f: f.attributes.update(NORMAL=f.accessor([[0, 0, 1]] * 2)),
    "past the end of its data": lambda f: f.json["accessors"][0].update(byteOffset=4),
    "past the end of its buffer": lambda f: f.json["bufferViews"][0].update(byteOffset=4),
    "joint indices out of range": lambda f: f.skin([0], [[1, 0, 0, 0]] * 3, [[1, 0, 0, 0]] * 3),
    "key times that rise": lambda f: f.animate(SLIDE, [1, 0], [[0, 0, 0]] * 2),
    "1 values for 2 key times": lambda f: f.animate(SLIDE, [0, 1], [[0, 0, 0]]),
    "holds a zero quaternion": lambda f: f.animate(pointer("/nodes/0/rotation"), [0], [[0, 0, 0, 0]]),
    "extras is nested": lambda f: f.node.update(extras={"a": json.loads("[" * 99 + "]" * 99)}),
    r"'ACME_\x1b[2J'": requiring("ACME_\x1b[2J"),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_each_fault_is_named(tmp_path, cause):
    file = File()
    FAULTS[cause](file)
    assert cause in refusal(tmp_path, file.glb())


def test_missing_and_short_buffers(tmp_path):
    (tmp_path / "short.bin").write_bytes(bytes(35))
    assert "'gone.bin' is missing" in refusal(tmp_path, File().text("gone.bin").encode())
    assert "35 of its 36 bytes" in refusal(tmp_path, File().text("short.bin").encode())


@pytest.mark.parametrize("uri", ["../data.bin", "%2e%2e%2fdata.bin", "..\\data.bin", "link.bin", "{path}", "{url}"])
def test_nothing_outside_the_models_folder_is_read(tmp_path, uri):
    file, outside, folder = File(), tmp_path / "data.bin", tmp_path / "model"
    outside.write_bytes(file.binary)
    folder.mkdir()
    if uri == "link.bin":
        try:
            (folder / uri).symlink_to(outside)
        except OSError:
            pytest.skip("this account may not make symbolic links")
    text = file.text(uri.format(path=outside, url=outside.as_uri()))
    assert "outside the model's folder" in refusal(folder, text.encode())


def vast_accessor(file):
    file.json["accessors"][0] = {"componentType": 5126, "type": "VEC3", "count": 10**12}


def many_instances(file):
    file.json["accessors"][0] = {"componentType": 5126, "type": "VEC3", "count": 3_000_000}
    file.json["scenes"][0]["nodes"] += [file.add("nodes", {"mesh": 0}) for _ in range(5)]


def vast_texture(side):
    header = b"IHDR" + struct.pack(">II", side, side) + picture()[24:29]
    data = picture()[:12] + header + struct.pack(">I", zlib.crc32(header)) + picture()[33:]
    return lambda file: file.texture({"uri": data_uri(data)})


@pytest.mark.parametrize(
    ("enlarge", "cause"),
    [
        (vast_accessor, "too many triangles"),
        (many_instances, "too many triangles: 6,000,000"),
        (vast_texture(10_000), "8192 pixels"),
        (vast_texture(100_000), "8192 pixels"),
        (lambda file: file.skin([0] * 5000, [[0] * 4] * 3, [[1, 0, 0, 0]] * 3), "too many joints"),
    ],
)
def test_limits_are_met_before_memory_is_taken(tmp_path, enlarge, cause):
    file = File()
    enlarge(file)
    tracemalloc.start()
    try:
        assert cause in refusal(tmp_path, file.glb())
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


ODD_VALUES = [None, True, -1, 0, 1, 2, 5, 5121, 0.5, 1e-320, 1e12, 1e300, 10**400, "", "\ud800\0", "VEC4", [], [[]], {}]


def slots(value):
    """Every (container, key) in some JSON."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


def mutant(file, chance):
    document = json.loads(json.dumps({**file.json, "buffers": [{"byteLength": len(file.binary)}]}))
    if chance.random() < 0.25:
        data = bytearray(file.glb())
        for _ in range(chance.randint(1, 6)):
            data[-chance.randint(1, chance.choice([len(file.binary)] * 4 + [len(data)]))] = chance.randrange(256)
        return bytes(data)
    for container, key in chance.sample(list(slots(document)), chance.randint(1, 3)):
        if isinstance(container, dict) and chance.random() < 0.2:
            container[chance.choice(["uri", "unknown"])] = container.pop(key)
        else:
            container[key] = copy.deepcopy(chance.choice(ODD_VALUES))
    return glb(document, file.binary)


def check_sound(model):
    assert all(node.parent is None or node.parent < index for index, node in enumerate(model.nodes))
    for _, primitive in placed_primitives(model):
        assert np.isfinite(primitive.positions[primitive.triangles]).all()
        assert np.allclose(np.linalg.norm(primitive.normals, axis=1), 1)
    for channel in (channel for clip in model.animations for channel in clip.channels):
        assert channel.node < len(model.nodes)
        assert len(channel.times) == len(channel.values)
        assert np.isfinite(channel.values).all()


def test_mutated_files_load_soundly_or_raise_input_error(tmp_path):
    file, chance, loaded = file_with_everything(), random.Random(1843), 0
    for _ in range(2000):
        try:
            model = read_data(tmp_path, mutant(file, chance))
        except InputError as error:
            assert str(error).isprintable()
        else:
            check_sound(model)
            loaded += 1
    assert 100 < loaded < 1900, "the mutations should reach both outcomes"
