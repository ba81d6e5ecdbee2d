"""The cameras that the X-ray studies, and a record of their last few seconds. It draws nothing."""

from __future__ import annotations

import math
from collections import deque
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from game.camera import FollowCamera
from game.collision.scene import Scene
from game.lessons.xray.faults import FAULTS, FaultyCamera, FixedT
from game.pose import Pose
from game.quat import Quat
from game.rig.view import View
from game.settings import Settings
from game.shots.cameras import Cameras
from game.shots.followers import Followers

if TYPE_CHECKING:
    from game.lessons.xray.activity import Activity

PLOTTED_SECONDS = 4.0
SAMPLE_INTERVAL = 1 / 70  # seconds. Closer samples would not show in a plot


class Sample(NamedTuple):
    """One point of the X-ray's plots."""

    time: float
    orientation: Quat
    remaining_degrees: float  # to the goal
    degrees_a_second: float


class Comparison:
    """Puts the chosen faulty camera beside the correct one, and records both."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.correct: deque[Sample] = deque()
        self.substitute: deque[Sample] = deque()  # of the faulty camera, or of the student's
        self._shot: tuple[Followers, int] | None = None  # the cameras that were sampled, and their number of cuts

    @cached_property
    def activity(self) -> Activity:
        """Which parts of the studied camera are acting."""
        from game.lessons.xray.activity import Activity  # here, so that a game without the X-ray starts sooner

        return Activity()

    def prepare(self, cameras: Cameras, scene: Scene, pose: Pose) -> None:
        """Install or remove the faulty camera, as the settings ask. Call it before each frame."""
        followers = cameras.followers
        xray = self._settings.xray
        fault = FAULTS.get(xray.fault) if xray.view != "off" else None
        if fault is None and isinstance(followers.substitute, FaultyCamera):
            self._remove_the_fault(followers, pose)
        elif fault is not None and type(followers.substitute) is not fault:
            followers.substitute = fault(followers.normal, scene, pose)
            self.substitute.clear()
        if isinstance(followers.substitute, FixedT):
            followers.substitute.frames_a_second = xray.frames_a_second

    def record(self, cameras: Cameras, time: float) -> None:
        """Call it after each frame, with the world's time."""
        if self._settings.xray.view == "off":
            self.restart()
            return
        followers = cameras.followers
        shot = (followers, followers.cut_count)
        if shot != self._shot:  # the jump at a cut is not a rotation, and would be plotted as a spike
            self.restart()
            self._shot = shot
        self.activity.record(followers.studied, followers.controller, time)
        _add_sample(self.correct, followers.normal, followers.normal_view, time)
        if followers.substitute_view is None:
            self.substitute.clear()
        else:
            _add_sample(self.substitute, followers.studied, followers.substitute_view, time)

    def restart(self) -> None:
        """Forget the samples, so that the plots start afresh."""
        self.correct.clear()
        self.substitute.clear()
        self._shot = None

    def _remove_the_fault(self, followers: Followers, pose: Pose) -> None:
        followers.substitute = followers.students
        followers.substitute_view = None
        self.substitute.clear()
        if followers.students is not None:  # it has not been updated meanwhile
            followers.students.cut(pose)
            followers.students.heading = followers.normal.heading
            followers.students.tilt = followers.normal.tilt


def _add_sample(samples: deque[Sample], camera: FollowCamera, view: View, time: float) -> None:
    while samples and samples[-1].time > time:  # time has been rewound
        samples.pop()
    while samples and samples[0].time < time - PLOTTED_SECONDS:
        samples.popleft()
    speed = 0.0
    if samples:
        last = samples[-1]
        if time - last.time < SAMPLE_INTERVAL:
            return
        speed = view.orientation.angle_to(last.orientation) / (time - last.time)
    goal = camera.goal
    if camera.settings.composer:  # beside a wall, the view comes to rest with some lead room
        goal = goal._replace(yaw=goal.yaw + goal.lead_room)
    remaining = view.orientation.angle_to(goal.orientation)
    samples.append(Sample(time, view.orientation, math.degrees(remaining), math.degrees(speed)))
