"""A camera's way through timed keys: a cubic spline for its place and lens, and squad for its orientation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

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


class Key(NamedTuple):
    time: float
    view: View


class Path(Shot):
    name = "cinematic"

    def __init__(self, keys: Sequence[Key], start: float = 0.0) -> None:
        """Key times must rise, and count from `start`."""
        self._start, self.seconds = start, keys[-1].time
        self._times = [key.time for key in keys]
        self._turns = [key.view.orientation for key in keys]
        self._is_level = all(abs(roll_of(turn)) < 1e-6 for turn in self._turns)
        times = np.array(self._times)
        self._places = Channel(0, "translation", times, _spline(times, [k.view.position for k in keys]), "CUBICSPLINE")
        self._lenses = Channel(0, "fov_y", times, _spline(times, [[k.view.fov_y] for k in keys]), "CUBICSPLINE")

    def view(self, pose: Pose, time: float) -> View:
        return self.at(time - self._start)

    def at(self, time: float) -> View:
        place, (fov_y,) = (sample_channel(channel, time).tolist() for channel in (self._places, self._lenses))
        view = View(Vec3(*place), squad_keys(self._times, self._turns, time), max(0.01, min(3.0, fov_y)))
        return view.banked(-roll_of(view.orientation)) if self._is_level else view  # like slerp, squad can roll

    def as_model(self) -> Model:
        """One animated camera, for write_glb."""
        spans = zip(self._times, self._times[1:], strict=False)
        pieces = [np.linspace(a, b, max(1, round((b - a) * SAMPLES_PER_SECOND)), endpoint=False) for a, b in spans]
        times = np.concatenate([*pieces, self._times[-1:]])
        turns = Channel(0, "rotation", times, _same_side([self.at(time).orientation for time in times.tolist()]))
        first = self.at(0.0)
        camera = Node("camera", translation=first.position, rotation=first.orientation, camera=Lens(first.fov_y))
        zooms = np.ptp(self._lenses.values[:, 1]) > 0  # an animated lens takes an extension that few programs read
        return Model([camera], [Animation("cinematic", [self._places, turns, *([self._lenses] if zooms else [])])])


def _spline(times: Floats, points: Sequence[Sequence[float]]) -> Floats:
    """Catmull-Rom, as glTF's in-tangent, value and out-tangent. It starts and ends at rest."""
    values = np.array(points, dtype=np.float64)
    speeds = np.zeros_like(values)
    speeds[1:-1] = (values[2:] - values[:-2]) / (times[2:] - times[:-2])[:, None]
    return np.stack([speeds, values, speeds], axis=1)


def _same_side(turns: list[Quat]) -> Floats:
    """Not every program that reads glTF takes the short way between q and -q."""
    for index in range(1, len(turns)):
        if turns[index].dot(turns[index - 1]) < 0:
            turns[index] = -turns[index]
    return np.array(turns)
