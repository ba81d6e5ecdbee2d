"""Leaves, poles and machines get out of the way of the view, and walls never do. What is in the way is pure red."""

import numpy as np
import pytest
from dissolve_levels import WALL_BETWEEN, card, panels, part, sheet
from in_a_process import draw
from playing import level
from scipy.spatial.transform import Rotation

from benchmarks.shapes import box, column, stairs, wall
from game.picture.dissolvable import dissolvable_in, dissolvable_in_scenery
from game.picture.stage import explorer_opacity
from game.vec3 import ZERO, Vec3

HER = np.s_[64:96, 74:86]  # rows and columns, from her hat to her knees


@pytest.fixture(scope="module", params=["low", "high"])
def pictures(request):
    return draw("dissolving", request.param)[0]


def red(picture):
    return (picture[..., 0] > 230) & (picture[..., 1:].max(axis=-1) < 20)


def changed(a, b):
    return np.abs(a - b).max(axis=-1) > 70  # more than a shadow on the floor does


@pytest.mark.parametrize("scene", ["pole", "door"])
def test_she_shows_through_what_is_between_and_the_rest_of_it_stays(pictures, scene):
    on, off = pictures[f"{scene}, on"], pictures[f"{scene}, off"]
    assert changed(off, pictures["nothing, on"])[HER].mean() > 0.7
    assert not red(on)[HER].any()
    assert changed(on, pictures["nothing, on"])[HER].mean() < 0.15
    assert red(on)[20:35, 77:83].all()


def test_the_edge_of_the_opening_is_soft(pictures):
    shares = red(pictures["door, on"])[72:88, 80:120].reshape(16, -1, 4).mean(axis=(0, 2))
    assert (shares[0], shares[-1]) == (0, 1)
    assert ((shares > 0) & (shares < 1)).any()
    assert np.diff(shares).min() >= 0


@pytest.mark.parametrize("scene", ["masked card", "blended card", "loose leaf"])
def test_a_leaf_at_the_lens_goes_for_the_follow_camera_and_the_free_one(pictures, scene):
    assert red(pictures[f"{scene}, off"]).mean() > 0.3
    assert not red(pictures[f"{scene}, on"]).any()
    assert not red(pictures[f"{scene}, free"]).any()


@pytest.mark.parametrize("scene", ["wall beside", "ceiling", "wall between", "bridge", "pole behind her"])
def test_not_a_pixel_goes_from(pictures, scene):
    assert red(pictures[f"{scene}, off"]).mean() > 0.02
    assert np.array_equal(pictures[f"{scene}, on"], pictures[f"{scene}, off"])


def test_a_wall_that_hides_her_shows_her_silhouette(pictures):
    assert red(pictures["wall between, on"])[HER].mean() < 0.5


@pytest.mark.parametrize("view", ["onlooker", "free"])
def test_a_view_that_does_not_watch_her_sees_the_pole_whole(pictures, view):
    assert np.array_equal(red(pictures[f"pole, {view}"])[100:], red(pictures["pole, off"])[100:])
    assert changed(pictures[f"pole, {view}"], pictures["pole, off"]).mean() < 0.005


def test_no_shader_is_compiled_after_the_rehearsal(pictures):
    assert not any(count for name, count in pictures.items() if name.endswith("compiled late"))


def share_that_may_dissolve(*nodes):
    where = level(nodes=nodes)
    found = dissolvable_in(where.scenery, where.solid)
    return np.concatenate([found[each] for each in where.scenery[1:]]).mean()


