"""Writes a model as one .glb file."""

from __future__ import annotations

import numpy as np

from game.formats.gltf import extensions
from game.formats.gltf.images import encode_png, mime_type
from game.formats.gltf.materials import NEAREST
from game.formats.gltf.model import Animation, Floats, Indices, Lens, Material, Model, Node, Primitive, Skin, Texture
from game.formats.gltf.packing import INDEX_DATA, VERTEX_DATA, Json, Packer

# OpenGL's texture filters.
_LINEAR = 9729
_LINEAR_MIPMAP_LINEAR = 9987

_BYTE_TO_SHORT = 0xFFFF // 0xFF  # An 8-bit colour times this factor is the same colour in 16 bits.


def write_glb(model: Model) -> bytes:
    """Return the model as a .glb file. The same model always gives the same bytes, and shared data is stored once."""
    writer = _Writer()
    children: dict[int | None, list[int]] = {}
    for index, node in enumerate(model.nodes):
        children.setdefault(node.parent, []).append(index)
    for index, node in enumerate(model.nodes):
        writer.add_node(index, node, children.get(index, []))
    for animation in model.animations:
        if animation.channels:  # glTF allows no empty animation
            writer.add_animation(animation)
    writer.packer.add("scenes", _without_empty(nodes=children.get(None, []), extras=model.extras))
    return writer.packer.glb()


def _without_empty(**properties: object) -> Json:
    """Return the properties, except for empty strings, lists and objects, which glTF forbids."""
    kept = {}
    for key, value in properties.items():
        is_empty = isinstance(value, str | list | dict) and len(value) == 0
        if not is_empty:
            kept[key] = value
    return kept


