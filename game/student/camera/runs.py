"""Playing the assignment's scenes on a camera, and measuring it as the benchmarks do."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Protocol

import numpy as np

from game.camera import FollowCamera
from game.collision.scene import Scene
from game.measures.audit import ASPECT, Row
from game.measures.comfort import FPS, Comfort, Trace, comfort_of, figures
from game.measures.solids import Solids
from game.measures.tracing import TraceBuilder
from game.pose import Pose
from game.rig.view import View
from game.settings import CameraSettings
from game.student.camera.scenes import AT_WALLS, frames_of, temple
from game.student.runner import Fault
from game.world.machinery import Machinery


class Camera(Protocol):
    """What the scenes need from a camera."""

    def update(self, pose: Pose, dt: float) -> View | Fault: ...

    def look(self, right: float, up: float) -> None: ...


class CameraFailed(Exception):
    """Raised when a camera gives no view."""

    def __init__(self, fault: Fault, scene: str, time: float) -> None:
        self.fault = fault
        self.scene = scene
        self.time = time  # seconds


class Runs:
    """One camera's results. Each scene is played when it is first asked for, on a new camera."""

    def __init__(self, make_camera: Callable[[Scene, Pose], Camera]) -> None:
        self._make_camera = make_camera
        self._views: dict[tuple[str, int], list[View]] = {}
        self._failures: dict[tuple[str, int], CameraFailed] = {}  # so that an endless loop is waited for only once
        self._comforts: dict[str, Comfort] = {}

    def views(self, scene: str, fps: int = FPS) -> list[View]:
        """The view in each frame, starting at time 0. Raises CameraFailed."""
        if (scene, fps) in self._failures:
            raise self._failures[scene, fps]
        if (scene, fps) not in self._views:
            self._views[scene, fps] = self._play(scene, fps)
        return self._views[scene, fps]

    def comfort(self, scene: str) -> Comfort:
        """The benchmarks' measures for each frame of a scene that has no mouse movement."""
        if scene not in self._comforts:
            trace = self._trace(scene, _solids())
            no_mouse = np.zeros(len(trace.feet), dtype=bool)
            self._comforts[scene] = comfort_of(trace, _open_trace(scene), no_mouse)
        return self._comforts[scene]

    def figures(self) -> dict[str, float]:
        """The benchmarks' figures, over all the scenes at walls."""
        return {name: float(value) for name, value in figures([self.comfort(scene) for scene in AT_WALLS]).items()}

    def _play(self, scene: str, fps: int) -> list[View]:
        frames = frames_of(scene, fps)
        camera = self._make_camera(Scene(temple().mesh), frames[0].pose)
        views: list[View] = []
        for frame in frames:
            for right, up in frame.looks:
                camera.look(right, up)
            view = camera.update(frame.pose, frame.dt)
            if isinstance(view, Fault):
                self._failures[scene, fps] = CameraFailed(view, scene, len(views) / fps)
                raise self._failures[scene, fps]
            views.append(view)
        return views

    def _trace(self, scene: str, solids: Solids | None) -> Trace:
        builder = TraceBuilder(solids)
        machines = [solid.pose for solid in _machinery().solids]
        for frame, view in zip(frames_of(scene, FPS), self.views(scene), strict=True):
            row = Row(frame.pose.position, view.position, view.orientation, view.fov_y, view.near(ASPECT), "follow")
            builder.add(row, machines)
        return builder.trace()


def our_runs(settings: CameraSettings) -> Runs:
    """The results of the game's own camera, with these settings."""
    return Runs(lambda scene, pose: FollowCamera(settings, scene, pose))


def prepare_walls() -> None:
    """Compute in advance what every camera's scenes at walls have in common."""
    _solids()
    for scene in AT_WALLS:
        _open_trace(scene)


@cache
def _open_trace(scene: str) -> Trace:
    """The trace of a camera that ignores walls. Several measures compare with it."""
    return our_runs(CameraSettings(collision=False))._trace(scene, solids=None)


@cache
def _solids() -> Solids:
    return Solids(temple())


@cache
def _machinery() -> Machinery:
    return Machinery(temple())
