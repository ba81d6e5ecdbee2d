"""Converts animations. FBX stores curves of Euler angles about pivots, and ufbx *bakes* them into plain keyframes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

import numpy as np
import ufbx

from game.formats.conversion.wrappers import items, keep
from game.formats.gltf import limits
from game.formats.gltf.model import Animation, Channel

KEYS_PER_SECOND = 30.0  # for curves that are not straight lines between their own keys


def convert_animations(scene: ufbx.Scene, index_of: dict[int, int]) -> list[Animation]:
    """Return the scene's animations, each starting at time 0. `index_of` maps node ids to the model's indices."""
    animations = []
    channel_count = 0
    for stack in items(scene.anim_stacks):
        baked = keep(ufbx.bake_anim(scene, stack.anim, trim_start_time=True, resample_rate=KEYS_PER_SECOND))
        channels = []
        for node in items(baked.nodes):
            if node.typed_id in index_of:
                index = index_of[node.typed_id]
                channels.append(_channel(index, "translation", node.translation_keys))
                channels.append(_channel(index, "rotation", node.rotation_keys))
                channels.append(_channel(index, "scale", node.scale_keys))
        channel_count += len(channels)
        limits.check_limit(channel_count, limits.CHANNELS, "animation channels")
        animations.append(Animation(stack.name, channels))
    return animations


def _channel(
    node: int, path: Literal["translation", "rotation", "scale"], baked: Iterable[ufbx.BakedVec3 | ufbx.BakedQuat]
) -> Channel:
    keys = items(baked)
    times = np.array([key.time for key in keys], np.float32).clip(min=0.0)
    values = np.array([key.value for key in keys])
    # glTF's times must increase, but the two keys of a sudden step can round to the same float32. Keep the later one.
    is_last_at_its_time = np.append(np.diff(times) > 0, True)
    return Channel(node, path, times[is_last_at_its_time], values[is_last_at_its_time])
