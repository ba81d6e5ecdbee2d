"""The rig moves the camera from its ideal position to one that has room and a clear view of the character.

It is a list of stages and a loop. To add a stage, write a subclass of Stage in stages/, and put it in STAGES.
"""

from __future__ import annotations

from typing import NamedTuple

from game.collision.scene import Scene
from game.pose import NECK, Pose
from game.rig.arm import Arm
from game.rig.context import TINY, Context, ContextBuilder
from game.rig.heading.goal import Goal
from game.rig.stage import Placement, Stage
from game.rig.stages.collider import Collider
from game.rig.stages.composer import Composer
from game.rig.stages.damping import Damping
from game.rig.stages.deoccluder import Deoccluder
from game.rig.stages.dodge import Dodge
from game.rig.stages.failsafe import Failsafe
from game.rig.stages.hips import Hips
from game.rig.stages.spring_arm import SpringArm
from game.rig.stages.whiskers import Whiskers
from game.rig.view import View
from game.settings import CameraSettings

STAGES: list[type[Stage]] = [
    # The simple alternative. It runs alone, and only when `camera.feelers` is off.
    SpringArm,
    # Choose where the camera wants to be. A new stage that moves the camera belongs here.
    Hips,
    # Find room for it.
    Dodge,
    Whiskers,
    Deoccluder,
    # Travel there from the last frame's position. After the Collider, a move could enter a wall.
    Damping,
    Collider,
    # Keep the character in the picture.
    Composer,
    Failsafe,
    # A new stage that rotates the camera belongs here, because the Composer would undo an earlier rotation.
]


class Step(NamedTuple):
    """What one stage did in one frame. The X-ray and the lessons show these."""

    name: str
    before: Placement
    after: Placement


class Rig:
    """Runs the stages, in order, once in each frame."""

    def __init__(self, settings: CameraSettings, scene: Scene) -> None:
        self._settings = settings
        self._context_builder = ContextBuilder(scene)
        self.cut()

    def cut(self) -> None:
        """Forget all earlier frames, so that the camera jumps to its next position."""
        self.stages = [stage(self._settings) for stage in STAGES]
        self.context: Context | None = None  # of the latest frame
        self.steps: list[Step] = []  # of the latest frame
        self.has_recovered = False  # True if a stage asked for a cut in the latest frame
        self._mode = self._current_mode()
        self._context_builder.cut()

    def update(self, ideal: View, goal: Goal, pose: Pose, dt: float) -> View:
        """The view to draw after `dt` seconds, given the `ideal` view that ignores walls."""
        if self._mode != self._current_mode():
            self.cut()
        if not self._settings.collision:
            return ideal
        placement = self._run_stages(ideal, goal, pose, dt)
        self.has_recovered = False
        if placement.needs_a_cut:
            self.cut()
            placement = self._run_stages(ideal, goal, pose, dt)
            self.has_recovered = True
        assert self.context is not None
        return View(self.context.end_of(placement.arm), placement.orientation, ideal.fov_y)

    def _run_stages(self, ideal: View, goal: Goal, pose: Pose, dt: float) -> Placement:
        x, y, z = ideal.position - (pose.position + NECK)
        ideal_arm = Arm.of((x, y + TINY, z))
        context = self._context_builder.build(ideal, ideal_arm, goal, pose, dt)
        placement = Placement(ideal_arm, ideal.orientation, wanted=ideal_arm)

        self.steps = []
        for stage in self.stages:
            if stage.is_enabled():
                adjusted = stage.apply(placement, context)
                self.steps.append(Step(stage.name, placement, adjusted))
                placement = adjusted

        self.context = context
        self._context_builder.remember(context, context.end_of(placement.arm))
        return placement

    def _current_mode(self) -> tuple[bool, bool, bool]:
        """The settings that decide how the camera travels. When one changes, what the stages remember is wrong."""
        return self._settings.collision, self._settings.feelers, self._settings.damping
