import itertools
from collections import defaultdict

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from benchmarks import engines, shapes, slerp
from benchmarks.budget import copies_of
from benchmarks.frame_costs import GAP, grid
from benchmarks.measuring import Stopwatch, percentile, table
from benchmarks.panda_set_ups import copy_for_panda
from benchmarks.route import RUN_UP, TEMPLE, stretches
from game.formats.gltf import read_gltf
from game.world.level import level_from


@pytest.mark.parametrize("count", [1, 7, 100, 240])
@pytest.mark.parametrize("percent", [0, 50, 99, 100])
def test_percentiles_are_numpys(count, percent):
    values = np.random.default_rng(count).normal(size=count)
    assert percentile(values, percent) == np.percentile(values, percent, method="inverted_cdf")


def test_a_table_is_markdown():
    assert table(("a", "b"), [(1, "x")]) == "| a | b |\n| --- | --- |\n| 1 | x |\n"


def test_a_stopwatch_counts_inner_calls_once():
    class Work:
        now = 0.0

        def outer(self):
            self.now += 1.0
            return self.inner() + self.inner()

        def inner(self):
            self.now += 10.0
            return 2

    work = Work()
    watch = Stopwatch(lambda: work.now)
    watch.watch("outer", work, "outer")
    watch.watch("inner", Work, "inner")
    for _ in range(2):
        assert work.outer() == 4
        assert watch.lap() == {"outer": 1.0, "inner": 20.0}


@pytest.mark.parametrize(("frames", "count"), [(10432, 12), (300, 12), (60, 2), (10, 1)])
def test_stretches_stay_inside_the_play_and_apart(frames, count):
    found = stretches(frames, 12, 20)
    assert len(found) == count
    edges = [0, *itertools.chain(*found), frames]
    assert edges == sorted(edges)
    assert {end - first for first, end in found} == {min(RUN_UP + 20, frames)}


def test_copies_are_far_from_each_other_and_the_first_stays_put():
    offsets = grid(shapes.floor(half_width=60), 10)
    assert not offsets[0].any()
    assert min(np.abs(a - b).max() for a, b in itertools.combinations(offsets, 2)) == 120 + GAP


def test_ten_copies_have_ten_times_the_triangles():
    level = level_from(shapes.model_of(shapes.floor()))
    assert len(level_from(copies_of(level, 10)).mesh.rows) == 120


def test_pandas_copy_of_a_level_has_one_root_and_no_custom_attributes(tmp_path):
    path = copy_for_panda(TEMPLE, tmp_path)
    assert [node.name for node in read_gltf(path).nodes if node.parent is None] == ["root"]
    before, after = ([part for node in read_gltf(each).nodes for part in node.mesh] for each in (TEMPLE, path))
    assert any(part.custom for part in before)
    for old, new in zip(before, after, strict=True):
        assert not new.custom
        assert np.array_equal(old.positions, new.positions)


def test_a_ratio_is_taken_within_each_round_so_that_a_busy_spell_cancels_out():
    figures = defaultdict(dict, {engines.FRAME: {engines.US: [10, 30, 12], engines.PANDA: [20, 60, 48]}})
    assert "| median frame, ms | 12 |  | 48 |  | 0.50 |" in engines.report(figures)


def test_a_set_up_that_was_stopped_after_the_easy_views_is_not_taken_for_the_fastest():
    trials = {"first": [10, 10, 90], "stopped": [20, 20], "best": [12, 12, 60]}
    assert engines.fastest(trials) == "best"


@pytest.mark.parametrize("size", [1, 32])
@pytest.mark.parametrize("entry", [slerp.ours, slerp.with_scipy])
def test_the_timed_slerps_give_what_scipys_own_class_does(entry, size):
    answer = slerp.prepare(entry(), size)[1]
    pairs = zip(*slerp.cases(len(answer)), strict=True)
    expected = [Slerp([0, 1], Rotation.from_quat([a, b]))(t).as_matrix() for a, b, t in pairs]
    assert np.allclose(answer, expected, atol=1e-6)


def test_a_loss_is_called_a_loss():
    assert (slerp.standing(1.0, 2.0), slerp.standing(3.0, 1.0)) == ("we win 2.0×", "we lose 3.0×")
