"""A camera from a glTF file, moved by every animation that moves it or its parents."""

from __future__ import annotations

import math

import numpy as np

from game.animation.sampling import sample_channel
from game.formats.errors import InputError
from game.formats.gltf.model import Channel, Floats, Model
from game.maths.transform import Transform
from game.pose import Pose
from game.quat import IDENTITY, Quat, matrix_to_quat
from game.rig.view import View
from game.shots.shot import Shot
from game.vec3 import Vec3

USUAL_FOV = math.radians(60)


class Cinematic(Shot):
    name = "cinematic"

    def __init__(self, model: Model, start: float = 0.0) -> None:
        """It takes the first camera that moves, or else the first. Orthographic ones come last."""
        self._nodes, self._start = model.nodes, start
        self._channels: dict[tuple[int, str], Channel] = {}
        for animation in model.animations:
            for channel in animation.channels:
                self._channels.setdefault((channel.node, channel.path), channel)
        cameras = [(index, node.camera) for index, node in enumerate(model.nodes) if node.camera]
        if not cameras:
            raise InputError("has no camera. In Blender's glTF export, tick Include > Cameras.")
        index, lens = min(cameras, key=lambda found: (found[1].fov_y is None, not self._moves(found[0])))
        self._chain, self._fov_y = self._ancestry(index), lens.fov_y or USUAL_FOV
        self.warnings = [] if lens.fov_y else ["its camera is orthographic, and is shown in perspective."]
        self.seconds = max((float(channel.times[-1]) for channel in self._moves(index)), default=math.inf)

    def view(self, pose: Pose, time: float) -> View:
        return self.at(time - self._start)

    def at(self, time: float) -> View:
        matrix, turn = np.identity(4), IDENTITY
        for index in self._chain:
            place, rotation, scale = (self._value(index, path, time) for path in ("translation", "rotation", "scale"))
            local = Transform(Vec3(*place), Quat(*rotation), Vec3(*scale))
            matrix, turn = matrix @ local.matrix(), turn * local.rotation
        lens = self._channels.get((self._chain[-1], "fov_y"))
        fov_y = float(sample_channel(lens, time)[0]) if lens else self._fov_y
        return View(Vec3(*matrix[:3, 3].tolist()), _without_scale(matrix[:3, :3], turn), max(1e-3, min(3.1, fov_y)))

    def _value(self, index: int, path: str, time: float) -> list[float]:
        channel = self._channels.get((index, path))
        return list(map(float, sample_channel(channel, time) if channel else getattr(self._nodes[index], path)))

    def _ancestry(self, index: int) -> list[int]:
        """From the top of the scene down to the node."""
        chain = [index]
        while (parent := self._nodes[chain[-1]].parent) is not None:
            chain.append(parent)
        return chain[::-1]

    def _moves(self, index: int) -> list[Channel]:
        chain = set(self._ancestry(index))
        return [channel for channel in self._channels.values() if channel.node in chain]


def _without_scale(matrix: Floats, fallback: Quat) -> Quat:
    """Keeps the line of sight, and as much of "up" as a parent's uneven scale allows."""
    up, back = Vec3(*matrix[:, 1].tolist()), Vec3(*matrix[:, 2].tolist())
    try:
        right, back = up.cross(back).normalised(), back.normalised()
        return matrix_to_quat(np.array([right, back.cross(right), back]).T)
    except ValueError:  # scaled to nothing
        return fallback.normalised()
