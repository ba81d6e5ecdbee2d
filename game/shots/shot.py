"""What the director needs from a camera."""

from __future__ import annotations

from game.pose import Pose
from game.rig.view import View


class Shot:
    """A camera that the director can show, cut to and blend to."""

    name = "follow"  # what the trace's `camera` column says while this shot is live
    watches_character = False  # a blend between two shots that do so keeps the character in the picture

    def view(self, pose: Pose, time: float) -> View:
        """The view at this time of the world's, in seconds."""
        raise NotImplementedError


class Following(Shot):
    """The follow camera as a shot. That camera runs all the time, so there is always a view to come back to."""

    watches_character = True

    def __init__(self, latest: View) -> None:
        self.latest = latest

    def view(self, pose: Pose, time: float) -> View:
        return self.latest
