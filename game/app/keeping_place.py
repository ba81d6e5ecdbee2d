"""Where the explorer stands once her level has been remodelled around her."""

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

AROUND = [yaw_quat(eighth * math.pi / 4).rotate(Z_AXIS) for eighth in range(8)]
DISTANCES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0)  # metres that she may be moved sideways
KNEE, HIGHEST_LIFT, LONGEST_DROP = 0.5, 3.0, 10.0
FAR = 200.0


def place_after(old: World, level: Level) -> Place | None:
    """Where she is, or else the nearest floor with room. None if there is none nearby."""
    pose, new = old.character.pose, World(level)
    scene = new.character.body.scene
    # A room made of a plain cube also has its faces outwards, so that proves nothing if it was so before.
    trusts_faces = not _is_inside_a_solid(old.character.body.scene, pose.position)
    for start in _looking_down_from(pose.position):
        if floor := scene.sweep(start, start - UP * (start.y - pose.position.y + LONGEST_DROP)):
            body = Body(scene, floor.centre, pose.yaw)
            feet = body.position
            is_safe = body.ground is not None and body.fits(feet) and not new.quest.is_in_a_pit(feet)
            if is_safe and not (trusts_faces and _is_inside_a_solid(scene, feet)):
                return Place(feet, pose.yaw)
    return None


def _looking_down_from(feet: Vec3) -> Iterator[Vec3]:
    for offsets in ([ZERO], *([way * distance for way in AROUND] for distance in DISTANCES)):
        for height in (KNEE, HIGHEST_LIFT):
            yield from (feet + offset + UP * height for offset in offsets)


def _is_inside_a_solid(scene: Scene, feet: Vec3) -> bool:
    """From there, only the backs of faces can be seen."""
    chest = feet + UP
    hits = ((way, scene.sweep(chest, chest + way * FAR)) for way in (UP, *AROUND))
    backs = [hit is not None and hit.face_normal.dot(way) > 0.0 for way, hit in hits]
    return sum(backs) >= len(backs) - 2  # other things may poke into it
