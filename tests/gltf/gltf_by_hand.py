"""glTF files put together from the specification, without our writer."""

import base64
import io
import json
import struct

import numpy as np
from PIL import Image

from game.formats.gltf import read_gltf

TRIANGLE = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
CODES = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}
TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
PIXELS = np.array([[[255, 0, 0, 255], [0, 255, 0, 128]], [[0, 0, 255, 0], [9, 9, 9, 255]]], np.uint8)


def picture(pixels=PIXELS, kind="PNG"):
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, kind)
    return stream.getvalue()


def data_uri(data):
    return "data:application/octet-stream;base64," + base64.b64encode(data).decode()


class File:
    """Starts as one node with one triangle, of positions only."""

    def __init__(self, positions=TRIANGLE):
        self.binary = b""
        self.json = {"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}]}
        self.attributes = {"POSITION": self.accessor(positions)}
        self.primitive = {"attributes": self.attributes}
        self.node = {"mesh": 0}
        self.json.update(nodes=[self.node], meshes=[{"primitives": [self.primitive]}])

    def add(self, kind, item):
        self.json.setdefault(kind, []).append(item)
        return len(self.json[kind]) - 1

    def view(self, data, **more):
        view = {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(data), **more}
        self.binary += data + bytes(-len(data) % 4)
        return self.add("bufferViews", view)

    def accessor(self, values, dtype="f4", **more):
        rows = np.array(values, "<" + dtype).reshape(len(values), -1)
        shape = {"componentType": CODES[dtype], "count": len(rows), "type": TYPES[rows.shape[1]]}
        return self.add("accessors", {"bufferView": self.view(rows.tobytes()), **shape, **more})

    def texture(self, image, **reference):
        self.attributes["TEXCOORD_0"] = self.accessor([[0, 0], [1, 0], [0, 1]])
        reference["index"] = self.add("textures", {"source": self.add("images", image)})
        self.primitive["material"] = self.add("materials", {"pbrMetallicRoughness": {"baseColorTexture": reference}})

    def skin(self, joints, indices, weights, **more):
        self.node["skin"] = self.add("skins", {"joints": joints, **more})
        self.attributes.update(JOINTS_0=self.accessor(indices, "u1"), WEIGHTS_0=self.accessor(weights))

    def animate(self, target, times, values, dtype="f4", **more):
        output = self.accessor(values, dtype, normalized=dtype != "f4")
        sampler = {"input": self.accessor(times), "output": output, **more}
        self.add("animations", {"samplers": [sampler], "channels": [{"sampler": 0, "target": target}]})

    def text(self, uri=None):
        buffers = [{"byteLength": len(self.binary), "uri": uri or data_uri(self.binary)}]
        return json.dumps({**self.json, "buffers": buffers}, ensure_ascii=False)

    def glb(self):
        return glb({**self.json, "buffers": [{"byteLength": len(self.binary)}]}, self.binary)

    def read(self, folder, uri=None):
        return read_data(folder, self.text(uri).encode(), "model.gltf")

    def read_primitive(self, folder, uri=None):
        (primitive,) = self.read(folder, uri).nodes[0].mesh
        return primitive


def glb(document, binary):
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    body = struct.pack("<II", len(text), 0x4E4F534A) + text + struct.pack("<II", len(binary), 0x004E4942) + binary
    return struct.pack("<III", 0x46546C67, 2, 12 + len(body)) + body


def read_data(folder, data, name="model.glb"):
    (folder / name).write_bytes(data)
    return read_gltf(folder / name)


def pointer(to):
    return {"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": to}}}


def corners(primitive):
    return primitive.positions[primitive.triangles]


def file_with_everything():
    file = File()
    transform = {"KHR_texture_transform": {"offset": [0.5, 0], "rotation": 1, "scale": [2, 2], "texCoord": 0}}
    file.texture({"bufferView": file.view(picture())}, extensions=transform)
    file.json["textures"][0]["sampler"] = file.add("samplers", {"wrapS": 33071, "wrapT": 33648, "magFilter": 9728})
    file.json["materials"][0].update(name="moss", alphaMode="MASK", alphaCutoff=0.25, doubleSided=True)
    file.json["materials"][0].update(emissiveFactor=[1, 0, 0], extensions={"KHR_materials_unlit": {}}, extras={"a": 1})
    file.primitive.update(indices=file.accessor([0, 1, 2], "u2"), mode=4)
    file.primitive["targets"] = [{"POSITION": file.accessor([[0, 0, 1]] * 3)}]
    file.attributes.update(NORMAL=file.accessor([[0, 0, 1]] * 3), _HEAT=file.accessor([1, 2, 3]))
    file.attributes["COLOR_0"] = file.accessor([[0, 128, 255, 255]] * 3, "u1", normalized=True)
    file.json["accessors"][0]["sparse"] = {
        "count": 1,
        "indices": {"bufferView": file.view(b"\1"), "componentType": 5121},
        "values": {"bufferView": file.view(struct.pack("<3f", 2, 0, 0))},
    }
    file.node.update(name="body", children=[1, 2], weights=[0.5], extras={"tags": ["relic", {"worth": 2.5}]})
    file.add("nodes", {"translation": [1, 2, 3], "rotation": [0, 1, 0, 0], "scale": [1, 2, 1], "camera": 0})
    file.add("nodes", {"matrix": [0, 2, 0, 0, 2, 0, 0, 0, 0, 0, 2, 0, 1, 1, 1, 1], "camera": 1})
    file.add("cameras", {"type": "perspective", "perspective": {"yfov": 1, "znear": 0.25}})
    file.add("cameras", {"type": "orthographic", "orthographic": {"xmag": 1, "ymag": 1, "znear": 0, "zfar": 9}})
    binds = file.accessor([[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 4, 5, 6, 1]] * 2)
    file.skin([1, 2], [[0, 1, 0, 0]] * 3, [[0.75, 0.25, 0, 0]] * 3, inverseBindMatrices=binds)
    file.animate({"node": 1, "path": "rotation"}, [0, 1], [[0, 0, 0, 1], [0, 1, 0, 0]], interpolation="STEP")
    file.animate({"node": 1, "path": "scale"}, [0, 1], np.arange(18).reshape(6, 3), interpolation="CUBICSPLINE")
    file.animate(pointer("/cameras/0/perspective/yfov"), [0, 2], [1, 0.5])
    file.json["animations"][0].update(name="nod", extras={"loop": True})
    file.json["scenes"][0]["extras"] = {"title": "Cour d’été"}
    file.json.update(extensionsRequired=["KHR_texture_transform"], extensionsUsed=["KHR_texture_transform"])
    return file
