"""From where the eye would like to be to where there is room for it, one rule after another.

Each takes the arm from her neck to the eye, returns it changed or as it was, and knows nothing of the others.
Two more rules act earlier, on the goal that the camera slerps toward: sidestep.py and overlook.py.
"""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np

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
from game.rig.situation import FLICK, SOON, Situation, Survey, forecast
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
            self.steps.append((self._hips.name, now.wanted, self._hips.apply(now.wanted, now)))
            now = now if self.steps[0][2] is now.wanted else now._replace(wanted=self.steps[0][2])
        self.situation, arm = now, now.wanted
        rules = [each for each in self._rules if getattr(settings, each.name)]
        for rule in rules if settings.feelers else [self._spring_arm]:
            self.steps.append((rule.name, arm, arm := rule.apply(arm, now)))
        view = wanted._replace(position=now.neck + arm.offset)
        self._last = view.position, sight, pose.position
        if settings.feelers and settings.composer:
            view = self._composer.apply(wanted, sight, view.position, swung[0], now)
        is_guarded = settings.feelers and settings.failsafe and now.dt < math.inf
        if is_guarded and self._failsafe.wants_a_cut(view, wanted, swung[0], now):
            self.cut()
            return self.update(wanted, goal, pose, dt)
        return view

    def _situation(self, wanted: View, goal: Goal, pose: Pose, swung: tuple[float, float], dt: float) -> Situation:
        neck = pose.position + NECK
        arm = Arm.of(wanted.position - neck + (0.0, 1e-9, 0.0))  # never of no length
        is_looking = goal.since_look < dt + 0.05  # a hand's events come unevenly
        last = Arm.of(self._last[0] - neck) if self._last else arm
        # Measured, since she may be riding or being pushed.
        velocity = (pose.position - self._last[2]) / dt if self._last and dt else pose.velocity
        if self._timer.is_due(dt):
            self._lines.focus(neck, max(arm.length, last.length) + velocity.length() * SOON[-1] + 1.0)
            self._scene.solids, self._ahead = self._lines.nearby, forecast(self._lines, neck, velocity, SOON)
        # A slerp's future is known: it closes on its goal. A hand is expected to carry on, for up to a turn or so.
        left = math.tau if is_looking else abs(goal.turn_left) + abs(pose.turn_rate) * 0.1 + 1e-9
        round_by, up_by = swung[0] / (dt + 1e-9), -swung[1] / (dt + 1e-9)
        round_by *= abs(round_by) < FLICK
        turns = np.expm1(SOON * (-abs(round_by) / left)) * -math.copysign(left, round_by)
        rises = SOON * (up_by if is_looking else 0.0)
        return Situation(
            pose, dt, neck, arm, last, is_looking, self._ahead + neck, turns, rises, self._scene, self._lines, []
        )
