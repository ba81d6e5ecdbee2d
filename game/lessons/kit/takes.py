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
from game.lessons.kit.rays import RecentRays
from game.maths.damping import smoothstep
from game.maths.transform import Transform
from game.pose import NECK, Pose
from game.quat import IDENTITY
from game.rig.context import Fan
from game.rig.heading.controller import HeadingController
from game.rig.view import View
from game.settings import CameraSettings
from game.vec3 import UP, Vec3

CameraClass: TypeAlias = Callable[..., FollowCamera]

FPS = 60
# The switches among the camera's settings, in the order in which the lesson adds them.
SWITCHES = (
    "collision", "feelers", "whiskers", "damping", "deoccluder", "dodge",
    "hips", "sidestep", "framing", "composer", "failsafe",
)  # fmt: skip


class Block(NamedTuple):
    """A box, given by its range along each axis, in metres."""

    x: tuple[float, float]
    z: tuple[float, float]
    y: tuple[float, float] = (0.0, 3.6)

    @property
    def bounds(self) -> Array:
        """Its lowest corner and its highest."""
        return np.array([self.x, self.y, self.z], dtype=float).T

    @property
    def triangles(self) -> Array:
        """Its surface, as (12, 3, 3) corners."""
        low, high = self.bounds
        cube = shapes.cube()
        corners: Array = ((cube.positions + 0.5) * (high - low) + low)[cube.triangles]
        return corners

    def distance_to(self, point: Vec3) -> float:
        """Metres from the point to the box, or 0 inside it."""
        return math.dist(point, np.clip(point, *self.bounds))


GROUND = Block((-40, 40), (-40, 40), (-1, 0))


class Mark(NamedTuple):
    """Where the character is at a time. It goes straight from one mark to the next."""

    time: float
    x: float
    z: float
    degrees: float = 0.0  # the yaw
    y: float = 0.0


@dataclass(frozen=True, eq=False)
class Moment:
    """A scripted scene that shows what one part of the camera is for."""

    blocks: Sequence[Block]
    marks: Sequence[Mark]
    still: float  # the time that makes the best still picture
    middle: tuple[float, float, float]  # of the view from outside
    radius: float  # metres that the view from outside must show
    is_side_on: bool = False
    looks_up: float = 0.0  # degrees by which the mouse looks up, in the middle of the moment
    gate: Block | None = None  # where it ends up, after its fall
    gate_falls: tuple[float, float] = (0.0, 0.0)  # the times at which its fall starts and ends
    landmark: Vec3 | None = None  # what the player needs to see

    @property
    def seconds(self) -> float:
        return self.marks[-1].time

    def pose(self, time: float) -> Pose:
        """The character at this time, in seconds."""
        times = [mark.time for mark in self.marks]
        index = min(len(times) - 1, bisect_right(times, time))
        a, b = self.marks[index - 1 : index + 1]
        start = Vec3(a.x, a.y, a.z)
        velocity = (Vec3(b.x, b.y, b.z) - start) / (b.time - a.time)
        turn_rate = math.radians(b.degrees - a.degrees) / (b.time - a.time)
        elapsed = time - a.time
        yaw = math.radians(a.degrees) + turn_rate * elapsed
        state = _state_for(velocity, yaw)
        return Pose(start + velocity * elapsed, yaw, state, elapsed, velocity, turn_rate, grounded=state != "fall")

    def gate_lift(self, time: float) -> Vec3:
        """How far the gate is above where it ends up."""
        return UP * (3.4 * (1 - smoothstep(time, *self.gate_falls)))

    def looked_up(self, time: float) -> float:
        """The radians by which the mouse has looked up so far."""
        return math.radians(self.looks_up) * smoothstep(time / self.seconds, 0.1, 0.7)


def _state_for(velocity: Vec3, yaw: float) -> str:
    if velocity.y < 0.0:
        return "fall"
    if velocity.length() == 0.0:
        return "idle"
    if velocity.x * math.sin(yaw) + velocity.z * math.cos(yaw) < 0.0:
        return "back"
    return "run" if velocity.length() > 2.2 else "walk"


