"""Humanoids with random joint axes, rest poses and proportions, posed by scipy alone."""

import numpy as np
from animation_stage import box_triangles
from scipy.spatial.transform import Rotation

from game.formats.gltf.model import Material, Model, Node, Primitive, Skin

LIMBS = ("collar", "arm", "forearm", "hand", "thigh", "shin", "foot", "toe")
PARTS = ["hips", "chest", "head", *(part + side for part in LIMBS for side in "LR")]
VRM = "shoulder upperarm lowerarm hand upperleg lowerleg foot toes"
FAMILIES = {
    "mixamo": ("mixamorig:{Side}{}", "Shoulder Arm ForeArm Hand UpLeg Leg Foot ToeBase"),
    "unreal": ("{}_{s}", "clavicle upperarm lowerarm hand thigh calf foot ball"),
    "rigify": ("DEF-{}.{S}", "shoulder upper_arm forearm hand thigh shin foot toe"),
    "ik_feet": ("{}.{S}", "Shoulder UpperArm LowerArm Palm UpperLeg LowerLeg Foot Toe"),
    "vrm": ("", VRM),
    "nameless": ("", VRM),
}


def turn(axis, degrees):
    return Rotation.from_euler(axis, degrees, degrees=True)


def random_pose(rng):
    """Each part's turn in the world, from standing with straight limbs and lowered arms."""
    whole = Rotation.random(random_state=rng)
    pose = {part: whole * Rotation.from_rotvec(rng.normal(0, 0.45, 3)) for part in PARTS}
    return pose | {f"toe{side}": pose[f"foot{side}"] for side in "LR"}


def stride():
    angles = {"thighL": -55, "shinL": -5, "footL": 20, "toeL": 20, "thighR": 25, "shinR": 85, "footR": 110, "toeR": 110}
    return {part: turn("x", angles.get(part, 12 if part in ("hips", "chest") else 0)) for part in PARTS}


