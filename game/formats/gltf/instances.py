"""Reads EXT_mesh_gpu_instancing, which draws a node's mesh many times. Each copy becomes a child of the node."""

from __future__ import annotations

import numpy as np

from game.formats.gltf import extensions
from game.formats.gltf.accessors import Accessors
from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Floats, Node


def count_instances(node: Fields, accessors: Accessors) -> int:
    """Return the number of copies, or 0 for a node that does not use instancing."""
    attributes = node.extension(extensions.INSTANCING).child("attributes")
    counts = {accessors.find(attributes, name).whole("count") for name in attributes.names()}
    if len(counts) > 1:
        raise node.error("extensions", "gives different numbers of instances")
    return max(counts, default=0)


def instance_nodes(node: Fields, accessors: Accessors) -> list[Node]:
    """Return a node for each copy, with a transform relative to `node` and no mesh yet."""
    count = count_instances(node, accessors)
    if count == 0:
        return []
    attributes = node.extension(extensions.INSTANCING).child("attributes")

    def read(name: str, default: tuple[float, ...]) -> Floats:
        if name not in attributes:
            return np.tile(default, (count, 1))
        return accessors.floats(attributes, name, f"VEC{len(default)}").astype(np.float64)

    translations = read("TRANSLATION", (0.0, 0.0, 0.0))
    rotations = read("ROTATION", (0.0, 0.0, 0.0, 1.0))
    scales = read("SCALE", (1.0, 1.0, 1.0))
    lengths = np.linalg.norm(rotations, axis=1, keepdims=True)
    if not lengths.all():
        raise attributes.error("ROTATION", "holds a zero quaternion, which is no rotation")
    rotations = rotations / lengths
    return [
        Node(translation=tuple(translation), rotation=tuple(rotation), scale=tuple(scale))
        for translation, rotation, scale in zip(translations.tolist(), rotations.tolist(), scales.tolist(), strict=True)
    ]
