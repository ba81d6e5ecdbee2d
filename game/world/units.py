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

HALF = math.sqrt(0.5)
UPRIGHT = {"y": IDENTITY, "z": Quat(-HALF, 0.0, 0.0, HALF), "-z": Quat(HALF, 0.0, 0.0, HALF)}  # quarter turns about X
UNIT_NAMES = {1.0: "metres", 0.01: "centimetres", 0.001: "millimetres", 0.0254: "inches"}
SCALES = (1.0, 0.01, 0.001, 0.0254, 0.1, 10.0, 100.0, 1000.0, 0.0001)  # the likelier first
LOWEST_WALL, HIGHEST_WALL = 2.0, 25.0  # metres, in an ordinary level


class Misfit(NamedTuple):
    symptom: str
    values: dict[str, Any]  # the likely level settings

    def remedy(self) -> str:
        return f"{self.symptom}. Try --set {' --set '.join(spelt_out(self.values))}"


class MisfitError(InputError):
    """A level that cannot be stood in as it is, and probably could be with other settings."""

    def __init__(self, name: str, misfit: Misfit) -> None:
        super().__init__(f"{name}: has no floor with room to stand on, and {misfit.remedy()}")
        self.misfit = misfit


def spelt_out(values: dict[str, Any]) -> list[str]:
    return [f"level.{key}={str(value).removesuffix('.0')}" for key, value in values.items()]


def in_metres_and_upright(model: Model, settings: LevelSettings) -> Model:
    scale, turn = settings.scale, UPRIGHT[settings.up]

    def placed(node: Node) -> Node:
        node = replace(node, translation=Vec3(*node.translation) * scale, scale=Vec3(*node.scale) * scale)
        if turn == IDENTITY:
            return node
        return replace(node, translation=turn.rotate(Vec3(*node.translation)), rotation=turn * Quat(*node.rotation))

    if scale == 1.0 and turn == IDENTITY:
        return model
    return replace(model, nodes=[placed(node) if node.parent is None else node for node in model.nodes])


def misfit_of(rows: Array, settings: LevelSettings) -> Misfit | None:
    """`rows` are the level's solid triangles, with the settings already applied."""
    symptoms: list[str] = []
    values: dict[str, Any] = {}
    areas = survey.areas_of(rows)
    extent = (rows.max(axis=0)[:9].reshape(3, 3).max(axis=0)) - rows.min(axis=0)[:9].reshape(3, 3).min(axis=0)
    if sign := _sign_of_z_if_it_is_up(rows, areas, extent):
        symptoms.append("seems to lie on its side")
        values["up"] = "y" if settings.up != "y" else "z" if sign > 0 else "-z"
        rows, extent = (rows.reshape(-1, 3)[:, [0, 2, 1]] * (1, sign, -sign)).reshape(-1, 12), extent[[0, 2, 1]]
    across = float(max(extent[0], extent[2]))
    if height := _odd_wall_height(rows, areas, across):
        likely = [each for each in SCALES if LOWEST_WALL <= height / settings.scale * each <= HIGHEST_WALL]
        if likely and likely[0] != settings.scale:
            unit = f", as if the file were in {UNIT_NAMES[likely[0]]}" if likely[0] in UNIT_NAMES else ""
            symptoms.append(f"is {across:,.{0 if across > 10 else 2}f} m across{unit or ', which seems wrong'}")
            values["scale"] = likely[0]
    return Misfit("it " + " and ".join(symptoms), values) if values else None


def _sign_of_z_if_it_is_up(rows: Array, areas: Array, extent: Array) -> int:
    """A level is wider and longer than it is high, and its broadest faces are its floor. 0 if Z is not like that."""
    is_floor = np.abs(rows[:, 11]) > 0.8
    broadside, others = areas[is_floor].sum(), max(areas[np.abs(rows[:, column]) > 0.8].sum() for column in (9, 10))
    if broadside <= 1.5 * others or extent[1] <= 1.3 * extent[2] or extent[0] <= 1.1 * extent[2]:
        return 0
    depths, is_thing = rows[:, 2] + rows[:, 5] + rows[:, 8], ~is_floor
    if abs(facing := (areas * rows[:, 11]).sum()) > 0.3 * broadside or not is_thing.any():  # a sheet has one face
        return 1 if facing >= 0 else -1
    rise = np.average(depths[is_thing], weights=np.sqrt(areas[is_thing])) - np.average(depths, weights=areas * is_floor)
    return -1 if rise / 3 < -0.1 * extent[2] else 1


def _odd_wall_height(rows: Array, areas: Array, across: float) -> float | None:
    """How high the taller walls stand, if nothing in the level is of a size for a person."""
    floors = survey.floor_points(rows, areas, 32)
    if len(floors) == 0:
        return None
    heights = survey.tops_of(rows) - survey.ground_height(floors)
    is_wall = (np.abs(rows[:, 10]) < 0.1) & (heights > 1e-4 * across)
    if not is_wall.any() or areas[is_wall].sum() < 1e-3 * areas.sum():  # bare ground could be of any size
        return across / 10 if across < 2.5 else None
    walls = np.sort(heights[is_wall][survey.by_weight(np.sqrt(areas[is_wall]), 20)])
    is_huge = walls[15] > 90.0 and walls[4] > 30.0 and np.median(heights[is_wall]) > 30.0 and across > 150.0
    # Furniture has many small faces and a room has a few large ones, so only by area do a room's own walls count.
    by_area = np.sort(heights[is_wall][survey.by_weight(areas[is_wall], 20)])
    is_detailed = len(rows) > 2000
    is_tiny = max(walls[18], by_area[15]) < LOWEST_WALL and across < (30.0 if is_detailed else 6.0)
    if is_huge or is_tiny:
        return float(walls[17])
    is_no_room = across > 10.0 or by_area[10] < 1.0
    is_model_town = is_detailed and walls[10] < 1.0 and across < 40.0 and is_no_room  # whatever its towers
    return float(walls[10]) if is_model_town else None
