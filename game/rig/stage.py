"""What all stages of the rig have in common."""

from __future__ import annotations

from typing import NamedTuple

from game.quat import Quat
from game.rig.arm import Arm
from game.rig.context import Context
from game.settings import CameraSettings


class Placement(NamedTuple):
    """Where the camera is so far. Each stage receives one and returns one."""

    arm: Arm  # from the character's neck to the camera
    orientation: Quat  # the camera's
    wanted: Arm  # the arm that the camera should return to when nothing is in the way
    needs_a_cut: bool = False  # True makes the rig start afresh in this frame

    def with_arm(self, arm: Arm) -> Placement:
        """This placement, with the camera moved to avoid an obstacle."""
        return Placement(arm, self.orientation, self.wanted, self.needs_a_cut)

    def with_wanted_arm(self, arm: Arm) -> Placement:
        """This placement, with the camera moved by choice. The later stages treat the new arm as the ideal one."""
        return Placement(arm, self.orientation, arm, self.needs_a_cut)

    def with_orientation(self, orientation: Quat) -> Placement:
        """This placement, with the camera rotated where it is."""
        return Placement(self.arm, orientation, self.wanted, self.needs_a_cut)


class Stage:
    """One step in placing the camera. A stage knows nothing about the other stages.

    At a cut, which is a jump to a new position with no motion in between, the rig makes new stages. So a stage may
    remember earlier frames without having to reset itself.
    """

    name = "Stage"  # shown in the X-ray
    setting = ""  # the name of the camera setting that switches it, if the X-ray should offer one

    def __init__(self, settings: CameraSettings) -> None:
        self.settings = settings

    def is_enabled(self) -> bool:
        """Whether the rig should run this stage. The setting `feelers` chooses the stages over the spring arm."""
        return self.settings.feelers

    def apply(self, placement: Placement, context: Context) -> Placement:
        """Return a better placement, or the same one."""
        raise NotImplementedError
