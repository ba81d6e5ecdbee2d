"""Jumps, the fall, the landing, the roll and the slide."""

from __future__ import annotations

import math

from tools.explorer.bones import ANKLE_HEIGHT
from tools.explorer.motion import Motion, keyed
from tools.explorer.puppet import NEUTRAL, Stance, both

AIR_SECONDS = 0.65
FREE = both(foot=(0, 0.1, ANKLE_HEIGHT, 0))
PLANTED = both(foot=(1, 0.12, ANKLE_HEIGHT, 0), toes=(0,))
TUCKED = {"chest": (50, 0, 0), "head": (34, 0, 0), **both(leg=(122, 9, 0, 140), arm=(62, 18, -35, 75), toes=(30,))}
READY_TO_LAND = {"chest": (6, 0, 0), "head": (2, 0, 0), **both(leg=(24, 4, 4, 30), arm=(25, 42, 0, 35), toes=(4,))}

# fmt: off
_JUMP = keyed({
    0.0: {**FREE, "at": (0, 0.97, 0), "hips": (4, 0, 0), **both(leg=(8, 1, 0, 14), arm=(40, 16, 0, 50), toes=(30,))},
    0.22: {"chest": (-8, 0, 0), "head": (-12, 0, 0), "satchel": (0,),
           **both(leg=(4, 2, 0, 14), arm=(140, 22, 0, 28), toes=(45,))},
    0.56: {"at": (0, 0.97, -0.03), "chest": (10, 0, 0), "head": (-4, 0, 0), "leg_left": (68, 5, 4, 105),
           "leg_right": (36, 5, 4, 88), **both(arm=(85, 48, 0, 40), toes=(30,))},
    1.0: {**READY_TO_LAND, "at": (0, 0.93, -0.02), "hips": (6, 0, 0), "satchel": (35,)},
})

_RUN_JUMP = keyed({
    0.0: {**FREE, "at": (0, 0.95, 0), "hips": (12, -8, 0), "chest": (2, 20, 0), "head": (-12, -12, 0),
          "leg_left": (70, 2, 0, 95), "leg_right": (-18, 2, 0, 16), "toes_left": (15,), "toes_right": (45,),
          "arm_left": (-40, 20, 0, 65), "arm_right": (55, 16, -10, 85), **both(grip=(90, 0))},
    0.42: {"hips": (14, -12, 0), "chest": (-8, 26, 0), "head": (-8, -14, 0), "satchel": (22,),
           "leg_left": (86, 3, 0, 62), "leg_right": (-32, 4, 0, 62),
           "arm_left": (-52, 40, 0, 30), "arm_right": (105, 24, -10, 40), **both(grip=(20, 0))},
    0.75: {"leg_left": (62, 3, 0, 42), "leg_right": (22, 4, 0, 100), "satchel": (38,)},
    1.0: {**READY_TO_LAND, "at": (0, 0.92, 0), "hips": (8, 0, 0), "leg_right": (14, 4, 4, 52), "satchel": (30,)},
})

_JUMP_LEFT = keyed({
    0.0: {**FREE, "at": (0.03, 0.95, 0), "hips": (4, 0, -12), "head": (0, 20, 6), "leg_left": (24, 14, 10, 55),
          "leg_right": (0, 8, 0, 10), **both(arm=(10, 40, 0, 40), toes=(35,))},
    0.4: {"at": (0, 1.0, 0), "hips": (6, 0, -32), "chest": (4, 6, -12), "head": (0, 24, 22),
          "leg_left": (58, 30, 14, 105), "leg_right": (6, 10, 0, 28),
          "arm_left": (5, 78, 0, 25), "arm_right": (10, 135, 0, 40)},
    0.75: {"hips": (8, 0, 2), "leg_left": (28, 24, 10, 42), "leg_right": (44, 2, 0, 88), "satchel": (35,)},
    1.0: {**READY_TO_LAND, "at": (-0.02, 0.93, 0), "hips": (6, 0, 8), "leg_left": (22, 6, 6, 26)},
})

_BACK_JUMP = keyed({
    0.0: {**FREE, "at": (0, 0.96, 0), "hips": (-6, 0, 0), "chest": (-10, 0, 0), "head": (-12, 0, 0),
          **both(leg=(4, 1, 0, 20), arm=(95, 20, 0, 30), toes=(35,))},
    0.14: {"hips": (-42, 0, 0), "chest": (-16, 0, 0), "head": (-20, 0, 0),
           **both(leg=(25, 3, 0, 50), arm=(140, 24, 0, 30))},
    0.36: {**TUCKED, "at": (0, 1.05, 0), "hips": (-150, 0, 0), "satchel": (30,)},
    0.62: {**TUCKED, "hips": (-275, 0, 0)},
    0.9: {**READY_TO_LAND, "hips": (-345, 0, 0), **both(leg=(42, 4, 4, 48))},
    1.0: {**READY_TO_LAND, "at": (0, 0.92, -0.02), "hips": (-352, 0, 0), "satchel": (10,)},
})

