"""The game's own cinematics: a short shot of a relic or a gate, and a level's fly-through."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.formats.errors import InputError
from game.maths.directions import look_rotation
from game.pose import Pose
from game.rig.arm import Arm
from game.rig.view import View
from game.shots.path import Key, Path
from game.vec3 import UP, Vec3
from game.world.level import Level, Marker
from game.world.quest import Happening

SECONDS = {"relic": 1.6, "gate": 2.8}
FOV_Y = math.radians(55)
ARC = 0.22  # radians by which a shot circles its subject
# Metres of empty space around the camera. The character waits during a shot, and this decides whether there is one,
# so replays depend on it.
ROOM = 0.18
ALTERNATIVE_YAWS = (0.0, -0.8, 0.8, -1.6, 1.6, -2.4, 2.4)  # radians from the preferred direction, best first
MOST_KEYS = 1000
DRIFT_SECONDS = 12.0


def cutaway(happening: Happening, scene: Scene, pose: Pose, start: float) -> Path | None:
    """A slow arc around the character with the relic, or around the gate. None if there is no room for a camera."""
    marker = happening.marker
    if happening.kind not in SECONDS or marker is None:
        return None
    subject = pose.chest if happening.kind == "relic" else _middle_of(marker)
    position = marker.point("eye") or _clear_position(Scene(scene.mesh), subject, pose, happening.kind)
    if position is None or math.dist(position, subject) < 1.0:
        return None

    # The camera moves a little closer, and circles to whichever side has more room.
    arm = Arm.of(position - subject)
    closer = arm.with_length(arm.length * 0.85)
    ends = [scene.reach(position, subject + closer.rotated(yaw, 0.0).offset, ROOM) for yaw in (ARC, -ARC)]
    end = max(ends, key=lambda reached: math.dist(reached, position))
    keys = [Key(0.0, _looking(position, subject)), Key(SECONDS[happening.kind], _looking(end, subject))]
    return Path(keys, start)


def flythrough_keys(level: Level) -> list[Key]:
    """The keys of the level's fly-through, from a list of {time, eye, target} in the scene's extras."""
    entries = level.model.extras.get("flythrough", [])
    is_a_list_of_objects = isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries)
    if not is_a_list_of_objects or len(entries) > MOST_KEYS:
        raise InputError(f"the scene's 'flythrough' must be a list of up to {MOST_KEYS} of {{time, eye, target}}.")
    keys: list[Key] = []
    for number, entry in enumerate(entries):
        fields = Marker.of_extras(f"flythrough key {number}", entry)
        time = fields.number("time", 0.0, low=0.0)
        position = fields.point("eye")
        target = fields.point("target")
        is_too_early = bool(keys) and time < keys[-1].time + 0.01
        if position is None or target is None or position == target or is_too_early:
            raise InputError(f"{fields.name}: needs an eye, a different target, and a later time than the key before.")
        keys.append(Key(time, _looking(position, target)))
    return keys


def establishing_keys(scene: Scene, pose: Pose) -> list[Key]:
    """The keys of a slow drift behind the character and back again, for a level that has no fly-through."""
    behind = Arm(pose.yaw + math.pi, 0.15, 3.5)
    target = pose.chest + behind.with_length(-6.0).offset + UP * 0.8
    left, right = (scene.reach(pose.chest, pose.chest + behind.rotated(yaw, 0.0).offset, ROOM) for yaw in (0.5, -0.5))
    positions = (left, scene.reach(left, right, ROOM), left)
    return [Key(index * DRIFT_SECONDS, _looking(position, target)) for index, position in enumerate(positions)]


def _looking(position: Vec3, target: Vec3) -> View:
    return View(position, look_rotation(target - position), FOV_Y)


def _middle_of(marker: Marker) -> Vec3:
    heights = [float(part.positions[:, 1].max(initial=0.0)) for part in marker.primitives]
    return marker.position + UP * (max(heights, default=0.0) / 2)


def _clear_position(scene: Scene, subject: Vec3, pose: Pose, kind: str) -> Vec3 | None:
    """In front of the character for a relic, and on the character's side of a gate, or as near to that as is clear."""
    if kind == "relic":
        preferred = Arm(pose.yaw + 0.6, 0.15, 3.0)
    else:
        preferred = Arm(Arm.of(pose.position - subject).yaw, 0.15, 6.0)
    for yaw in ALTERNATIVE_YAWS:
        position = subject + preferred.rotated(yaw, 0.0).offset
        if scene.sweep(subject, position, ROOM) is None:
            return position
    return None
