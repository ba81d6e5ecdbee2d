"""Guessing from a model's contents whether it is a level, a character or a cinematic.

Arrays named `triangles` have the shape (n, 3, 3): n triangles, each with three corners of x, y and z in metres.
"""

from __future__ import annotations

import numpy as np

from game.collision.patch import Array
from game.formats.gltf.model import Model
from game.formats.gltf.scene import placed_primitives
from game.world.level import corners_of, marker_kind

SMALLEST_ROOM = 2.5  # metres across, for a model that has a floor
SMALLEST_LANDSCAPE = 6.0  # metres across, for one that has none
WIDE_RATIO = 0.6  # a model is "wide" if its width is more than this fraction of its height
FLOOR_SHARE = 0.4  # a floor covers at least this fraction of the model's bounding rectangle
FLOOR_NORMAL_Y = 0.9  # the y of a floor's unit normal is above this, so it slopes by under 26°
PLINTH_WIDTH = 3.0  # in heights of the figure. Scenery that is wider than this is more than a plinth or some props
Z_UP_TO_Y_UP = [1, 2, 0]  # the order of axes that makes a model with z up stand upright


def likely_kinds(model: Model, scale: float = 1.0) -> list[str]:
    """Return the kinds that the model may be, the most likely first. `scale` converts its units to metres.

    The kinds are "level", "character" and "cinematic". The list has one entry if the answer is clear.
    """
    nodes = model.nodes
    if any(marker_kind(node) == "spawn" for node in nodes):
        return ["level"]
    if any(node.body_part for node in nodes):
        return ["character"]
    parts = placed_primitives(model)
    if not parts:
        has_camera = any(node.camera for node in nodes)
        return ["cinematic"] if has_camera else ["character"]

    rigged = _rigged_nodes(model)
    scenery = corners_of([part for index, part in parts if index not in rigged]) * scale
    kinds = _kinds_by_shape(scenery) if len(scenery) else ["character"]

    figure_heights = [float(np.ptp(part.positions[:, 1])) * scale for index, part in parts if index in rigged]
    if figure_heights:
        if kinds == ["character"]:
            return kinds
        return _kinds_with_a_figure(scenery, max(figure_heights), kinds)

    animated = _animated_nodes(model)
    if all(index in animated for index, _ in parts):
        # This is a figure made of rigid parts, or else a level that moves as a whole.
        kinds = ["character", "level"] if _has_floor(scenery) else ["character"]
    has_moving_camera = any(node.camera and index in animated for index, node in enumerate(nodes))
    if has_moving_camera and kinds != ["level"]:
        return ["cinematic", *kinds]
    return kinds


def _animated_nodes(model: Model) -> set[int]:
    targets = {channel.node for clip in model.animations for channel in clip.channels}
    return _with_descendants(model, targets)


def _rigged_nodes(model: Model) -> set[int]:
    """Return the indices of the skinned meshes, their joints, and whatever is attached to those joints."""
    joints = {joint for node in model.nodes if node.skin for joint in node.skin.joints}
    skinned = {index for index, node in enumerate(model.nodes) if node.skin}
    return _with_descendants(model, joints) | skinned


def _with_descendants(model: Model, indices: set[int]) -> set[int]:
    found = set(indices)
    for index, node in enumerate(model.nodes):  # one pass is enough, because parents come before their children
        if node.parent in found:
            found.add(index)
    return found


def _kinds_by_shape(triangles: Array) -> list[str]:
    width, height = _width_and_height(triangles)
    has_floor = _has_floor(triangles)
    is_wide = width > WIDE_RATIO * height
    smallest_level = SMALLEST_ROOM if has_floor else SMALLEST_LANDSCAPE
    if is_wide and width > smallest_level:
        return ["level"]

    rotated = triangles[..., Z_UP_TO_Y_UP]
    rotated_width, _ = _width_and_height(rotated)
    if rotated_width > SMALLEST_LANDSCAPE and _has_floor(rotated):
        return ["level"]

    if is_wide or width > SMALLEST_ROOM:  # it may be a miniature level, or a tower
        return ["level", "character"] if has_floor else ["character", "level"]
    return ["character"]


def _kinds_with_a_figure(scenery: Array, figure_height: float, kinds_by_shape: list[str]) -> list[str]:
    """Judge the scenery by its size relative to the figure, which does not depend on the file's units."""
    width, height = _width_and_height(scenery)
    if width > PLINTH_WIDTH * figure_height:
        # Flat scenery may be only a ground plane for the figure to stand on.
        return ["level"] if height > figure_height / 2 else ["character", "level"]
    if _has_floor(scenery) and width > figure_height:
        return ["level", "character"] if height > figure_height else ["character", "level"]
    if kinds_by_shape == ["level"] and width > figure_height:
        return ["character", "level"]
    return ["character"]


def _width_and_height(triangles: Array) -> tuple[float, float]:
    """Return the bounding box's shorter horizontal side, and its height."""
    size_x, size_y, size_z = np.ptp(triangles, axis=(0, 1)).tolist()
    return min(size_x, size_z), size_y


def _has_floor(triangles: Array) -> bool:
    """Whether low triangles that face upward cover much of the model's area. The bottom of a solid faces downward."""
    size_x, size_y, size_z = np.ptp(triangles, axis=(0, 1))
    # Each of these vectors points along its triangle's normal, and its length is the triangle's area.
    area_vectors = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2
    upward_areas = area_vectors[:, 1]
    faces_up = upward_areas > FLOOR_NORMAL_Y * np.linalg.norm(area_vectors, axis=1)

    # "Low" means in the bottom third. In a very flat model it means within a tenth of the width from the bottom.
    bottom = triangles[..., 1].min()
    is_low = triangles[:, 0, 1] <= bottom + max(size_y / 3, min(size_x, size_z) / 10)
    floor_area = upward_areas[faces_up & is_low].sum()
    return bool(floor_area > FLOOR_SHARE * size_x * size_z)
