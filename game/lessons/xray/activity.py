"""Which parts of the camera are acting. Many act for only a frame or two, so each lamp stays lit for a while."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.camera import FollowCamera
from game.lessons.kit.rays import RecentRays
from game.lessons.xray.faults import FaultyCamera, NoCollision
from game.rig.heading.controller import HeadingController
from game.rig.rig import STAGES, Step
from game.rig.stages.failsafe import Failsafe
from game.rig.stages.spring_arm import SpringArm

# The setting that switches each part, by the part's name. The first two belong to the heading controller.
SWITCH_OF = {"Sidestep": "sidestep", "Overlook": "framing"}
SWITCH_OF |= {stage.name: stage.setting for stage in STAGES if stage.setting}

# A smaller change is only the tail of an easing.
SMALLEST_MOVE = 0.02  # metres
SMALLEST_ROTATION = math.radians(0.5)

LIT_SECONDS = 0.4
FADE_SECONDS = 0.3


class Lamp(NamedTuple):
    """How to show one part of the camera."""

    name: str
    glow: float  # 1 while the part acts, fading to 0
    is_enabled: bool


class Activity:
    """Watches every frame of one camera, and of its heading controller."""

    def __init__(self) -> None:
        self.rays = RecentRays()
        self._acted_at: dict[str, float] = {}  # the time, by the part's name
        self._time = 0.0

    def record(self, camera: FollowCamera, controller: HeadingController, time: float) -> None:
        """Call it after each update of the camera."""
        self._time = time
        self.rays.record(camera.rig.context, time)
        self._acted_at = {name: at for name, at in self._acted_at.items() if at <= time}  # time may have been rewound
        for name in _acting(camera, controller):
            self._acted_at[name] = time

    def glow(self, name: str) -> float:
        """1 while the part acts and for a moment after that, and then down to 0."""
        seconds_since = self._time - self._acted_at.get(name, -math.inf)
        return max(0.0, min(1.0, 1 - (seconds_since - LIT_SECONDS) / FADE_SECONDS))

    def lamps(self, camera: FollowCamera) -> list[Lamp]:
        """A lamp for each part, in the order in which they act."""
        settings = camera.settings
        has_a_rig = settings.collision and not isinstance(camera, NoCollision)
        overlook = Lamp("Overlook", self.glow("Overlook"), settings.framing)
        if settings.collision and not settings.feelers:
            return [overlook, Lamp(SpringArm.name, self.glow(SpringArm.name), has_a_rig)]
        may_sidestep = has_a_rig and settings.sidestep and _follows_sidesteps(camera)
        lamps = [Lamp("Sidestep", self.glow("Sidestep"), may_sidestep), overlook]
        for stage in camera.rig.stages:
            if not isinstance(stage, SpringArm):
                lamps.append(Lamp(stage.name, self.glow(stage.name), has_a_rig and stage.is_enabled()))
        return lamps


def _acting(camera: FollowCamera, controller: HeadingController) -> list[str]:
    """The names of the parts that changed the latest view."""
    names = [step.name for step in camera.rig.steps if _changed_the_view(step)]
    if controller.sidestep.is_acting and _follows_sidesteps(camera):
        names.append("Sidestep")
    if camera.settings.framing and controller.overlook.is_acting and controller.target is None:
        names.append("Overlook")
    if camera.rig.has_recovered:
        names.append(Failsafe.name)
    return names


def _changed_the_view(step: Step) -> bool:
    if math.dist(step.before.arm.offset, step.after.arm.offset) > SMALLEST_MOVE:
        return True
    before = step.before.orientation
    after = step.after.orientation
    return before != after and before.angle_to(after) > SMALLEST_ROTATION


def _follows_sidesteps(camera: FollowCamera) -> bool:
    return not isinstance(camera, FaultyCamera) or camera.follows_sidesteps
