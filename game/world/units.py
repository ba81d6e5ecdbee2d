"""A level's scale and up axis: applying them, and noticing when they look wrong."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from game.collision.patch import Array
from game.formats.errors import InputError
from game.formats.gltf.model import Model, Node
from game.quat import IDENTITY, Quat
from game.settings import LevelSettings
from game.vec3 import Vec3
from game.world import survey
from game.world.survey import CORNER_ZS, NORMAL_X, NORMAL_Y, NORMAL_Z

SIN_45 = math.sqrt(0.5)
# For each up axis that a file may have, the rotation about X that takes it to +Y.
UPRIGHT = {"y": IDENTITY, "z": Quat(-SIN_45, 0.0, 0.0, SIN_45), "-z": Quat(SIN_45, 0.0, 0.0, SIN_45)}
UNIT_NAMES = {1.0: "metres", 0.01: "centimetres", 0.001: "millimetres", 0.0254: "inches"}
SCALES = (1.0, 0.01, 0.001, 0.0254, 0.1, 10.0, 100.0, 1000.0, 0.0001)  # the most likely first
LOWEST_WALL = 2.0  # metres, in an ordinary level
HIGHEST_WALL = 25.0
FACING = 0.8  # a triangle faces along an axis if its normal's component on that axis is larger than this
DETAILED = 2000  # triangles


class Misfit(NamedTuple):
    """Evidence that a level's scale or up axis is wrong, with the settings that would probably correct it."""

    symptom: str  # such as "it seems to lie on its side"
    values: dict[str, Any]  # fields of LevelSettings

    def remedy(self) -> str:
        """Return the symptom, followed by the command-line options to try."""
        return f"{self.symptom}. Try --set {' --set '.join(spelt_out(self.values))}"


class MisfitError(InputError):
    """A level that has no room to stand in, but probably would have with other settings."""

    def __init__(self, name: str, misfit: Misfit) -> None:
        super().__init__(f"{name}: has no floor with room to stand on, and {misfit.remedy()}")
        self.misfit = misfit


def spelt_out(values: dict[str, Any]) -> list[str]:
    """Write level settings in the form that `--set` takes, such as "level.scale=0.01"."""
    return [f"level.{key}={str(value).removesuffix('.0')}" for key, value in values.items()]


def in_metres_and_upright(model: Model, settings: LevelSettings) -> Model:
    """Return the model with its root nodes scaled to metres and rotated so that +Y is up."""
    scale = settings.scale
    rotation = UPRIGHT[settings.up]
    if scale == 1.0 and rotation == IDENTITY:
        return model

    def converted(node: Node) -> Node:
        translation = Vec3(*node.translation) * scale
        node = replace(node, translation=translation, scale=Vec3(*node.scale) * scale)
        if rotation == IDENTITY:
            return node
        return replace(node, translation=rotation.rotate(translation), rotation=rotation * Quat(*node.rotation))

    return replace(model, nodes=[converted(node) if node.parent is None else node for node in model.nodes])


def misfit_of(rows: Array, settings: LevelSettings) -> Misfit | None:
    """Look for a wrong scale or up axis, and return None if both seem correct.

    `rows` holds the level's solid triangles, as in `TriangleMesh.rows`, with `settings` already applied.
    """
    symptoms: list[str] = []
    values: dict[str, Any] = {}
    areas = survey.areas_of(rows)
    size = _size_of(rows)
    across = max(size.x, size.z)

    if _lies_on_its_side(rows, areas, size):
        sign = _sign_of_up_along_z(rows, areas, size)
        symptoms.append("seems to lie on its side")
        if settings.up == "y":
            values["up"] = "z" if sign > 0 else "-z"
        else:
            values["up"] = "y"
        # Stand the level upright before judging its scale.
        vectors = rows.reshape(-1, 3)
        rows = (vectors[:, [0, 2, 1]] * (1, sign, -sign)).reshape(rows.shape)
        across = max(size.x, size.y)

    wall_height = _implausible_wall_height(rows, areas, across)
    if wall_height:
        height_in_file = wall_height / settings.scale
        plausible = [scale for scale in SCALES if LOWEST_WALL <= height_in_file * scale <= HIGHEST_WALL]
        if plausible and plausible[0] != settings.scale:
            symptoms.append(_describe_size(across, plausible[0]))
            values["scale"] = plausible[0]

    return Misfit("it " + " and ".join(symptoms), values) if values else None


