"""Which of the rig's rules are acting. Many act for a frame or two, so each stays lit for long enough to be read."""

from __future__ import annotations

import math

from game.camera import FollowCamera
from game.lessons.kit.rays import RecentRays
from game.lessons.xray.faults import Broken, NoCollision, NoLevelling, SwappedOrder, Transposed
from game.rig.situation import Situation
from game.rig.view import WIDEST_USUAL_ASPECT, View

RULES = {  # in the order in which they act, each with its switch among the camera's settings
    "Sidestep": "sidestep",
    "Overlook": "framing",
    "Hips": "hips",
    "Dodge": "dodge",
    "Whiskers": "whiskers",
    "Deoccluder": "deoccluder",
    "Damping": "damping",
    "Collider": "collision",
    "Composer": "composer",
    "Failsafe": "failsafe",
}
SPRING_ARM = "spring arm"  # which stands in for them all
MOVED, TURNED = 0.02, math.radians(0.5)  # less is only the tail of an easing
MISAIMED = (Transposed, SwappedOrder, NoLevelling)  # these look the wrong way with no help from the composer
HOLD, FADE = 0.4, 0.3  # seconds


def acting(camera: FollowCamera, view: View) -> set[str]:
    """The switches of the rules that changed this frame's view."""
    settings, goal, now = camera.settings, camera.goal, camera.rig.situation
    found = {name for name, before, after in camera.rig.steps if math.dist(before.offset, after.offset) > MOVED}
    if goal.sidestep.is_acting:
        found.add("sidestep")
    if settings.framing and goal.overlook.is_acting and not goal.target:
        found.add("framing")
    if now and settings.feelers:
        aim = (camera.heading * camera.tilt).rotate((0.0, 0.0, -1.0))
        if settings.composer and not isinstance(camera, MISAIMED) and math.dist(view.forward, aim) > TURNED:
            found.add("composer")
        if settings.failsafe and math.isinf(now.dt):
            found.add("failsafe")
    return found


def is_on(camera: FollowCamera, switch: str) -> bool:
    settings = camera.settings
    if switch == "sidestep" and isinstance(camera, Broken) and not camera.may_sidestep:
        return False
    has_rules = settings.collision and settings.feelers and not isinstance(camera, NoCollision)
    return bool(getattr(settings, switch)) and (has_rules or switch == "framing")


class Activity:
    """Give it every frame of one camera."""

    def __init__(self) -> None:
        self._acted_at: dict[str, float] = {}
        self._time = 0.0
        self.rays = RecentRays()
        self._situation: Situation | None = None
        self._view: View | None = None

    def record(self, camera: FollowCamera, view: View, time: float) -> None:
        self._time = time
        self.rays.record(camera.rig.situation, time)
        self._acted_at = {name: at for name, at in self._acted_at.items() if at <= time}  # it may have been rewound
        found, before = acting(camera, view), self._situation
        # The first frame, a respawn and a change of settings are cuts too, but in those she had not been lost.
        if "failsafe" in found and not (before and self._view and _was_lost(before, self._view)):
            found.discard("failsafe")
        self._acted_at |= dict.fromkeys(found, time)
        self._situation, self._view = camera.rig.situation, view

    def glow(self, switch: str) -> float:
        """1 while the rule acts and for a moment after, and then down to 0."""
        since = self._time - self._acted_at.get(switch, -math.inf)
        return max(0.0, min(1.0, 1 - (since - HOLD) / FADE))


def _was_lost(then: Situation, view: View) -> bool:
    x, y, ahead = view.project(then.pose.chest, WIDEST_USUAL_ASPECT)
    return ahead <= 0.0 or max(abs(x), abs(y)) > 1.0 or then.scene.sweep(then.pose.chest, view.position) is not None