class _Writer:
    """Converts the parts of a model to JSON objects, and remembers the shared parts that it has written."""

    def __init__(self) -> None:
        self.packer = Packer()
        self._primitives: dict[Primitive, Json] = {}
        self._materials: dict[Material, int] = {}
        self._textures: dict[Texture, int] = {}
        self._cameras: dict[int, int] = {}  # by node, so that each one's field of view can be animated alone

    def add_node(self, index: int, node: Node, children: list[int]) -> None:
        """Add a node with its mesh, skin and camera. Nodes must be added in the order of their indices."""
        item = _without_empty(name=node.name, children=children, extras=node.extras)
        for key in ("translation", "rotation", "scale"):
            values = tuple(map(float, getattr(node, key)))
            default = getattr(Node, key)
            if values != default:
                item[key] = values
        primitives = [self._primitive(primitive) for primitive in node.mesh if len(primitive.triangles) > 0]
        if primitives:
            item["mesh"] = self.packer.share("meshes", {"primitives": primitives})
        if node.skin is not None:
            item["skin"] = self._skin(node.skin)
        if node.camera is not None:
            self._cameras[index] = self.packer.add("cameras", _camera(node.camera))
            item["camera"] = self._cameras[index]
        if node.is_hidden:
            item["extensions"] = self.packer.extension(extensions.VISIBILITY, {"visible": False})
        self.packer.add("nodes", item)

    def add_animation(self, animation: Animation) -> None:
        """Add an animation. Its nodes must have been added already."""
        channels = []
        samplers = []
        for index, channel in enumerate(animation.channels):
            target: Json = {"node": channel.node, "path": channel.path}
            if channel.path == "fov_y":
                pointer = {"pointer": f"/cameras/{self._cameras[channel.node]}/perspective/yfov"}
                target = {"path": "pointer", "extensions": self.packer.extension(extensions.POINTER, pointer)}
            values_per_key = 3 if channel.interpolation == "CUBICSPLINE" else 1
            rows = len(channel.times) * values_per_key
            times = self.packer.accessor(channel.times, bounds=True)
            values = self.packer.accessor(np.reshape(channel.values, (rows, -1)))
            channels.append({"sampler": index, "target": target})
            samplers.append({"input": times, "output": values, "interpolation": channel.interpolation})
        item = _without_empty(name=animation.name, channels=channels, samplers=samplers, extras=animation.extras)
        self.packer.add("animations", item)

    def _skin(self, skin: Skin) -> int:
        inverse_binds = self.packer.accessor(skin.inverse_binds.transpose(0, 2, 1))
        return self.packer.share("skins", {"joints": list(map(int, skin.joints)), "inverseBindMatrices": inverse_binds})

    def _primitive(self, primitive: Primitive) -> Json:
        if primitive not in self._primitives:
            index_type = "<u2" if len(primitive.positions) <= 0xFFFF else "<u4"  # the index 0xFFFF is reserved
            self._primitives[primitive] = {
                "attributes": self._attributes(primitive),
                "indices": self.packer.accessor(primitive.triangles.ravel(), index_type, INDEX_DATA),
                "material": self._material(primitive.material),
            }
        return self._primitives[primitive]

    def _attributes(self, primitive: Primitive) -> dict[str, int]:
        attributes = {"POSITION": self.packer.accessor(primitive.positions, target=VERTEX_DATA, bounds=True)}
        for name, values in {"NORMAL": primitive.normals, "TEXCOORD_0": primitive.uvs, **primitive.custom}.items():
            if values is not None:
                attributes[name] = self.packer.accessor(values, target=VERTEX_DATA)
        if primitive.colours is not None:
            attributes["COLOR_0"] = self._colours(primitive.colours)
        if primitive.joints is not None and primitive.weights is not None:
            attributes |= self._influences(primitive.joints, primitive.weights)
        return attributes

    def _colours(self, colours: Floats) -> int:
        """Store colours in 8 bits if that is exact. Otherwise use 16, because 8-bit linear colour shows dark bands."""
        levels = np.rint(colours.clip(0.0, 1.0).astype(np.float64) * 0xFFFF)
        if (levels % _BYTE_TO_SHORT == 0).all():
            return self.packer.accessor(levels // _BYTE_TO_SHORT, "u1", VERTEX_DATA, normalised=True)
        return self.packer.accessor(levels, "<u2", VERTEX_DATA, normalised=True)

    def _influences(self, joints: Indices, weights: Floats) -> dict[str, int]:
        """Store joints and weights in sets of four, padded with zeros."""
        padding = ((0, 0), (0, -joints.shape[1] % 4))
        joints = np.pad(joints, padding)
        weights = np.pad(weights, padding)
        joint_type = "u1" if joints.max() <= 0xFF else "<u2"
        attributes = {}
        for group in range(joints.shape[1] // 4):
            columns = slice(4 * group, 4 * group + 4)
            attributes[f"JOINTS_{group}"] = self.packer.accessor(joints[:, columns], joint_type, VERTEX_DATA)
            attributes[f"WEIGHTS_{group}"] = self.packer.accessor(weights[:, columns], target=VERTEX_DATA)
        return attributes

    def _material(self, material: Material) -> int:
        if material not in self._materials:
            shading: Json = {"baseColorFactor": material.colour, "metallicFactor": 0.0}  # glTF's default is bare metal
            if material.texture is not None:
                shading["baseColorTexture"] = {"index": self._texture(material.texture)}
            used_extensions = self.packer.extension(extensions.UNLIT, {}) if material.unlit else {}
            strength = max(1.0, *material.emissive)
            if strength > 1.0:
                used_extensions |= self.packer.extension(extensions.EMISSIVE_STRENGTH, {"emissiveStrength": strength})
            item = _without_empty(
                name=material.name,
                pbrMetallicRoughness=shading,
                emissiveFactor=[part / strength for part in material.emissive],
                alphaMode=material.alpha_mode,
                doubleSided=material.double_sided,
                extensions=used_extensions,
                extras=material.extras,
            )
            if material.alpha_cutoff != Material.alpha_cutoff:
                item["alphaCutoff"] = material.alpha_cutoff
            self._materials[material] = self.packer.add("materials", item)
        return self._materials[material]

    def _texture(self, texture: Texture) -> int:
        if texture not in self._textures:
            encoded = texture.encoded or encode_png(texture.pixels)
            image = {"bufferView": self.packer.view(encoded), "mimeType": mime_type(encoded)}
            sampler = {
                "wrapS": texture.wrap[0],
                "wrapT": texture.wrap[1],
                "magFilter": NEAREST if texture.nearest else _LINEAR,
                "minFilter": NEAREST if texture.nearest else _LINEAR_MIPMAP_LINEAR,
            }
            item = {"source": self.packer.share("images", image), "sampler": self.packer.share("samplers", sampler)}
            self._textures[texture] = self.packer.share("textures", item)
        return self._textures[texture]


def _camera(lens: Lens) -> Json:
    if lens.fov_y is None:  # glTF requires extents, which a Lens does not store, so these are arbitrary.
        extents = {"xmag": 1.0, "ymag": 1.0, "znear": lens.near, "zfar": lens.near + 1000.0}
        return {"type": "orthographic", "orthographic": extents}
    return {"type": "perspective", "perspective": {"yfov": lens.fov_y, "znear": lens.near}}
