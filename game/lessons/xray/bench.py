"""The cameras under study, and their last few seconds. It draws nothing, so it works with no window."""

from __future__ import annotations

import math
from collections import deque
from typing import NamedTuple

from game.animation.pose import Pose
from game.camera import FollowCamera
from game.collision.scene import Scene
from game.formats.settings import Settings
from game.lessons.xray.faults import FAULTS, Broken
from game.quat import Quat
from game.rig.view import View
from game.shots.crew import Crew

PLOTTED_SECONDS = 4.0
SHORTEST_SAMPLE = 1 / 70  # more would not show


class Sample(NamedTuple):
    time: float
    orientation: Quat
    degrees_left: float
    degrees_a_second: float


class Bench:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.right: deque[Sample] = deque()
        self.broken: deque[Sample] = deque()

    def prepare(self, crew: Crew, scene: Scene, pose: Pose) -> None:
        """Before each frame: give the crew the broken camera that the settings ask for."""
        xray = self._settings.xray
        fault = FAULTS.get(xray.fault) if xray.view != "off" else None
        if fault is None:
            crew.understudy = crew.understudy_view = None
        elif type(crew.understudy) is not fault:
            crew.understudy = camera = fault(self._settings.camera, scene, pose)
            camera.carry_on_from(crew.follow)
            self.broken.clear()
        if isinstance(crew.understudy, Broken):
            crew.understudy.frames_a_second = xray.frames_a_second

    def record(self, crew: Crew, time: float) -> None:
        if self._settings.xray.view == "off":
            return
        _record(self.right, crew.follow, crew.follow_view, time)
        if crew.understudy and crew.understudy_view:
            _record(self.broken, crew.understudy, crew.understudy_view, time)
        else:
            self.broken.clear()


def _record(samples: deque[Sample], camera: FollowCamera, view: View, time: float) -> None:
    while samples and samples[-1].time > time:  # it has been rewound
        samples.pop()
    while samples and samples[0].time < time - PLOTTED_SECONDS:
        samples.popleft()
    if not samples or time - samples[-1].time >= SHORTEST_SAMPLE:
        speed = view.orientation.angle_to(samples[-1].orientation) / (time - samples[-1].time) if samples else 0.0
        left = view.orientation.angle_to(camera.goal.heading * camera.goal.tilt)
        samples.append(Sample(time, view.orientation, math.degrees(left), math.degrees(speed)))