class Frame(NamedTuple):
    """What the camera did in one frame of a moment."""

    pose: Pose
    view: View
    wanted: Vec3  # where the camera would be with no walls
    neck: Vec3
    is_hidden: bool  # True if both the chest and the head are behind something
    rays: list[Fan]
    lack: Array  # the sidestep's ring

    @property
    def distance(self) -> float:
        """Metres from the camera to the chest."""
        return math.dist(self.view.position, self.pose.chest)


class RayArm(FollowCamera):
    """A camera that avoids walls with a single ray. That is a mistake, because the near plane is wider than a ray."""

    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose, controller: HeadingController) -> None:
        super().__init__(settings, scene, pose, controller=controller)
        self._scene = scene

    def place(self, pose: Pose, dt: float) -> View:
        view = super().place(pose, dt)
        neck = pose.position + NECK
        at_the_wall = self._scene.reach(neck, view.position)
        return view._replace(position=at_the_wall.lerp(neck, 0.005))


def up_to(switch: str) -> frozenset[str]:
    """That switch, and all that the lesson adds before it."""
    return frozenset(SWITCHES[: SWITCHES.index(switch) + 1])


@lru_cache(maxsize=40)
def film(moment: Moment, switches: frozenset[str], kind: CameraClass = FollowCamera) -> list[Frame]:
    """Every frame of the moment, with only these switches on."""
    settings = CameraSettings()
    for name in SWITCHES:
        setattr(settings, name, name in switches)
    scene = _obstacles(moment)
    controller = HeadingController(settings, scene, moment.pose(0.0))
    camera = kind(settings, scene, moment.pose(0.0), controller=controller)
    rays = RecentRays()
    looked_up = 0.0
    frames = []
    for count in range(round(moment.seconds * FPS) + 1):
        time = count / FPS
        for gate in scene.solids:
            gate.pose = Transform(moment.gate_lift(time), IDENTITY)
        if moment.looked_up(time) != looked_up:
            camera.look(0.0, moment.looked_up(time) - looked_up)
            looked_up = moment.looked_up(time)
        pose = moment.pose(time)
        view = camera.update(pose, 1 / FPS if count else 0.0)
        rays.record(camera.rig.context, time)

        neck = pose.position + NECK
        wanted = camera.framing.pivot + (camera.heading * camera.tilt).rotate((0.0, 0.0, camera.framing.distance))
        is_hidden = all(scene.sweep(part, view.position) for part in (pose.chest, neck))
        frames.append(Frame(pose, view, wanted, neck, is_hidden, rays.fans, controller.sidestep.room.lack))
    return frames


def frame_at(frames: Sequence[Frame], time: float) -> Frame:
    """The frame nearest to this time, in seconds."""
    return frames[min(len(frames) - 1, round(time * FPS))]


def off_centre(view: View, point: Vec3) -> float:
    """Where a point is in a 16:9 picture: 0 in the middle and 100 at the edge. It stops at 200."""
    x, y, ahead = view.project(point, 16 / 9)
    if ahead <= 0.0:
        return 200.0
    return min(200.0, 100 * max(abs(x), abs(y)))


def longest(frames: Sequence[Frame], condition: Callable[[Frame], bool]) -> float:
    """The longest unbroken time, in seconds, for which the condition holds."""
    longest_run = 0
    run = 0
    for frame in frames:
        run = run + 1 if condition(frame) else 0
        longest_run = max(longest_run, run)
    return longest_run / FPS


def _obstacles(moment: Moment) -> Scene:
    mesh = TriangleMesh(np.concatenate([block.triangles for block in (GROUND, *moment.blocks)]))
    if moment.gate is None:
        return Scene(mesh)
    return Scene(mesh, [Solid(moment.gate.triangles, Transform(moment.gate_lift(0.0), IDENTITY))])
