"""A soft patch of shade under the explorer. Out of the sun, nothing else shows where a jump will land."""

from __future__ import annotations

import numpy as np

from game.collision.scene import Scene
from game.formats.gltf.model import Material, Primitive
from game.maths.directions import rotation_between
from game.maths.transform import Transform
from game.pose import Pose
from game.quat import IDENTITY
from game.vec3 import UP, Vec3

RADIUS, DARKNESS, SIDES = 0.42, 0.42, 12
LONGEST_DROP = 6.0  # metres


def contact_shadow() -> Primitive:
    around = np.linspace(0, 2 * np.pi, SIDES, endpoint=False)
    positions = np.vstack([np.zeros(3), RADIUS * np.column_stack([np.sin(around), 0 * around, np.cos(around)])])
    triangles = np.array([(0, 1 + side, 1 + (side + 1) % SIDES) for side in range(SIDES)])
    colours = np.array([(0, 0, 0, DARKNESS), *[(0, 0, 0, 0)] * SIDES])
    material = Material("contact shadow", alpha_mode="BLEND", unlit=True)
    return Primitive(positions, triangles, np.tile(UP, (SIDES + 1, 1)), material, colours=colours)


def place_under(pose: Pose, scene: Scene) -> Transform | None:
    x, y, z = pose.position
    floor = scene.floor_under(x, z, y + 0.5, y - (0.3 if pose.grounded else LONGEST_DROP))
    if floor is None or abs((normal := Vec3(*floor[1][9:])).y) < 0.5:
        return None
    normal = normal if normal.y > 0 else -normal
    return Transform(Vec3(x, floor[0], z) + normal * 0.025, IDENTITY if normal == UP else rotation_between(UP, normal))
