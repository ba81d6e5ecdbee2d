"""The temple's birds, its foam, and the colour of its ledges."""

import colorsys
from dataclasses import replace

import numpy as np
import pytest
from temple_fixtures import temple

from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.formats.gltf import read_gltf
from game.picture.birds import Birds
from game.vec3 import Vec3
from game.world.atmosphere import atmosphere_of
from tools.temple import shoreline
from tools.temple.finishes import HANDHOLD, WALL
from tools.temple.shapes import box
from tools.temple.site import Site


def test_birds_fly_beak_first_and_never_jump():
    birds = Birds(7, Vec3(100, 5, -40))
    for time in np.arange(0, 20, 0.37):
        now, soon = (birds.quads(time + later)[..., :3].reshape(7, -1, 3) for later in (0, 1 / 60))
        beaks, tails = now[:, 0], now[:, 2]
        assert ((soon[:, 0] - beaks) * (beaks - tails)).sum(axis=1).min() > 0
        assert np.linalg.norm(soon - now, axis=2).max() < 0.25


@pytest.mark.parametrize("count", [-1, 1e9, "many"])
def test_an_impossible_flock_is_refused(count):
    level = replace(temple(), model=replace(temple().model, extras={"atmosphere": {"birds": count}}))
    with pytest.raises(InputError, match="birds"):
        atmosphere_of(level)


def test_foam_is_a_closed_band_around_a_pier():
    site = Site()
    box(site, WALL, (0, 4), (-3, 1), (0, 6))
    shoreline.build(site)
    corners = np.concatenate([part.points[part.triangles] for part in site.parts if part.finish.material == "foam"])
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 1] / 2
    assert len(areas) == 8
    assert areas.sum() == pytest.approx(6 * 8 - 4 * 6)


@pytest.mark.parametrize("name", ["temple", "crypt"])
def test_no_other_paint_is_near_the_hue_of_the_ledges(name):
    def hue_and_saturation(linear):
        return colorsys.rgb_to_hsv(*np.power(linear, 1 / 2.2))[:2]

    wanted, _ = hue_and_saturation(HANDHOLD.colour)
    primitives = [primitive for node in read_gltf(asset_path(f"{name}.glb")).nodes for primitive in node.mesh]
    colours = np.unique(np.concatenate([primitive.colours[:, :3] for primitive in primitives]), axis=0)
    hues = [hue for hue, saturation in map(hue_and_saturation, colours[colours.max(axis=1) > 0.1]) if saturation > 0.3]
    degrees_away = 360 * np.abs((np.array(hues) - wanted + 0.5) % 1 - 0.5)
    assert (degrees_away < 2).any()
    assert not ((degrees_away >= 2) & (degrees_away < 35)).any()
