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
ARC = 0.22  # radians that a shot circles by
ROOM = 0.18  # metres round the eye. It decides whether there is a shot, so replays depend on it
MOST_KEYS = 1000


def cutaway(happening: Happening, scene: Scene, pose: Pose, start: float) -> Path | None:
    """A slow arc round the explorer with the relic, or round the gate. None if there is nowhere to stand."""
    marker = happening.marker
    if happening.kind not in SECONDS or marker is None:
        return None
    subject = pose.chest if happening.kind == "relic" else _middle_of(marker)
    eye = marker.point("eye") or _place_to_stand(Scene(scene.mesh), subject, pose, happening.kind)
    if eye is None or math.dist(eye, subject) < 1.0:
        return None
    arm = Arm.of(eye - subject)
    ends = (subject + arm.turned(side * ARC, 0.0).at(arm.length * 0.85).offset for side in (1, -1))
    end = max((scene.reach(eye, each, ROOM) for each in ends), key=lambda place: math.dist(place, eye))
    return Path([Key(0.0, _looking(eye, subject)), Key(SECONDS[happening.kind], _looking(end, subject))], start)


def flythrough_keys(level: Level) -> list[Key]:
    """From the scene's extras: a list of {time, eye, target}."""
    entries = level.model.extras.get("flythrough", [])
    if not isinstance(entries, list) or len(entries) > MOST_KEYS or not all(isinstance(each, dict) for each in entries):
        raise InputError(f"the scene's 'flythrough' must be a list of up to {MOST_KEYS} of {{time, eye, target}}.")
    keys: list[Key] = []
    for number, entry in enumerate(entries):
        fields = Marker.of_extras(f"flythrough key {number}", entry)
        time, eye, target = fields.number("time", 0.0, low=0.0), fields.point("eye"), fields.point("target")
        if eye is None or target is None or eye == target or (keys and time < keys[-1].time + 0.01):
            raise InputError(f"{fields.name}: needs an eye, a different target, and a later time than the key before.")
        keys.append(Key(time, _looking(eye, target)))
    return keys


def _looking(eye: Vec3, target: Vec3) -> View:
    return View(eye, look_rotation(target - eye), FOV_Y)


def _middle_of(marker: Marker) -> Vec3:
    heights = [float(part.positions[:, 1].max(initial=0.0)) for part in marker.primitives]
    return marker.position + UP * (max(heights, default=0.0) / 2)


def _place_to_stand(scene: Scene, subject: Vec3, pose: Pose, kind: str) -> Vec3 | None:
    """In front of the explorer for a relic, and on the explorer's side of a gate, or as near to that as is clear."""
    first = Arm(pose.yaw + 0.6, 0.15, 3.0) if kind == "relic" else Arm(Arm.of(pose.position - subject).yaw, 0.15, 6.0)
    places = (subject + first.turned(turn, 0.0).offset for turn in (0.0, -0.8, 0.8, -1.6, 1.6, -2.4, 2.4))
    return next((place for place in places if not scene.sweep(subject, place, ROOM)), None)
