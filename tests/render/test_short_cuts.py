"""The short cuts change no picture. Each is compared with the long way round."""

import numpy as np
import pytest
from in_a_process import draw


@pytest.mark.parametrize(("path", "views"), [("", 360), ("assets/temple.glb", 48), ("assets/crypt.glb", 48)])
def test_culling_leaves_out_much_and_nothing_that_shows(path, views):
    result, _ = draw("culled", path, views)
    assert result["differing"] == [0] * views
    assert sum(result["culled"]) < 0.7 * sum(result["all"])


def test_nor_in_other_peoples_levels(gltf_samples):
    for name in ("zdm2.glb", "collision-world.glb"):
        assert draw("culled", str(gltf_samples / "levels" / name), 24)[0]["differing"] == [0] * 24


def test_the_comparison_would_notice():
    assert max(draw("culled", "", 180, True)[0]["differing"]) > 100


def test_triangles_that_skip_the_shadow_map_are_lit_as_if_they_had_not():
    (baked, looked_up), _ = draw("baked_sun", "assets/temple.glb", 30)
    assert looked_up.std() > 20
    assert (np.abs(baked - looked_up).max(axis=-1) > 12).mean(axis=(1, 2)).max() < 0.002


def test_shadows_that_move_and_cross_leave_no_trace():
    (first, last, afresh), _ = draw("after_play", 2.0)
    assert np.abs(first - last).mean() > 5
    assert np.abs(last - afresh).max() <= 2


def test_words_kept_as_pixels_look_as_their_triangles_do():
    kept, drawn = (draw("words", is_fixed)[0] for is_fixed in (True, False))
    assert (drawn.min(axis=-1) > 200).sum() > 20
    assert np.abs(kept - drawn).max() <= 3


def test_two_views_keep_their_own_visible_sets_and_a_roof_that_is_cut_away_hides_nothing():
    frames, visible_sets, unculled = draw("two_views")[0]
    assert visible_sets == 2
    for frame in frames:
        assert np.array_equal(frame, unculled)
