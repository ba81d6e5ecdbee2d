"""Hanging, shimmying, pulling up and vaulting. There may be a wall below the ledge, so nothing passes its edge."""

from __future__ import annotations

import math

from game.animation.hands import HANGING_LEDGE, WRIST, usual_ledge
from game.maths.damping import smoothstep
from tools.explorer.bones import ANKLE_HEIGHT, SIDES
from tools.explorer.motion import Motion, keyed
from tools.explorer.puppet import NEUTRAL, Stance, both

SHIMMY_SPEED, SHIMMY_SECONDS = 1.0, 0.5
HANDS_APART = 0.27  # from the middle
_, HOLD_Y, HOLD_Z = HANGING_LEDGE + WRIST

HANGING = NEUTRAL | {
    "at": (0, 1.11, 0.05),
    "chest": (0, 0, 0),
    "head": (-20, 0, 0),
    **both(hand=(1, HANDS_APART, HOLD_Y, HOLD_Z), arm=(150, 25, -45, 30), grip=(22, 1), toes=(32,)),
    "foot_left": (1, 0.09, 0.36, 0.05),
    "foot_right": (1, 0.09, 0.28, 0.0),
}


def _hang(t: float) -> Stance:
    sway, late = math.sin(math.tau * t), math.sin(math.tau * t - 1.0)
    return HANGING | {
        "at": (0.012 * sway, 1.11 + 0.004 * math.sin(2 * math.tau * t), 0.05),
        "hips": (0, 0, 1.5 * sway),
        "foot_left": (1, 0.09 + 0.03 * late, 0.36, 0.05 + 0.015 * sway),
        "foot_right": (1, 0.09 - 0.03 * late, 0.29, -0.02 * sway),
    }


def _shimmy_left(t: float) -> Stance:
    """The hands take turns: one holds still on the ledge while the other reaches. The legs swing after them."""
    sway, late = math.sin(math.tau * t), math.sin(math.tau * t - 0.9)
    stance = HANGING | {
        "at": (0.03 * sway, 1.145 + 0.012 * math.cos(2 * math.tau * t), 0.05),
        "hips": (0, 0, 6 * sway),
        "chest": (0, 0, -5 * sway),
        "head": (-16, 26, 0),
    }
    reach = SHIMMY_SPEED * SHIMMY_SECONDS
    for side, own in (("left", t), ("right", (t + 0.5) % 1.0)):
        x = reach * (0.27 - own + smoothstep(own, 0.5, 1.0))
        lift = 0.035 * max(-math.sin(math.tau * own), 0.0)
        stance[f"hand_{side}"] = (1, HANDS_APART + 0.02 + x * SIDES[side], HOLD_Y + lift, HOLD_Z)
        step = math.sin(math.tau * own)
        stance[f"foot_{side}"] = (1, 0.12 + 0.09 * late * SIDES[side], 0.385 - 0.025 * step, -0.01)
    return stance


