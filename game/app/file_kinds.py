"""Whether a model is a level, a character or a cinematic, judged by what is in it."""

from __future__ import annotations

import numpy as np

from game.collision.patch import Array
from game.formats.gltf.model import Model
from game.formats.gltf.scene import placed_primitives
from game.world.level import corners_of, marker_kind

SMALLEST_ROOM, SMALLEST_LANDSCAPE = 2.5, 6.0  # metres across
FLOOR_SHARE = 0.4  # of the ground plan
SETTING_WIDTH = 3.0  # in heights of a figure. Scenery wider than this is more than its plinth or its props
Z_UP = [1, 2, 0]  # the order of axes that stands such a file upright


def likely_kinds(model: Model, scale: float = 1.0) -> list[str]:
    """One kind if it is clear. Otherwise those to ask about, the likeliest first."""
    nodes = model.nodes
    if any(marker_kind(node) == "spawn" for node in nodes):
        return ["level"]
    if any(node.body_part for node in nodes):
        return ["character"]
    moved = _with_children(model, {channel.node for clip in model.animations for channel in clip.channels})
    rigged = _with_children(model, {joint for node in nodes if node.skin for joint in node.skin.joints})
    rigged |= {index for index, node in enumerate(nodes) if node.skin}
    parts = placed_primitives(model)
    if not parts:
        return ["cinematic" if any(node.camera for node in nodes) else "character"]
    scenery = corners_of([part for index, part in parts if index not in rigged]) * scale
    kinds = _by_shape(scenery) if len(scenery) else ["character"]
    if heights := [float(np.ptp(part.positions[:, 1])) * scale for index, part in parts if index in rigged]:
        return kinds if kinds == ["character"] else _with_a_figure(scenery, max(heights), kinds)
    if all(index in moved for index, _ in parts):  # a jointed figure, unless it is a place that turns as a whole
        kinds = ["character", "level"] if _has_floor(scenery) else ["character"]
    is_filmed = any(node.camera and index in moved for index, node in enumerate(nodes))
    return ["cinematic", *kinds] if is_filmed and kinds != ["level"] else kinds


def _with_children(model: Model, indices: set[int]) -> set[int]:
    for index, node in enumerate(model.nodes):  # parents come first
        if node.parent in indices:
            indices.add(index)
    return indices


def _by_shape(corners: Array) -> list[str]:
    width, height = _width_and_height(corners)
    has_floor, is_squat = _has_floor(corners), width > 0.6 * height
    if is_squat and width > (SMALLEST_ROOM if has_floor else SMALLEST_LANDSCAPE):
        return ["level"]
    if _width_and_height(on_its_side := corners[..., Z_UP])[0] > SMALLEST_LANDSCAPE and _has_floor(on_its_side):
        return ["level"]
    if has_floor and (is_squat or width > SMALLEST_ROOM):  # a miniature, or a tower
        return ["level", "character"]
    return ["character", "level"] if is_squat or width > SMALLEST_ROOM else ["character"]


def _with_a_figure(scenery: Array, figure_height: float, kinds: list[str]) -> list[str]:
    """The figure gives the scale, whatever the units are."""
    width, height = _width_and_height(scenery)
    if width > SETTING_WIDTH * figure_height:  # a bare sheet may be only something for it to stand on
        return ["level"] if height > figure_height / 2 else ["character", "level"]
    if _has_floor(scenery) and width > figure_height:
        return ["level", "character"] if height > figure_height else ["character", "level"]
    return ["character", "level"] if kinds == ["level"] and width > figure_height else ["character"]


def _width_and_height(corners: Array) -> tuple[float, float]:
    x, y, z = np.ptp(corners, axis=(0, 1)).tolist()
    return min(x, z), y


def _has_floor(corners: Array) -> bool:
    """Whether much of its ground plan is level, faces up and lies low. A solid thing's underside faces down."""
    x, y, z = np.ptp(corners, axis=(0, 1))
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    is_level = areas[:, 1] > 0.9 * np.linalg.norm(areas, axis=1)
    is_low = corners[:, 0, 1] <= corners[..., 1].min() + max(y / 3, min(x, z) / 10)
    return bool(areas[is_level & is_low, 1].sum() > FLOOR_SHARE * x * z)
