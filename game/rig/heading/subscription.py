"""How several cameras share one heading controller."""

from __future__ import annotations

from game.pose import Pose
from game.quat import Quat
from game.rig.heading.controller import HeadingController
from game.rig.heading.goal import Goal


class Subscription:
    """A GoalSource that only reads the goal that a controller last published.

    The controller's owner advances it and gives it the player's input, once for all of the cameras.
    """

    def __init__(self, controller: HeadingController) -> None:
        self._controller = controller

    def update(self, pose: Pose, heading: Quat, tilt: Quat, dt: float) -> Goal:
        return self._controller.goal

    def cut(self, pose: Pose) -> Goal:
        return self._controller.goal

    def look(self, right: float, up: float) -> None:
        pass

    def recentre(self) -> None:
        pass
