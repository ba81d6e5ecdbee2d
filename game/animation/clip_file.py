"""Clips from another file, brought onto the character's skeleton."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from game.animation.clip import COLUMNS, Clip, resample
from game.animation.humanoid import Humanoid, find_humanoid
from game.animation.matching import is_anonymous
from game.animation.motion import is_on_two_legs
from game.animation.retarget import retarget
from game.animation.same_rig import SameRig
from game.animation.sizing import check_reach
from game.animation.skeleton import ROOT, ROTATION, Skeleton
from game.animation.skin import Skin
from game.animation.unposing import unposed
from game.formats.errors import InputError
from game.formats.gltf.model import Animation, Indices, Model
from game.formats.values import within
from game.maths.directions import yaw_quat

FEWEST_JOINTS = 6  # fewer nodes that move, with a camera among or beside them, make a cinematic


class ClipFile:
    """Raises InputError, naming the file, if it has no clips or they can't be made to fit."""

    def __init__(self, model: Model, character: Model, skin: Skin) -> None:
        self._name = model.file_name
        with within(self._name):
            animated = _animated_nodes(model)
            if not animated:
                raise InputError("it has no clips that move joints. Export it again with its animation.")
            empty = {index for index, node in enumerate(model.nodes) if not node.mesh}  # no skin may list the joints
            self.skeleton = Skeleton(model.nodes, animated | empty)
            check_reach(self.skeleton.rest[None], self.skeleton)
            same = SameRig(self.skeleton, {self.skeleton.joint_of[node] for node in animated}, skin)
            self._carry: Callable[[Clip], Clip] = same.carry
            if same.has_same_joints and same.has_same_axes():
                return
            source, target = _humanoid(model, self.skeleton), _humanoid(character, skin.skeleton)
            if source and target:
                if target.is_posed():
                    bound = np.vstack([target.posture[ROOT], skin.as_bound(target.hips)[1:]])
                    target = Humanoid(skin.skeleton, bound, target.legs, target.arms)
                self._carry = partial(_retarget, source=source, target=target)
            elif not same.has_same_joints:  # a dog may be rigged with a fox's joints, moved about
                raise InputError("its skeleton is not the character's, and they are not both humanoids.")

    def clip(self, name: str, animation: Animation) -> Clip:
        clip = resample(name, animation, self.skeleton)
        with within(self._name):
            check_reach(clip.frames, self.skeleton)
        return self._carry(clip)


def set_down(clip: Clip, skin: Skin, soles: Indices) -> None:
    """Each file has a ground of its own. Put the soles on ours for a quarter of the clip at least, and never below."""
    lowest = skin.points(clip.frames, soles)[..., 1].min(axis=1)
    clip.frames[:, ROOT, 1] -= np.minimum(lowest, np.quantile(lowest, 0.25))


def holds_only_clips(model: Model, character: Model) -> bool:
    """It animates a skeleton with no mesh, or is the character again with one unnamed clip, as Mixamo exports it."""
    animated = _animated_nodes(model)
    if not animated or (len(animated) < FEWEST_JOINTS and any(node.camera for node in model.nodes)):
        return False
    theirs, ours = ([part.positions for node in each.nodes for part in node.mesh] for each in (model, character))
    if not theirs:
        return True
    is_twin = len(theirs) == len(ours) and all(map(np.array_equal, theirs, ours))
    return is_twin and model.file_name != character.file_name and all(is_anonymous(a.name) for a in model.animations)


def _retarget(clip: Clip, source: Humanoid, target: Humanoid) -> Clip:
    if source.is_posed():
        source = Humanoid(source.skeleton, unposed(source, clip), source.legs, source.arms)
    return retarget(clip, source, target)


def _humanoid(model: Model, skeleton: Skeleton) -> Humanoid | None:
    """Turned as its file says, since a figure with no toes doesn't show which way it faces."""
    posture = skeleton.rest.copy()
    posture[ROOT, ROTATION] = yaw_quat(math.radians(model.facing_degrees or 0.0))
    body = find_humanoid(skeleton, posture)
    return body if body and (not body.legs or is_on_two_legs(body)) else None


def _animated_nodes(model: Model) -> set[int]:
    return {channel.node for animation in model.animations for channel in animation.channels if channel.path in COLUMNS}
