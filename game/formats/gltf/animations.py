"""Reads animations: keyframes of translation, rotation, scale and field of view."""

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
_NODE_POINTER = re.compile(r"/nodes/(?P<node>[0-9]{1,9})/(?P<path>translation|rotation|scale)")
_FOV_POINTER = re.compile(r"/cameras/(?P<camera>[0-9]{1,9})/perspective/yfov")
_INTERPOLATIONS = ("STEP", "LINEAR", "CUBICSPLINE")
_INSTANT = 1e-9  # seconds between two keyframes that the file puts at the same time


class Animations:
    """Reads the animations of one document."""

    def __init__(self, document: Document, accessors: Accessors, nodes: Nodes) -> None:
        self._document = document
        self._accessors = accessors
        self._nodes = nodes
        self._times: dict[Fields, Floats] = {}  # by accessor, because many channels share their keyframe times
        self._channel_count = 0  # in all the animations so far

    def read(self, animation: Fields) -> Animation:
        """Read one animation. Channels that animate morph weights, materials or other scenes are left out."""
        samplers = animation.children("samplers")
        channels = []
        for channel in animation.children("channels"):
            nodes, path = self._target(channel.child("target"))
            if not nodes:
                continue
            self._channel_count += len(nodes)
            limits.check_limit(self._channel_count, limits.CHANNELS, "animation channels")
            sampler = samplers[channel.index("sampler", len(samplers))]
            interpolation = cast(_Interpolation, sampler.choice("interpolation", _INTERPOLATIONS, "LINEAR"))
            times = self._key_times(sampler)
            values = self._key_values(sampler, path, len(times), cubic=interpolation == "CUBICSPLINE")
            channels += [Channel(node, cast(_Path, path), times, values, interpolation) for node in nodes]
        return Animation(animation.name(), channels, animation.extras())

    def _target(self, target: Fields) -> tuple[list[int], str]:
        """Return the model's nodes that a channel animates, which may be none, and the property that it animates."""
        path = target.text("path").strip().lower()
        node = None
        if path == "pointer":
            pointer = target.extension(extensions.POINTER).text("pointer").lower()
            fov_match = _FOV_POINTER.fullmatch(pointer)
            if fov_match:
                camera = int(fov_match["camera"])
                return self._nodes.with_perspective_camera.get(camera, []), "fov_y"
            node_match = _NODE_POINTER.fullmatch(pointer)
            if node_match:
                node = int(node_match["node"])
                path = node_match["path"]
        elif path in ("translation", "rotation", "scale") and "node" in target:
            node = target.index("node", len(self._document.all("nodes")))

        if node in self._nodes.renumbered:
            return [self._nodes.renumbered[node]], path
        return [], path

    def _key_times(self, sampler: Fields) -> Floats:
        """Return a sampler's keyframe times in seconds, strictly increasing."""
        accessor = self._accessors.find(sampler, "input")
        if accessor not in self._times:
            times = self._accessors.floats(sampler, "input", "SCALAR")[:, 0].astype(np.float64)
            if (times[1:] == times[:-1]).any():  # Some exporters write a cut as two keyframes at the same time.
                times += _INSTANT * np.arange(len(times))
            if len(times) == 0 or (times[1:] <= times[:-1]).any():
                raise sampler.error("input", "should be key times that rise")
            self._times[accessor] = times
        return self._times[accessor]

    def _key_values(self, sampler: Fields, path: str, keys: int, cubic: bool) -> Floats:
        """Return a sampler's values. A cubic spline has three for each keyframe: in-tangent, value and out-tangent."""
        stored = self._accessors.floats(sampler, "output", _TYPES[path])
        values_per_key = 3 if cubic else 1
        if len(stored) != keys * values_per_key:
            raise sampler.error("output", f"has {len(stored):,} values for {keys:,} key times")
        self._document.reserve(stored.size * np.dtype(np.float64).itemsize)
        values = stored.astype(np.float64)
        at_keys = values[1::3] if cubic else values
        if path == "rotation":
            lengths = np.sqrt((at_keys * at_keys).sum(axis=1, keepdims=True))
            if not lengths.all():
                raise sampler.error("output", "holds a zero quaternion, which is no rotation")
            if not cubic:  # Normalising a spline's values but not its tangents would change its shape.
                values /= lengths
        elif path == "fov_y" and not (at_keys.min() > 0.0 and at_keys.max() < math.pi):
            raise sampler.error("output", "should hold fields of view between 0 and π radians")
        return values.reshape(keys, 3, -1) if cubic else values