BRICKS = [box((x / 2, y / 2, 3), (x / 2 + 0.49, y / 2 + 0.49, 3.3)) for x in range(8) for y in range(6)]
CURVE = [sheet((3 * np.sin(a), 0, 3 * np.cos(a)), (np.cos(a), 0, -np.sin(a)), (0, 3, 0)) for a in np.arange(0, 6, 0.3)]
MUST_STAY = {
    "bricks": [part(*BRICKS)],
    "planks": [part(panels((-3, 0, 3), (0.2, 0, 0), (0, 3, 0), (30, 1)))],
    "a round wall of strips": [part(*CURVE)],
    "panels that are not solid": [part(panels(*WALL_BETWEEN), solid=False)],
    "a wall over an unseen collider": [
        part(*CURVE, solid=False),
        part(box((-40, -3, -40), (40, -2, 40)), visible=False),
    ],
    "a wall marked as masked": [card((-3, 0, 3), (6, 0, 0), (0, 3, 0), has_holes=False)],
    "a pillar in a wall": [part(column(0, 3, 0.5), wall((-4, 3), (-0.2, 3)), wall((0.2, 3), (4, 3)))],
    "narrow stairs": [part(stairs(2, 0.2, 0.3, 8, width=1, landing=0.3))],
    "a wall of logs": [part(*(box((-3, y / 3, 3), (3, y / 3 + 0.3, 3.3)) for y in range(9)))],
    "a roof of planks": [part(*(box((x / 3, 3, 0), (x / 3 + 0.3, 3.1, 5)) for x in range(9)))],
    "a parapet": [part(box((-3, 0, 3), (3, 0.5, 3.3)))],
    "a bridge overhead": [part(box((-3, 3, 3), (3, 3.2, 4.2)))],
    "a stepping stone": [part(box((2, 1, 2), (3, 1.2, 3)))],
}


@pytest.mark.parametrize("name", MUST_STAY)
def test_no_part_of_a_building_may_dissolve(name):
    assert share_that_may_dissolve(*MUST_STAY[name]) == 0


def test_the_cached_choice_follows_changes_of_shape_solidity_and_texture(monkeypatch):
    banner = sheet((0, 1, 3), (2, 0, 0), (0, 2, 0))
    leaves = card((-3, 0, 3), (6, 0, 0), (0, 3, 0))
    no_leaves = card((-3, 0, 3), (6, 0, 0), (0, 3, 0), has_holes=False)
    cases = [(part(banner, solid=False), True), (part(banner), False), (part(3 * banner, solid=False), False)]
    cases += [(leaves, True), (no_leaves, False)]
    for _ in range(2):
        for node, may_dissolve in cases:
            where = level(nodes=[node])
            assert dissolvable_in_scenery(where)[where.scenery[1]].all() == may_dissolve
        monkeypatch.setattr("game.picture.dissolvable.dissolvable_in", None)  # now only the cache can answer


def frame(turn):
    """Two posts, and a beam that shares their top corners, so that the three are one piece."""
    parts = [box((0, 0, 0), (0.3, 2.5, 0.3)), box((3, 0, 0), (3.3, 2.5, 0.3)), box((0, 2.5, 0), (3.3, 2.8, 0.3))]
    return [part(*(each @ Rotation.from_euler("y", turn, degrees=True).as_matrix() + (2, 0, 2) for each in parts))]


FENCE = [box((x, 0, 3), (x + 0.15, 1.4, 3.15)) for x in (0, 2, 4)] + [box((0, 0.65, 3.15), (4.15, 0.75, 3.2))]
MAY_GO = {
    "a beam between walls": [part(box((-3, 2.2, 3), (3, 2.5, 3.3)))],
    "a frame": frame(0),
    "a rotated frame": frame(30),
    "a diagonal frame": frame(45),
    "posts with a rail": [part(*FENCE)],
}


@pytest.mark.parametrize("name", MAY_GO)
def test_the_sides_of_beams_and_joined_posts_may_dissolve(name):
    assert share_that_may_dissolve(*MAY_GO[name]) >= 8 / 12  # a box has 8 triangles on its sides, and 4 on its ends


def test_every_pole_of_a_forest_may_dissolve():
    assert share_that_may_dissolve(part(*(column(2 + x, z, 0.2) for x in range(10) for z in range(10)))) == 1


def test_she_is_solid_until_the_eye_is_close():
    far, between, near = (explorer_opacity(ZERO, Vec3(0, 1.3, -metres)) for metres in (0.75, 0.5, 0.3))
    assert far == 1 > between > near == 0