_LAND = keyed({
    0.0: {**READY_TO_LAND, **PLANTED, "at": (0, 0.84, -0.02), "hips": (10, 0, 0)},
    0.32: {"at": (0, 0.56, -0.13), "hips": (30, 0, 0), "chest": (18, 0, 0), "head": (-22, 0, 0), "satchel": (14,),
           **both(leg=(70, 8, 8, 100), arm=(42, 30, -10, 40))},
    1.0: {**NEUTRAL, **PLANTED, "at": (0, 0.89, -0.02), "hips": (7, 0, 0)},
})

# A plain forward roll: the game turns the figure about as it comes up.
_ROLL = keyed({
    0.0: {**FREE, "hips": (14, 0, 0), "chest": (10, 0, 0),
          **both(leg=(36, 4, 0, 44), arm=(45, 16, 0, 40), toes=(-20,))},
    0.15: {"at": (0, 0.7, -0.1), "hips": (72, 0, 0), "chest": (36, 0, 0), "head": (26, 0, 0),
           **both(leg=(100, 6, 0, 78), arm=(115, 22, -10, 70), toes=(0,))},
    0.3: {**TUCKED, "at": (0, 0.6, -0.05), "hips": (150, 0, 0), **both(leg=(105, 9, 0, 115))},
    0.46: {**TUCKED, "at": (0, 0.3, 0.12), "hips": (255, 0, 0)},
    0.64: {**TUCKED, "at": (0, 0.3, -0.1), "hips": (358, 0, 0), "head": (5, 0, 0),
           **both(leg=(112, 9, 0, 142), toes=(-26,))},
    0.8: {"hips": (384, 0, 0), "chest": (18, 0, 0), "head": (-22, 0, 0), "satchel": (25,),
          **both(leg=(90, 8, 4, 104), arm=(35, 42, 0, 50), toes=(-36,))},
    1.0: {**NEUTRAL, **FREE, "hips": (366, 0, 0), **both(leg=(20, 3, 4, 28), toes=(-14,))},
})
# fmt: on


def _fall(t: float) -> Stance:
    sine, cosine = math.sin(math.tau * t), math.cos(math.tau * t)
    return NEUTRAL | {
        **FREE,
        **both(toes=(20,), grip=(10, 0)),
        "at": (0, 0.92, 0),
        "hips": (6, 4 * sine, 0),
        "chest": (4, -7 * sine, 2 * cosine),
        "head": (12, 0, 0),
        "leg_left": (32 + 14 * sine, 7, 4, 52 + 16 * cosine),
        "leg_right": (24 - 14 * sine, 7, 4, 52 - 16 * cosine),
        "arm_left": (18 - 16 * sine, 84 + 12 * cosine, 50, 48),
        "arm_right": (18 + 16 * sine, 84 - 12 * cosine, 50, 48),
        "satchel": (42 + 6 * sine,),
    }


def _slide(t: float) -> Stance:
    """One foot leads and the arms fight for balance. The game tilts the feet to the slope."""
    sine, cosine = math.sin(math.tau * t), math.cos(math.tau * t)
    return NEUTRAL | {
        **both(grip=(10, 0)),
        "at": (0.015 * sine, 0.79 + 0.008 * math.sin(3 * math.tau * t), 0.03),
        "hips": (-4, -22, 3 * sine),
        "chest": (16, 6, -6 * sine),
        "head": (4, 14, 3 * sine),
        "foot_left": (1, 0.11, ANKLE_HEIGHT, 0.13),
        "foot_right": (1, 0.14, ANKLE_HEIGHT, -0.03),
        "arm_left": (30, 58 + 10 * sine, 10, 32 + 8 * cosine),
        "arm_right": (5, 66 - 10 * sine, 20, 36 - 8 * cosine),
        "satchel": (20 + 5 * cosine,),
    }


LEAPING = {
    "jump": Motion(AIR_SECONDS, _JUMP),
    "run_jump": Motion(AIR_SECONDS, _RUN_JUMP),
    "jump_left": Motion(AIR_SECONDS, _JUMP_LEFT),
    "jump_right": Motion(AIR_SECONDS, _JUMP_LEFT).mirrored(),
    "back_jump": Motion(AIR_SECONDS, _BACK_JUMP),
    "fall": Motion(0.8, _fall, frame_rate=30),
    "land": Motion(0.25, _LAND),
    "roll": Motion(0.6, _ROLL, on_the_floor=True),
    "slide": Motion(0.9, _slide, frame_rate=30),
}
