"""Finding where the character should stand after the level has been edited and reloaded."""

from __future__ import annotations

import math
from collections.abc import Iterator

from game.collision.scene import Scene
from game.maths.directions import yaw_quat
from game.moves.body import Body
from game.vec3 import UP, Z_AXIS, ZERO, Vec3
from game.world.level import Level
from game.world.spawn import Place
from game.world.world import World

COMPASS_DIRECTIONS = [yaw_quat(eighth * math.pi / 4).rotate(Z_AXIS) for eighth in range(8)]

# All in metres.
SIDEWAYS_DISTANCES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0)  # how far the character may be moved, nearest first
RAY_HEIGHTS = (0.5, 3.0)  # the floor is searched for from knee height, and then from higher in case it was raised
LONGEST_DROP = 10.0
RAY_LENGTH = 200.0  # for the test of being inside a solid

STRAY_RAYS = 2  # in that test, this many rays may hit other objects that overlap the solid


def place_after(old_world: World, level: Level) -> Place | None:
    """Return the character's place in the new level: the same one, or the nearest floor with room, or else None."""
    pose = old_world.character.pose
    new_world = World(level)
    scene = new_world.character.body.scene
    # A room modelled as a plain cube has outward faces, like a solid. If the old level was like that, skip the test.
    can_detect_solids = not _is_inside_a_solid(old_world.character.body.scene, pose.position)

    for start in _ray_origins(pose.position):
        depth = start.y - pose.position.y + LONGEST_DROP
        floor = scene.sweep(start, start - UP * depth)
        if not floor:
            continue
        body = Body(scene, floor.centre, pose.yaw)
        feet = body.position
        if body.ground is None or not body.fits(feet) or new_world.quest.is_in_a_pit(feet):
            continue
        if can_detect_solids and _is_inside_a_solid(scene, feet):
            continue
        return Place(feet, pose.yaw)
    return None


def _ray_origins(feet: Vec3) -> Iterator[Vec3]:
    """Yield the points from which to search downward for a floor, in widening rings around the feet."""
    rings = [[ZERO]]
    for distance in SIDEWAYS_DISTANCES:
        rings.append([direction * distance for direction in COMPASS_DIRECTIONS])
    for ring in rings:
        for height in RAY_HEIGHTS:
            for offset in ring:
                yield feet + offset + UP * height


def _is_inside_a_solid(scene: Scene, feet: Vec3) -> bool:
    """From inside a solid, rays in almost every direction hit the back of a face."""
    chest = feet + UP
    directions = [UP, *COMPASS_DIRECTIONS]
    back_faces = 0
    for direction in directions:
        hit = scene.sweep(chest, chest + direction * RAY_LENGTH)
        if hit is not None and hit.face_normal.dot(direction) > 0.0:
            back_faces += 1
    return back_faces >= len(directions) - STRAY_RAYS
