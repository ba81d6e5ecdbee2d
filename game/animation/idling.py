"""Idle variations: what the figure does with its hands and head when it has stood still for a while."""

from __future__ import annotations

import math

from game.animation.gesture import Hold, mirrored
from game.maths.damping import smoothstep
from game.pose import Pose
from game.vec3 import Vec3

PAUSE = 6.0  # seconds before each variation
DURATION = 4.0  # seconds
FADE = 0.8  # seconds, at each end

# From the left shoulder to its wrist, in arm lengths.
ON_THE_HIP = Vec3(0.08, -0.68, 0.06)
AT_THE_BROW = Vec3(-0.08, 0.42, 0.42)
STRETCHED = Vec3(0.3, 0.92, 0.15)


def idle_variation(pose: Pose) -> Hold | None:
    """Return the variation that is due, if any. It depends only on how long the character has been idle."""
    count, seconds = divmod(pose.state_time, PAUSE + DURATION)
    age = seconds - PAUSE
    if pose.state != "idle" or age <= 0.0:
        return None
    weight = smoothstep(age, 0.0, FADE) - smoothstep(age, DURATION - FADE, DURATION)
    sweep = math.sin(math.tau * age / DURATION)  # to the left, to the right, and back
    variations = (
        Hold(weight, ON_THE_HIP, mirrored(ON_THE_HIP), look=Vec3(1.4 * sweep, 0.0, 1.0)),
        Hold(weight, STRETCHED, mirrored(STRETCHED), look=Vec3(0.0, 0.5, 1.0)),
        Hold(weight, ON_THE_HIP, mirrored(AT_THE_BROW), look=Vec3(0.4 * sweep, 0.15, 1.0)),
    )
    return variations[int(count) % len(variations)]
