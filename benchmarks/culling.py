"""Does culling ever leave out what should be seen? Views from all over a level are drawn with it and without.

python -m benchmarks.culling [LEVEL ...] [--views N]
"""

from __future__ import annotations

import argparse
import math
import random
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.measuring import Record, table
from benchmarks.route import TEMPLE, level_file
from game.animation.figure import figure_of
from game.app.window import open_window
from game.formats.assets import asset_path
from game.formats.gltf import read_gltf
from game.maths.directions import look_rotation
from game.play.session import Session
from game.quat import Quat
from game.rig.view import View
from game.settings import Settings
from game.vec3 import UP, Vec3
from game.world.level import Level, load_level

FLIGHT = 6  # views in a row


def random_views(level: Level, count: int) -> Iterator[View]:
    """From just off a surface to well above it, on either side, and any way round: the free camera goes anywhere."""
    chance, corners = random.Random(1843), level.mesh.rows[:, :9].reshape(-1, 3, 3)
    for _ in range(count):
        near = Vec3(*corners[chance.randrange(len(corners))].mean(axis=0).tolist())
        aside, ahead = (Vec3(chance.gauss(), chance.gauss(0.0, 0.5), chance.gauss()).normalised() for _ in range(2))
        eye = near + aside * chance.choice((0.05, 0.2, 1.0, 3.0, 8.0))
        yield View(eye, look_rotation(ahead), math.radians(chance.choice((15, 60, 60, 100))))


def _flight(view: View) -> Iterator[View]:
    """From there, by steps so small that one plan lasts for several, and is used to its limits."""
    chance = random.Random(view.position.x)
    step, axis = (Vec3(chance.gauss(), chance.gauss(), chance.gauss()).normalised() for _ in range(2))
    step, angle = step * chance.choice((0.0, 0.07, 0.12)), view.fov_y * chance.choice((0.0, 0.007, 0.02))
    for frame in range(FLIGHT):
        turn = Quat.from_axis_angle(axis, angle * frame)
        yield View(view.position + step * frame, turn * view.orientation, view.fov_y)


@contextmanager
def nothing_culled() -> Iterator[None]:
    from game.render import clusters, scenery
    from game.render.sight import Culler

    def whichever_way_they_face(table: np.ndarray, culler: Culler) -> object:
        table = table.copy()
        table[clusters.LEAST_PLANE_OFFSET] = -np.inf
        return clusters.visible_clusters(table, culler)

    with (
        patch.object(scenery, "visible_clusters", whichever_way_they_face),
        patch.object(Culler, "in_frustum", lambda _, boxes: np.arange(boxes.shape[1])),
        patch.object(Culler, "is_unoccluded", lambda _, boxes: np.ones(boxes.shape[1], np.bool_)),
    ):
        yield


def compare(level: Level, views: int, size: tuple[int, int]) -> Record:
    """Needs a window. For each view, the pixels that differ, and the triangles drawn with culling and without."""
    from game.picture.stage import Stage
    from game.render import surfaces
    from game.render.canvas import read_pixels
    from game.render.renderer import Renderer
    from game.render.things import QUALITIES, matrices_of

    session, renderer = Session(level, Settings()), Renderer(QUALITIES["low"])
    session.advance_to(0.0)
    stage = Stage(renderer, level, figure_of(read_gltf(asset_path("explorer.glb")), session.settings.character))
    stage.animate(session)

    def picture(view: View, counts: list[int]) -> np.ndarray:
        with patch.object(surfaces, "draw_triangles", wraps=surfaces.draw_triangles) as calls:  # type: ignore[attr-defined]
            renderer.begin(size)
            stage.draw(session, matrices_of(view, size))
            renderer.finish()
        counts.append(sum(call.args[1] for call in calls.call_args_list))
        return read_pixels(size)

    result: Record = {"differing": [], "culled": [], "all": []}
    for start in random_views(level, views // FLIGHT):
        pictures = []
        for counts, culling in ((result["culled"], nullcontext()), (result["all"], nothing_culled())):
            with culling:
                picture(start._replace(position=start.position + UP), [])  # so that both begin with the same plan
                pictures.append([picture(view, counts) for view in _flight(start)])
        result["differing"] += np.not_equal(pictures[0], pictures[1]).any(axis=3).sum(axis=(1, 2)).tolist()
    stage.close()
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", type=level_file, default=[TEMPLE])
    parser.add_argument("--views", type=int, default=600)
    options, size, rows = parser.parse_args(), (640, 360), []
    open_window(size, hidden=True)
    for path in options.levels:
        result = compare(load_level(Path(path)), options.views, size)
        share = sum(result["culled"]) / sum(result["all"])
        rows.append((path.name, f"{share:.0%}", np.count_nonzero(result["differing"]), max(result["differing"])))
    print(table(("level", "triangles drawn", f"views of {options.views} that differ", "most pixels in one"), rows))


if __name__ == "__main__":
    main()
