"""Decides which of a file's nodes belong to the model, and sorts them so that parents come first."""

from __future__ import annotations

from dataclasses import dataclass

from game.formats.gltf import limits
from game.formats.gltf.document import Document
from game.formats.gltf.fields import Fields
from game.formats.gltf.problem import GltfError


@dataclass(frozen=True)
class Hierarchy:
    """The tree of a file's nodes, each identified by its index in the file."""

    nodes: list[Fields]
    parents: dict[int, int]  # from child to parent. A root has no entry.
    order: list[int]  # the scene's nodes and the joints that they need, parents first
    shown: set[int]  # the nodes of the scene itself


def default_scene(document: Document) -> Fields:
    """Return the scene that the file selects, or else its first scene with nodes, or else an empty object."""
    if "scene" in document.root and document.all("scenes"):
        return document.follow(document.root, "scene", "scenes")
    return next((scene for scene in document.all("scenes") if "nodes" in scene), Fields({}))


def read_hierarchy(document: Document, scene: Fields) -> Hierarchy:
    """Return the tree of a scene. A file with no scene shows all its nodes, and one with no nodes all its meshes."""
    nodes = document.all("nodes")
    if not nodes:
        nodes = [Fields({"mesh": i}, mesh.place) for i, mesh in enumerate(document.all("meshes"))]
    limits.check_limit(len(nodes), limits.NODES, "nodes")
    children = [node.indices("children", len(nodes)) for node in nodes]
    parents = _parents(children)
    order = _parents_first(len(nodes), parents)

    shown = set(scene.indices("nodes", len(nodes)) if "nodes" in scene else order)
    for index in order:
        if index in shown:
            shown.update(children[index])

    # A skin may use joints from outside the scene. Keep those too, with their ancestors.
    kept = set(shown)
    skins = [document.follow(nodes[i], "skin", "skins") for i in order if i in shown and "skin" in nodes[i]]
    for skin in dict.fromkeys(skins):
        kept.update(skin.indices("joints", len(nodes)))
    for index in reversed(order):
        if index in kept and index in parents:
            kept.add(parents[index])
    return Hierarchy(nodes, parents, [index for index in order if index in kept], shown)


def _parents(children: list[list[int]]) -> dict[int, int]:
    parents: dict[int, int] = {}
    for parent, child_indices in enumerate(children):
        for child in child_indices:
            if parents.setdefault(child, parent) != parent:
                raise GltfError(f"nodes[{child}] has two parents, so the nodes form a cycle or share a branch")
    return parents


def _parents_first(count: int, parents: dict[int, int]) -> list[int]:
    """Return the nodes in the file's order, but with each ancestor moved to just before its first descendant."""
    placed: dict[int, None] = {}  # a set that keeps its order
    for start in range(count):
        chain: dict[int, None] = {}  # `start`, and those of its ancestors that are not placed yet
        index: int | None = start
        while index is not None and index not in placed:
            if index in chain:
                raise GltfError(f"the nodes form a cycle: nodes[{index}] is its own ancestor")
            chain[index] = None
            index = parents.get(index)
        placed.update(dict.fromkeys(reversed(chain)))
    return list(placed)
