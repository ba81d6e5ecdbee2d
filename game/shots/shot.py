"""What the director needs of a camera."""

from __future__ import annotations

from game.pose import Pose
from game.rig.view import View


class Shot:
    name = "follow"  # in the trace
    watches_explorer = False  # a blend between two shots that do keeps the explorer in frame

    def view(self, pose: Pose, time: float) -> View:
        raise NotImplementedError


class Following(Shot):
    """The follow camera runs all the time, so that there is always somewhere to come back to."""

    watches_explorer = True

    def __init__(self, latest: View) -> None:
        self.latest = latest

    def view(self, pose: Pose, time: float) -> View:
        return self.latest
