"""Draco, meshopt and KTX2, in files made here. The right values are those that went into the encoder."""

import sys

import numpy as np
import pytest
from gltf_by_hand import CODES, TYPES, File, corners, read_data
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

from game.formats.errors import InputError
from game.formats.gltf import draco, draco_worker, limits
from game.formats.gltf.draco_header import declared_sizes

DracoPy, meshopt = pytest.importorskip("DracoPy"), pytest.importorskip("meshopt")

RANDOM = np.random.default_rng(1)
POINTS = np.array([[x, RANDOM.random(), z] for x in range(6) for z in range(6)], "f4")
FACES = np.array([[i, i + 1 + 6 * k, i + 7 - k] for i in range(29) if i % 6 < 5 for k in (0, 1)], "u4")
JOINTS = RANDOM.integers(0, 3, (36, 4)).astype("u1")
WEIGHTS = RANDOM.multinomial(255, [0.25] * 4, 36).astype("u1")


def described(file, values, **more):
    shape = {"componentType": CODES[values.dtype.str[1:]], "count": len(values), "type": TYPES[values.shape[1]]}
    return file.add("accessors", {**shape, **more})


def skinned_file(extension, accessor):
    file = File()
    file.json["extensionsRequired"] = [extension]
    file.node["skin"] = file.add("skins", {"joints": [0, file.add("nodes", {}), file.add("nodes", {})]})
    file.node["children"] = [1, 2]
    file.attributes.update(POSITION=accessor(file, POINTS), JOINTS_0=accessor(file, JOINTS))
    file.attributes["WEIGHTS_0"] = accessor(file, WEIGHTS, normalized=True)
    return file


def draco_file(change=bytes, **options):
    data = DracoPy.encode(POINTS, FACES, quantization_bits=16, generic_attributes={7: JOINTS, 5: WEIGHTS}, **options)
    position = DracoPy.decode(data).get_attribute_by_type(0)["unique_id"]
    file = skinned_file("KHR_draco_mesh_compression", described)
    packing = {
        "bufferView": file.view(change(data)),
        "attributes": {"POSITION": position, "JOINTS_0": 7, "WEIGHTS_0": 5},
    }
    file.primitive.update(indices=described(file, FACES.reshape(-1, 1)))
    file.primitive["extensions"] = {"KHR_draco_mesh_compression": packing}
    return file


def meshopt_file(vendor="EXT", change=bytes, **lies):
    name = f"{vendor}_meshopt_compression"

    def accessor(file, values, mode="ATTRIBUTES", filtered=None, filter="NONE", **more):
        data = meshopt.encode_gltf_buffer(values if filtered is None else filtered, mode, int(vendor == "KHR"))
        packing = file.json["bufferViews"][file.view(change(data))]
        packing = {**packing, "count": len(values), "byteStride": values[0].nbytes, "mode": mode, "filter": filter}
        view = {"buffer": 1, "byteLength": values.nbytes, "extensions": {name: packing | lies}}
        return described(file, values, bufferView=file.add("bufferViews", view), **more)

    file = skinned_file(name, accessor)
    file.primitive["indices"] = accessor(file, FACES.reshape(-1, 1), "TRIANGLES")
    file.packed_accessor = accessor
    return file


def assert_is_the_skinned_grid(part):
    source = np.linalg.norm(part.positions[:, None] - POINTS, axis=2).argmin(axis=1)
    assert_allclose(part.positions, POINTS[source], atol=1e-4)
    assert_array_equal(part.joints, JOINTS[source])
    assert_allclose(part.weights, WEIGHTS[source] / 255, atol=1e-6)
    found, wanted = ({tuple(np.roll(t, -t.argmin())) for t in faces} for faces in (source[part.triangles], FACES))
    assert found == wanted


@pytest.mark.parametrize("options", [{"compression_level": 7}, {"preserve_order": True, "create_metadata": True}])
def test_draco_gives_back_the_mesh_and_its_skin_though_the_accessors_miscount(tmp_path, options):
    file = draco_file(**options)
    file.json["accessors"][file.attributes["POSITION"]]["count"] = 40
    assert_is_the_skinned_grid(file.read_primitive(tmp_path))
    assert declared_sizes(DracoPy.encode(POINTS, FACES, **options)) == (50, 36)


