"""Filming a scripted moment among blocks with the game's own camera, and measuring each frame."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from game.camera import FollowCamera
from game.collision.mesh import TriangleMesh
from game.collision.patch import Array
from game.collision.scene import Scene, Solid
from game.lessons.kit import shapes
from game.lessons.kit.rays import Fan, RecentRays
from game.maths.damping import smoothstep
from game.maths.transform import Transform
from game.pose import NECK, Pose
from game.quat import IDENTITY
from game.rig.view import View
from game.settings import CameraSettings
from game.vec3 import UP, Vec3

Maker: TypeAlias = Callable[[CameraSettings, Scene, Pose], FollowCamera]

FPS = 60
# The switches among the camera's settings, in the order in which the lesson adds them.
SWITCHES = (
    "collision", "feelers", "whiskers", "damping", "deoccluder", "dodge",
    "hips", "sidestep", "framing", "composer", "failsafe",
)  # fmt: skip


class Block(NamedTuple):
    x: tuple[float, float]
    z: tuple[float, float]
    y: tuple[float, float] = (0.0, 3.6)

    @property
    def bounds(self) -> Array:
        """Its lowest corner and its highest."""
        return np.array([self.x, self.y, self.z], dtype=float).T

    @property
    def triangles(self) -> Array:
        (low, high), cube = self.bounds, shapes.cube()
        corners: Array = ((cube.positions + 0.5) * (high - low) + low)[cube.triangles]
        return corners

    def distance_to(self, point: Vec3) -> float:
        return math.dist(point, np.clip(point, *self.bounds))


GROUND = Block((-40, 40), (-40, 40), (-1, 0))


class Mark(NamedTuple):
    """Where she is to be at a time. She goes straight from one mark to the next."""

    time: float
    x: float
    z: float
    degrees: float = 0.0
    y: float = 0.0


@dataclass(frozen=True, eq=False)
class Moment:
    blocks: Sequence[Block]
    marks: Sequence[Mark]
    still: float  # the time that tells most
    middle: tuple[float, float, float]  # of the view from outside
    radius: float
    is_side_on: bool = False
    looks_up: float = 0.0  # degrees of mouse, in the middle of the moment
    gate: Block | None = None  # where it ends up, after its fall
    gate_falls: tuple[float, float] = (0.0, 0.0)  # from and until
    landmark: Vec3 | None = None  # what the player needs to see

    @property
    def seconds(self) -> float:
        return self.marks[-1].time

    def pose(self, time: float) -> Pose:
        index = min(len(self.marks) - 1, bisect_right([mark.time for mark in self.marks], time))
        a, b = self.marks[index - 1], self.marks[index]
        start, seconds, since = Vec3(a.x, a.y, a.z), b.time - a.time, time - a.time
        velocity, rate = (Vec3(b.x, b.y, b.z) - start) / seconds, math.radians(b.degrees - a.degrees) / seconds
        yaw, speed, is_falling = math.radians(a.degrees) + rate * since, velocity.length(), velocity.y < 0.0
        is_backing = velocity.x * math.sin(yaw) + velocity.z * math.cos(yaw) < 0.0
        gait = "idle" if speed == 0.0 else "back" if is_backing else "run" if speed > 2.2 else "walk"
        return Pose(
            start + velocity * since, yaw, "fall" if is_falling else gait, since, velocity, rate, not is_falling
        )

    def gate_lift(self, time: float) -> Vec3:
        return UP * (3.4 * (1 - smoothstep(time, *self.gate_falls)))


class Frame(NamedTuple):
    pose: Pose
    view: View
    wanted: Vec3  # where the eye would be with no walls
    neck: Vec3
    is_hidden: bool  # her chest and her head both
    rays: list[Fan]
    lack: Array  # the sidestep's ring

    @property
    def distance(self) -> float:
        return math.dist(self.view.position, self.pose.chest)


class RayArm(FollowCamera):
    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose) -> None:
        super().__init__(settings, scene, pose)
        self._scene = scene

    def place(self, pose: Pose, dt: float) -> View:
        """Wrong: a ray finds room for a point, and the near plane is wider than that."""
        view, neck = super().place(pose, dt), pose.position + NECK
        return view._replace(position=self._scene.reach(neck, view.position).lerp(neck, 0.005))


def up_to(switch: str) -> frozenset[str]:
    """That switch, and all that the lesson adds before it."""
    return frozenset(SWITCHES[: SWITCHES.index(switch) + 1])


@lru_cache(maxsize=40)
def film(moment: Moment, switches: frozenset[str], kind: Maker = FollowCamera) -> list[Frame]:
    """Every frame of the moment, with only these switches on."""
    settings, scene = CameraSettings(), _obstacles(moment)
    for name in SWITCHES:
        setattr(settings, name, name in switches)
    camera, frames, rays, looked = kind(settings, scene, moment.pose(0.0)), [], RecentRays(), 0.0
    for count in range(round(moment.seconds * FPS) + 1):
        time = count / FPS
        for gate in scene.solids:
            gate.pose = Transform(moment.gate_lift(time), IDENTITY)
        if (look := math.radians(moment.looks_up) * smoothstep(time / moment.seconds, 0.1, 0.7)) != looked:
            camera.look(0.0, look - looked)
            looked = look
        pose = moment.pose(time)
        view, framing, now = camera.update(pose, 1 / FPS if count else 0.0), camera.framing, camera.rig.situation
        wanted = framing.pivot + (camera.heading * camera.tilt).rotate((0.0, 0.0, framing.distance))
        is_hidden = all(scene.sweep(part, view.position) for part in (pose.chest, pose.position + NECK))
        rays.record(now, time)
        frames.append(
            Frame(
                pose,
                view,
                wanted,
                now.neck if now else pose.position + NECK,
                is_hidden,
                rays.fans,
                camera.goal.sidestep.lack,
            )
        )
    return frames


def frame_at(frames: Sequence[Frame], time: float) -> Frame:
    return frames[min(len(frames) - 1, round(time * FPS))]


def off_centre(view: View, point: Vec3) -> float:
    """In a 16:9 picture: 0 in the middle and 100 at the edge. It stops at 200."""
    x, y, ahead = view.project(point, 16 / 9)
    return min(200.0, 100 * max(abs(x), abs(y))) if ahead > 0.0 else 200.0


def longest(frames: Sequence[Frame], is_so: Callable[[Frame], bool]) -> float:
    """Seconds on end for which something is so."""
    best = run = 0
    for frame in frames:
        run = run + 1 if is_so(frame) else 0
        best = max(best, run)
    return best / FPS


def _obstacles(moment: Moment) -> Scene:
    mesh = TriangleMesh(np.concatenate([block.triangles for block in (GROUND, *moment.blocks)]))
    return Scene(
        mesh, [Solid(moment.gate.triangles, Transform(moment.gate_lift(0.0), IDENTITY))] if moment.gate else []
    )
