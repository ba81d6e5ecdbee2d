"""The cameras under study, and their last few seconds. It draws nothing, so it works with no window."""

from __future__ import annotations

import math
from collections import deque
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from game.camera import FollowCamera
from game.collision.scene import Scene
from game.lessons.xray.faults import FAULTS, Broken
from game.pose import Pose
from game.quat import Quat
from game.rig.view import View
from game.settings import Settings
from game.shots.cameras import Cameras

if TYPE_CHECKING:
    from game.lessons.xray.activity import Activity

PLOTTED_SECONDS = 4.0
SHORTEST_SAMPLE = 1 / 70  # more would not show


class Sample(NamedTuple):
    time: float
    orientation: Quat
    degrees_left: float
    degrees_a_second: float


class Comparison:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.right: deque[Sample] = deque()
        self.broken: deque[Sample] = deque()

    @cached_property
    def activity(self) -> Activity:
        """Of the right camera's rules, or the broken one's if there is one."""
        from game.lessons.xray.activity import Activity

        return Activity()

    def prepare(self, cameras: Cameras, scene: Scene, pose: Pose) -> None:
        """Before each frame: give the cameras the broken camera that the settings ask for."""
        xray = self._settings.xray
        fault = FAULTS.get(xray.fault) if xray.view != "off" else None
        if fault is None:
            if cameras.faulty is not cameras.students:
                cameras.faulty, cameras.faulty_view = cameras.students, None
                self.broken.clear()
                if cameras.students:
                    cameras.students.cut(pose)  # it has stood still meanwhile
        elif type(cameras.faulty) is not fault:
            cameras.faulty = camera = fault(self._settings.camera, scene, pose)
            camera.carry_on_from(cameras.follow)
            self.broken.clear()
        if isinstance(cameras.faulty, Broken):
            cameras.faulty.frames_a_second = xray.frames_a_second

    def record(self, cameras: Cameras, time: float) -> None:
        if self._settings.xray.view == "off":
            return
        self.activity.record(cameras.faulty or cameras.follow, cameras.faulty_view or cameras.follow_view, time)
        _record(self.right, cameras.follow, cameras.follow_view, time)
        if cameras.faulty and cameras.faulty_view:
            _record(self.broken, cameras.faulty, cameras.faulty_view, time)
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
