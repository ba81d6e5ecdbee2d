import numpy as np
import pytest
from downloaded_levels import ACROSS, BLADES, DOWN, GREEN, GREY, STRAW, card
from playing import distances, hold, level, play

LEAF = ((ACROSS - 32) / 20) ** 2 + ((DOWN - 32) / 31) ** 2 < 1
SPECKS = np.random.default_rng(1).random((64, 64)) < 0.1
NETTING = ((ACROSS + DOWN) % 16 == 0) | ((ACROSS - DOWN) % 16 == 0)
PICKETS = ((ACROSS % 16 < 5) & (DOWN > 6)) | (DOWN // 4 == 5) | (DOWN // 4 == 12)
WINDOW = (abs(ACROSS - 32) > 22) | (abs(DOWN - 32) > 22)
TALL = ((-3, 3, 3), (3, 3, 3), (3, 0, 3), (-3, 0, 3))
CARDS = {
    "grass": card(BLADES, GREEN),
    "blended grass": card(BLADES, GREEN, mode="BLEND"),
    "tall straw": card(BLADES, STRAW, TALL),
    "an autumn leaf": card(LEAF, STRAW),
    "specks": card(SPECKS, GREY),
    "named": card(NETTING, GREEN, name="Ivy.003"),
}
WALLS = {
    "netting": card(NETTING, GREY),
    "green netting": card(NETTING, GREEN),
    "pickets": card(PICKETS, STRAW),
    "bars": card(ACROSS % 16 < 4, GREY),
    "a window": card(WINDOW, GREY),
    "a ragged hedge": card(DOWN > 20 + ACROSS % 5, GREEN, TALL, name="bush"),
    "a pane": card(np.full((4, 4), 0.3), GREEN, mode="BLEND"),
    "named": card(BLADES, GREEN, name="Fence"),
    "told": card(BLADES, GREEN, solid=1),
}


@pytest.mark.parametrize("name", CARDS)
def test_cards_stop_neither_the_explorer_nor_the_camera(name):
    run, bare = (play(level(nodes=nodes), hold("forward"), 2, fps=5) for nodes in ([CARDS[name]], []))
    assert run.feet[-1, 2] > 7
    assert distances(run) == pytest.approx(distances(bare))


@pytest.mark.parametrize("name", WALLS)
def test_fences_and_walls_with_holes_stay_solid(name):
    assert play(level(nodes=[WALLS[name]]), hold("forward"), 1.2, fps=5).feet[-1, 2] == pytest.approx(2.7, abs=0.02)


def test_a_cut_out_floor_bears_her():
    island = card(LEAF, GREEN, ((-2, 2, -2), (2, 2, -2), (2, 2, 2), (-2, 2, 2)), name="grass")
    assert play(level(nodes=[island]), [], 1, fps=2, start=(0, 2, 0)).feet[-1, 1] == pytest.approx(2)


def test_one_mesh_with_an_atlas_is_sorted_piece_by_piece_and_all_drawn():
    atlas = card(np.hstack([BLADES, NETTING]), GREEN)
    mesh = atlas.mesh[0]
    mesh.positions = np.vstack([mesh.positions, mesh.positions + np.float32([0, 0, 2])])
    mesh.normals, mesh.triangles = np.tile(mesh.normals, (2, 1)), np.arange(12).reshape(4, 3)
    mesh.uvs = np.vstack([mesh.uvs * (0.5, 1), mesh.uvs * (0.5, 1) + (0.5, 0)])
    run = play(level(nodes=[atlas]), hold("forward"), 2, fps=2)
    assert run.feet[-1, 2] == pytest.approx(4.7, abs=0.02)
    assert sum(len(each.triangles) for each in run.session.world.level.scenery if each.uvs is not None) == 4
