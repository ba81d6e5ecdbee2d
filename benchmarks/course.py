"""A yard full of what cameras get wrong. `python -m benchmarks.course course.glb` saves it, to play with --level."""

from __future__ import annotations

import math
import sys
from pathlib import Path

from benchmarks.shapes import box, column, extrude, floor, model_of, ramp, stairs, wall
from game.collision.patch import Array
from game.formats.gltf import write_glb
from game.formats.gltf.model import Model, Node

HALF = 17.0  # metres from the middle to the outer walls
STARTS = [(-9, -9), (9, -6), (10, 3), (-10, 6), (0, 10), (0, -11), (-3, 3), (11, -13), (-12, -1)]


def course() -> Model:
    corners = [(-HALF, -HALF), (HALF, -HALF), (HALF, HALF), (-HALF, HALF)]
    outer = [wall(corners[index - 1], corner, height=6.0, thickness=0.5) for index, corner in enumerate(corners)]
    pillars = [column(-13 + 3.5 * i, -13 + 3.5 * j, 1.1) for i in range(3) for j in range(3) if (i, j) != (1, 1)]
    square_pillars = [box((x, 0, -4), (x + 0.9, 5, -3.1)) for x in (-4.0, 3.0)]
    poles = [column(6 + 1.2 * i, z, 0.08, sides=6) for i in range(8) for z in (-8.0, -4.0)]
    narrow_columns = [column(x, -14, 0.35) for x in (5.0, 7.5, 10.0, 12.5)]
    thin_walls = [wall((-2, -15), (-2, -8)), wall((2, -13), (2, -7)), wall((-15, -3), (-9, -3)), wall((3, 2), (6, 5))]
    tunnel = [
        box((8.95, 0, 0), (9.25, 2.2, 9)),
        box((10.75, 0, 0), (11.05, 2.2, 9)),
        box((8.95, 2.2, 0), (11.05, 2.5, 9)),
    ]
    crawlway = [box((13.0, 1.5, 0), (HALF, 1.8, 6))]  # 1.5 m high, so only the camera fits
    roofs = [
        box((-14, 2.0, 3), (-7, 2.2, 9)),
        extrude([(-6, 1.2, 11), (-6, 1.3, 11), (0, 4.1, 11), (0, 4, 11)], (0, 0, 5)),
    ]
    posts = [column(x, z, 0.2, height=2.0) for x in (-13.8, -7.2) for z in (3.2, 8.8)]
    heights = [stairs(11, 0.2, 0.3, 10, x=13, landing=3), ramp(11, 25, 2, x=-13, width=3, landing=1.7)]
    blocks = [box((-5, 0, 5), (-3, 1, 7)), box((2, 0, 13), (5, 2.4, HALF))]
    acute = [*_corner(7, 16, 30), *_corner(1, 8.5, 50)]
    parts = [*outer, *pillars, *square_pillars, *poles, *narrow_columns, *thin_walls, *tunnel, *crawlway, *roofs]
    starts = [Node(f"checkpoint {index}", translation=(x, 0.0, z)) for index, (x, z) in enumerate(STARTS)]
    return model_of(floor(HALF + 1), *parts, *posts, *heights, *blocks, *acute, nodes=starts)


def _corner(x: float, z: float, degrees: float, length: float = 4.5) -> list[Array]:
    """It opens toward -Z."""
    half = math.radians(degrees / 2)
    return [wall((x, z), (x + side * length * math.sin(half), z - length * math.cos(half))) for side in (1, -1)]


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(write_glb(course()))