def _size_of(rows: Array) -> Vec3:
    """Return the size of the triangles' bounding box."""
    high = rows.max(axis=0)[:9].reshape(3, 3).max(axis=0)
    low = rows.min(axis=0)[:9].reshape(3, 3).min(axis=0)
    return Vec3(*(high - low).tolist())


def _describe_size(across: float, likely_scale: float) -> str:
    metres = f"{across:,.0f}" if across > 10 else f"{across:,.2f}"
    if likely_scale in UNIT_NAMES:
        return f"is {metres} m across, as if the file were in {UNIT_NAMES[likely_scale]}"
    return f"is {metres} m across, which seems wrong"


def _lies_on_its_side(rows: Array, areas: Array, size: Vec3) -> bool:
    """Whether Z seems to be the vertical axis. A level is wider and longer than it is high, and is mostly floor."""
    facing_x, facing_y, facing_z = (
        areas[np.abs(rows[:, column]) > FACING].sum() for column in (NORMAL_X, NORMAL_Y, NORMAL_Z)
    )
    mostly_faces_z = facing_z > 1.5 * max(facing_x, facing_y)
    is_thinnest_in_z = size.y > 1.3 * size.z and size.x > 1.1 * size.z
    return bool(mostly_faces_z and is_thinnest_in_z)


def _sign_of_up_along_z(rows: Array, areas: Array, size: Vec3) -> int:
    """For a level that lies on its side, return 1 if +Z is up and -1 if -Z is up."""
    is_floor = np.abs(rows[:, NORMAL_Z]) > FACING
    is_object = ~is_floor
    # A floor that is a single sheet faces up. The two sides of a slab cancel in this sum.
    net_facing = (areas * rows[:, NORMAL_Z]).sum()
    if abs(net_facing) > 0.3 * areas[is_floor].sum() or not is_object.any():
        return 1 if net_facing >= 0 else -1
    # Otherwise, up is the side of the floor on which the objects stand.
    az, bz, cz = rows[:, CORNER_ZS].T
    corner_sums = az + bz + cz
    objects = np.average(corner_sums[is_object], weights=np.sqrt(areas[is_object]))
    floor = np.average(corner_sums, weights=np.where(is_floor, areas, 0.0))
    objects_offset = (objects - floor) / 3
    return -1 if objects_offset < -0.1 * size.z else 1


def _implausible_wall_height(rows: Array, areas: Array, across: float) -> float | None:
    """Return a typical wall's height if the level is far too large or too small for a person, or else None.

    `across` is the level's width. All of the sizes here are in metres.
    """
    floors = survey.floor_points(rows, areas, 32)
    if len(floors) == 0:
        return None
    tops = survey.tops_of(rows) - survey.ground_height(floors)
    is_wall = (np.abs(rows[:, NORMAL_Y]) < 0.1) & (tops > 1e-4 * across)  # vertical, and rising above the ground
    heights = tops[is_wall]
    wall_areas = areas[is_wall]
    if not is_wall.any() or wall_areas.sum() < 1e-3 * areas.sum():
        # Bare ground can be any size, unless it is too small to walk on.
        return across / 10 if across < 2.5 else None

    by_length = _percentiles(heights, weights=np.sqrt(wall_areas))
    # Furniture has many small faces and a room has a few large ones, so weighting by area finds the room's own walls.
    by_area = _percentiles(heights, weights=wall_areas)
    is_detailed = len(rows) > DETAILED

    is_huge = by_length[75] > 90.0 and by_length[20] > 30.0 and np.median(heights) > 30.0 and across > 150.0
    widest_miniature = 30.0 if is_detailed else 6.0
    is_tiny = max(by_length[90], by_area[75]) < LOWEST_WALL and across < widest_miniature
    if is_huge or is_tiny:
        return by_length[85]

    # In a miniature town, most walls are low even if a few towers are not.
    could_be_a_room = across <= 10.0 and by_area[50] >= 1.0
    is_miniature_town = is_detailed and by_length[50] < 1.0 and across < 40.0 and not could_be_a_room
    return by_length[50] if is_miniature_town else None


def _percentiles(heights: Array, weights: Array) -> dict[int, float]:
    """Estimate the weighted percentiles 0, 5, 10 and so on up to 95, from one sample for each."""
    percents = range(0, 100, 5)
    samples = np.sort(heights[survey.sample_by_weight(weights, len(percents))])
    return dict(zip(percents, samples.tolist(), strict=True))