@pytest.mark.parametrize("vendor", ["EXT", "KHR"])
def test_meshopt_gives_back_the_mesh_its_skin_and_its_animation(tmp_path, vendor):
    file, turns = meshopt_file(vendor), Rotation.from_rotvec(RANDOM.normal(size=(5, 3)))
    file.animate({"node": 1, "path": "rotation"}, range(5), turns.as_quat())
    filtered = meshopt.encode_filter_quat(turns.as_quat(), 8, 16)
    output = file.packed_accessor(file, np.zeros((5, 4), "i2"), filtered=filtered, filter="QUATERNION", normalized=True)
    file.json["animations"][0]["samplers"][0]["output"] = output
    model = file.read(tmp_path)
    assert_is_the_skinned_grid(model.nodes[0].mesh[0])
    assert (Rotation.from_quat(model.animations[0].channels[0].values) * turns.inv()).magnitude().max() < 1e-3


def test_an_uncompressed_copy_is_used_in_place_of_draco(tmp_path):
    file = File()
    file.primitive["extensions"] = {"KHR_draco_mesh_compression": {"bufferView": 0, "attributes": {"POSITION": 0}}}
    assert corners(file.read_primitive(tmp_path)).shape == (1, 3, 3)


@pytest.mark.parametrize("make", [draco_file, meshopt_file])
@pytest.mark.parametrize("change", [lambda data: data[:7], lambda data: data[: len(data) // 2], lambda d: d[::-1]])
def test_a_damaged_stream_is_named(tmp_path, make, change):
    with pytest.raises(InputError, match=r"model.glb: the (Draco|meshopt) data of \S+ is damaged. Export"):
        read_data(tmp_path, make(change=change).glb())


@pytest.mark.parametrize("lie", [{"byteStride": 6}, {"byteStride": 0}, {"count": 99}, {"filter": "QUATERNION"}])
def test_meshopt_that_is_wrongly_described_is_refused(tmp_path, lie):
    with pytest.raises(InputError, match=r"meshopt data .* is damaged"):
        meshopt_file(**lie).read(tmp_path)


@pytest.mark.parametrize("program", ["import os; os._exit(139)", "import time; time.sleep(600)"])
def test_a_decoder_that_crashes_or_stalls_is_survived(tmp_path, monkeypatch, program):
    (tmp_path / "worker.py").write_text(program)
    monkeypatch.setattr(draco_worker, "__file__", str(tmp_path / "worker.py"))
    monkeypatch.setattr(draco, "SECONDS", 0.2)
    with pytest.raises(InputError, match=r"Draco data .* is damaged"):
        draco_file().read(tmp_path)


def test_limits_are_checked_before_anything_is_unpacked(tmp_path, monkeypatch):
    monkeypatch.delattr(draco, "_run_worker")
    monkeypatch.delattr(meshopt, "decode_gltf_buffer")
    with pytest.raises(InputError, match="too many bytes once unpacked"):
        meshopt_file(count=10_000_000, byteStride=256).read(tmp_path)
    file = draco_file()
    file.json["accessors"][file.primitive["indices"]]["count"] = 3  # the stream holds more than it owns up to
    monkeypatch.setattr(limits, "TRIANGLES", 49)
    with pytest.raises(InputError, match="too many triangles: 50"):
        file.read(tmp_path)


def test_without_a_decoder_the_remedy_is_given(tmp_path, monkeypatch):
    (tmp_path / "DracoPy.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    files = {"DracoPy": draco_file(), "meshopt": meshopt_file()}
    monkeypatch.setitem(sys.modules, "meshopt", None)
    for package, file in files.items():
        with pytest.raises(InputError, match=f"pip install {package}`, or unpack the file"):
            file.read(tmp_path)


@pytest.mark.parametrize("by_extension", [True, False])
def test_a_ktx2_texture_gets_one_warning_that_says_how_to_convert_it(tmp_path, by_extension):
    file = File()
    file.texture({"bufferView": file.view(b"\xabKTX 20\xbb\r\n\x1a\n")})
    if by_extension:
        file.json.update(textures=[{"extensions": {"KHR_texture_basisu": {"source": 0}}}])
        file.json.update(extensionsRequired=["KHR_texture_basisu"])
    (warning,) = file.read(tmp_path).warnings
    assert "ktxdecompress in.glb out.glb" in warning
