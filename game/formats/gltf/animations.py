"""Animations: keyed translations, rotations, scales and fields of view."""

from __future__ import annotations

import math
import re
from typing import Literal, TypeAlias, cast

import numpy as np

from game.formats.gltf import extensions, limits
from game.formats.gltf.accessors import Accessors
from game.formats.gltf.document import Document
from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Animation, Channel, Floats
from game.formats.gltf.nodes import Nodes

_Path: TypeAlias = Literal["translation", "rotation", "scale", "fov_y"]
_Interpolation: TypeAlias = Literal["STEP", "LINEAR", "CUBICSPLINE"]

_TYPES = {"translation": "VEC3", "rotation": "VEC4", "scale": "VEC3", "fov_y": "SCALAR"}
_NODE_POINTER = re.compile(r"/nodes/([0-9]{1,9})/(translation|rotation|scale)")
_FOV_POINTER = re.compile(r"/cameras/([0-9]{1,9})/perspective/yfov")
_INSTANT = 1e-9  # seconds


class Animations:
    def __init__(self, document: Document, accessors: Accessors, nodes: Nodes) -> None:
        self._document = document
        self._accessors = accessors
        self._nodes = nodes
        self._times: dict[Fields, Floats] = {}
        self._channel_count = 0

    def read(self, animation: Fields) -> Animation:
        samplers = animation.children("samplers")
        channels = []
        for channel in animation.children("channels"):
            nodes, path = self._target(channel.child("target"))
            if nodes:
                self._channel_count += len(nodes)
                limits.check_limit(self._channel_count, limits.CHANNELS, "animation channels")
                sampler = samplers[channel.index("sampler", len(samplers))]
                method = cast(
                    _Interpolation, sampler.choice("interpolation", ("STEP", "LINEAR", "CUBICSPLINE"), "LINEAR")
                )
                times = self._key_times(sampler)
                values = self._key_values(sampler, path, len(times), cubic=method == "CUBICSPLINE")
                channels += [Channel(node, cast(_Path, path), times, values, method) for node in nodes]
        return Animation(animation.name(), channels, animation.extras())

    def _target(self, target: Fields) -> tuple[list[int], str]:
        """The model's nodes that a channel drives, and what of them. None for morphs, materials or other scenes."""
        path, node = target.text("path").strip().lower(), None
        if path == "pointer":
            pointer = target.extension(extensions.POINTER).text("pointer").lower()
            if match := _FOV_POINTER.fullmatch(pointer):
                return self._nodes.with_perspective_camera.get(int(match[1]), []), "fov_y"
            if match := _NODE_POINTER.fullmatch(pointer):
                node, path = int(match[1]), match[2]
        elif path in ("translation", "rotation", "scale") and "node" in target:
            node = target.index("node", len(self._document.all("nodes")))
        renumbered = self._nodes.renumbered
        return [renumbered[node]] if node in renumbered else [], path

    def _key_times(self, sampler: Fields) -> Floats:
        accessor = self._accessors.find(sampler, "input")
        if accessor not in self._times:
            times = self._accessors.floats(sampler, "input", "SCALAR")[:, 0].astype(np.float64)
            if (times[1:] == times[:-1]).any():  # some exporters write a cut as two keys at one time
                times += _INSTANT * np.arange(len(times))
            if len(times) == 0 or (times[1:] <= times[:-1]).any():
                raise sampler.error("input", "should be key times that rise")
            self._times[accessor] = times
        return self._times[accessor]

    def _key_values(self, sampler: Fields, path: str, keys: int, cubic: bool) -> Floats:
        stored = self._accessors.floats(sampler, "output", _TYPES[path])
        if len(stored) != keys * (3 if cubic else 1):
            raise sampler.error("output", f"has {len(stored):,} values for {keys:,} key times")
        self._document.reserve(stored.size * 8)
        values = stored.astype(np.float64)
        at_keys = values[1::3] if cubic else values
        if path == "rotation":
            lengths = np.sqrt((at_keys * at_keys).sum(axis=1, keepdims=True))
            if not lengths.all():
                raise sampler.error("output", "holds a zero quaternion, which is no rotation")
            if not cubic:  # scaling a spline's keys without its tangents would bend it
                values /= lengths
        elif path == "fov_y" and not (at_keys.min() > 0.0 and at_keys.max() < math.pi):
            raise sampler.error("output", "should hold fields of view between 0 and π radians")
        return values.reshape(keys, 3, -1) if cubic else values