# Here the hips and the pins are measured from the edge of the ledge.
# fmt: off
_PULL_UP = keyed({
    0.0: {**HANGING, "at": (0, -0.89, -0.26), **both(hand=(1, HANDS_APART, WRIST.y, WRIST.z)),
          "foot_left": (1, 0.09, -1.64, -0.26), "foot_right": (1, 0.09, -1.72, -0.31)},
    0.2: {"at": (0, -0.6, -0.29), "hips": (2, 0, 0), "chest": (6, 0, 0), "head": (-14, 0, 0),
          "foot_left": (1, 0.1, -1.33, -0.34), "foot_right": (1, 0.09, -1.41, -0.38), **both(arm=(40, 55, 0, 120))},
    0.38: {"at": (0, -0.19, -0.28), "hips": (24, 0, 0), "chest": (26, 0, 0), "head": (-20, 0, 0),
           "foot_left": (1, 0.14, -0.9, -0.4), "foot_right": (1, 0.09, -0.98, -0.36),
           **both(arm=(-25, 25, 0, 100), leg=(20, 0, 6, 40))},
    0.52: {"at": (0, 0.14, -0.27), "hips": (42, 0, 6), "chest": (24, 0, -6), "leg_left": (70, 50, 30, 90),
           "foot_left": (1, 0.3, -0.24, -0.36), "foot_right": (1, 0.07, -0.64, -0.32), "toes_left": (35,)},
    0.62: {"at": (-0.02, 0.35, -0.24), "foot_left": (1, 0.22, 0.15, -0.13), "leg_left": (125, 22, 10, 120),
           **both(hand=(1, HANDS_APART, WRIST.y, WRIST.z), grip=(22, 1), arm=(40, 20, 0, 30))},
    0.7: {"at": (0, 0.46, -0.15), "hips": (48, 0, 4), "chest": (20, 0, -4), "head": (-30, 0, 0),
          "foot_left": (1, 0.14, ANKLE_HEIGHT, 0.16), "toes_left": (0,),
          "foot_right": (1, 0.09, -0.14, -0.4), "toes_right": (50,), "leg_right": (60, 0, 6, 90)},
    0.84: {"at": (0.02, 0.7, 0.06), "hips": (26, 0, 0), "chest": (10, 0, 0), "foot_right": (1, 0.1, 0.24, -0.14),
           "foot_left": (1, 0.14, ANKLE_HEIGHT, 0.16), "toes_right": (40,),
           **both(hand=(0, HANDS_APART, 0.4, 0.1), grip=(35, 0), arm=(20, 20, -8, 45))},
    1.0: {**NEUTRAL, "at": (0, 0.92, 0.23), "hips": (4, 0, 0), **both(hand=(0, HANDS_APART, 0.8, 0.2)),
          "foot_left": (1, 0.14, ANKLE_HEIGHT, 0.16), "foot_right": (1, 0.12, ANKLE_HEIGHT, 0.22)},
})

# Blocks differ in height, so this one is measured from the feet, and the game brings the hands to the edge.
_VAULT = keyed({
    0.0: {"at": (0, 0.86, -0.04), "hips": (12, 0, 0), **both(arm=(45, 18, 0, 50), grip=(20, 0.6))},
    0.2: {"at": (0, 0.82, -0.1), "hips": (28, 0, 0), "chest": (16, 0, 0), "head": (-24, 0, 0),
          **both(foot=(1, 0.1, 0.14, -0.1), toes=(40,), arm=(60, 16, 0, 40), grip=(20, 1))},
    0.45: {"at": (0, 0.6, -0.14), "hips": (50, 0, 0), "chest": (22, 0, 0), "head": (-38, 0, 0), "satchel": (25,),
           "foot_left": (1, 0.13, 0.24, -0.1), "foot_right": (1, 0.11, 0.1, -0.3),
           **both(leg=(100, 10, 4, 110), arm=(85, 14, 0, 15), grip=(20, 1))},
    0.66: {"at": (0, 0.56, -0.02), "hips": (42, 0, 0), "foot_left": (1, 0.13, ANKLE_HEIGHT, 0.32), "toes_left": (0,),
           "foot_right": (1, 0.11, 0.24, -0.16), "toes_right": (45,), **both(arm=(30, 24, 0, 40), grip=(35, 0))},
    0.83: {"foot_left": (1, 0.13, ANKLE_HEIGHT, 0.07), "foot_right": (1, 0.11, 0.17, -0.1)},
    1.0: {**NEUTRAL, "at": (0, 0.89, 0), "hips": (8, 0, 0), "foot_left": (1, 0.13, ANKLE_HEIGHT, -0.06)},
})
# fmt: on


def _pull_up(t: float) -> Stance:
    stance, ledge = _PULL_UP(t), usual_ledge(t)
    for name in ("at", *both(foot=(), hand=())):
        *rest, y, z = stance[name]
        stance[name] = (*rest, y + ledge.y, z + ledge.z)
    return stance


CLIMBING = {
    "hang": Motion(2.4, _hang, frame_rate=15),
    "shimmy_left": Motion(SHIMMY_SECONDS, _shimmy_left),
    "shimmy_right": Motion(SHIMMY_SECONDS, _shimmy_left).mirrored(),
    "pull_up": Motion(0.9, _pull_up),
    "vault": Motion(0.5, _VAULT),
}
