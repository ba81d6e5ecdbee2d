import numpy as np
import pytest

from game.formats.gltf.model import Model
from game.world.level import corners_of, level_from
from tools.crypt.palette import WALL, materials
from tools.temple.assembly import assemble
from tools.temple.shapes import panel
from tools.temple.site import Site


def wall_with(*holes):
    site = Site()
    with site.at(3, 20, 5, yaw=90):
        site.mark("spawn")
        panel(site, WALL, (0, 10), (0, 6), cell=2.2)
        for xs, ys in holes:
            site.cut(xs, ys)
    return level_from(Model(assemble(site, "wall", materials(), None)))


def area_vector(primitives):
    a, b, c = corners_of(primitives).transpose(1, 0, 2)
    return np.cross(b - a, c - a).sum(axis=0) / 2


def test_holes_leave_a_wall_as_solid_as_it_was_and_remove_just_their_area_from_view():
    whole = wall_with()
    holed = wall_with(((1.0, 2.5), (0.5, 3.5)), ((2.7, 6.0), (1.0, 2.0)))  # some triangles touch both
    assert holed.fingerprint() == whole.fingerprint()
    assert area_vector(holed.scenery) == pytest.approx((60 - 4.5 - 3.3, 0, 0), abs=1e-3)
