"""From where the eye would like to be to where there is room for it, one rule after another.

Each takes the arm from her neck to the eye, returns it changed or as it was, and knows nothing of the others.
Two more rules act earlier, on the goal that the camera slerps toward: sidestep.py and overlook.py.
"""

from __future__ import annotations

import math
from typing import Protocol

from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.pose import NECK, Pose
from game.rig.arm import Arm
from game.rig.collider import Collider
from game.rig.composer import Composer
from game.rig.damping import Damping
from game.rig.deoccluder import Deoccluder
from game.rig.dodge import Dodge
from game.rig.failsafe import Failsafe
from game.rig.goal import Goal
from game.rig.hips import Hips
from game.rig.situation import FLICK, SOON, Forecast, Situation, Survey, way_ahead
from game.rig.spring_arm import SpringArm
from game.rig.view import View
from game.rig.whiskers import Whiskers
from game.settings import CameraSettings
from game.vec3 import Vec3


class Rule(Protocol):
    name: str  # of its switch among the camera's settings

    def apply(self, arm: Arm, now: Situation) -> Arm: ...


class Rig:
    def __init__(self, settings: CameraSettings, scene: Scene) -> None:
        self._settings = settings
        self._scene, self._lines = Scene(scene.mesh), SightLines(scene)
        self.cut()

    def cut(self) -> None:
        settings = self._settings
        self._rules: list[Rule] = [Dodge(), Whiskers(settings), Deoccluder(), Damping(), Collider(settings)]
        self._hips, self._composer, self._failsafe, self._spring_arm = Hips(), Composer(), Failsafe(), SpringArm()
        self._last: tuple[Vec3, Arm, Vec3] | None = None  # the eye, the wanted line of sight, and her feet
        self._timer = Survey()
        self._switches = settings.collision, settings.feelers, settings.damping
        self.situation: Situation | None = None
        self.steps: list[tuple[str, Arm, Arm]] = []  # each rule of this frame, with the arm before and after it

    def update(self, wanted: View, goal: Goal, pose: Pose, dt: float) -> View:
        settings = self._settings
        if self._switches != (settings.collision, settings.feelers, settings.damping):
            self.cut()
        if not settings.collision:
            return wanted
        sight = Arm.of(wanted.forward)
        swung = self._last[1].turn_to(sight) if self._last else (0.0, 0.0)
        now, self.steps = self._situation(wanted, goal, pose, swung, dt if self._last else math.inf), []
        if settings.feelers and settings.hips:  # it changes what is wanted, where the others make do
            self.steps.append((self._hips.name, now.wanted, arm := self._hips.apply(now.wanted, now)))
            now = now if arm is now.wanted else now._replace(wanted=arm)
        self.situation, arm = now, now.wanted
        for rule in self._rules if settings.feelers else [self._spring_arm]:
            if not settings.feelers or getattr(settings, rule.name):
                self.steps.append((rule.name, arm, arm := rule.apply(arm, now)))
        view = View(now.neck + arm.offset, wanted.orientation, wanted.fov_y)
        self._last = view.position, sight, pose.position
        if settings.feelers and settings.composer:
            view = self._composer.apply(view, sight, swung[0], now)
        is_guarded = settings.feelers and settings.failsafe and now.dt < math.inf
        if is_guarded and self._failsafe.wants_a_cut(view, wanted, swung[0], now):
            self.cut()
            return self.update(wanted, goal, pose, dt)
        return view

    def _situation(self, wanted: View, goal: Goal, pose: Pose, swung: tuple[float, float], dt: float) -> Situation:
        neck = pose.position + NECK
        x, y, z = wanted.position - neck
        arm = Arm.of((x, y + 1e-9, z))  # never of no length
        is_looking = goal.since_look < dt + 0.05  # a hand's events come unevenly
        eye, last = (self._last[0], Arm.of(self._last[0] - neck)) if self._last else (wanted.position, arm)
        if self._timer.is_due(dt):
            # Measured, since she may be riding or being pushed.
            velocity = (pose.position - self._last[2]) / dt if self._last and dt else pose.velocity
            self._lines.focus(neck, max(arm.length, last.length) + velocity.length() * SOON[-1] + 1.0)
            self._scene.solids, self._ahead = self._lines.nearby, way_ahead(self._lines, neck, velocity, SOON[-1])
        # A hand is expected to carry on, for up to a turn or so.
        left = math.tau if is_looking else abs(goal.turn_left) + abs(pose.turn_rate) * 0.1 + 1e-9
        round_by, up_by = swung[0] / (dt + 1e-9), -swung[1] / (dt + 1e-9)
        forecast = Forecast(*self._ahead, round_by * (abs(round_by) < FLICK), left, up_by * is_looking)
        return Situation(pose, dt, neck, arm, last, eye, is_looking, forecast, self._scene, self._lines, [])
