"""A camera from a glTF file, moved by every animation that moves it or its parents."""

from __future__ import annotations

import math

import numpy as np

from game.animation.sampling import sample_channel
from game.formats.errors import InputError
from game.formats.gltf.model import Channel, Floats, Lens, Model
from game.maths.transform import Transform
from game.pose import Pose
from game.quat import IDENTITY, Quat, matrix_to_quat
from game.rig.view import View
from game.shots.shot import Shot
from game.vec3 import Vec3

# Fields of view, in radians.
USUAL_FOV = math.radians(60)
NARROWEST_FOV = 1e-3
WIDEST_FOV = 3.1


class Cinematic(Shot):
    """Plays a glTF file's camera: the first that moves, or else the first. Orthographic cameras come last."""

    name = "cinematic"

    def __init__(self, model: Model, start: float = 0.0) -> None:
        """`start` is the world's time at which it begins. Raises InputError if the model has no camera."""
        self._nodes = model.nodes
        self._start = start
        self._channels: dict[tuple[int, str], Channel] = {}  # by node and property. The first animation of each wins
        for animation in model.animations:
            for channel in animation.channels:
                self._channels.setdefault((channel.node, channel.path), channel)

        index, lens = self._best_camera()
        self._chain = self._ancestry(index)
        self._fov_y = lens.fov_y or USUAL_FOV
        self.warnings = [] if lens.fov_y else ["its camera is orthographic, and is shown in perspective."]
        ends = [float(channel.times[-1]) for channel in self._channels_that_move(index)]
        self.seconds = max(ends, default=math.inf)  # a camera that stands still plays until it is skipped

    def view(self, pose: Pose, time: float) -> View:
        return self.at(time - self._start)

    def at(self, time: float) -> View:
        """The view at this many seconds into the animation."""
        matrix = np.identity(4)
        rotation = IDENTITY
        for index in self._chain:
            local = Transform(
                Vec3(*self._value(index, "translation", time)),
                Quat(*self._value(index, "rotation", time)),
                Vec3(*self._value(index, "scale", time)),
            )
            matrix = matrix @ local.matrix()
            rotation = rotation * local.rotation
        fov_channel = self._channels.get((self._chain[-1], "fov_y"))
        fov_y = float(sample_channel(fov_channel, time)[0]) if fov_channel else self._fov_y
        position = Vec3(*matrix[:3, 3].tolist())
        orientation = _without_scale(matrix[:3, :3], fallback=rotation)
        return View(position, orientation, max(NARROWEST_FOV, min(WIDEST_FOV, fov_y)))

    def _best_camera(self) -> tuple[int, Lens]:
        """The index of its node, and its projection."""
        cameras = [(index, node.camera) for index, node in enumerate(self._nodes) if node.camera]
        if not cameras:
            raise InputError("has no camera. In Blender's glTF export, tick Include > Cameras.")

        def drawbacks(camera: tuple[int, Lens]) -> tuple[bool, bool]:
            index, lens = camera
            is_orthographic = lens.fov_y is None
            stands_still = not self._channels_that_move(index)
            return is_orthographic, stands_still

        return min(cameras, key=drawbacks)

    def _value(self, index: int, path: str, time: float) -> list[float]:
        """A node's "translation", "rotation" or "scale" at this time."""
        channel = self._channels.get((index, path))
        values = sample_channel(channel, time) if channel else getattr(self._nodes[index], path)
        return [float(value) for value in values]

    def _ancestry(self, index: int) -> list[int]:
        """The nodes from the top of the scene down to this one."""
        chain = []
        node: int | None = index
        while node is not None:
            chain.append(node)
            node = self._nodes[node].parent
        return chain[::-1]

    def _channels_that_move(self, index: int) -> list[Channel]:
        chain = set(self._ancestry(index))
        return [channel for channel in self._channels.values() if channel.node in chain]


def _without_scale(matrix: Floats, fallback: Quat) -> Quat:
    """The rotation in a 3 × 3 matrix. It keeps the line of sight, and as much of "up" as an uneven scale allows."""
    up = Vec3(*matrix[:, 1].tolist())
    back = Vec3(*matrix[:, 2].tolist())
    try:
        right = up.cross(back).normalised()
        back = back.normalised()
        return matrix_to_quat(np.array([right, back.cross(right), back]).T)
    except ValueError:  # the scale is zero
        return fallback.normalised()
