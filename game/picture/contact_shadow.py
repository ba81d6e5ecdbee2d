"""A soft dark disc on the floor under the character. Out of the sun, nothing else shows where a jump will land."""

from __future__ import annotations

import numpy as np

from game.collision.scene import Scene
from game.formats.gltf.model import Material, Primitive
from game.maths.directions import rotation_between
from game.maths.transform import Transform
from game.pose import Pose
from game.quat import IDENTITY
from game.vec3 import UP, Vec3

RADIUS = 0.42  # metres
CENTRE_OPACITY = 0.42
SIDES = 12
LIFT = 0.025  # metres above the floor, so that the two do not flicker through each other
MIN_NORMAL_Y = 0.5  # there is no shadow on a slope steeper than 60°

# The floor is searched for within these distances of the feet, in metres.
SEARCH_ABOVE = 0.5
SEARCH_BELOW_ON_GROUND = 0.3
SEARCH_BELOW_IN_AIR = 6.0


def contact_shadow() -> Primitive:
    """Return a level disc at the origin, which is dark in the centre and transparent at the rim."""
    angles = np.linspace(0, 2 * np.pi, SIDES, endpoint=False)
    rim = RADIUS * np.column_stack([np.sin(angles), np.zeros(SIDES), np.cos(angles)])
    positions = np.vstack([np.zeros(3), rim])
    triangles = np.array([(0, 1 + side, 1 + (side + 1) % SIDES) for side in range(SIDES)])
    normals = np.tile(UP, (len(positions), 1))
    colours = np.zeros((len(positions), 4))
    colours[0] = (0, 0, 0, CENTRE_OPACITY)
    material = Material("contact shadow", alpha_mode="BLEND", unlit=True)
    return Primitive(positions, triangles, normals, material, colours=colours)


def contact_shadow_transform(pose: Pose, scene: Scene) -> Transform | None:
    """Return the transform that lays the disc on the floor under `pose`, or None if there is no suitable floor."""
    x, y, z = pose.position
    search_below = SEARCH_BELOW_ON_GROUND if pose.grounded else SEARCH_BELOW_IN_AIR
    floor = scene.floor_under(x, z, y + SEARCH_ABOVE, y - search_below)
    if floor is None:
        return None
    floor_height, triangle = floor
    normal = Vec3(*triangle[9:])  # a triangle is its three corners and then its normal
    if normal.y < 0:
        normal = -normal
    if normal.y < MIN_NORMAL_Y:
        return None
    rotation = IDENTITY if normal == UP else rotation_between(UP, normal)
    return Transform(Vec3(x, floor_height, z) + normal * LIFT, rotation)
