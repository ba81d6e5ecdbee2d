"""The library's TriangleMesh and Scene: the solid parts of a user's level, in that user's units and axes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.collision import mesh as game_mesh
from game.collision import scene as game_scene
from game.collision.patch import Array
from game.library.arguments import instance, number, vector
from game.library.space import Space, checked_up
from game.vec3 import Vec3, VectorLike


class TriangleMesh(game_mesh.TriangleMesh):
    """Triangles that never move. Both sides of each are solid.

    `TriangleMesh(triangles)` takes three corners for each triangle. `TriangleMesh(vertices, indices)` takes a list of
    points, and three indices into it for each triangle. Any of these may be nested or flat.
    """

    def __init__(self, triangles: Any, indices: Any = None) -> None:
        if indices is None:
            super().__init__(_corners(triangles))
        else:
            vertices = _points(triangles, "vertices")
            super().__init__(vertices[_indices(indices, len(vertices))])


class Scene(game_scene.Scene):
    """Everything solid in a level. `up` is the axis that points up: "y" or "z"."""

    def __init__(self, mesh: game_mesh.TriangleMesh, solids: Sequence[game_scene.Solid] = (), *, up: str = "y") -> None:
        if not isinstance(solids, Sequence) or not all(isinstance(solid, game_scene.Solid) for solid in solids):
            raise TypeError('a Scene takes one mesh. Give the up axis by name: Scene(mesh, up="z")')
        super().__init__(instance(mesh, "mesh", game_mesh.TriangleMesh), solids)
        self.up = checked_up(up)

    def reach(self, start: VectorLike, end: VectorLike, radius: float = 0.0) -> Vec3:
        """Where the centre of a sphere stops on its way from `start` to `end`. If it meets nothing, that is `end`.

        A radius of 0 gives a ray.
        """
        return super().reach(vector(start, "start"), vector(end, "end"), number(radius, "radius", least=0.0))


def converted(scene: object, character_height: float) -> tuple[Space, game_scene.Scene]:
    """The space of a user's argument `scene`, and the same scene in our units and axes."""
    theirs = instance(scene, "scene", game_scene.Scene)
    space = Space(theirs.up if isinstance(theirs, Scene) else "y", character_height)
    if space.is_ours:
        return space, game_scene.Scene(theirs.mesh, theirs.solids)
    corners = space.inward_points(theirs.mesh.rows[:, :9].reshape(-1, 3, 3))
    return space, game_scene.Scene(game_mesh.TriangleMesh(corners))


def _corners(triangles: Any) -> Array:
    array = _array(triangles, "triangles")
    is_quads = array.ndim == 3 and array.shape[1] != 3
    if is_quads or array.size % 9:
        raise ValueError(
            f"triangles must hold three corners (x, y, z) for each triangle, but its shape is {array.shape}. "
            "For vertices with indices, use TriangleMesh(vertices, indices)"
        )
    return _points(array.reshape(-1, 3) if array.shape[-1] == 9 else array, "triangles")


def _points(values: Any, name: str) -> Array:
    array = _array(values, name)
    if array.size % 3 or (array.ndim > 1 and array.shape[-1] != 3):
        raise ValueError(f"{name} must hold three numbers (x, y, z) for each point, but its shape is {array.shape}")
    return array.reshape(-1, 3)


def _indices(values: Any, vertex_count: int) -> NDArray[np.intp]:
    array = _array(values, "indices")
    if array.size % 3 or (array.ndim > 1 and array.shape[-1] != 3):
        raise ValueError(f"indices must hold three numbers for each triangle, but its shape is {array.shape}")
    wrong = array[(array < 0) | (array >= vertex_count) | (array % 1 != 0)]
    if wrong.size:
        raise ValueError(f"indices must be whole numbers from 0 to {vertex_count - 1}, but one is {wrong[0]:g}")
    return array.astype(np.intp)


def _array(values: Any, name: str) -> Array:
    try:
        array = np.asarray(_as_lists(values), dtype=np.float64)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must hold only numbers, in rows of equal length") from None
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but it holds NaN or infinity")
    return array


def _as_lists(values: Any) -> Any:
    """Nested lists with the same numbers. numpy cannot read generators, or the vectors of some engines."""
    if isinstance(values, np.ndarray) and values.ndim > 0:
        return values
    if isinstance(values, str):
        raise TypeError
    return [value if np.isscalar(value) else _as_lists(value) for value in values]
