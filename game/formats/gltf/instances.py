"""EXT_mesh_gpu_instancing: a node's mesh drawn many times. Each copy becomes a child of the node."""

from __future__ import annotations

import numpy as np

from game.formats.gltf import extensions
from game.formats.gltf.accessors import Accessors
from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Node

_AT_REST = {"TRANSLATION": (0.0, 0.0, 0.0), "ROTATION": (0.0, 0.0, 0.0, 1.0), "SCALE": (1.0, 1.0, 1.0)}


def count_instances(node: Fields, accessors: Accessors) -> int:
    """0 for a node that draws its mesh in the ordinary way."""
    attributes = node.extension(extensions.INSTANCING).child("attributes")
    counts = {accessors.find(attributes, name).whole("count") for name in attributes.names()}
    if len(counts) > 1:
        raise node.error("extensions", "gives different numbers of instances")
    return max(counts, default=0)


def instance_nodes(node: Fields, accessors: Accessors) -> list[Node]:
    """Each copy's pose, in the space of `node`."""
    count = count_instances(node, accessors)
    if count == 0:
        return []
    attributes = node.extension(extensions.INSTANCING).child("attributes")
    moves, turns, sizes = (
        accessors.floats(attributes, name, f"VEC{len(rest)}").astype(np.float64)
        if name in attributes
        else np.tile(rest, (count, 1))
        for name, rest in _AT_REST.items()
    )
    lengths = np.linalg.norm(turns, axis=1, keepdims=True)
    if not lengths.all():
        raise attributes.error("ROTATION", "holds a zero quaternion, which is no rotation")
    poses = zip(moves.tolist(), (turns / lengths).tolist(), sizes.tolist(), strict=True)
    return [Node(translation=tuple(move), rotation=tuple(turn), scale=tuple(size)) for move, turn, size in poses]
