"""The goal: the value that the heading controller publishes, and that every follow camera slerps toward."""

from __future__ import annotations

import math
from typing import NamedTuple, Protocol

from game.maths.damping import half_life_fraction
from game.maths.directions import yaw_quat
from game.maths.functions import OURS, Functions
from game.pose import Pose
from game.quat import Quat
from game.vec3 import X_AXIS, Y_AXIS

HALF_TURN = yaw_quat(math.pi)  # a character faces along +Z, but a camera looks along -Z


class Goal(NamedTuple):
    """Which way the camera should look in this frame, and how quickly it should get there. It is immutable."""

    yaw: float  # radians. It equals the character's yaw when the camera should be straight behind
    pitch: float  # radians above the horizon
    half_life: float  # seconds in which the remaining angle halves
    seconds: float  # how much of this frame counts toward the slerp: 0 while the player holds the view
    open_yaw: float  # what `yaw` would be if there were no walls
    remaining_angle: float  # radians from the camera's yaw to the goal. Around a wall, it may be over half a turn
    seconds_since_look: float  # since the mouse last moved the camera
    shoulder: int  # 1 to look over the right shoulder, -1 over the left, and 0 over the head
    is_close_up: bool  # True in look mode
    is_overview: bool  # True for a raised shot from further away
    is_sliding: bool  # True if the pivot should keep up with a character on a slide
    lead_room: float = 0.0  # radians to look to the left of the character, to show what it faces and not a wall

    @property
    def fraction(self) -> float:
        """The fraction of the remaining angle to cover in this frame: 1 - 2^(-seconds / half_life)."""
        if self.seconds == 0:  # even a half-life of 0 must not move a view that is being held
            return 0.0
        return half_life_fraction(self.seconds, self.half_life)

    def heading(self, functions: Functions = OURS) -> Quat:
        """The goal's yaw as a camera's rotation about the world's y axis.

        Of q and -q, it is the one with w ≥ 0, as conversion from a matrix would give. So the sign flips once in
        each full turn, and a slerp has to notice that in order to take the short way.
        """
        heading = functions.from_axis_angle(Y_AXIS, self.yaw + math.pi)
        return -heading if heading.w < 0 else heading

    def tilt(self, functions: Functions = OURS) -> Quat:
        """The goal's pitch as a rotation about the camera's own x axis."""
        return functions.from_axis_angle(X_AXIS, self.pitch)

    @property
    def orientation(self) -> Quat:
        """The orientation of a camera that has arrived."""
        return self.heading() * self.tilt()


class GoalSource(Protocol):
    """Where a camera gets its goals: its own heading controller, or a subscription to a shared one."""

    def update(self, pose: Pose, heading: Quat, tilt: Quat, dt: float) -> Goal:
        """The goal for the next `dt` seconds, for a camera that now has this heading and tilt."""

    def look(self, right: float, up: float) -> None:
        """The mouse has rotated the camera by these radians."""

    def recentre(self) -> None:
        """The player has asked for the camera to go back behind the character."""

    def cut(self, pose: Pose) -> Goal:
        """The goal at which to rest, after the character has been teleported."""


def yaw_of_heading(heading: Quat) -> float:
    """The inverse of `Goal.heading`, in radians."""
    return 2 * math.atan2(heading.y, heading.w) - math.pi


def pitch_of_tilt(tilt: Quat) -> float:
    """The inverse of `Goal.tilt`, in radians."""
    return 2 * math.atan2(tilt.x, tilt.w)
