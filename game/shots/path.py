"""A camera's path through timed keys: a cubic spline for its position and field of view, and squad for its rotation."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from game.animation.sampling import sample_channel
from game.formats.gltf.model import Animation, Channel, Floats, Lens, Model, Node
from game.maths.directions import roll_of
from game.maths.interpolation import squad_keys
from game.pose import Pose
from game.quat import Quat
from game.rig.view import View
from game.shots.shot import Shot
from game.vec3 import Vec3

SAMPLES_PER_SECOND = 60  # glTF has no squad, so a saved path holds many close rotations with slerp between them
NARROWEST_FOV = 0.01  # radians. A spline can overshoot its keys
WIDEST_FOV = 3.0


class Key(NamedTuple):
    """A view that a path passes through, and when."""

    time: float  # seconds from the start of the path
    view: View


class Path(Shot):
    """A camera that moves smoothly through some keys."""

    name = "cinematic"

    def __init__(self, keys: Sequence[Key], start: float = 0.0) -> None:
        """The keys' times must increase. They count from `start`, which is a time of the world's."""
        self._start = start
        self.seconds = keys[-1].time
        self._times = [key.time for key in keys]
        self._rotations = [key.view.orientation for key in keys]
        self._is_level = all(abs(roll_of(rotation)) < 1e-6 for rotation in self._rotations)
        self._positions = _spline("translation", self._times, [key.view.position for key in keys])
        self._fovs = _spline("fov_y", self._times, [[key.view.fov_y] for key in keys])

    def view(self, pose: Pose, time: float) -> View:
        return self.at(time - self._start)

    def at(self, time: float) -> View:
        """The view at this many seconds from the start."""
        position = Vec3(*sample_channel(self._positions, time).tolist())
        orientation = squad_keys(self._times, self._rotations, time)
        (fov_y,) = sample_channel(self._fovs, time).tolist()
        view = View(position, orientation, max(NARROWEST_FOV, min(WIDEST_FOV, fov_y)))
        if self._is_level:  # like slerp, squad can roll between two level keys
            return view.banked(-roll_of(orientation))
        return view

    def as_model(self) -> Model:
        """The path as one animated camera, for `write_glb`."""
        times = self._sample_times()
        rotations = _with_matching_signs([self.at(time).orientation for time in times.tolist()])
        channels = [self._positions, Channel(0, "rotation", times, rotations)]
        if np.ptp(self._fovs.values[:, 1]) > 0:  # only if it changes, since few programs read the extension for that
            channels.append(self._fovs)
        first = self.at(0.0)
        camera = Node("camera", translation=first.position, rotation=first.orientation, camera=Lens(first.fov_y))
        return Model([camera], [Animation("cinematic", channels)])

    def _sample_times(self) -> Floats:
        """About SAMPLES_PER_SECOND, including the time of every key."""
        spans = []
        for start, end in pairwise(self._times):
            count = max(1, round((end - start) * SAMPLES_PER_SECOND))
            spans.append(np.linspace(start, end, count, endpoint=False))
        return np.concatenate([*spans, self._times[-1:]])


def _spline(
    path: Literal["translation", "fov_y"], key_times: Sequence[float], points: Sequence[Sequence[float]]
) -> Channel:
    """A Catmull-Rom spline that starts and ends at rest, as glTF stores it: in-tangent, value and out-tangent."""
    times = np.array(key_times)
    values = np.array(points, dtype=np.float64)
    tangents = np.zeros_like(values)
    tangents[1:-1] = (values[2:] - values[:-2]) / (times[2:] - times[:-2])[:, None]
    return Channel(0, path, times, np.stack([tangents, values, tangents], axis=1), "CUBICSPLINE")


def _with_matching_signs(rotations: list[Quat]) -> Floats:
    """Of q and -q, the one nearer to the rotation before. Not every program that reads glTF takes the short way."""
    for index in range(1, len(rotations)):
        if rotations[index].dot(rotations[index - 1]) < 0:
            rotations[index] = -rotations[index]
    return np.array(rotations)
