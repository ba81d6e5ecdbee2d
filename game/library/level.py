"""The library's level loader: a level's file as a scene to collide with, and as coloured triangles to draw."""

from __future__ import annotations

import os
import reprlib

import numpy as np
from numpy.typing import NDArray

from game.collision.patch import Array
from game.formats.assets import level_path
from game.formats.errors import InputError
from game.formats.gltf.model import Primitive
from game.library.scene import Scene, TriangleMesh
from game.library.space import Space, checked_up
from game.library.values import Pose
from game.vec3 import Vec3
from game.world import level as game_level
from game.world.atmosphere import Atmosphere, atmosphere_of

GAMMA = 2.2  # a screen's colour value, raised to this power, is about its linear brightness
SUN_SHARE = 0.6  # of the level's sunlight. With no shadows, the full strength would be too bright


class Level:
    """The parts of a level that do not move. `load_level` makes one."""

    def __init__(self, level: game_level.Level, up: str) -> None:
        self._space = Space(up)
        self._markers = [(marker.kind, marker.position) for marker in level.markers]
        solid_corners = self._space.outward_points(level.mesh.rows[:, :9].reshape(-1, 3, 3))
        corners = self._space.outward_points(game_level.corners_of(level.scenery))
        atmosphere = atmosphere_of(level)
        colours = [_corner_colours(primitive, atmosphere) for primitive in level.scenery]

        self.scene = Scene(TriangleMesh(solid_corners), up=up)
        """What the camera and the character collide with."""
        self.start: Pose = self._space.outward_pose(Pose(level.spawn.position, level.spawn.yaw))
        """Where the character starts."""
        self.positions: NDArray[np.float32] = corners.reshape(-1, 3).astype(np.float32)
        """What to draw, with shape (n, 3). Each three rows are the corners of a triangle."""
        self.colours: NDArray[np.float32] = np.concatenate([np.zeros((0, 4)), *colours], dtype=np.float32)
        """The red, green, blue and alpha of each corner, from 0 to 1, with shape (n, 4). They are lit already."""

    def markers(self, kind: str) -> list[Vec3]:
        """The positions of the level's markers of one kind, such as "relic" or "checkpoint"."""
        if not isinstance(kind, str):
            raise TypeError(f'kind must be text, such as "relic", not {reprlib.repr(kind)}')
        return [self._space.outward(position) for each, position in self._markers if each == kind.lower()]


def load_level(path: str | os.PathLike[str], *, up: str = "y") -> Level:
    """Read a glTF, FBX or OBJ file, or the built-in level "temple" or "crypt". Lengths are in metres.

    With `up="z"`, the level is rotated for an engine in which Z is up. A file that cannot be used raises ValueError.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, not {reprlib.repr(path)}")
    up = checked_up(up)
    try:
        return Level(game_level.load_level(level_path(os.fspath(path))), up)
    except InputError as error:
        raise ValueError(str(error)) from None


def _corner_colours(primitive: Primitive, atmosphere: Atmosphere) -> Array:
    """The colour on the screen of each corner of each triangle. A texture counts as its mean colour."""
    material = primitive.material
    linear = np.tile(material.colour[:3], (len(primitive.positions), 1))
    if material.texture is not None:
        pixels = material.texture.pixels[::4, ::4].reshape(-1, 4) / 255
        linear *= np.average(pixels[:, :3] ** GAMMA, axis=0, weights=pixels[:, 3] if pixels[:, 3].any() else None)
    if primitive.colours is not None:
        linear *= primitive.colours[:, :3]
    if not material.unlit:
        linear *= _light(primitive, atmosphere)
    on_screen = np.clip(linear + material.emissive, 0.0, 1.0) ** (1 / GAMMA)
    opaque = np.column_stack([on_screen, np.ones(len(on_screen))])
    return opaque[primitive.triangles.ravel()]


def _light(primitive: Primitive, atmosphere: Atmosphere) -> Array:
    """The light that falls on each vertex from the sun, the sky, the ground and the level's baked lamps."""
    upward = (1 + primitive.normals[:, 1:2]) / 2
    sunward = np.maximum(0.0, primitive.normals @ atmosphere.to_sun)[:, None]
    light: Array = upward * atmosphere.skylight + (1 - upward) * atmosphere.bounce
    light += SUN_SHARE * sunward * atmosphere.sun
    baked = primitive.custom.get("_LIGHT")  # lamplight, and the visible fraction of the sky
    if baked is not None and baked.shape[1:] == (4,):
        light = light * baked[:, 3:] + baked[:, :3]
    return light
