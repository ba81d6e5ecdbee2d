"""The director is told which shot is wanted, and gets there without a jump.

Each new shot fades in over whatever was showing, which carries on underneath, even if it is itself a blend. So a blend
can be interrupted at any moment, and neither the picture nor its speed jumps.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from game.collision.scene import Scene
from game.maths.damping import smoothstep
from game.pose import Pose
from game.rig.view import CLEARANCE, View
from game.shots.blend import blend
from game.shots.shot import Shot
from game.vec3 import Vec3

SHORTEST_BLEND = 0.6  # seconds
LONGEST_BLEND = 2.0  # seconds. A longer one becomes a cut
BLEND_SPEED = 6.0  # metres a second, on average


@dataclass
class _Layer:
    """A shot that fades in over the layers before it."""

    shot: Shot
    start: float  # seconds
    seconds: float  # how long it takes to fade in
    yaw_change: float = 0.0  # from the view underneath to this one, as of the last frame


class Director:
    """Cuts and blends between shots."""

    def __init__(self, shot: Shot, scene: Scene) -> None:
        self._scene = Scene(scene.mesh, scene.solids)
        self._scenery = Scene(scene.mesh)  # without the machines
        self._layers = [_Layer(shot, 0.0, 0.0)]

    @property
    def shot(self) -> Shot:
        """The shot that is showing, or that a blend is heading for."""
        return self._layers[-1].shot

    @property
    def name(self) -> str:
        """The live camera's name. A shot that looks away from the character keeps its name until it has faded out."""
        for layer in reversed(self._layers):
            if not layer.shot.watches_character:
                return layer.shot.name
        return self.shot.name

    @property
    def is_blending(self) -> bool:
        return len(self._layers) > 1

    def cut_to(self, shot: Shot) -> None:
        """Show this shot at once."""
        self._layers = [_Layer(shot, 0.0, 0.0)]

    def blend_to(self, shot: Shot, pose: Pose, time: float) -> None:
        """Start a blend to this shot. It is a cut instead if the way is through a wall, or too far to be quick."""
        start = self.view(pose, time).position
        end = shot.view(pose, time).position
        seconds = max(SHORTEST_BLEND, math.dist(start, end) / BLEND_SPEED)
        if seconds > LONGEST_BLEND or self._scenery.sweep(start, end, CLEARANCE):
            self.cut_to(shot)
        else:
            self._layers.append(_Layer(shot, time, seconds))

    def view(self, pose: Pose, time: float) -> View:
        """The view at this time of the world's, in seconds."""
        while any(time >= layer.start + layer.seconds for layer in self._layers[1:]):
            del self._layers[0]  # a later layer covers it completely
        view = self._layers[0].shot.view(pose, time)
        if not self.is_blending:
            return view

        subject = pose.chest if self._layers[0].shot.watches_character else None
        for layer in self._layers[1:]:
            if not layer.shot.watches_character:
                subject = None
            destination = layer.shot.view(pose, time)
            t = smoothstep(time, layer.start, layer.start + layer.seconds)
            view, layer.yaw_change = blend(view, destination, t, layer.yaw_change, subject)

        if self._is_obstructed(view.position, destination.position, subject):
            self.cut_to(self.shot)
            return destination
        return view

    def _is_obstructed(self, position: Vec3, destination: Vec3, subject: Vec3 | None) -> bool:
        """The ends of a blend move, so a way that was clear at its start may not stay clear."""
        if subject is None:
            return self._scenery.sweep(destination, position, CLEARANCE) is not None
        return self._scene.sweep(subject, position, CLEARANCE) is not None
