"""Bringing the clips of another file onto the character's skeleton."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from game.animation.clip import COLUMNS, Clip, resample
from game.animation.humanoid import Humanoid, find_humanoid
from game.animation.matching import is_unnamed
from game.animation.retarget import retarget
from game.animation.same_rig import SameRig
from game.animation.sizing import check_for_overflow
from game.animation.skeleton import ROOT, ROTATION, Skeleton
from game.animation.skin import Skin
from game.animation.unposing import estimate_stance
from game.formats.errors import InputError
from game.formats.gltf.model import Animation, Model
from game.formats.values import within
from game.maths.directions import yaw_quat

MIN_ANIMATED_JOINTS = 6  # a file that has a camera, and animates fewer nodes than this, is a cinematic


class ClipFile:
    """A file of extra clips for a character.

    Raises InputError, naming the file, if it has no clips or they cannot be made to fit the character.
    """

    def __init__(self, model: Model, character: Model, skin: Skin) -> None:
        self._file_name = model.file_name
        with within(self._file_name):
            animated = _animated_nodes(model)
            if not animated:
                raise InputError("it has no clips that move joints. Export it again with its animation.")
            # The file may have no skin to list its joints, so any node without a mesh might be one.
            meshless = {index for index, node in enumerate(model.nodes) if not node.mesh}
            self.skeleton = Skeleton(model.nodes, animated | meshless)
            check_for_overflow(self.skeleton.rest[None], self.skeleton)
            self._convert = _choose_conversion(model, self.skeleton, character, skin)

    def clip(self, name: str, animation: Animation) -> Clip:
        """Convert one of this file's animations to a clip of the character's skeleton."""
        clip = resample(name, animation, self.skeleton)
        with within(self._file_name):
            check_for_overflow(clip.frames, self.skeleton)
        return self._convert(clip)


def holds_only_clips(model: Model, character: Model) -> bool:
    """Return whether a file is meant to add clips to `character`, and is not a new character or a cinematic.

    Such a file has no mesh, or has the character's own mesh and only unnamed clips, as Mixamo exports "with skin".
    """
    animated = _animated_nodes(model)
    if not animated:
        return False
    if len(animated) < MIN_ANIMATED_JOINTS and any(node.camera for node in model.nodes):
        return False
    if not any(node.mesh for node in model.nodes):
        return True
    return (
        _have_same_vertices(model, character)
        and model.file_name != character.file_name
        and all(is_unnamed(animation.name) for animation in model.animations)
    )


def _choose_conversion(model: Model, skeleton: Skeleton, character: Model, skin: Skin) -> Callable[[Clip], Clip]:
    """Choose between copying joint by joint and retargeting. `skeleton` is the model's, and `skin` the character's."""
    animated_joints = {skeleton.joint_of[node] for node in _animated_nodes(model)}
    same_rig = SameRig(skeleton, animated_joints, skin)
    if same_rig.has_same_joints and same_rig.has_same_axes():
        return same_rig.copy_clip

    source = _find_biped(model, skeleton)
    target = _find_biped(character, skin.skeleton)
    if source and target:
        if target.is_posed():
            posture = skin.bind_posture(target.hips)
            posture[ROOT] = target.posture[ROOT]
            target = target.with_posture(posture)
        return partial(_retarget_from_stance, source=source, target=target)

    if same_rig.has_same_joints:  # for example, a dog may have a fox's joints in other positions
        return same_rig.copy_clip
    raise InputError("its skeleton is not the character's, and they are not both humanoids.")


def _retarget_from_stance(clip: Clip, source: Humanoid, target: Humanoid) -> Clip:
    if source.is_posed():
        source = source.with_posture(estimate_stance(source, clip))
    return retarget(clip, source, target)


def _find_biped(model: Model, skeleton: Skeleton) -> Humanoid | None:
    """Find a humanoid that is not an animal. Any facing that the file states is applied, in case it has no toes."""
    posture = skeleton.rest.copy()
    posture[ROOT, ROTATION] = yaw_quat(math.radians(model.facing_degrees or 0.0))
    body = find_humanoid(skeleton, posture)
    if body and body.legs and not body.is_on_two_legs():
        return None
    return body


def _have_same_vertices(first: Model, second: Model) -> bool:
    first_positions = [primitive.positions for node in first.nodes for primitive in node.mesh]
    second_positions = [primitive.positions for node in second.nodes for primitive in node.mesh]
    if len(first_positions) != len(second_positions):
        return False
    return all(np.array_equal(a, b) for a, b in zip(first_positions, second_positions, strict=True))


def _animated_nodes(model: Model) -> set[int]:
    return {channel.node for animation in model.animations for channel in animation.channels if channel.path in COLUMNS}
