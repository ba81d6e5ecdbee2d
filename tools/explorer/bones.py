"""The explorer's skeleton. At rest every joint is unrotated and the limbs hang straight down. Left is +X."""

from game.vec3 import ZERO, Vec3

SIDES = {"left": 1.0, "right": -1.0}
SOLE_BACK, SOLE_FRONT = -0.065, 0.15  # from beneath the ankle: the foot rocks on these
ANKLE_HEIGHT = 0.09

# Each joint's parent and its place in the model.
BONES: dict[str, tuple[str | None, Vec3]] = {
    "hips": (None, Vec3(0.0, 0.94, 0.0)),
    "spine": ("hips", Vec3(0.0, 1.04, 0.0)),
    "chest": ("spine", Vec3(0.0, 1.19, 0.0)),
    "neck": ("chest", Vec3(0.0, 1.41, 0.0)),
    "head": ("neck", Vec3(0.0, 1.49, 0.0)),
    "satchel": ("hips", Vec3(-0.185, 1.0, -0.075)),
}
for _side, _x in SIDES.items():
    BONES |= {
        f"upper_arm_{_side}": ("chest", Vec3(0.178 * _x, 1.355, 0.0)),
        f"forearm_{_side}": (f"upper_arm_{_side}", Vec3(0.178 * _x, 1.075, 0.0)),
        f"hand_{_side}": (f"forearm_{_side}", Vec3(0.178 * _x, 0.825, 0.0)),
        f"fingers_{_side}": (f"hand_{_side}", Vec3(0.178 * _x, 0.745, 0.0)),
        f"thigh_{_side}": ("hips", Vec3(0.088 * _x, 0.91, 0.0)),
        f"shin_{_side}": (f"thigh_{_side}", Vec3(0.088 * _x, 0.5, 0.0)),
        f"foot_{_side}": (f"shin_{_side}", Vec3(0.088 * _x, ANKLE_HEIGHT, 0.0)),
    }

# Where each tail of the scarf starts, the step from one joint to the next, and how many joints it has.
TAILS = {
    "scarf_long": (Vec3(0.05, 1.415, -0.125), Vec3(0.012, -0.165, -0.014), 4),
    "scarf_short": (Vec3(0.0, 1.415, -0.135), Vec3(-0.03, -0.15, -0.018), 3),
}
for _tail, (_start, _link, _count) in TAILS.items():
    for _n in range(_count):
        BONES[f"{_tail}_{_n}"] = (f"{_tail}_{_n - 1}" if _n else "chest", _start + _link * _n)

JOINTS = {name: index for index, name in enumerate(BONES)}


def offset(name: str) -> Vec3:
    """From a joint's parent to the joint."""
    parent, place = BONES[name]
    return place - (ZERO if parent is None else BONES[parent][1])
