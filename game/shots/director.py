"""Chooses nothing: it is told which shot is wanted, and gets there without a jump.

Each new shot fades in over whatever was showing, which carries on underneath, blends and all.
So a blend can be interrupted at any moment, and neither the picture nor its speed jumps.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from game.collision.scene import Scene
from game.maths.damping import smoothstep
from game.maths.directions import pitch_quat, roll_of, yaw_quat
from game.pose import Pose
from game.rig.arm import Arm
from game.rig.view import CLEARANCE, View
from game.shots.keep_in_frame import turn_to_keep, turned
from game.shots.shot import Shot
from game.vec3 import X_AXIS, Vec3

SHORTEST_BLEND, LONGEST_BLEND = 0.6, 2.0  # seconds
BLEND_SPEED = 6.0  # metres a second, on average


@dataclass
class _Layer:
    shot: Shot
    since: float
    seconds: float
    turn: float = 0.0  # from the view underneath to this one. It is followed round, or at half a turn it would flip


class Director:
    def __init__(self, shot: Shot, scene: Scene) -> None:
        self._scene = Scene(scene.mesh, scene.solids)
        self._scenery = Scene(scene.mesh)
        self.cut_to(shot)

    @property
    def shot(self) -> Shot:
        return self._layers[-1].shot

    @property
    def name(self) -> str:
        """The live camera's. On the way back from one that looks elsewhere, it is still that one's."""
        return next((each.shot for each in self._layers[::-1] if not each.shot.watches_explorer), self.shot).name

    @property
    def is_blending(self) -> bool:
        return len(self._layers) > 1

    def cut_to(self, shot: Shot) -> None:
        self._layers = [_Layer(shot, 0.0, 0.0)]

    def blend_to(self, shot: Shot, pose: Pose, time: float) -> None:
        """Or cut, if the way is through a wall or too far to be quick."""
        start, end = self.view(pose, time).position, shot.view(pose, time).position
        seconds = max(SHORTEST_BLEND, math.dist(start, end) / BLEND_SPEED)
        if seconds > LONGEST_BLEND or self._scenery.sweep(start, end, CLEARANCE):
            self.cut_to(shot)
        else:
            self._layers.append(_Layer(shot, time, seconds))

    def view(self, pose: Pose, time: float) -> View:
        while len(self._layers) > 1 and any(time >= layer.since + layer.seconds for layer in self._layers[1:]):
            del self._layers[0]  # it is wholly covered
        view = self._layers[0].shot.view(pose, time)
        if not self.is_blending:
            return view
        chest, watching = pose.chest, self._layers[0].shot.watches_explorer
        for layer in self._layers[1:]:
            goal, watching = layer.shot.view(pose, time), watching and layer.shot.watches_explorer
            t = smoothstep(time, layer.since, layer.since + layer.seconds)
            view, layer.turn = blend(view, goal, t, layer.turn, chest if watching else None)
        if self._is_obstructed(view.position, goal.position, chest if watching else None):
            self.cut_to(self.shot)
            return goal
        return view

    def _is_obstructed(self, eye: Vec3, goal: Vec3, subject: Vec3 | None) -> bool:
        """The ends of a blend move, so a way that was clear may not stay so."""
        if subject is None:
            return self._scenery.sweep(goal, eye, CLEARANCE) is not None
        return self._scene.sweep(subject, eye, CLEARANCE) is not None


def blend(a: View, b: View, t: float, last_turn: float = 0.0, subject: Vec3 | None = None) -> tuple[View, float]:
    """Heading, tilt and roll each turn about their own axis, so that two level views have a level blend.

    Also returns the turn in heading from `a` to `b`: of all that would do, the nearest to `last_turn`.
    """
    (yaw_a, pitch_a, roll_a), (yaw_b, pitch_b, roll_b) = _angles(a), _angles(b)
    turn = last_turn + math.remainder(yaw_b - yaw_a - last_turn, math.tau)
    level = yaw_quat(yaw_a + turn * t) * pitch_quat(pitch_a + (pitch_b - pitch_a) * t)
    # Equal ratios of magnification look like equal steps.
    half_height = math.tan(a.fov_y / 2) ** (1 - t) * math.tan(b.fov_y / 2) ** t
    view = View(a.position.lerp(b.position, t), level, 2 * math.atan(half_height))
    if subject:
        seen = a.project(subject, 1.0).lerp(b.project(subject, 1.0), t)
        intended_eye = subject - level.rotate((seen.x * half_height, seen.y * half_height, -1))
        view = turned(view, *turn_to_keep(view, subject, intended_eye))
    return view.banked(roll_a + math.remainder(roll_b - roll_a, math.tau) * t), turn


def _angles(view: View) -> tuple[float, float, float]:
    """The heading is read from the view's level x axis, which has one even when the view is straight down."""
    roll = roll_of(view.orientation)
    right = view.banked(-roll).orientation.rotate(X_AXIS)
    return math.atan2(-right.z, right.x), Arm.of(view.forward).rise, roll
