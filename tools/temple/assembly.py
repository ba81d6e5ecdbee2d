"""From the site's many small parts to a few glTF nodes: trimmed, weathered, lit and joined by material."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from game.formats.gltf.model import Floats, Material, Node, Primitive
from tools.temple.architecture import FOOTING, LAKE_LEVEL
from tools.temple.baker import Bake, Baker
from tools.temple.cutting import cut
from tools.temple.finishes import TILE_METRES
from tools.temple.site import Hole, Part, Site

OPEN_AIR = (0.0, 0.0, 0.0, 1.0)
VERTEX_ARRAYS = ("points", "normals", "uvs", "colours", "alphas")  # of a Part
MOSS = np.array([0.5, 0.68, 0.36])


def assemble(site: Site, name: str, palette: dict[str, Material], bake: Bake | None) -> list[Node]:
    scenery = [_trimmed(part, site.masses) for part in _joined(site.parts)]
    blockers = np.concatenate([part.points[part.triangles] for part in scenery if _blocks_light(part)])
    baker = Baker(blockers, site.lamps, site.interiors, bake) if bake else None
    nodes: list[Node] = []

    def place(node: Node, parts: list[Part], frame: Floats, holes: Sequence[Hole] = ()) -> None:
        """What is not solid goes in one child, and what is not visible in another."""
        meshes: dict[bool, list[Primitive]] = {True: [], False: []}
        invisible = []
        for part in parts:
            primitive = _primitive(part, palette[part.finish.material], frame, baker)
            if holes and part.finish.solid and part.finish.material == "masonry":
                primitive, removed, remains = cut(primitive, holes)
                invisible.append(removed)
                meshes[False].append(remains)
            meshes[part.finish.solid].append(primitive)
        parent = len(nodes)
        nodes.append(replace(node, mesh=meshes[True]))
        if meshes[False]:
            nodes.append(Node("trimmings", parent, mesh=meshes[False], extras={"solid": False}))
        if invisible:
            nodes.append(Node("walls across alcoves", parent, mesh=invisible, extras={"visible": False}))

    place(Node(name), scenery, np.identity(4), site.holes)
    for marker in site.markers:
        place(marker.node, [_trimmed(part, []) for part in _joined(marker.parts)], marker.frame)
    return nodes


def _blocks_light(part: Part) -> bool:
    return part.finish.solid and part.finish.material != "lake"


def _joined(parts: list[Part]) -> list[Part]:
    groups: dict[tuple[str, bool], list[Part]] = defaultdict(list)
    for part in parts:
        groups[part.finish.material, part.finish.solid].append(part)
    joined = []
    for members in groups.values():
        starts = np.cumsum([0, *(len(each.points) for each in members)])
        triangles = np.vstack([each.triangles + start for each, start in zip(members, starts, strict=False)])
        arrays = {name: np.vstack([getattr(each, name) for each in members]) for name in VERTEX_ARRAYS}
        joined.append(Part(members[0].finish, triangles=triangles, **arrays))
    return joined


def _trimmed(part: Part, masses: list[Floats]) -> Part:
    """Without the triangles that have no area, are buried in walls or face the bed of the lake."""
    corners = part.points[part.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    centres = corners.mean(axis=1, keepdims=True)
    probes = np.concatenate([corners, centres, (corners + np.roll(corners, 1, axis=1)) / 2], axis=1)
    probes = probes * 0.999 + centres * 0.001 + (normals / np.maximum(areas, 1e-12)[:, None] * 0.004)[:, None]
    buried = (probes[..., 1] < FOOTING) & (part.finish.material != "backdrop")
    lowest, highest = probes.min(axis=1), probes.max(axis=1)
    for low, high in masses:
        near = np.flatnonzero(((highest >= low) & (lowest <= high)).all(axis=1))
        buried[near] |= ((probes[near] >= low - 1e-6) & (probes[near] <= high + 1e-6)).all(axis=2)
    used, triangles = np.unique(part.triangles[~buried.all(axis=1) & (areas > 1e-7)], return_inverse=True)
    arrays = {name: getattr(part, name)[used] for name in VERTEX_ARRAYS}
    return Part(part.finish, triangles=triangles.reshape(-1, 3), **arrays)


def _primitive(part: Part, material: Material, frame: Floats, baker: Baker | None) -> Primitive:
    colours = _weathered(part) if material.name in TILE_METRES else part.colours
    is_lit = baker is not None and not material.unlit and material.name not in ("backdrop", "lake")
    light = baker.light(part.points, part.normals) if baker and is_lit else np.tile(OPEN_AIR, (len(part.points), 1))
    return Primitive(
        ((part.points - frame[:3, 3]) @ frame[:3, :3]).round(4).astype(np.float32),
        part.triangles,
        (part.normals @ frame[:3, :3]).round(6).astype(np.float32),
        material,
        part.uvs.round(4).astype(np.float32) if material.texture else None,
        np.rint(np.hstack([colours, part.alphas]).clip(0, 1) * 255) / 255,
        custom={} if material.unlit else {"_LIGHT": (np.rint(light * 128) / 128).astype(np.float32)},
    )


def _weathered(part: Part) -> Floats:
    """Broad stains that hide the repeat of a texture, patches of moss, and weed at the waterline."""
    x, y, z = part.points.T[:, :, None]
    stain = np.sin(0.53 * x + 2 * np.sin(0.31 * z + y * 0.4)) * np.sin(0.47 * z + 2 * np.sin(0.37 * x) + 0.8 * y)
    damp = np.sin(0.83 * x + 1.7 * np.sin(0.61 * z)) * np.sin(0.71 * z + 1.9 * np.sin(0.43 * x + y))
    moss = np.clip(damp * 1.3 - 0.55, 0, 0.6) * np.clip(1.3 - y / 2, 0, 1) + np.clip((LAKE_LEVEL + 0.7 - y), 0, 1)
    weathered: Floats = part.colours * (0.9 + stain * (0.07, 0.1, 0.13)) * (1 + (MOSS - 1) * np.minimum(moss, 1))
    return weathered