class Rig:
    def __init__(self, family, seed, unit=1.0):
        self.family, self.unit, rng = family, unit, np.random.default_rng(seed)
        thigh, shin, arm, forearm, back = np.array([0.42, 0.41, 0.28, 0.26, 0.36]) * rng.uniform(0.8, 1.2, 5)
        self.leg, self.bones = thigh + shin, {}  # each has a parent, an offset from it, and the parts that turn it
        self._add("hips", None, (0, self.leg + 0.08 + 0.04, 0))
        below, count = "hips", rng.integers(1, 6)
        for n in range(1, count + 1):
            key = "chest" if n == count else f"spine{n}"
            below = self._add(key, below, (0, back / count, 0), "hips", "chest", n / count)
        self._add("head", self._add("neck", "chest", (0, 0.15, 0), "chest", "head", 0.5), (0, 0.08, 0))
        self.rest = dict.fromkeys(PARTS, Rotation.identity())
        lift, elbow, spread = rng.uniform(20, 90), rng.choice([0, 12, 50]), rng.uniform(0, 8)
        for s, x in (("L", 1), ("R", -1)):
            self._add(f"arm{s}", self._add(f"collar{s}", "chest", (0.03 * x, 0.08, 0)), (0.15 * x, 0, 0))
            self._add(f"thigh{s}", "hips", (0.1 * x, -0.04, 0))
            for top, end, length in [
                ("arm", "forearm", arm), ("forearm", "hand", forearm), ("thigh", "shin", thigh), ("shin", "foot", shin)
            ]:  # fmt: skip
                above = top + s
                if family in ("rigify", "unreal", "nameless"):
                    twist = self._add(f"{top}{s}~", above, (0, -length / 2, 0), above, above)
                    above, length = (above, length) if family == "unreal" else (twist, length / 2)
                self._add(end + s, above, (0, -length, 0))
            self._add(f"toe{s}", f"foot{s}", (0, -0.06, 0.13))
            raised, apart = turn("z", lift * x), turn("z", spread * x)
            self.rest |= {f"arm{s}": raised, f"thigh{s}": apart, f"shin{s}": apart}
            self.rest |= dict.fromkeys((f"forearm{s}", f"hand{s}"), raised * turn("x", -elbow))
        self.axes = {key: Rotation.random(random_state=rng) for key in self.bones}
        self.node_of = {key: index for index, key in enumerate(self.bones, start=1)}

    def _add(self, key, parent, offset, start=None, end=None, share=0.0):
        self.bones[key] = parent, np.array(offset), start or key, end or key, share
        return key

    def world(self, pose, travel=(0, 0, 0)):
        """Each bone's place in metres, and its turn from neutral. The body turns about the point between its legs."""
        places, turns = {}, {}
        for key, (parent, offset, start, end, share) in self.bones.items():
            turns[key] = pose[start] * (pose[start].inv() * pose[end]) ** share if share else pose[start]
            if parent is None:
                places[key] = offset - (0, 0.04, 0) + turns[key].apply((0, 0.04, 0)) + travel
            else:
                places[key] = places[parent] + turns[parent].apply(offset)
        return places, turns

    def matrices(self, pose, travel=(0, 0, 0)):
        places, turns = self.world(pose, travel)
        matrices = {key: np.identity(4) for key in places}
        for key, matrix in matrices.items():
            matrix[:3, :3], matrix[:3, 3] = (turns[key] * self.axes[key]).as_matrix(), places[key] / self.unit
        return matrices

    def nodes(self, pose=None, travel=(0, 0, 0)):
        matrices, nodes = self.matrices(pose or self.rest, travel), [Node("Armature", scale=(self.unit,) * 3)]
        loose = {"rigify": ("thighL", "thighR", "collarL", "collarR"), "ik_feet": ("footL", "footR")}
        for key, (parent, *_) in self.bones.items():
            parent = None if key in loose.get(self.family, ()) else parent
            local = np.linalg.solve(matrices.get(parent, np.identity(4)), matrices[key])
            name, part = self._label(key)
            rotation = tuple(Rotation.from_matrix(local[:3, :3]).as_quat())
            nodes.append(Node(name, self.node_of.get(parent, 0), tuple(local[:3, 3]), rotation, body_part=part))
        controls = ["ik_foot_l", "ik_foot_r", "hand_ik.L", "hand_ik.R", "MCH-thigh_parent.L", "KneePole.R"]
        return nodes + [Node(name, 0, (n % 2 - 0.5, 0.2 * n, 0.3)) for n, name in enumerate(controls)]

    def _label(self, key):
        pattern, words = FAMILIES[self.family]
        bone, number = key.rstrip("~"), self.node_of[key]
        if bone[:-1] not in LIMBS:
            name = f"DEF-spine.{number:03}" if self.family == "rigify" else key
            return name if pattern else f"Bone{number}", key if self.family == "vrm" else ""
        word, side = words.split()[LIMBS.index(bone[:-1])], {"L": "Left", "R": "Right"}[bone[-1]]
        if key != bone and self.family == "unreal":
            word += "_twist_01"
        name = pattern.format(word, Side=side, S=side[0], s=side[0].lower()) or f"Bone{number}"
        if self.family == "vrm":  # names that mislead, for the map must win
            return {"hand": "Foot", "foot": "Hand"}.get(word, name), side.lower() + word
        return name + (".001" if key != bone and self.family == "rigify" else ""), ""

    def model(self, saved_in=None):
        """With a small box skinned to every bone."""
        places, _ = self.world(self.rest)
        points = np.concatenate([box_triangles(at - 0.02, at + 0.02).reshape(-1, 3) for at in places.values()])
        joints, count = np.arange(len(places)).repeat(36)[:, None], len(points)
        triangles, normals = np.arange(count).reshape(-1, 3), np.tile((0.0, 1, 0), (count, 1))
        mesh = Primitive(points / self.unit, triangles, normals, Material(), joints=joints, weights=np.ones((count, 1)))
        skin = Skin(list(self.node_of.values()), np.linalg.inv(list(self.matrices(self.rest).values())))
        return Model([*self.nodes(saved_in), Node(mesh=[mesh], skin=skin)])
