"""Saving the state of a running game, and putting it back.

The state is everything that can be reached from the session. Each object that is found must be of a kind that is
listed here. Any other kind raises TypeError, so that a rewind can never silently miss part of the game.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from enum import Enum
from functools import partial
from types import FunctionType, MethodType, NoneType
from typing import Any, NamedTuple

import numpy as np

from game.collision.scene import Scene, Solid
from game.collision.sight_lines import SightLines
from game.formats.events import Stick
from game.maths.functions import Functions
from game.maths.integrate import FreeBody
from game.maths.transform import Transform
from game.pose import Pose
from game.quat import Quat
from game.rig.context import Context
from game.rig.rig import Step
from game.rig.view import View
from game.settings import CameraSettings, ControlSettings, Settings
from game.shots.cinematic import Cinematic
from game.shots.followers import ExternalFollower
from game.shots.path import Path
from game.vec3 import Vec3
from game.world.level import Level, Marker

# These cannot change, so there is nothing to save.
PYTHON_VALUES = (NoneType, int, float, str, bytes, np.generic, Enum, type, FunctionType, partial)
GAME_VALUES = (Vec3, Quat, Transform, Pose, View, FreeBody, Stick)

# These are not part of the state, and neither is anything inside them.
CONSTANT = (Level, Marker, Path, Cinematic, Functions)  # they do not change during a game
CACHES = (Scene, SightLines)  # they only remember which triangles are near
REPORTS = (Context, Step)  # they describe the last frame for the X-ray
EXTERNAL = (ExternalFollower,)  # it starts afresh after a rewind
KEPT = (Settings, CameraSettings, ControlSettings)  # a rewind keeps them, to show the same moves with another camera


class _Kind(NamedTuple):
    """How to handle one kind of object."""

    members: Callable[[Any], Iterable[object]]  # the other objects that it refers to
    save: Callable[[Any], Any] | None = None  # makes a shallow copy of its contents
    restore: Callable[[Any, Any], None] | None = None  # puts that copy back into the same object


class Snapshot:
    """A copy of the contents of every changeable object that can be reached from `root`."""

    def __init__(self, root: object, excluded: Iterable[object] = ()) -> None:
        """Raises TypeError if it finds an object that it does not know how to save."""
        self._saved: list[tuple[Callable[[Any, Any], None], object, object]] = []
        seen = {id(each) for each in (root, *excluded)}
        to_visit = [root]
        while to_visit:
            item = to_visit.pop()
            kind = _KINDS[type(item)]
            assert kind is not None
            if kind.save and kind.restore:
                self._saved.append((kind.restore, item, kind.save(item)))
            for member in kind.members(item):
                if _KINDS[type(member)] is not None and id(member) not in seen:
                    seen.add(id(member))
                    to_visit.append(member)

    def restore(self) -> None:
        """Put the saved contents back. The objects stay the same ones, so references to them remain valid."""
        for restore, item, contents in self._saved:
            restore(item, contents)


def _restore_sequence(container: list[object] | deque[object], contents: Iterable[object]) -> None:
    container.clear()
    container.extend(contents)


def _restore_set_or_dict(container: Any, contents: Any) -> None:
    container.clear()
    container.update(contents)


def _restore_fields(item: object, fields: dict[str, object]) -> None:
    _restore_set_or_dict(vars(item), fields)


def _restore_solid(solid: Solid, pose: Transform) -> None:
    solid.pose = pose


_IMMUTABLE_CONTAINER = _Kind(iter)
_OBJECT = _Kind(lambda item: vars(item).values(), lambda item: vars(item).copy(), _restore_fields)
_SPECIAL_KINDS: dict[type, _Kind] = {
    list: _Kind(iter, list, _restore_sequence),
    deque: _Kind(iter, list, _restore_sequence),
    set: _Kind(iter, set, _restore_set_or_dict),
    dict: _Kind(dict.values, dict, _restore_set_or_dict),
    np.ndarray: _Kind(lambda array: (), np.copy, np.copyto),
    MethodType: _Kind(lambda method: [method.__self__]),
    Solid: _Kind(lambda solid: (), lambda solid: solid.pose, _restore_solid),  # its triangles are constant
}


def _kind_of(cls: type) -> _Kind | None:
    """How to save an object of this class, or None if it needs no saving."""
    if issubclass(cls, PYTHON_VALUES + GAME_VALUES + CONSTANT + CACHES + REPORTS + EXTERNAL + KEPT):
        return None
    if cls in _SPECIAL_KINDS:
        return _SPECIAL_KINDS[cls]
    if issubclass(cls, tuple | frozenset):
        return _IMMUTABLE_CONTAINER
    is_ours = cls.__module__.startswith(__name__.removesuffix("play.snapshot"))
    keeps_all_in_its_dict = all(_is_plain(base) for base in cls.__mro__[:-1])
    if is_ours and keeps_all_in_its_dict:
        return _OBJECT
    raise TypeError(f"rewinding cannot save a {cls.__module__}.{cls.__qualname__}. List it in {__name__}.")


def _is_plain(cls: type) -> bool:
    """False for a built-in class, or one with slots, whose contents `vars` would not show."""
    return cls.__module__ not in ("builtins", "collections") and not vars(cls).get("__slots__")


class _KindCache(dict[type, _Kind | None]):
    """Remembers the result of `_kind_of`. A snapshot looks up about two thousand objects."""

    def __missing__(self, cls: type) -> _Kind | None:
        self[cls] = _kind_of(cls)
        return self[cls]


_KINDS = _KindCache()
